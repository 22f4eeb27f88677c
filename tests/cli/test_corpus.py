"""The real files in ../shared, against what the stock reader finds in them."""

import pytest
from graph import convert
from support import REAL, WITH_FACES, each_row, is_step, needs_shared, run_json, stats, stock

pytestmark = needs_shared


@each_row(WITH_FACES)
def test_faces_solids_and_measures(row):
    path = REAL / row["file"]
    result = run_json("stats", path, "--flatten", "--no-sew")
    assert result["counts"]["face"] == int(row["faces"])
    assert result["counts"]["solid"] == int(row["solids"]) or not is_step(row)
    # The manifest's fixed quadrature is off by up to 7% on splines; then the adaptive one decides.
    expected = {name: float(row[name]) for name in ("volume", "area")}
    if any(result[name] != pytest.approx(expected[name], rel=3e-4) for name in expected):
        expected = stock(path, "--precise")
    for name in ("volume", "area"):
        assert result[name] == pytest.approx(expected[name], rel=3e-4)


@pytest.mark.parametrize("name", ["caxif_as1-oc-214.stp", "caxif_dm1-pe-214.stp"])
def test_placed_vertices_lie_on_their_geometry(name):
    placed, flat = convert(REAL / name), convert(REAL / name, "--flatten")
    assert max(flat.gaps()) < 1e-6 and max(placed.gaps()) < 1e-6
    for ours, flattened in zip(placed.world_points(), flat.world_points(), strict=True):
        assert ours == pytest.approx(flattened, abs=2e-6)


@pytest.mark.parametrize(
    "name", ["caxif_as1-tu-203.stp", "caxif_dm1-id-214.stp", "sparkfun_FPC_0_5mm-12.stp"]
)
def test_instances_are_where_the_stock_reader_puts_them(name):
    graph = convert(REAL / name, "--flatten", "--detail", "structure")
    solids = graph.of_type("cad:Solid")
    volumes = [graph.one(solid, "ext:volume") for solid in solids]
    centroid = [
        sum(v * graph.one(s, "ext:centroid" + axis) for s, v in zip(solids, volumes)) / sum(volumes)
        for axis in "XYZ"
    ]
    assert centroid == pytest.approx(stock(REAL / name, "--precise")["centroid"], abs=1e-3)


def test_units():
    assert stats(REAL / "occtjs_cube-m.step")["size"] == [1000] * 3
    assert stats(REAL / "occtjs_Cube_10x10.stp")["size"] == [10] * 3
