"""A resumed run gives the answer of an unbroken one, to the last digit."""

import json
import os
import re
import signal
import subprocess
import sys
import time
from dataclasses import asdict

import numpy as np
import pytest

import woodfem
from woodfem import InputError
from woodfem.analysis import checkpoints
from woodfem.analysis.room import size_of_results
from woodfem.structures.kinds import build

from support.buildings import building, rectangle, storey
from support.folders import contents, disk_full, leave_free
from support.storeys import SINE, oscillator
from support.tools import command, example, read_curve, write_model
from support.walls import IRREGULAR, PANEL, SAWS, wall

CYCLES = {"type": "cyclic", "amplitudes": [5, 20], "step": 2}
SHORT_SINE = woodfem.Motion(SINE.acceleration[:60], SINE.dt, "a simulated sine")
STRUCTURES = {
    "wall": lambda: wall(IRREGULAR, analysis=CYCLES),
    "reduced wall": lambda: wall(PANEL, sheathing__fastener="N50", reduce=True, analysis=CYCLES),
    "collapse": lambda: oscillator(SAWS, p_delta=True, x=SINE, collapse_drift=0.004),
    "rubbing CLT": lambda: example("friction-under-floor").replace(
        analysis=woodfem.Pushover(to=20, step=1)
    ),
    "shaken building": lambda: building(
        storeys=[storey(rectangle(910, 910), weight=20_000)],
        reduce=True,
        analysis=woodfem.TimeHistory(x=SHORT_SINE, y=SHORT_SINE),
    ),
}


@pytest.fixture(autouse=True)
def _small_batches(monkeypatch):
    monkeypatch.setattr("woodfem.engines.native.solver._MOST_STEPS", 4)
    # A job in the background is born deaf to Ctrl-C.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


def stopped_at(step, structure, folder, **options):
    def progress(done, _):
        if done == step:
            signal.raise_signal(signal.SIGINT)

    result = woodfem.run(structure, checkpoints=folder, progress=progress, **options)
    assert result.details["stop_cause"] == "interrupt"
    return result


def resumed(structure, folder, **options):
    """The result, and the steps that were taken for it."""
    steps = []
    options |= {"checkpoints": folder, "resume": True}
    return woodfem.run(structure, progress=lambda done, _: steps.append(done), **options), steps


@pytest.mark.parametrize("name", STRUCTURES)
def test_a_run_that_is_stopped_twice_ends_as_an_unbroken_one(tmp_path, name):
    structure = STRUCTURES[name]()
    unbroken = woodfem.run(structure)
    count = len(unbroken.curve.force)
    stopped_at(count // 3, structure, tmp_path)
    second = stopped_at(count - 8, structure, tmp_path, resume=True)
    result, steps = resumed(structure, tmp_path)
    assert steps[1] == len(second.curve.force)
    np.testing.assert_equal(asdict(result), asdict(unbroken))


@pytest.fixture
def panel():
    return wall(PANEL, sheathing__fastener="N50", analysis=CYCLES)


def test_a_full_disk_leaves_the_last_checkpoint_and_the_run_goes_on(
    panel, tmp_path, monkeypatch, caplog
):
    def fill_up(done, _):
        if done == 21:
            monkeypatch.setattr(os, "fsync", disk_full)

    monkeypatch.setattr(checkpoints, "SHORTEST_INTERVAL", 0)
    monkeypatch.setattr(checkpoints, "INTERVAL_OVER_COST", 0)
    whole = woodfem.run(panel, checkpoints=tmp_path, progress=fill_up)
    assert whole.status == "completed"
    assert caplog.text.count("no space left") == 1
    assert [path.name for path in tmp_path.iterdir()] == [checkpoints.NAME]
    result, steps = resumed(panel, tmp_path)
    assert 10 < steps[1] <= 21  # The batch in which the disk filled up is done again.
    np.testing.assert_equal(asdict(result), asdict(whole))


def test_a_checkpoint_of_something_else_is_refused_and_kept(panel, tmp_path, monkeypatch):
    stopped_at(10, panel, tmp_path)
    before = contents(tmp_path)
    with pytest.raises(InputError, match="the model, its analysis or a file that it names"):
        resumed(wall(PANEL, sheathing__fastener="N50", sheathing__G=401, analysis=CYCLES), tmp_path)
    with pytest.raises(InputError, match="of a run without --curve-only"):
        resumed(panel, tmp_path, curve_only=True)
    with pytest.raises(InputError, match="of the native engine"):
        resumed(panel, tmp_path, engine="opensees")
    monkeypatch.setattr("woodfem.engines.native.solver.ACTUATOR_STIFFNESS", 1.0000001e10)
    with pytest.raises(InputError, match="rounds differently"):
        resumed(panel, tmp_path)
    monkeypatch.setattr(checkpoints, "code_digest", lambda: "other")
    with pytest.raises(InputError, match="woodfem has changed"):
        resumed(panel, tmp_path)
    assert contents(tmp_path) == before


def test_a_checkpoint_is_plain_data_and_damage_to_it_is_noticed(panel, tmp_path):
    stopped_at(10, panel, tmp_path)
    path = tmp_path / checkpoints.NAME
    with np.load(path, allow_pickle=False) as arrays:
        assert json.loads(arrays["index.json"].tobytes())["format"] == 1
    whole = path.read_bytes()
    for damaged in (b"", whole[:-100], whole[:500] + b"damage" + whole[506:]):
        path.write_bytes(damaged)
        with pytest.raises(InputError, match="this checkpoint is damaged"):
            resumed(panel, tmp_path)


def test_forgetting_to_resume_costs_no_saved_work(panel, tmp_path, caplog):
    stopped_at(30, panel, tmp_path)
    stopped_at(5, panel, tmp_path)
    assert "add --resume" in caplog.text
    assert resumed(panel, tmp_path)[1][1] > 30


def test_with_no_checkpoint_the_run_starts_from_its_beginning(panel, tmp_path, caplog):
    assert resumed(panel, tmp_path)[1][:2] == [0, 1]
    assert "has no checkpoint" in caplog.text
    with pytest.raises(InputError, match="needs `checkpoints`"):
        woodfem.run(panel, resume=True)


def test_opensees_says_that_it_has_no_checkpoints(tmp_path):
    result = stopped_at(5, oscillator(x=SINE), tmp_path, engine="opensees")
    assert "writes no checkpoints" in result.warnings[-1]
    assert not list(tmp_path.iterdir())


def test_a_disk_without_room_is_refused_before_the_run(panel, tmp_path, monkeypatch):
    woodfem.write_results(woodfem.run(panel), tmp_path)
    size = sum(map(len, contents(tmp_path).values()))
    assert size / 3 < size_of_results(*build(panel), curve_only=False) < size
    leave_free(size // 3, monkeypatch)
    with pytest.raises(InputError, match="there is no room"):
        woodfem.run(panel, checkpoints=tmp_path, progress=pytest.fail)
    assert woodfem.run(panel, checkpoints=tmp_path, curve_only=True).status == "completed"


def long_run(folder):
    analysis = {"type": "cyclic", "amplitudes": [10, 30], "repeats": 100, "step": 0.5}
    return write_model(folder / "wall.toml", PANEL, sheathing__fastener="N50", analysis=analysis)


# The command, with checkpoints so frequent that a short run has some.
HASTY = """
from woodfem.analysis import checkpoints
from woodfem.cli.main import main
checkpoints.SHORTEST_INTERVAL = 0
main()
"""


@pytest.mark.slow
def test_the_command_goes_on_after_a_kill(tmp_path):
    arguments = ["run", str(long_run(tmp_path)), "--curve-only", "--out"]
    out = tmp_path / "out"
    assert command(*arguments, tmp_path / "unbroken").returncode == 0
    with subprocess.Popen([sys.executable, "-c", HASTY, *arguments, out]) as running:
        while running.poll() is None and not (out / checkpoints.NAME).exists():
            time.sleep(0.005)
        running.kill()
    assert not (out / "summary.json").exists()
    done = command(*arguments, out, "--resume")
    assert done.returncode == 0
    assert "Going on from step" in done.stderr
    written = {path.name: content for path, content in contents(out).items()}
    assert written == {path.name: each for path, each in contents(tmp_path / "unbroken").items()}


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGHUP")
@pytest.mark.parametrize("engine", ["native", "opensees"])
def test_closing_the_terminal_writes_what_there_is(tmp_path, engine):
    out = tmp_path / "out"
    arguments = ["run", long_run(tmp_path), "--curve-only", "--engine", engine, "--out", out]
    screen, terminal = os.openpty()
    with subprocess.Popen(
        [sys.executable, "-m", "woodfem", *arguments],
        env=os.environ | {"TERM": "xterm"},
        stdout=terminal,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),
    ) as running:
        os.close(terminal)
        shown = b""
        while not re.search(rb" [1-9]\d?%", shown):
            shown += os.read(screen, 4096)
        os.close(screen)
        for _ in range(2):  # From the system, and then from the shell.
            running.send_signal(signal.SIGHUP)
            time.sleep(0.02)
    assert running.returncode == 3
    assert len(read_curve(out / "curve.csv")[0]) > 100
    assert (out / checkpoints.NAME).exists() == (engine == "native")
    summary = (out / "summary.json").read_text("utf-8")
    assert ("writes no checkpoints" in summary) == (engine == "opensees")


def test_a_second_ctrl_c_does_not_wait_for_the_checkpoint(panel, tmp_path):
    def progress(done, _):
        if done in (9, 10):
            signal.raise_signal(signal.SIGINT)

    result = woodfem.run(panel, checkpoints=tmp_path, progress=progress)
    assert result.details["stop_cause"] == "interrupt"
    assert not list(tmp_path.iterdir())
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
