"""Every kind of curve and surface, checked from the RDF alone."""

import pytest
from graph import convert
from step_text import one_box
from support import counts, stats, stock, write

CURVES = "Line Circle Ellipse Hyperbola Parabola BezierCurve BSplineCurve TrimmedCurve OffsetCurve"
SURFACES = (
    "Plane CylindricalSurface ConicalSurface SphericalSurface ToroidalSurface BezierSurface "
    "BSplineSurface LinearExtrudedSurface RevolutionSurface OffsetSurface RectangularTrimmedSurface"
)


@pytest.mark.parametrize("unit", ["mm", "in"])
def test_vertices_lie_on_curves_and_surfaces_of_every_kind(generated, unit):
    folder, volumes = generated
    seen = set()
    for name in volumes:
        graph = convert(folder / f"{name}.brep", "--unit", unit)
        assert max(graph.gaps()) < 1e-6, name
        seen.update(graph.values("rdf:type"))
    flat = [name + "2D" for name in CURVES.split()] if unit == "mm" else []
    assert {"cad:" + name for name in CURVES.split() + SURFACES.split() + flat} <= seen


def test_the_same_through_step(generated):
    folder, volumes = generated
    for name in volumes:
        assert max(convert(folder / f"{name}.step").gaps()) < 1e-6, name


@pytest.mark.parametrize("unit, millimetres", [("mm", 1), ("m", 1000)])
def test_volumes_match_their_formulas(generated, unit, millimetres):
    folder, volumes = generated
    for name in filter(volumes.get, volumes):
        volume = stats(folder / f"{name}.brep", "--unit", unit)["volume"]
        assert volume * millimetres**3 == pytest.approx(volumes[name], rel=1e-8), name


def test_areas_and_centroids_match_a_fine_mesh(shapes):
    for path in shapes.glob("*.brep"):
        graph, expected = convert(path, "--detail", "topology"), stock(path, "--meshed")
        measured = graph.of_type("cad:Solid") or graph.of_type("cad:Face")
        area = sum(graph.one(shape, "ext:area") for shape in measured)
        assert area == pytest.approx(expected["area"], rel=2e-3), path.name
        if expected["solid"] == 1:
            centroid = [graph.one("Solid1", "ext:centroid" + axis) for axis in "XYZ"]
            assert centroid == pytest.approx(expected["centroid"], abs=5e-3), path.name


def test_boxes_are_tight(generated):
    folder, _ = generated
    sphere = convert(folder / "sphere.brep").one("SphericalSurface1", "cad:radius")
    assert stats(folder / "sphere.brep")["size"] == pytest.approx([2 * sphere] * 3, rel=1e-9)
    graph = convert(folder / "torus.brep")
    ring, tube = (graph.one("ToroidalSurface1", "cad:radius" + m) for m in ("Major", "Minor"))
    axis = graph.vector("ToroidalSurface1", "directionZ")
    expected = 2 * (ring * (1 - axis**2) ** 0.5 + tube)
    assert stats(folder / "torus.brep")["size"] == pytest.approx(expected, rel=1e-9)


def test_seams_poles_holes_voids_and_shared_faces(shapes):
    sphere = convert(shapes / "sphere.step")
    assert len(sphere.of_type("cad:Edge")) == 3 and len(sphere.of_type("ext:EdgeUse")) == 4
    assert sphere.values("cad:degenerated") == [True, True]
    plate = convert(shapes / "plate.step")
    assert len(plate.values("ext:innerBoundary")) == 2
    for face in plate.of_type("cad:Face"):
        assert len(plate.all(plate.one(face, "cad:boundedBy"), "ext:edgeUse")) == 4
    hollow = convert(shapes / "hollow.step")
    assert len(hollow.all(hollow.one("Solid1", "ext:voidBoundary"), "cad:contains")) == 1
    assert stats(shapes / "compsolid.brep")["counts"] == counts(3, 5, 5, 5, 2, 2, 1, 1)
    assert len(convert(shapes / "compsolid.brep").values("ext:containsOpposite")) == 1


@pytest.mark.parametrize("unit, millimetres", [("m", 1000), ("in", 25.4), ("ft", 304.8), ("mm", 1)])
def test_a_unit_cube_has_its_true_size(tmp_path, unit, millimetres):
    path = write(tmp_path / "cube.step", one_box(size=(1, 1, 1), unit=unit))
    assert stats(path)["size"] == pytest.approx([millimetres] * 3, rel=1e-12)
    assert stats(path, "--unit", unit)["volume"] == pytest.approx(1, rel=1e-12)
    graph = convert(path)
    assert graph.values("ext:lengthUnit") == ["mm"] and graph.values("ext:sourceUnit") == [unit]
    assert graph.values("ext:sourceSystem") == ["a test"]
