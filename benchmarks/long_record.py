"""Time to read and rate a simulated record, against its length and against numpy.loadtxt."""

import tempfile
import time
from pathlib import Path

import numpy as np

import woodfem


def write_record(path: Path, rows: int) -> None:
    phase = np.linspace(0, 40 * np.pi, rows)
    x = phase * np.sin(phase)
    noise = np.random.default_rng(0).normal(0, 0.02, (2, rows))
    table = np.column_stack([phase, x + noise[0], 20 * np.tanh(x / 25) + noise[1]])
    np.savetxt(path, table, "%.4f", ",", header="Time (s),Displacement (mm),Load (kN)", comments="")


def seconds(action, *arguments, **keywords) -> float:
    start = time.perf_counter()
    action(*arguments, **keywords)
    return time.perf_counter() - start


with tempfile.TemporaryDirectory() as folder:
    path = Path(folder) / "simulated.csv"
    write_record(path, 1000)
    woodfem.evaluate(path)  # Loads the libraries.
    for rows in (100_000, 300_000, 1_000_000):
        write_record(path, rows)
        taken = seconds(woodfem.evaluate, path)
        plain = seconds(np.loadtxt, path, delimiter=",", skiprows=1)
        print(f"{rows:>9} rows: {taken:.2f} s, {taken / plain:.1f} × loadtxt")
