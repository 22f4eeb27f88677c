"""Assemblies, names, colours and materials."""

import itertools

import numpy as np
import pytest
from graph import convert
from step_text import Step, X, Y, Z
from support import CUBE, run, stats, write


def corners(low, high):
    return list(itertools.product(*zip(low, high)))


def box_of(path):
    box = stats(path)["box"]
    return box["min"] + box["max"]


NESTED_CORNERS = sorted(
    corners((0, 0, -2), (40, 40, 0))
    + corners((10, 10, 0), (11, 12, 3))
    + corners((15, 10, 0), (16, 12, 3))
    + corners((28, 20, 0), (30, 21, 3))
    + corners((28, 25, 0), (30, 26, 3))
)


def test_a_part_is_written_once_and_placed_by_its_occurrences(assembly):
    graph = convert(assembly)
    assert graph.world_points() == NESTED_CORNERS
    assert max(graph.gaps()) < 1e-9
    assert len(graph.of_type("cad:Solid")) == 2 and len(graph.of_type("ext:Occurrence")) == 5
    assert len(graph.labelled("twin")) == 2
    (peg,) = graph.labelled("peg")
    assert graph.one(peg, "ext:placedCount") == 4
    result = stats(assembly)
    assert (result["placed"]["solid"], result["volume"], result["size"]) == (5, 3224, [40, 40, 5])


def test_flatten_writes_every_copy_in_world_coordinates(assembly):
    graph = convert(assembly, "--flatten")
    assert graph.world_points() == NESTED_CORNERS
    assert max(graph.gaps()) < 1e-9
    assert graph.of_type("cad:Compound") == ["Compound1"]
    assert len(graph.of_type("cad:RigidTransformationMatrix")) == 1
    assert [graph.one(solid, "ext:material") for solid in graph.labelled("peg")] == ["brass"] * 4


def test_a_change_of_unit_scales_the_poses(assembly):
    assert np.allclose(
        np.array(convert(assembly, "--unit", "cm").world_points()) * 10, NESTED_CORNERS
    )


def test_colours_reach_faces_and_materials_parts(assembly):
    graph = convert(assembly)
    (peg,) = graph.labelled("peg")
    assert graph.one(peg, "ext:material") == "brass"
    solid = graph.one(peg, "cad:contains")
    assert graph.one(solid, "ext:colour") == "#ff0000"
    (top,) = (face for face in graph.below(solid, "Face") if graph.all(face, "ext:colour"))
    assert graph.one(top, "ext:colour") == "#0033ff"
    assert list(graph.vector(top, "representedBy", "directionZ")) == [0, 0, 1]


def test_every_root_is_read(tmp_path):
    step = Step()
    step.product("same", [step.box()])
    step.product("same", [step.box(at=(5, 0, 0))])
    step.representation([step.box(at=(10, 0, 0))])
    graph = convert(write(tmp_path / "roots.step", step.text()))
    assert len(graph.labelled("same")) == 2 and len(graph.all("Compound1", "cad:contains")) == 3


def test_a_shape_without_a_product(tmp_path):
    step = Step("cm")
    step.representation([step.box()], "FACETED_BREP_SHAPE_REPRESENTATION")
    assert stats(write(tmp_path / "bare.step", step.text()))["volume"] == 6000


def test_a_relation_written_from_parent_to_child(tmp_path):
    step = Step()
    step.use(step.product("top"), step.product("peg", [step.box()]), (10, 0, 0), x=Y, reverse=True)
    assert box_of(write(tmp_path / "reversed.step", step.text())) == [8, 0, 0, 10, 1, 3]


def test_parts_in_other_units_than_their_assembly(tmp_path):
    step = Step("in")
    peg = step.product("peg", [step.box((1, 1, 1))])
    step.context = step.units("m")
    step.use(step.product("top"), peg, (1, 0, 0))
    assert box_of(write(tmp_path / "mixed.step", step.text())) == [1000, 0, 0, 1025.4, 25.4, 25.4]


@pytest.mark.parametrize("with_occurrences", [False, True])
def test_mapped_items_are_occurrences(tmp_path, with_occurrences):
    step = Step()
    peg = step.product("peg", [step.box()])
    top = step.product("top", [step.mapped(peg, step.axes((x, 0, 0))) for x in (10, 20)])
    for name in ["a", "b"] * with_occurrences:
        step.occurrence(top, peg, name)
    graph = convert(write(tmp_path / "mapped.step", step.text()))
    assert graph.world_points() == sorted(
        corners((10, 0, 0), (11, 2, 3)) + corners((20, 0, 0), (21, 2, 3))
    )
    assert len(graph.of_type("cad:Solid")) == 1 and len(graph.labelled("b")) == with_occurrences


def test_mirrored_and_scaled_uses_get_geometry_of_their_own(tmp_path):
    step = Step()
    peg, pair, top = step.product("peg", [step.box()]), step.product("pair"), step.product("top")
    step.use(pair, peg, (0, 5, 0))
    step.use(top, pair, operator=step.operator((0, 0, 0), X, (0, -1, 0), Z))
    step.use(top, peg, operator=step.operator((10, 0, 0), X, Y, Z, 2.0))
    path = write(tmp_path / "mirrored.step", step.text())
    graph = convert(path)
    assert graph.world_points() == sorted(
        corners((0, -7, 0), (1, -5, 3)) + corners((10, 0, 0), (12, 4, 6))
    )
    assert sorted(graph.values("ext:volume")) == [6, 48]
    assert all(
        np.linalg.det(graph.pose(o)) == pytest.approx(1) for o in graph.of_type("ext:Occurrence")
    )


def test_mirroring_and_scaling_keep_every_kind_of_surface_right(tmp_path, shapes):
    for name in ["cone", "torus", "revolved", "elliptic_prism", "offset_surface", "cut_cylinder"]:
        # One more location, which mirrors and doubles, goes on the top shape.
        head, count, rest = (shapes / f"{name}.brep").read_text().partition("Locations ")
        number, rest = rest.split("\n", 1)
        rest = rest.replace("Curve2ds", "1\n2 0 0 1\n0 -2 0 2\n0 0 2 3\nCurve2ds", 1)
        rest = rest.rstrip().rpartition(" ")[0] + f" {int(number) + 1}\n"
        path = write(tmp_path / "mirrored.brep", f"{head}{count}{int(number) + 1}\n{rest}")
        plain, mirrored = stats(shapes / f"{name}.brep"), stats(path)
        assert mirrored["volume"] == pytest.approx(8 * plain["volume"], rel=1e-8), name
        assert mirrored["area"] == pytest.approx(4 * plain["area"], rel=1e-6), name
        assert max(convert(path).gaps()) < 1e-6, name


def test_an_assembly_that_contains_itself_is_refused(tmp_path):
    step = Step()
    first, second = step.product("first", [step.box()]), step.product("second")
    step.use(first, second)
    step.use(second, first)
    assert "cycle" in run("convert", write(tmp_path / "loop.step", step.text()), status=1).messages


def test_tessellated_solids(tmp_path):
    step = Step("cm")
    points = step.add("COORDINATES_LIST('',4,((0.,0.,0.),(1.,0.,0.),(0.,1.,0.),(0.,0.,1.)))")
    faces = [
        step.add(f"TRIANGULATED_FACE('',{points},3,(),$,(1,3,2),((1,2,3)))"),
        step.add(f"COMPLEX_TRIANGULATED_FACE('',{points},4,(),$,(),((1,2,4,3)),((4,3,1)))"),
    ]
    solid = step.add(f"TESSELLATED_SOLID('',({','.join(faces)}),$)")
    step.product("tetrahedron", [solid], "TESSELLATED_SHAPE_REPRESENTATION")
    graph = convert(write(tmp_path / "mesh.step", step.text()))
    assert graph.one("Solid1", "ext:volume") == pytest.approx(1000 / 6)
    assert len(graph.of_type("cad:Triangulation")) == 2 and len(graph.of_type("ext:Triangle")) == 4


def test_a_file_without_a_shape_fails_and_leaves_no_output(tmp_path):
    step = Step()
    step.product("nothing")
    for path, cause in [
        (write(tmp_path / "a.step", step.text()), "no shape"),
        (tmp_path / "b.step", "No such file"),
    ]:
        done = run("convert", path, "-o", tmp_path / "x.ttl", status=1)
        assert done.messages.startswith(f"ontobrep: {path}: ") and cause in done.messages
    assert [path.name for path in tmp_path.iterdir()] == ["a.step"]
    assert (
        "cannot write" in run("convert", CUBE, "-o", tmp_path / "no" / "x.ttl", status=1).messages
    )
