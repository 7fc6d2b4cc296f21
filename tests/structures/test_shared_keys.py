"""One word for one thing in every kind, with the earlier words kept."""

from typing import Literal

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem.structures.kinds import build

from support.clt import WALL
from support.rigid_sheets import BLOCK
from support.tools import changed, connector, finished
from support.walls import PANEL, run, wall

ROD = {"at": 1200, "diameter": 20}
EARLIER = changed(WALL, rods=ROD, model="frame")
TODAY = changed(EARLIER, tension=None, rods=None, hold_downs=WALL["tension"], tie_rods=ROD)


def test_earlier_keys_are_aliases_in_every_use():
    earlier, today = woodfem.CltWall(**EARLIER), woodfem.CltWall(**TODAY)
    assert earlier.tension == earlier.hold_downs == today.tension and today.rods[0].diameter == 20
    assert today.replace(rods=[]).tie_rods == earlier.replace(tie_rods=[]).rods == ()
    old, new = finished(earlier, curve_only=True), finished(today, curve_only=True)
    assert np.array_equal(old.curve.force, new.curve.force)
    assert old.description["tension"] == new.description["hold_downs"]
    assert wall(PANEL, seismic_weight=5000).weight == wall(PANEL, weight=5000).seismic_weight
    study = woodfem.Study(model=today, grid={"rods.diameter": [10]})
    assert woodfem.sweep(study).rows[0]["peak_force_N"] < new.peak_force


@pytest.mark.parametrize(("keys", "word"), [(EARLIER, "tension"), (TODAY, "hold_downs")])
def test_messages_use_the_key_that_was_written(keys, word):
    for change, key in (({"at": 9000}, "at"), ({"slack": "x"}, "slack")):
        with pytest.raises(woodfem.InputError) as caught:
            build(woodfem.CltWall(**keys | {word: [keys[word] | change]}))
        assert caught.value.key == f"{word}[1].{key}"
    with pytest.raises(woodfem.InputError, match="only one"):
        woodfem.CltWall(**EARLIER | TODAY)


def test_p_delta_is_one_key_in_every_kind():
    loaded = changed(PANEL, vertical_load={"total": 90_000})
    lost = run(loaded, p_delta=False).curve.force - run(loaded).curve.force
    assert lost[-1] == approx(90_000 * 4 / 1800, rel=1e-3)


class Bilinear(woodfem.Law):
    type: Literal["test-words-bilinear"] = "test-words-bilinear"

    def behaviour(self):
        return woodfem.Behaviour(("Steel01", 4000.0, 2000.0, 0.1), 2000.0, 2000.0)


@pytest.mark.parametrize(
    "law", [Bilinear(), woodfem.Pinching4(points=[[2, 4000], [4, 4400], [12, 6000], [40, 600]])]
)
def test_any_law_holds_a_post_down_after_its_slack_and_never_pushes(law):
    analysis = woodfem.History(displacements=[20, -20], step=1)
    result = run(BLOCK, hold_downs={"at": 0, "law": law, "slack": 1}, analysis=analysis)
    slip, force = (each[:, 0] for each in connector(result, "hold-down 1"))
    out = np.arange(len(slip)) <= slip.argmax()
    assert slip.max() > 8
    assert force[out] == approx(np.interp(slip[out], [1, 3, 13], [0, 4000, 6000]), abs=1)
    assert force.min() > -1


def test_a_measured_curve_serves_as_a_bearing():
    law = {"type": "multilinear", "points": [[1, 5000], [5, 9000]]}
    keys = changed(PANEL, sheathing=None, frame__joints="rigid", vertical_load={"total": 14_000})
    slip, force = connector(run(keys, frame__posts__foot={"bearing": law}), "post 1 foot")
    assert (slip[0, 0], force[0, 0]) == approx((-3, -7000), rel=1e-3)


def test_each_analysis_has_its_type_of_result(tmp_path):
    analyses = {
        woodfem.StaticResult: woodfem.Pushover(to=1),
        woodfem.ModalResult: woodfem.Modes(),
        woodfem.TransientResult: woodfem.TimeHistory(x={"values": [1, 0], "dt": 0.1}, rest=0),
    }
    for kind, analysis in analyses.items():
        finished(wall(PANEL, weight=8000, analysis=analysis)).save(tmp_path / "result.npz")
        result = woodfem.load_result(tmp_path)
        assert type(result) is kind
    assert result.modes[0].period == result.details["modes"][0]["period_s"]
    assert (result.time[-1], result.response["damage"]) == (approx(0.2), "none or slight")


def test_checking_a_house_runs_nothing(monkeypatch):
    monkeypatch.setattr("subprocess.Popen", None)
    storey = {"height": 1800, "weight": 2e4, "walls": {"model": wall(PANEL, name="Panel")}}
    model, _ = build(woodfem.StoreyModel(storeys=storey))
    assert "Panel is fitted with a spring when the model is run." in model.assumptions
