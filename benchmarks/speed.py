"""Whole processes timed against each other: python benchmarks/speed.py [speed] [size] [workers]"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import psutil

HERE = Path(__file__).parent.absolute()
WALL = (HERE / "osb-wall.toml").read_text("utf-8")
# The baseline takes steps of 2 mm. By default woodfem would take fewer.
EQUAL_STEPS = WALL + "step = 2\n"


def measured(folder, *words):
    """Seconds, peak megabytes of the process and its children together, and what it printed."""
    start, memory = time.perf_counter(), 0
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
    child = psutil.Popen([sys.executable, *words], cwd=folder, **options)
    while child.poll() is None:
        try:
            family = [child, *child.children(recursive=True)]
            memory = max(memory, sum(each.memory_info().rss for each in family))
            child.wait(0.2)
        except (psutil.Error, psutil.TimeoutExpired):
            continue
    return time.perf_counter() - start, memory / 2**20, child.stdout.read()


def run(folder, text, *flags):
    (folder / "wall.toml").write_text(text, "utf-8")
    words = ("-m", "woodfem", "run", "wall.toml", *flags)
    seconds, memory, _ = measured(folder, *words)
    summary = json.loads((folder / "wall-results/summary.json").read_text("utf-8"))
    assert summary["status"] == "completed"
    return seconds, memory, summary


def speed(folder):
    rounds = []
    for _ in range(5):  # In turn, so that a busy spell of the machine slows all three alike.
        slow, _, printed = measured(folder, HERE / "baseline.py")
        quick, _, summary = run(folder, EQUAL_STEPS, "--curve-only")
        rounds.append((slow, quick, run(folder, EQUAL_STEPS)[0]))
    slow, quick, full = map(median, zip(*rounds, strict=True))
    peak, work = map(float, printed.split())
    _, _, fine = run(folder, "mesh_size = 80\n" + WALL + "step = 0.5\n", "--curve-only")
    print(f"{summary['steps']} steps")
    print(f"Baseline {slow:.1f} s, curve only {quick:.2f} s: {slow / quick:.1f} times faster")
    print(f"Full output {full:.2f} s: {full / quick:.2f} times the curve alone")
    for key, plain in (("peak_force_N", peak), ("energy_Nmm", work)):
        ours = summary[key]
        print(f"{key}: {ours / plain - 1:+.2%} of baseline, {ours / fine[key] - 1:+.2%} of refined")
    seconds = min(measured(folder, "-m", "woodfem", "--help")[0] for _ in range(3))
    print(f"--help {seconds:.2f} s")


def per_step(folder, text):
    """Seconds for one step, without the time to start."""
    idle, _, _ = run(folder, text.replace("5, 10, 20, 40, 60, 80", "0.2"), "--curve-only")
    seconds, _, summary = run(folder, text, "--curve-only")
    return (seconds - idle) / summary["steps"]


def size(folder):
    long_wall = WALL.replace("length = 2440", "length = 24400")
    rounds = [(per_step(folder, WALL), per_step(folder, long_wall)) for _ in range(5)]
    short, long = map(median, zip(*rounds, strict=True))
    ratios = [b / a for a, b in rounds]
    print(f"A step takes {1000 * short:.1f} ms, and {1000 * long:.1f} ms with ten times the nails")
    print(f"That is {long / short:.1f} times; in one round, {min(ratios):.0f} to {max(ratios):.0f}")
    print(f"The long wall with full output: {run(folder, long_wall)[1]:.0f} MB")
    for repeats in (1, 5):
        _, memory, summary = run(folder, WALL + f"repeats = {repeats}\n", "--curve-only")
        print(f"{summary['steps']} steps: {memory:.0f} MB")


def workers(folder):
    text = WALL.replace("edge_distance = 0", "edge_distance = 0\nscatter = 0.1")
    (folder / "wall.toml").write_text(text, "utf-8")
    (folder / "study.toml").write_text('format = 1\nmodel = "wall.toml"\nsamples = 24', "utf-8")
    words = ("-m", "woodfem", "sweep", "study.toml", "--workers")
    one, two = (measured(folder, *words, count, "--out", count)[0] for count in "12")
    assert (folder / "1/study.csv").read_bytes() == (folder / "2/study.csv").read_bytes()
    print(f"One worker {one:.1f} s, two {two:.1f} s: {one / two:.2f} times")


for part in (speed, size, workers):
    if part.__name__ in sys.argv or not sys.argv[1:]:
        with tempfile.TemporaryDirectory() as name:
            part(Path(name))
