"""A few springs for each row of nails, against every nail."""

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem.meshing.framing import Member
from woodfem.meshing.nail_groups import in_rows
from woodfem.meshing.nailing import Nail
from woodfem.meshing.region import Line

from support.buildings import building, rectangle, storey

WINDOW = {"x": [1300, 3100], "y": [700, 2000]}
LIGHT = {
    "sheathing": {
        "material": "OSB rated sheathing",
        "thickness": "7/16 in",
        "sheet": ["4 ft", "8 ft"],
        "fastener": "8d common",
        "spacing": {"edge": "6 in", "field": "12 in"},
    },
    "frame": {
        "construction": "light-frame",
        "timber": "DF-L",
        "joints": {"pull_out": "end nails 2-16d"},
        "sill": {"section": "2x4"},
        "top_beam": {"section": "2-2x4"},
        "posts": {"section": "2-2x4"},
        "studs": {"section": "2x4", "spacing": "16 in"},
    },
}


def light_box(side=2438.4, openings=(), **keys):
    own = storey(rectangle(side, 2438.4), weight="10 psf", **keys) | {"height": "8 ft"}
    own["walls"][0]["openings"] = openings
    return building(wall_types={"wall": LIGHT}, storeys=[own], analysis__to=110, reduce=True)


def both(structure):
    details = ("nails", "springs")
    return [woodfem.run(structure.replace(detail=each), curve_only=True) for each in details]


def test_the_springs_of_a_row_have_its_count_its_centre_and_its_moments():
    stud = Member("stud", "stud", Line(True, 0.0, 0.0, 3000.0), 38.0)
    below = {12.0: 1.0, 150.0: 0.7, 300.0: 0.0, 450.0: 1.3, 640.0: 1.0, 700.0: 0.9}
    above = dict.fromkeys(np.linspace(1200, 2950, 12).tolist(), 1.0)  # An opening parts the two.
    factors = above | below
    nails = [Nail((10.0, y), stud, "left") for y in factors]
    fixings = in_rows(nails, list(factors.values()))
    assert len(fixings) == 8
    for row, own in ((below, fixings[:4]), (above, fixings[4:])):
        for power in range(2 * len(own)):
            moment = sum(each.factor * each.nail.point[1] ** power for each in own)
            assert moment == approx(sum(factor * y**power for y, factor in row.items()), rel=1e-5)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"hold_downs": {"at": "wall ends", "law": "HDU5"}},
        pytest.param({"side": 5000, "openings": WINDOW}, marks=pytest.mark.slow),
    ],
    ids=["held by its sill nails", "held down", "with a window"],
)
def test_a_light_frame_of_springs_has_the_curve_of_its_nails(keys):
    nails, springs = both(light_box(**keys))
    assert springs.curve.force == approx(nails.curve.force, abs=0.04 * nails.peak_force)
    assert springs.details["nails"] == 0 < nails.details["nails"]
    assert not any("sinks" in warning for warning in springs.warnings)


@pytest.mark.parametrize(
    "sheets",
    [{"laid": "lying", "unblocked": True}, {"missing": 0.3}],
    ids=["unblocked", "with nails missing"],
)
def test_springs_follow_their_nails_past_the_peak(sheets):
    box = light_box(hold_downs={"at": "wall ends", "law": "HDU5"})
    kind = LIGHT | {"sheathing": LIGHT["sheathing"] | sheets}
    nails, springs = both(box.replace(wall_types={"wall": kind}))
    assert springs.peak_force == approx(nails.peak_force, rel=0.04)
    assert springs.energy == approx(nails.energy, rel=0.05)


def test_springs_are_as_stiff_as_close_nails_where_the_studs_lift():
    kind = {
        "frame": LIGHT["frame"] | {"joints": {}},
        "sheathing": LIGHT["sheathing"] | {"spacing": 100, "sheet": [1219.2, 2270]},
    }
    push = woodfem.Pushover(to=20, step=5)
    nails, springs = both(light_box().replace(wall_types={"wall": kind}, analysis=push))
    assert springs.curve.force[1:] == approx(nails.curve.force[1:], rel=0.02)


def test_springs_have_the_loops_of_their_nails():
    cycles = {"type": "cyclic", "amplitudes": [6, 12, 24, 48, 12], "step": 3}
    nails, springs = both(light_box().replace(analysis=cycles))
    assert springs.energy == approx(nails.energy, rel=0.05)
    assert springs.curve.force == approx(nails.curve.force, abs=0.05 * nails.peak_force)


def test_a_nailed_floor_of_springs_has_the_period_of_its_nails():
    long = building(storeys=[storey(rectangle(3640, 1820), floor="boards")])
    nails, springs = both(long.replace(analysis=woodfem.Modes(count=2)))
    assert springs.details["nails"] == 0
    assert [mode.period for mode in springs.modes] == approx(
        [mode.period for mode in nails.modes], rel=0.03
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2])
def test_springs_drift_as_their_nails_do(seed):
    motion = {"spectrum": "level-2", "seed": seed, "duration": 10}
    heavy = light_box().replace(analysis={"type": "time-history", "x": motion, "rest": 1})
    floors = heavy.storeys[0].floors[0].replace(weight="45 kN")
    nails, springs = both(heavy.replace(storeys=[heavy.storeys[0].replace(floors=[floors])]))
    assert nails.response["peak_drift_rad"] > 1 / 200
    assert np.isclose(springs.response["peak_drift_rad"], nails.response["peak_drift_rad"], 0.1)
