"""The typed records of a result say what its details say, and no more or less."""

import json
from dataclasses import replace

import pytest

import woodfem
from woodfem.analysis.result import details_of
from woodfem.analysis.run import run_model
from woodfem.structures.kinds import build

from support.buildings import BOX, building
from support.tools import ROOT

SAVED = sorted((ROOT / "tests/formats").glob("*/*.npz"))
PULSE = {"values": [0, 3, -3, 0], "dt": 0.1}
FIRST_KEYS = [
    *("woodfem", "engine", "stop_cause", "nails", "nail_springs", "storey_heights_mm"),
    *("nail_overstatement", "beyond_limits"),
]


def short_push():
    return woodfem.load(ROOT / "examples/house-wall.toml").replace(analysis=woodfem.Pushover(to=5))


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.stem)
def test_the_records_hold_all_of_an_old_result(path):
    result = woodfem.load_result(path)
    assert details_of(result).as_dict() == result.details


def test_a_wall_keeps_its_keys_in_their_order():
    details = woodfem.run(short_push()).details
    later = ["tie_forces_N", "yield_order", "solver", "wall_length_mm", "pretension"]
    released = [*FIRST_KEYS, *later, "code_designs"]
    assert [key for key in details if key in released] == released
    solver = ["retried_steps", "subdivided_steps", "loosened", "reduced", "tolerance_N"]
    assert [key for key in details["solver"] if key in solver] == solver


def test_a_shaken_building_has_plain_details_with_only_the_keys_that_apply():
    house = building(BOX, analysis={"type": "time-history", "x": PULSE, "rest": 0})
    result = woodfem.run(house, curve_only=True)
    assert json.loads(json.dumps(result.details)) == result.details
    assert details_of(result).as_dict() == result.details
    assert list(result.details)[-4:] == ["pretension", "modes", "response", "building"]
    assert list(result.response) == [
        *("peak_drift_rad", "damage", "collapse", "storeys"),
        *("peak_overturning_Nmm", "energy_balance_error"),
    ]


def test_a_fact_that_no_record_knows_reaches_the_summary_and_the_saved_result(tmp_path):
    wall = short_push()
    model, plan = build(wall)
    fact = [{"name": "stud 9", "start": [0, 0]}]
    model = replace(model, facts=model.facts | {"unheard_of": fact})
    result = run_model(model, plan, wall.model_dump(mode="json", exclude_none=True))
    result.details["solver"]["from_a_later_version"] = 1
    woodfem.write_results(result, tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text("utf-8"))
    for found in (summary, woodfem.load_result(tmp_path).details):
        assert found["unheard_of"] == fact
        assert found["solver"]["from_a_later_version"] == 1
