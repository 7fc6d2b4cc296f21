"""Whatever ends a run, what it had reached is kept."""

import contextlib
import json
import os
import pty
import re
import runpy
import signal
import subprocess
import sys
from typing import Literal

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem.analysis.events import Snapshot
from woodfem.analysis.static import push_and_pull
from woodfem.engines.opensees import process
from woodfem.engines.opensees.backend import OpenSeesBackend
from woodfem.engines.opensees.stepping import HALVINGS, Stepper
from woodfem.structures.kinds import build

from support.tools import ROOT, changed, command, hear_ctrl_c, read_curve, write_model
from support.walls import BENCHMARK, PANEL, run, wall


@pytest.fixture
def children(monkeypatch):
    started, start = [], process._start
    monkeypatch.setattr(process, "_start", lambda log: started.append(start(log)) or started[-1])
    return started


@pytest.mark.parametrize(
    ("blow", "cause", "words"),
    [
        (signal.SIGSEGV, "crash", "segmentation fault"),
        (signal.SIGSTOP, "hang", "no answer for 3 s"),
    ],
)
def test_opensees_dies_or_hangs(children, blow, cause, words):
    def strike(done, _):
        if done == 10:
            children[0].send_signal(blow)

    structure = wall(BENCHMARK, analysis={"type": "pushover", "to": 99, "step": 0.05, "timeout": 3})
    result = woodfem.run(structure, progress=strike, engine="opensees")
    assert (result.status, result.details["stop_cause"]) == ("stopped", cause)
    assert words in result.message
    assert f"at {result.curve.displacement[-1]:.2f} mm" in result.message
    assert result.curve.force[10] > 0
    assert result.fields.steps[-1] >= 9
    assert children[0].poll() is not None


def test_a_law_that_opensees_rejects_stops_the_run_with_its_words():
    class Unknown(woodfem.Law):
        type: Literal["test-unknown"] = "test-unknown"

        def behaviour(self):
            return woodfem.Behaviour(("NoSuchMaterial", 1.0), 500.0)

    result = woodfem.run(wall(PANEL, sheathing__fastener=Unknown()))
    assert result.status == "stopped"
    assert "NoSuchMaterial" in result.message


def test_a_load_that_cannot_be_carried_stops_with_status_3(tmp_path):
    brittle = {
        "bearing": {"type": "bearing", "stiffness": 1000, "yield_force": 1000, "hardening": 0}
    }
    keys = changed(PANEL, frame__joints=brittle, sheathing__fastener="folz-osb")
    keys = changed(keys, frame__joints__pull_out="folz-osb", vertical_load={"total": 1e6})
    done = command("run", write_model(tmp_path / "wall.toml", keys), "--out", tmp_path / "out")
    assert done.returncode == 3
    assert "top beam, at (450, 1800), has moved" in done.stderr
    assert json.loads((tmp_path / "out" / "summary.json").read_text())["status"] == "stopped"
    assert "Stopped before the lateral load" in (tmp_path / "out" / "report.html").read_text(
        "utf-8"
    )


def test_ctrl_c_on_a_terminal_writes_what_there_is(tmp_path):
    analysis = {"type": "cyclic", "amplitudes": 20, "repeats": 200}
    model = write_model(tmp_path / "wall.toml", PANEL, analysis=analysis)
    screen, terminal = pty.openpty()
    words = [sys.executable, "-m", "woodfem", "run", model, "--out", tmp_path / "out"]
    environment = {"TERM": "xterm", "PATH": os.environ["PATH"]}
    options = {"stderr": terminal, "stdout": terminal, "preexec_fn": hear_ctrl_c}
    with subprocess.Popen(words, env=environment, **options) as running:
        os.close(terminal)
        shown = b""
        while not re.search(rb" [1-9]\d?%", shown):
            shown += os.read(screen, 4096)
        running.send_signal(signal.SIGINT)
        with contextlib.suppress(OSError):
            while chunk := os.read(screen, 4096):
                shown += chunk
    os.close(screen)
    assert running.returncode == 3
    assert b"interrupted by the user" in shown
    assert b"Traceback" not in shown
    displacement, _ = read_curve(tmp_path / "out" / "curve.csv")
    assert 50 < len(displacement) < 16_000
    assert woodfem.load_result(tmp_path / "out").fields is not None


class Reluctant:
    """A solver that converges only when `accepts(step, tolerance)` says so."""

    def __init__(self, accepts):
        self.accepts, self.reached = accepts, [0.0]

    def algorithm(self, *_):
        pass

    def test(self, _, tolerance, __):
        self.tolerance = tolerance

    def setTime(self, time):
        self.time = time

    def analyze(self, _):
        if not self.accepts(self.time - self.reached[-1], self.tolerance):
            return -3
        self.reached.append(self.time)
        return 0

    def testNorm(self):
        return [0.9 * self.tolerance]

    def testIter(self):
        return 1


def test_a_failed_step_is_subdivided():
    solver = Reluctant(lambda step, _: step <= 0.25)
    stepper = Stepper(solver, 1.0)
    assert stepper.advance(1.0)
    assert solver.reached == [0, 0.25, 0.5, 0.75, 1]
    assert (stepper.retried, stepper.subdivided, stepper.loosened) == (1, 1, [])


def test_a_looser_tolerance_is_the_last_resort_and_is_recorded():
    stepper = Stepper(Reluctant(lambda _, tolerance: tolerance >= 100), 1.0)
    assert stepper.advance(1.0)
    assert stepper.loosened[0] == (2.0**-HALVINGS, 270)


def test_a_chattering_law_cannot_take_thousands_of_small_steps():
    solver = Reluctant(lambda step, tolerance: step < 2e-4 or tolerance >= 100)
    assert Stepper(solver, 1.0).advance(1.0) and len(solver.reached) < 100


def test_a_retried_step_leaves_the_state_of_a_clean_one(opensees, monkeypatch):
    analysis = {"type": "cyclic", "amplitudes": [15, 40], "tolerance": 1e-3}
    model, plan = build(
        wall(PANEL, sheathing__fastener="N50", nail_springs="oriented", analysis=analysis)
    )

    def states():
        events = []
        push_and_pull(OpenSeesBackend(opensees), events.append, model, plan, True)
        return np.array([each.force for each in events if isinstance(each, Snapshot)][-20:])

    clean, advance = states(), Stepper.advance

    def after_a_failure(self, time, *arguments, **options):
        assert not self.attempt(-3 * time - 50, (("Newton",), 2), 1e-12)
        return advance(self, time, *arguments, **options)

    monkeypatch.setattr(Stepper, "advance", after_a_failure)
    assert states() == approx(clean, abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_random_structures_finish_in_equilibrium(seed):
    generator = runpy.run_path(ROOT / "benchmarks" / "random_structures.py")
    result = woodfem.run(generator["random_structure"](seed))
    assert result.status == "completed", result.message
    held = result.fields.nodes.reaction[:, :, :2].sum(axis=1)
    axis = "xy".index(result.description.get("load_direction", "x"))
    assert -held[:, axis] == approx(
        result.curve.force[result.fields.steps], abs=0.005 * result.peak_force
    )


def test_a_step_that_never_converges_gives_up():
    assert not Stepper(Reluctant(lambda *_: False), 1.0).advance(1.0)


@pytest.mark.parametrize("engine", ["native", "opensees"])
def test_an_unreachable_tolerance_is_reported(engine):
    structure = wall(PANEL, analysis={"type": "pushover", "to": 1, "tolerance": 1e-20})
    result = woodfem.run(structure, engine=engine)
    assert (result.status, result.details["stop_cause"]) == ("stopped", "no convergence")
    assert "after step 0 of" in result.message


def test_curve_only_gives_the_same_curve():
    full, brief = run(BENCHMARK), woodfem.run(wall(BENCHMARK), curve_only=True)
    assert brief.fields is None
    assert brief.curve.force == approx(full.curve.force)
    assert np.array_equal(brief.curve.displacement, full.curve.displacement)
