"""Brace connectors, and the braced and mud walls of Nakaji (1999)."""

import math
import re
import runpy

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem.elements import catalogue
from woodfem.structures.kinds import build
from woodfem.validation.suite import nakaji, nakaji_calibration, nakaji_models, runner, walls

from support.braces import BRACE, COSINE, FRAME
from support.tools import ROOT, SHARED, changed, needs_shared
from support.walls import run, wall

ENDS = {"type": "brace-ends", "stiffness": 1000, "yield_force": 5000, "density": 500}
ENDS |= {"peak": [15, 9000], "breaks_at": 30}


@pytest.mark.parametrize(
    ("brace", "frame", "density"),
    [
        ({}, {}, 500),
        ({"density": 400, "timber": "sugi"}, {}, 400),
        ({"timber": "douglas-fir"}, {"timber": "sugi"}, 380),
    ],
)
def test_brace_ends_follow_the_density_of_the_lighter_timber(brace, frame, density):
    keys = changed(FRAME, frame=FRAME["frame"] | frame, analysis__to=90)
    curve, share = run(keys, braces=BRACE | {"pull_out": ENDS} | brace).curve, density / 500
    slips = np.array([0, 5, 15, 30]) / math.sqrt(share)
    pull = share * np.interp(COSINE * curve.displacement, slips, [0, 5000, 9000, 0])
    assert curve.force == approx(COSINE * pull, abs=5)


def test_only_brace_ends_take_a_density():
    with pytest.raises(woodfem.InputError, match="brace-ends") as caught:
        build(wall(FRAME, braces=BRACE | {"pull_out": "BP-brace-plates", "density": 400}))
    assert caught.value.key == "braces[1].density"


def test_braces_that_are_alike_share_one_assumption():
    model, _ = build(wall(FRAME, braces=BRACE | {"direction": "crossed"}))
    assert sum(" buckle at " in each for each in model.assumptions) == 1


def computed(specimens):
    return [
        case
        for each in specimens
        for case in runner._measured(each, woodfem.run(each.structure, curve_only=True))
    ]


def test_the_blind_walls_have_a_prediction_and_no_reference():
    cases = computed(runner.select(["AS?", "3BS?", "No6", "No7"])[1])
    assert [(case.id, case.direction) for case in cases] == [
        *((name, None) for name in ("AS1", "AS2", "3BS1", "3BS2")),
        *((name, way) for name in ("No6", "No7") for way in ("push", "pull")),
    ]
    assert {(c.quantity, c.unit, c.role, c.reference) for c in cases} == {
        ("peak_force", "N", "blind", None)
    }
    assert all(case.computed > 3000 for case in cases)


@pytest.mark.slow
def test_the_manual_has_every_figure_as_it_is_computed():
    frames = [each for each in walls.specimens() if each.group == walls.BRACED]
    cases = computed([*nakaji.specimens(), *frames])
    assert {case.status for case in cases} == {"completed"}
    tables = runpy.run_path(ROOT / "docs/generate_validation.py")["nakaji_tables"](cases)
    page = (ROOT / "docs/validation.md").read_text("utf-8")
    for name, table in tables.items():
        printed = re.search(rf"(?s)<!-- {name} -->\n(.*?)<!-- end -->", page)[1]
        errors = ([int(e) for e in re.findall(r"([+-]\d+)%", text)] for text in (printed, table))
        assert next(errors) == approx(next(errors), abs=1)
    peaks = [c.error for c in cases if c.group == walls.BRACED and c.quantity == "peak_force"]
    assert peaks == approx([0] * 6, abs=0.25)


@pytest.mark.slow
def test_the_catalogue_holds_what_the_calibration_gives():
    found = nakaji_calibration.calibrate()
    assert found.pop("strut") == approx(nakaji_models.STRUT, rel=0.02)
    for kind, entries in found.items():
        for name, keys in entries.items():
            for key in (key for key, value in keys.items() if not isinstance(value, str)):
                listed = np.array(catalogue.entry(kind, name)[key])
                assert np.array(keys[key]) == approx(listed, rel=0.05 if "reload" in key else 0.02)


@needs_shared
@pytest.mark.slow
def test_the_figures_of_the_records_are_current():
    script = runpy.run_path(ROOT / "docs/generate_loops.py")
    assert script["table"](SHARED / "records") == script["TABLE"].read_text("utf-8")


@needs_shared
@pytest.mark.slow
@pytest.mark.parametrize("law", ["multilinear", "pinching4"])
@pytest.mark.parametrize("name", ["No1a", "No4b", "No5a"])
def test_a_fit_gives_the_energy_of_a_record(name, law):
    record = woodfem.read_record(SHARED / f"records/mud-walls/{name}.csv", height=2730)
    found = woodfem.fit(record, law)
    assert abs(found.energy_error) < 0.1
    assert found.rms_error < 0.13
