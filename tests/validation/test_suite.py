import json
import re

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem import design
from woodfem.elements import catalogue
from woodfem.validation.suite import calibration, runner, walls

from support.tools import ROOT, command


def test_hand_methods_reproduce_the_printed_figures():
    cases, specimens = runner.select(["hand-methods"])
    assert (len(cases), specimens) == (11, [])
    assert [case.computed for case in cases] == approx(
        [case.reference for case in cases], rel=0.004
    )


def test_nail_array_of_the_worked_example():
    nails = [
        (x, y) for x in range(0, 61, 15) for y in range(0, 121, 15) if x % 30 == 0 or y % 120 == 0
    ]
    array = design.nail_array(np.add(nails, 500), nail_stiffness=344.7, nail_yield=110.3)
    assert (array.rotational_stiffness, array.yield_moment) == approx((4_494_457, 53_366), rel=1e-4)


def test_kamiya_counts_nails_where_yasumura_counts_spaces():
    sheet = {"length": 910, "height": 1820, "nail_stiffness": 500}
    kamiya = design.sheet_stiffness(nails_across=7, nails_up=13, kamiya=True, **sheet)
    assert kamiya == design.sheet_stiffness(nails_across=8, nails_up=14, **sheet)


def test_sugiyama():
    shares = {"opening_share": 0.25, "full_height_share": 0.5}
    assert design.opening_factor(**shares, drift=1 / 300) == approx(3 / 7)
    assert design.opening_factor(**shares, drift=1 / 100) == approx(1 / 2)
    with pytest.raises(woodfem.InputError, match="1/300"):
        design.opening_factor(**shares, drift=1 / 20)


@pytest.mark.slow
def test_the_command_picks_cases_by_name(tmp_path):
    done = command("validate", "a-PINNED", "C-2", "--json", "--plot", tmp_path / "parity.png")
    known, blind = json.loads(done.stdout)["cases"]
    assert (known["quantity"], known["unit"], known["role"]) == ("peak_force", "N", "calibration")
    assert (known["reference"], known["computed"]) == approx((8581, 8581), rel=0.01)
    assert (blind["role"], blind["reference"]) == ("blind", None)
    assert "Did you mean '3PWCO'" in command("validate", "3PWC0").stderr


def test_specimens_are_ordinary_model_files(tmp_path):
    assert command("validate", "--models", tmp_path).returncode == 0
    for specimen in walls.specimens():
        assert (
            woodfem.load(tmp_path / f"{specimen.id}.toml").model_dump()
            == specimen.structure.model_dump()
        )


@pytest.mark.slow
def test_the_catalogue_holds_what_the_calibration_gives():
    mechanisms, laws = calibration.calibrate()
    assert mechanisms.crushing == approx(calibration.USUAL.crushing, rel=0.02)
    assert mechanisms.hardening == approx(calibration.USUAL.hardening, abs=0.005)
    for name, law in laws.items():
        assert np.array(law["points"]) == approx(
            np.array(catalogue.entry("laws", name)["points"]), rel=0.02
        )


@pytest.mark.slow
def test_every_specimen_runs_and_the_manual_tells_the_truth():
    cases = runner.run_specimens(walls.specimens())
    assert {case.status for case in cases} == {"completed"}
    fallen = [
        case.others["last force over peak"]
        for case in cases
        if "last force over peak" in case.others
    ]
    assert len(fallen) == 31
    assert max(fallen) < 0.8
    errors = runner.mean_errors(cases)
    assert errors[walls.OPENINGS] < 0.125
    printed = re.search(
        r"`N50` \| ([\d.]+)% \| ([\d.]+)%", (ROOT / "docs/validation.md").read_text("utf-8")
    )
    assert [100 * errors[walls.UNIT_WALLS], 100 * errors[walls.OPENINGS]] == approx(
        [float(x) for x in printed.groups()], abs=0.3
    )
    early = {
        c.direction: c.computed for c in cases if (c.id, c.quantity) == ("3PWLO", "force_at_1/120")
    }
    assert early["pull"] > 1.02 * early["push"]
