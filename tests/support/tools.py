"""Small tools that many tests use."""

import copy
import json
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import woodfem

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the reference data is not here")


def changed(base, **changes):
    """A copy of some keys, with `frame__sill__section=...` reaching into tables. None removes."""
    keys = copy.deepcopy(base)
    for path, value in changes.items():
        *parents, last = path.split("__")
        table = keys
        for parent in parents:
            table = table[parent]
        table[last] = value
        if value is None:
            del table[last]
    return keys


def example(name):
    return woodfem.load(ROOT / "tests/models" / f"{name}.toml")


def finished(structure, **options):
    result = woodfem.run(structure, **options)
    assert result.status == "completed", result.message
    return result


def periods(structure):
    return [mode["period_s"] for mode in finished(structure, curve_only=True).details["modes"]]


def stiffness(result):
    return result.curve.force[-1] / result.curve.displacement[-1]


def connector(result, name):
    """Slip and force of one connector at each frame."""
    table = result.fields.connectors
    index = table.names.index(name)
    return table.slip[:, index], table.force[:, index]


def path_through(turns, steps):
    return np.interp(np.arange((len(turns) - 1) * steps + 1) / steps, np.arange(len(turns)), turns)


def _toml_value(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f'"{k}" = {_toml_value(v)}' for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml_value, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def write_model(path, base, **changes):
    keys = {"format": 1, "kind": "sheathed-wall"} | changed(base, **changes)
    path.write_text("".join(f"{k} = {_toml_value(v)}\n" for k, v in keys.items()), "utf-8")
    return path


def command(*arguments, cwd=None):
    words = [sys.executable, "-m", "woodfem", *map(str, arguments)]
    return subprocess.run(words, cwd=cwd, capture_output=True, text=True, check=False)


def hear_ctrl_c():
    """A job in the background is born deaf to it."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def read_curve(path):
    return np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 1), ndmin=2).T


def gmsh_loads():
    try:
        import gmsh

        gmsh.isInitialized()
    except (ImportError, OSError, AttributeError):
        return False
    return True
