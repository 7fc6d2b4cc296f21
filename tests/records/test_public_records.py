"""Real logger files, against the tables of those who measured them (Nakaji, 1999)."""

import pytest
from pytest import approx

import woodfem

from support.tools import SHARED, needs_shared

pytestmark = needs_shared
RECORDS = SHARED / "records"
# kgf per metre: the loads at 1/120 rad and the peaks, positive and negative.
BOARD_WALLS = {
    "No1a": (198.76, -171.13, 572.53, -283.52),
    "No2a": (309.85, -234.42, 360.44, -267.03),
    "No3a": (442.53, -429.31, 572.53, -506.04),
    "No4a": (357.16, -393.71, 539.01, -478.57),
    "No5a": (255.05, -252.08, 346.70, -305.49),
}
# kgf: the load at 1/120 rad, and two thirds of the peak.
BRACED_WALLS = {
    "AM2M1": (330.35, 625.33),
    "AM2C1": (471.30, 638.67),
    "AM2R1": (617.66, 623.33),
    "PM2C1": (65.98, 186.67),
}


def board_wall(name):
    return woodfem.read_record(
        RECORDS / "board-walls" / f"{name}.dat", force_unit="kgf", height=2730
    )


@pytest.mark.parametrize("name", BOARD_WALLS)
def test_board_walls(name):
    found, published = woodfem.evaluate(board_wall(name)), [1.82 * v for v in BOARD_WALLS[name]]
    sides = found.positive, found.negative
    assert [side.p_max for side in sides] == approx(published[2:], rel=1e-3)
    at_drift = [side.indices["at_drift"] for side in sides]
    if name == "No1a":
        # The table holds the tip of a cycle that stopped short of 1/120 rad.
        at_drift[1] = next(c.force_min for c in found.reduction.cycles if c.x_min < -0.007)
    assert at_drift == approx(published[:2], rel=0.03)


@pytest.mark.parametrize("name", BRACED_WALLS)
@pytest.mark.parametrize(
    ("ending", "columns"),
    [
        ("csv", {"x": "3-4", "gauge": 2425, "force": 2}),
        ("dat", {"x": 1, "x_unit": "rad", "force": 17}),
    ],
)
def test_braced_walls(name, ending, columns):
    record = woodfem.read_record(RECORDS / "braced-walls" / f"{name}.{ending}", **columns)
    at_drift, two_thirds = BRACED_WALLS[name]
    assert woodfem.evaluate(record).positive.indices["at_drift"] == approx(at_drift, rel=0.03)
    assert woodfem.evaluate(record, "astm").positive.p_max == approx(1.5 * two_thirds, rel=1e-3)
    assert not any("Left out" in note for note in record.notes)


def test_clt_records():
    plate = woodfem.evaluate(RECORDS / "clt" / "SPC1.csv", "astm")
    assert (plate.positive.p_max, plate.negative.p_max, len(plate.record.x)) == (
        51.41,
        -52.46,
        33_028,
    )
    path = RECORDS / "clt" / "TS1_Experiment_Shear.csv"
    wall = woodfem.evaluate(woodfem.read_record(path, x=1, x_unit="m", force_unit="N"), "astm")
    large = [cycle.repeat for cycle in wall.reduction.cycles if cycle.x_max > 0.015]
    assert large[:18] == [1, 2, 3] * 6


@pytest.mark.slow
@pytest.mark.parametrize("law", ["pinching4", "saws", "multilinear"])
@pytest.mark.parametrize("name", BOARD_WALLS)
def test_fits_to_the_board_walls(name, law):
    found = woodfem.fit(board_wall(name), law)
    assert found.rms_error < 0.1
    assert abs(found.energy_error) < 0.1
