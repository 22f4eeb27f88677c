"""The samples, and the writers."""

import gzip
import math
import re
import subprocess

import pytest
from graph import XSD, convert, lines_of
from support import BUILD, CUBE, ENDINGS, SAMPLES, counts, run, stats, tree

TABLE_II = {
    "cube": counts(8, 12, 6, 6, 1, 1, 0, 1),
    "frame": counts(152, 228, 114, 114, 19, 19, 0, 1),
    "rotor": counts(270, 405, 153, 155, 9, 9, 0, 1),
}
ROTOR = SAMPLES / "rotor.step"


@pytest.mark.parametrize("ending", ["step", "igs", "brep"])
@pytest.mark.parametrize("name", TABLE_II)
def test_topology_is_that_of_table_ii(name, ending):
    result = stats(SAMPLES / f"{name}.{ending}")
    assert result["counts"] == result["placed"] == TABLE_II[name]


def test_the_generator_gives_the_samples(tmp_path):
    subprocess.run([BUILD / "samples" / "make_samples", tmp_path], check=True)
    made = tree(tmp_path)
    assert len(made) == 9
    assert all((SAMPLES / name).read_bytes() == content for name, content in made.items())


def test_the_rotor_has_what_the_papers_listings_show():
    graph = convert(ROTOR)
    assert len(graph.all(graph.one("Solid9", "cad:boundedBy"), "cad:contains")) == 41
    radii = {graph.one(s, "cad:radius") for s in graph.of_type("cad:CylindricalSurface")}
    assert radii == {67.5, 20}
    assert {graph.one(point, "cad:z") for point in graph.of_type("cad:Point")} == {0, 47}


def test_measures_of_the_cube():
    graph = convert(CUBE)
    solid = graph.facts["Solid1"]
    expected = {"volume": 1000, "area": 600, "centroidY": 5, "minX": 0, "maxZ": 10}
    assert {name: solid["ext:" + name][0] for name in expected} == expected
    for face in graph.of_type("cad:Face"):
        assert graph.one(face, "ext:area") == 100
        assert graph.one(face, "ext:maxU") - graph.one(face, "ext:minU") == 10
        assert f"#{graph.one(face, 'ext:sourceId')} = ADVANCED_FACE" in CUBE.read_text()


@pytest.mark.parametrize("syntax", ["ntriples", "nquads", "rdfxml"])
def test_every_syntax_holds_the_same_statements(syntax):
    turtle = lines_of(run("convert", ROTOR).stdout)
    assert len(turtle) == len(set(turtle))
    assert sorted(lines_of(run("convert", ROTOR, "-f", syntax).stdout, syntax)) == sorted(turtle)


def test_numbers_keep_their_datatype_and_the_bits_of_the_source():
    statements = lines_of(run("convert", ROTOR).stdout)
    datatypes = {o.rpartition("^^")[2] for _, p, o in statements if p.endswith(("#x>", "#radius>"))}
    assert datatypes == {f"<{XSD}double>"}
    text = re.sub(r"\s", "", ROTOR.read_text())
    points = dict(re.findall(r"(#\d+)=CARTESIAN_POINT\('',\((.*?)\)", text))
    expected = [points[name].split(",") for name in re.findall(r"VERTEX_POINT\('',(#\d+)", text)]
    graph = convert(ROTOR)
    found = sorted(list(graph.vector(point)) for point in graph.of_type("cad:Point"))
    assert found == sorted([float(x) for x in point] for point in expected)


def test_the_graph_of_each_quad_is_the_model():
    lines = run("convert", CUBE, "-f", "nquads").stdout.splitlines()
    assert lines and all(line.endswith(b" <urn:ontobrep:model:cube> .") for line in lines)


@pytest.mark.parametrize("syntax, ending", ENDINGS.items())
def test_the_ending_chooses_format_and_compression(tmp_path, syntax, ending):
    output = tmp_path / f"out.{ending}.gz"
    assert not run("convert", ROTOR, "-o", output).stdout
    assert gzip.decompress(output.read_bytes()) == run("convert", ROTOR, "-f", syntax).stdout


def test_equal_vectors_and_poses_are_written_once():
    graph = convert(SAMPLES / "frame.step")
    for kind in ["cad:Vector", "cad:Position"]:
        vectors = [tuple(graph.vector(v)) for v in graph.of_type(kind)]
        assert len(vectors) == len(set(vectors)) > 0
    assert len(graph.of_type("cad:RigidTransformationMatrix")) == 1


def test_wires_run_end_to_end():
    graph = convert(ROTOR)
    for wire in graph.of_type("cad:Wire"):
        uses = sorted(graph.all(wire, "ext:edgeUse"), key=lambda use: graph.one(use, "ext:index"))
        edges = [graph.one(use, "ext:edge") for use in uses]
        assert graph.one(wire, "cad:firstElement") == edges[0]
        assert set(graph.all(wire, "cad:contains")) == set(edges)
        steps = [1 if graph.one(use, "cad:orientation") == "forward" else -1 for use in uses]
        ends = [[v for v, _ in graph.ends(edge)][::step] for edge, step in zip(edges, steps)]
        for i, edge in enumerate(edges):
            assert ends[i - 1][1] == ends[i][0]
            assert edge in graph.all(edges[i - 1], "cad:adjacentEdge")


@pytest.mark.parametrize(
    "detail, present, absent",
    [
        ("structure", "cad:Solid", "cad:Face"),
        ("topology", "ext:EdgeUse", "cad:Plane"),
        ("geometry", "cad:Circle", "cad:Line2D"),
    ],
)
def test_detail_leaves_out_the_levels_below(detail, present, absent):
    full, reduced = convert(ROTOR), convert(ROTOR, "--detail", detail)
    assert sorted(reduced.of_type(present)) == sorted(full.of_type(present)) != []
    assert full.of_type(absent) and not reduced.of_type(absent)


def test_the_papers_dialect():
    graph = convert(CUBE, "--dialect", "paper")
    assert graph.one("Face1", "cad:locatedAt") == "TransformationMatrix1"
    assert graph.one("Face1", "cad:isReversed") is True
    assert graph.values("cad:hasPosition") and not graph.values("cad:position")
    assert not graph.values("cad:orientation")


def test_base_and_tbox():
    output = run("convert", CUBE, "--base", "https://example.org/a/", "-f", "ntriples").stdout
    assert b"<https://example.org/a/Face6>" in output and b"urn:ontobrep:model" not in output
    assert convert(CUBE, "--tbox", "import").values("owl:imports") == ["urn:ontobrep:ext"]
    assert convert(CUBE, "--tbox", "embed").one("cad:Plane", "rdfs:subClassOf")
    assert not convert(CUBE).values("rdfs:subClassOf")


def test_a_mesh_covers_each_face_and_follows_each_edge():
    graph = convert(ROTOR, "--mesh", "0.01")
    for face in graph.of_type("cad:Face"):
        area = 0
        for triangle in graph.all(graph.one(face, "cad:approximatedBy"), "ext:triangle"):
            a, b, c = (graph.vector(triangle, f"{n}Node") for n in ("first", "second", "third"))
            u, v = b - a, c - a
            area += math.sqrt((u @ u) * (v @ v) - (u @ v) ** 2) / 2
        assert area == pytest.approx(graph.one(face, "ext:area"), rel=1e-3)
    for edge in graph.of_type("cad:Edge"):
        nodes = graph.chain(graph.one(edge, "cad:approximatedBy"), "cad:firstNode")
        end = graph.vector(graph.one(edge, "ext:endVertex"), "representedBy")
        assert graph.vector(nodes[-1]) == pytest.approx(end, abs=1e-6)


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["conver"],
        ["convert"],
        ["convert", CUBE, "--nope"],
        ["convert", CUBE, "-o"],
        ["convert", CUBE, "-f", "json"],
        ["convert", CUBE, "--unit", "cubit"],
        ["convert", CUBE, "--mesh", "0"],
        ["convert", CUBE, "--base", "not an iri"],
        ["convert", CUBE, "--encoding", "klingon"],
        ["convert", CUBE, "--shard", "4/3"],
        ["convert", CUBE, ROTOR],
        ["convert", CUBE, "--update"],
        ["stats", CUBE, ROTOR],
    ],
)
def test_wrong_usage_exits_2(arguments):
    done = run(*arguments, status=2)
    assert done.stderr and not done.stdout
