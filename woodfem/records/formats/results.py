"""What woodfem itself wrote: a saved result, or the curve.csv of a results folder."""

import contextlib
import json
from pathlib import Path
from typing import Any

from woodfem.analysis.result import Result, in_full, load_result
from woodfem.analysis.storage import EVERY_STEP_NAME
from woodfem.core.arrays import Floats
from woodfem.curves.record import Record
from woodfem.records.request import Request
from woodfem.tabular.tables import NumberTable, Readings
from woodfem.tabular.workbooks import read_cells


def matches(request: Request) -> bool:
    if request.path.suffix == ".npz":
        return True
    is_own = request.path.name == "curve.csv" and request.starts_with(b"displacement_mm,force_N")
    chosen = [request.x, request.force, request.x_unit, request.force_unit, request.gauge]
    return is_own and not any(chosen)


def _simulated(x: Floats, force: Floats, summary: dict[str, Any], shear: Floats | None) -> Record:
    notes = ["Simulated by woodfem.", *filter(None, [summary.get("message")])]
    height = summary.get("height_mm")
    length = summary.get("length_mm")
    return Record(x, force, "mm", "N", summary["name"], height, length, True, notes, shear)


def from_result(result: Result) -> Record:
    curve = in_full(result).curve
    keys = result.description
    has_tie_rods = keys.get("kind") == "sheathed-wall" and keys.get("tie_rods")
    shear = curve.gauges.get("shear") if has_tie_rods else None
    return _simulated(curve.displacement, curve.force, result.summary(), shear)


def _has_tie_rods(summary: dict[str, Any]) -> bool:
    """Of a sheathed wall. The rods of a CLT wall are a part of it, and not of a test rig."""
    rods = any(name.startswith("tie-rod") for name in summary.get("pretension") or ())
    return bool(summary.get("tie_rods", rods and summary.get("nails")))


def _columns(path: Path) -> Readings:
    """The displacement, the force and any shear."""
    table = NumberTable(read_cells(path))
    shear = [column for column in table.columns if column.heading == "shear_mm"]
    return table.read([*table.columns[:2], *shear])


def read(request: Request) -> Record:
    if request.path.suffix == ".npz":
        return from_result(load_result(request.path))
    readings = _columns(request.path)
    summary: dict[str, Any] = {}
    with contextlib.suppress(OSError, ValueError, TypeError, KeyError):
        beside = json.loads(request.path.with_name("summary.json").read_bytes())
        is_its_own = "woodfem" in beside and beside["steps"] == len(readings.values[0]) - 1
        summary = beside if is_its_own else {}
    every_step = request.path.with_name(EVERY_STEP_NAME)
    if EVERY_STEP_NAME in summary.get("files", ()) and every_step.is_file():
        readings = _columns(every_step)
    x, force, *more = readings.values
    if summary:
        return _simulated(x, force, summary, more[0] if more and _has_tie_rods(summary) else None)
    return Record(x, force, "mm", "N", str(request.path), notes=readings.notes)
