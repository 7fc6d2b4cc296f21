"""Runs timed against each other: python benchmarks/speed.py [speed] [size] [large] [workers]"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import psutil

import woodfem
from woodfem.model.roles import Role
from woodfem.structures.kinds import build

HERE = Path(__file__).parent.absolute()
WALL = (HERE / "osb-wall.toml").read_text("utf-8")
# The baseline takes steps of 2 mm. By default woodfem would take fewer.
EQUAL_STEPS = WALL + "step = 2\n"
PAIRS = 'nail_springs = "oriented"\n' + EQUAL_STEPS
# A wall this many times as long has 18,000 nails.
BAYS = 164


def measured(folder, *words):
    """Seconds, peak megabytes of the process and its children together, and what it printed."""
    start, memory = time.perf_counter(), 0
    with tempfile.TemporaryFile("w+") as printed:  # A pipe would fill up, and stop the child.
        options = {"stdout": printed, "stderr": subprocess.DEVNULL}
        child = psutil.Popen([sys.executable, *words], cwd=folder, **options)
        while child.poll() is None:
            try:
                family = [child, *child.children(recursive=True)]
                memory = max(memory, sum(each.memory_info().rss for each in family))
                child.wait(0.05)
            except (psutil.Error, psutil.TimeoutExpired):
                continue
        printed.seek(0)
        return time.perf_counter() - start, memory / 2**20, printed.read()


def run(folder, text, *flags):
    (folder / "wall.toml").write_text(text, "utf-8")
    words = ("-m", "woodfem", "run", "wall.toml", *flags)
    seconds, memory, _ = measured(folder, *words)
    summary = json.loads((folder / "wall-results/summary.json").read_text("utf-8"))
    assert summary["status"] == "completed"
    return seconds, memory, summary


def timed(function, *arguments, **keys):
    start = time.perf_counter()
    answer = function(*arguments, **keys)
    return time.perf_counter() - start, answer


def described(folder, text):
    (folder / "described.toml").write_text(text, "utf-8")
    return woodfem.load(folder / "described.toml")


def speed(folder):
    wall, door = described(folder, EQUAL_STEPS), HERE.parent / "examples/door-wall.toml"
    woodfem.run(wall, curve_only=True)  # The engine is compiled, or loaded.
    rounds = []
    for _ in range(3):  # In turn, so that a busy spell of the machine slows all alike.
        script, _, printed = measured(folder, HERE / "baseline.py")
        rounds.append(
            {
                "The script": script,
                "woodfem.run, warm": timed(woodfem.run, wall, curve_only=True)[0],
                "The command": run(folder, EQUAL_STEPS, "--curve-only")[0],
                "With OpenSees": run(folder, PAIRS, "--curve-only", "--engine", "opensees")[0],
                "The door wall": measured(folder, "-m", "woodfem", "run", door)[0],
            }
        )
    times = {name: median(each[name] for each in rounds) for name in rounds[0]}
    for name, seconds in times.items():
        print(f"{name}: {seconds:.2f} s, {times['The script'] / seconds:.1f} times faster")
    ours = run(folder, EQUAL_STEPS, "--curve-only")[2]
    fine = run(folder, "mesh_size = 80\n" + WALL + "step = 0.5\n", "--curve-only")[2]
    paired = run(folder, PAIRS, "--curve-only")[2]
    for key, plain in zip(("peak_force_N", "energy_Nmm"), map(float, printed.split()), strict=True):
        print(f"{key}: {ours[key] / fine[key] - 1:+.2%} of refined", end="; ")
        print(f"with pairs, {paired[key] / plain - 1:+.2%} of the script")


def per_step(wall):
    """Seconds for one step, without the time to start."""
    idle = wall.replace(analysis=woodfem.Cyclic(amplitudes=0.2))
    seconds, result = timed(woodfem.run, wall, curve_only=True)
    return (seconds - timed(woodfem.run, idle, curve_only=True)[0]) / len(result.curve.force)


def size(folder):
    wall = described(folder, WALL)
    per_step(wall)
    rounds = [(per_step(wall), per_step(wall.replace(length=24_400))) for _ in range(5)]
    short, long = map(median, zip(*rounds, strict=True))
    print(f"A step takes {1000 * short:.2f} ms, and {1000 * long:.1f} ms with ten times the nails")
    print(f"That is {long / short:.1f} times")
    for bays in (BAYS // 4, BAYS):
        seconds, (model, _) = timed(build, wall.replace(length=2440 * bays))
        print(f"Building {len(model.connectors.of(Role.NAIL))} nails: {seconds:.2f} s")


def large(folder):
    """A wall with as many nails as a house, which carries about its own strength in weight."""
    text = WALL[: WALL.index("[analysis]")].replace("length = 2440", f"length = {2440 * BAYS}")
    # The mass is at one node, so a stiff beam has to share it out, as the floors of a house do.
    text = text.replace("section = [76, 89]", "section = [76, 89], E = 1e8")
    motion = 'type = "time-history"\nrest = 0\nx = { spectrum = "level-2", duration = 20 }'
    script = measured(folder, HERE / "baseline.py")[0]
    text = f"weight = {20_000 * BAYS}\n{text}[analysis]\n{motion}"
    seconds, memory, summary = run(folder, text, "--curve-only")
    print(f"{summary['nails']} nails, {summary['steps']} steps, {summary['solver']}")
    print(f"First period {summary['modes'][0]['period_s']:.2f} s, {summary['response']['damage']}")
    print(f"{seconds:.0f} s and {memory:.0f} MB: {seconds / script:.1f} times the script")


def workers(folder):
    text = WALL.replace("edge_distance = 0", "edge_distance = 0\nscatter = 0.1")
    (folder / "wall.toml").write_text(text, "utf-8")
    (folder / "study.toml").write_text('format = 1\nmodel = "wall.toml"\nsamples = 24', "utf-8")
    words = ("-m", "woodfem", "sweep", "study.toml", "--workers")
    one, two = (measured(folder, *words, count, "--out", count)[0] for count in "12")
    assert (folder / "1/study.csv").read_bytes() == (folder / "2/study.csv").read_bytes()
    print(f"One worker {one:.1f} s, two {two:.1f} s: {one / two:.2f} times")


if __name__ == "__main__":
    for part in (speed, size, large, workers):
        if part.__name__ in sys.argv or not sys.argv[1:]:
            with tempfile.TemporaryDirectory() as name:
                part(Path(name))
