"""The shear of each wall and the compression of each post, against statics."""

import numpy as np
import pytest
from pytest import approx

import woodfem

from support.buildings import FRAME, HEIGHT, SHEETS, WEIGHT, building, rectangle, spring, storey
from support.random_buildings import random_building
from support.tools import finished


def walls_of(result):
    return result.details["building"]["walls"]


@pytest.mark.parametrize("seed", [0, 3, 4, 5, 14])
def test_the_walls_of_a_storey_carry_its_shear(seed):
    """In one step, every force is greatest at the end, and the walls along x all resist."""
    keys = random_building(seed) | {"load_direction": 0, "p_delta": False}
    keys["analysis"] = {"type": "pushover", "to": 20, "step": 20}
    result = finished(woodfem.Building(**keys), curve_only=True)
    for number, level in enumerate(keys["storeys"], start=1):
        along_x = [wall["start"][1] == wall["end"][1] for wall in level["walls"]]
        own = {row["name"]: row["peak_shear_N"] for row in walls_of(result)}
        shears = [own[f"wall {number}-{n}"] for n, counts in enumerate(along_x, start=1) if counts]
        row = next(
            each for each in result.details["building"]["storeys"] if each["storey"] == number
        )
        assert sum(shears) == approx(row["peak_shear_N"], rel=0.02)


@pytest.mark.parametrize("engine", ["native", "opensees"])
def test_walls_in_line_that_share_a_post_each_have_their_own_shear(engine):
    level = storey(types=("a",))
    level["walls"][:1] = [
        {"start": [0, 0], "end": [1000, 0], "type": "b"},
        {"start": [1000, 0], "end": [3640, 0], "type": "c"},
    ]
    types = {"a": spring(1000), "b": spring(300), "c": spring(700)}
    push = {"type": "pushover", "to": 10, "step": 10}
    box = building(wall_types=types, storeys=[level], analysis=push)
    shears = [
        row["peak_shear_N"] for row in walls_of(finished(box, curve_only=True, engine=engine))
    ]
    assert shears == approx([3000, 7000, 0, 10_000, 0], abs=20)


def test_a_shared_post_shows_its_whole_force():
    """The corner posts of a bare box carry a quarter of the weight each, and those to leeward the
    overturning too."""
    frame = FRAME | {"posts": {"section": [105, 105]}}
    kind = {"frame": frame, "law": {"type": "elastic", "stiffness": 1000}}
    push = {"type": "pushover", "to": 1e-3 * HEIGHT, "step": 1e-3 * HEIGHT}
    result = finished(building(wall_types={"wall": kind}, analysis=push, p_delta=False))
    posts = {tuple(row["at"]): row for row in result.details["building"]["ties"]}
    overturning = result.peak_force * HEIGHT / 3640 / 2
    assert posts[3640, 0]["peak_compression_N"] == approx(WEIGHT / 4 + overturning, rel=0.01)
    assert posts[0, 0]["peak_compression_N"] == approx(WEIGHT / 4, rel=0.01)
    members = result.fields.members
    assert members.axial[0, members.sets[posts[0, 0]["name"]]] == approx(-WEIGHT / 4, rel=0.01)


def test_peaks_do_not_hang_on_which_frames_are_stored():
    sheets = SHEETS | {"spacing": 455}
    kind = {"frame": FRAME | {"joints": {"pull_out": "CP-T"}}, "sheathing": sheets}
    level = storey(rectangle(910, 910), weight=3000, hold_downs={"at": "corners", "law": "S-HD20"})
    ground = woodfem.Motion(4 * np.sin(np.arange(100) / 5), 0.01)
    shaking = woodfem.TimeHistory(x=ground, rest=0.5, frames=4)
    box = building(wall_types={"wall": kind}, storeys=[level], analysis=shaking, mesh_size=910)
    few = finished(box)
    every = finished(box.replace(analysis=shaking.replace(frames=1000)))
    table = every.fields.connectors
    for row in few.details["building"]["ties"]:
        if row["kind"] == "hold-down":
            expected = table.force[:, table.names.index(row["name"]), 0].max()
            assert row["peak_tension_N"] == approx(expected, abs=1)
            assert few.details["tie_forces_N"][row["name"]] == approx(expected, abs=1)


def test_a_joint_that_was_pulled_apart_has_reached_its_capacity():
    law = {"type": "multilinear", "points": [[1, 3000], [3.3, 5000], [6, 0]]}
    level = storey(rectangle(910, 910), weight=200)
    box = building(
        wall_types={"wall": spring(5000, joints={"pull_out": law})},
        storeys=[level],
        analysis={"type": "pushover", "to": 60, "step": 7},
    )
    ties = finished(box, curve_only=True).details["building"]["ties"]
    lifted = [row for row in ties if row["at"][0] == 0]
    assert [row["ratio"] for row in lifted] == [1, 1]


def test_a_doorway_between_like_walls_carries_none_of_their_shear():
    """Written as pier, door and pier, they are built as one. The supports say what each carries."""
    frame = {"construction": "light-frame", "timber": "SPF", "sill": {"section": [38, 89]}}
    frame |= {"top_beam": {"section": [184, 89]}, "studs": {"section": [38, 89], "spacing": 455}}
    level = storey(rectangle(2730, 1820), types=("spring",))
    door = {"openings": {"x": [0, 910], "y": [0, 2100]}}
    level["walls"][:1] = [
        {"start": [x, 0], "end": [x + 910, 0], "type": "wall"} | (door if x == 910 else {})
        for x in (0, 910, 1820)
    ]
    types = {"wall": {"frame": frame, "sheathing": SHEETS}, "spring": spring(1000)}
    box = building(wall_types=types, storeys=[level], analysis__to=20, p_delta=False, reduce=True)
    result = finished(box)
    left, doorway, right = (row["peak_shear_N"] for row in walls_of(result)[:3])
    x, y, _ = result.fields.nodes.position.T
    along_x = -result.fields.nodes.reaction[-1, :, 0] * (np.abs(y) < 100)
    assert left == approx(along_x[x < 1365].sum(), rel=0.1)
    assert right == approx(along_x[x > 1365].sum(), rel=0.1)
    assert doorway < 0.1 * (left + right)


@pytest.mark.parametrize("sway", [30, -30])
def test_a_post_between_braces_has_the_force_in_its_own_timber(sway):
    """A brace may pull its head down and another its foot up, and neither joint then feels it."""
    plates = {"type": "elastic", "stiffness": 1500}
    kind = {"frame": FRAME, "brace": {"section": [90, 45], "pull_out": plates}}
    level = storey(rectangle(1820, 910), weight=5000)
    level["walls"] = [wall | {"braces": "rising"} for wall in level["walls"]]
    result = finished(building(wall_types={"wall": kind}, storeys=[level], analysis__to=sway))
    members = result.fields.members
    posts = [row for row in result.details["building"]["ties"] if row["kind"] == "post"]
    assert max(row["peak_compression_N"] for row in posts) > 5000
    for row in posts:
        in_timber = max(-members.axial[:, members.sets[row["name"]]].min(), 0)
        assert row["peak_compression_N"] == approx(in_timber, rel=0.01, abs=30)


def test_a_lone_post_under_crossing_beams_has_its_whole_reaction():
    middle = 1820
    level = storey(types=("spring",))
    level["posts"] = {"at": [[middle, middle]], "section": [105, 105], "timber": "sugi"}
    level["beams"] = [
        {"start": [0, middle], "end": [3640, middle], "section": [180, 105]},
        {"start": [middle, 0], "end": [middle, 3640], "section": [180, 105]},
    ]
    kind = {"frame": FRAME, "law": {"type": "elastic", "stiffness": 1000}}
    result = finished(building(wall_types={"spring": kind}, storeys=[level], analysis__to=1))
    (post,) = (row for row in result.details["building"]["ties"] if row["at"] == [middle, middle])
    nodes = result.fields.nodes
    under = np.abs(nodes.position - [middle, middle, 0]).max(axis=1) < 1
    assert post["peak_compression_N"] == approx(nodes.reaction[:, under, 2].sum(axis=1).max())
    assert post["peak_compression_N"] > WEIGHT / 10
