"""mate, and the symmetry groups that it rests on."""

import numpy as np
import pytest
from graph import convert
from pytest import approx
from support import CUBE, SHARED, needs_shared, owlcheck, part, plate, run, run_json, write

MATING = SHARED / "corpus" / "mating"


def papers_parts(last, folder, scattered):
    paths = [MATING / f"{name}.step" for name in ("base", "twin-peg", "twin-peg", last)]
    rng = np.random.default_rng(7)
    moves = [
        " ".join(map(str, ["move", *rng.normal(size=4), *rng.normal(size=3) * 50, 1]))
        for _ in paths
    ]
    return [
        part(folder / f"{i}.step", f"read {path}", move) if scattered else path
        for i, (path, move) in enumerate(zip(paths, moves))
    ]


@needs_shared
@pytest.mark.parametrize("scattered", [False, True])
def test_the_papers_example(scattered, tmp_path):
    paths = papers_parts("odd-peg", tmp_path, scattered)
    found = run_json("mate", *paths)
    assert (len(found["assignments"]), len(found["configurations"]), found["complete"]) == (
        2,
        8,
        True,
    )
    assert len({tuple(np.round(c["poses"], 5).ravel() + 0.0) for c in found["configurations"]}) == 8
    run("mate", *paths, "-o", tmp_path / "task.ttl")
    for number in (1, 6):
        solved = run_json("solve", tmp_path / "task.ttl", "--configuration", number)["parts"]
        assert np.array([p["pose"] for p in solved]) == approx(
            np.array(found["configurations"][number - 1]["poses"]), abs=1e-6
        )
        assert {p["freedom"]["group"] for p in solved} == {"identity"}
    assert (
        "8 configurations"
        in run("solve", tmp_path / "task.ttl", "--configuration", 9, status=1).messages
    )
    if not scattered:
        owlcheck(tmp_path / "task.ttl")


@needs_shared
@pytest.mark.parametrize("scattered", [False, True])
def test_the_papers_interference(scattered, tmp_path):
    paths = papers_parts("odd-peg-wide", tmp_path, scattered)
    assert run_json("mate", *paths, status=1)["configurations"] == []
    assert "interference" in run("mate", *paths, status=1).messages


@pytest.fixture
def holed(tmp_path):
    return part(
        tmp_path / "holed.step",
        "add box 0 0 0 60 20 10",
        *(f"cut cone {x} 10 4 0 0 1 2 2 6" for x in (10, 30)),
    )


def fork(path, spacing, length=4, radius=2):
    pins = (f"add cone {x} 0 0 0 0 -1 {radius} {radius} {length}" for x in (0, spacing))
    return part(path, f"add box -3 -3 0 {spacing + 6} 6 3", *pins)


@pytest.mark.parametrize("length, height", [(4, 10), (9, 13)])
def test_a_fork_seats_on_its_shoulder_or_its_tips(length, height, holed, tmp_path):
    found = run_json("mate", holed, fork(tmp_path / "fork.step", 20, length))
    assert len(found["assignments"]) == 1
    places = sorted(
        np.reshape(c["poses"][1], (4, 4))[:3, 3].tolist() for c in found["configurations"]
    )
    assert np.array(places) == approx(np.array([[10, 10, height], [30, 10, height]]))


def test_one_pin_is_used_when_two_cannot_be(holed, tmp_path):
    found = run_json("mate", holed, fork(tmp_path / "fork.step", 27))
    assert {len(a["fits"][0]["base_faces"]) for a in found["assignments"]} == {1}


def test_nothing_fits_and_it_says_why(holed, tmp_path):
    assert (
        "thick has no round pin"
        in run("mate", holed, fork(tmp_path / "thick.step", 20, radius=2.5), status=1).messages
    )
    assert (
        "too few" in run("mate", holed, *[fork(tmp_path / "fork.step", 20)] * 2, status=1).messages
    )


def test_the_listing_is_capped(tmp_path):
    found = run_json(
        "mate", plate(tmp_path, 200), fork(tmp_path / "fork.step", 10, radius=3), "--limit", 3
    )
    assert (len(found["configurations"]), found["complete"]) == (3, False)


def groups(graph, kind):
    found = [graph.one(feature, "ext:symmetryGroup") for feature in graph.of_type(f"ext:{kind}")]
    return sorted(
        (group.rstrip("0123456789"), *graph.all(group, "ext:rotationOrder")) for group in found
    )


def test_groups_of_primitives_and_compounds(holed, tmp_path):
    graph = convert(holed, "--symmetry")
    # The two floors are one surface, and so one primitive feature.
    assert groups(graph, "PrimitiveFeature") == [("CylinderGroup",)] * 2 + [("PlaneGroup",)] * 7
    assert groups(graph, "Container") == [("AxialGroup",)] * 2
    assert groups(graph, "MultiContainer") == [("CyclicGroup", 2)]
    assert groups(graph, "WholeBody") == [("IdentityGroup",)]
    pose = graph.one(graph.one("MultiContainer1", "ext:symmetryGroup"), "ext:groupPose")
    assert [abs(graph.one(pose, f"cad:a{at}")) for at in (14, 24, 33)] == approx([20, 10, 1])
    if SHARED.is_dir():
        owlcheck(
            write(tmp_path / "a.ttl", run("convert", holed, "--symmetry", "--features").stdout),
            write(tmp_path / "tbox.owl", run("ontology", "-f", "rdfxml").stdout),
        )


@pytest.mark.parametrize(
    "name, group",
    [
        ("sphere", ("SphericalGroup",)),
        ("torus", ("ReversibleAxialGroup",)),
        ("cone", ("AxialGroup",)),
        ("cylinder", ("ReversibleAxialGroup",)),
    ],
)
def test_groups_of_bodies(name, group, shapes):
    assert groups(convert(shapes / f"{name}.step", "--symmetry"), "WholeBody") == [group]


def test_congruent_faces_give_discrete_symmetry(tmp_path):
    assert groups(convert(CUBE, "--symmetry"), "WholeBody") == [("DihedralGroup", 4)]
    pins = (
        f"add cone {9 * np.cos(a)} {9 * np.sin(a)} 3 0 0 1 1 1 4"
        for a in np.arange(5) * 0.4 * np.pi
    )
    crown = part(
        tmp_path / "crown.step", "add cone 0 0 0 0 0 1 12 12 3", *pins, "move 1 2 3 0.8 5 6 7 1"
    )
    assert groups(convert(crown, "--symmetry"), "MultiInsertor") == [("CyclicGroup", 5)]
