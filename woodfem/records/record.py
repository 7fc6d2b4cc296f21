"""A force-displacement record, from a logger file or from an analysis."""

import contextlib
import json
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from woodfem.analysis.result import Result, load_result
from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError, located
from woodfem.core.tables import Table
from woodfem.core.units import convert, factor
from woodfem.records.columns import Channel, base_unit, pick_channels, spell_unit

_OWN_HEADINGS = ["displacement_mm", "force_N"]


@dataclass(frozen=True, repr=False)
class Record:
    """Displacement and force in their own units. An empty unit is one that nobody has given."""

    x: Floats
    force: Floats
    x_unit: str = ""
    force_unit: str = ""
    name: str = ""
    height: float | None = None
    """In mm. It links displacement and drift."""
    length: float | None = None
    """In mm. The wall multiplier needs it."""
    simulated: bool = False
    notes: list[str] = field(default_factory=list)
    """What was read, and anything that was left out or changed."""

    def __post_init__(self) -> None:
        for key, role in (("x_unit", "x"), ("force_unit", "force")):
            object.__setattr__(self, role, np.asarray(getattr(self, role), dtype=float))
            object.__setattr__(self, key, unit := spell_unit(getattr(self, key)))
            if unit and not base_unit(unit, role):
                raise InputError(f"'{unit}' is not a unit that fits.", key, self.name)
        if self.x.ndim != 1 or self.x.shape != self.force.shape or len(self.x) < 2:
            raise InputError(
                "x and force must be lists of one length, two or more.", file=self.name
            )
        if not (np.abs([self.x, self.force]) < 1e20).all():
            raise InputError("it holds values that are no readings. Remove them.", file=self.name)
        for what, values in (("displacement", self.x), ("force", self.force)):
            if np.ptp(values) == 0:
                raise InputError(f"the {what} never changes. Check the columns.", file=self.name)

    def __repr__(self) -> str:
        return f"<Record {self.name!r}: {len(self.x)} rows, {self.x_unit} and {self.force_unit}>"


Source = Record | Result | str | PathLike[str]


def x_scale(record: Record, unit: str) -> float | None:
    """How many mm or rad make one unit of x, if that can be known."""
    base = base_unit(record.x_unit, "x")
    if base is None or (base != unit and not record.height):
        return None
    scale, height = factor(record.x_unit, base) or 1.0, record.height or 1.0
    if base == unit:
        return scale
    return scale * height if unit == "mm" else scale / height


def in_model_units(record: Record) -> Record:
    """The record in mm and N, or in rad and N·mm if its force is a moment."""
    for role, unit in (("x", record.x_unit), ("force", record.force_unit)):
        if not unit:
            raise InputError("the file gives no unit. Give it.", f"--{role}-unit", record.name)
    force_unit = base_unit(record.force_unit, "force") or "N"
    x_unit = "mm" if force_unit == "N" else "rad"
    scale = x_scale(record, x_unit)
    if scale is None:
        problem = f"this is needed to turn {record.x_unit} into {x_unit}. Give the specimen's."
        raise InputError(problem, "--height", record.name)
    force = record.force * (factor(record.force_unit, force_unit) or 1.0)
    return replace(record, x=record.x * scale, force=force, x_unit=x_unit, force_unit=force_unit)


def _simulated(x: Floats, force: Floats, name: str, summary: dict[str, Any]) -> Record:
    notes = ["Simulated by woodfem.", *filter(None, [summary.get("message")])]
    height, length = summary.get("height_mm"), summary.get("length_mm")
    return Record(x, force, "mm", "N", name, height, length, simulated=True, notes=notes)


def as_record(source: Source) -> Record:
    if isinstance(source, Result):
        curve = source.curve
        return _simulated(curve.displacement, curve.force, source.name, source.summary())
    return source if isinstance(source, Record) else read_record(source)


def _own_curve(table: Table, path: Path) -> Record:
    summary: dict[str, Any] = {}
    x, force = table.read(table.columns[:2])
    with contextlib.suppress(OSError, ValueError, TypeError):
        beside = json.loads(path.with_name("summary.json").read_bytes())
        summary = beside if "woodfem" in beside and beside["steps"] == len(x) - 1 else {}
    if summary:
        return _simulated(x, force, summary["name"], summary)
    return Record(x, force, "mm", "N", str(path), notes=table.notes)


def size_in_mm(value: float | str | None, flag: str) -> float | None:
    if value is None:
        return None
    with located(flag):
        size = convert(value, "mm")
        if size < 10:
            raise InputError(f'{size:g} mm is too small. A bare number is in mm; write "2.73 m".')
    return size


def _measured(
    table: Table, channels: dict[str, Channel], decimal: str | None, gauge: float | None, name: str
) -> Record:
    columns = [column for channel in channels.values() for _, column in channel.terms]
    values = dict(zip(columns, table.read(columns, decimal), strict=True))
    x, force = (
        np.sum([sign * values[column] for sign, column in channels[role].terms], axis=0)
        for role in ("x", "force")
    )
    notes = [f"Displacement: {channels['x']}.", f"Force: {channels['force']}.", *table.notes]
    x_unit = channels["x"].unit
    if gauge:
        scale = factor(x_unit, "mm")
        x, x_unit = x * (scale or 1.0) / gauge, "rad"
        taken = "" if scale else ", taking the channels to be in mm"
        notes.append(f"The displacement is divided by a gauge length of {gauge:g} mm{taken}.")
    elif not x_unit and channels["x"].is_named_as_angle and np.abs(x).max() < 0.3:
        x_unit = "rad"
        notes.append("By its name and size, the displacement is taken as a drift in rad.")
    return Record(x, force, x_unit, channels["force"].unit, name, notes=notes)


def _zeroed(record: Record, zero: bool | None) -> Record:
    x, force = record.x, record.force
    start = f"displacement {x[0]:.5g}, force {force[0]:.5g}"
    if zero:
        note = f"The first reading ({start}) is taken as zero."
        return replace(record, x=x - x[0], force=force - force[0], notes=[*record.notes, note])
    x_share, force_share = abs(x[0]) / np.ptp(x), abs(force[0]) / np.abs(force).max()
    if zero is None and x_share > 0.005 and force_share < min(0.05, x_share / 2):
        note = f"It starts unloaded at {x[0]:.5g}, so displacement is measured from there."
        return replace(record, x=x - x[0], notes=[*record.notes, note])
    if zero is None and max(x_share, force_share) > 0.05:
        note = f"It does not start from zero ({start}). If that is an offset, add --zero."
        return replace(record, notes=[*record.notes, note])
    return record


def _refuse_opposite_signs(record: Record, channel: Channel) -> None:
    if np.corrcoef(record.x, record.force)[0, 1] < -0.3 and record.x @ record.force < 0:
        sign, column = channel.terms[0]
        raise InputError(
            "the force falls as the displacement grows. If its sign is the other way round, give "
            f"--force={-sign * column.number}.",
            "--force",
        )


def read_record(
    path: str | PathLike[str],
    *,
    x: str | int | None = None,
    force: str | int | None = None,
    x_unit: str | None = None,
    force_unit: str | None = None,
    gauge: float | str | None = None,
    height: float | str | None = None,
    length: float | str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    zero: bool | None = None,
) -> Record:
    """Read a CSV, TSV, whitespace or xlsx table, or the results of a run.

    `x` and `force` pick columns by name or by number from 1. "3-4" is the difference of two, and
    "-2" turns a sign. `gauge` divides the displacement into a drift. `decimal` is "point" or
    "comma". `zero=True` takes the first reading as zero, and `zero=False` never shifts anything.
    """
    path = Path(path)
    path = path / "curve.csv" if (path / "curve.csv").is_file() else path
    with located(file=path):
        if decimal not in (None, "point", "comma"):
            raise InputError("write point or comma.", "--decimal")
        if path.suffix == ".npz":
            record = as_record(load_result(path))
        else:
            table = Table(path, sheet)
            choices = {
                "x": None if x is None else str(x),
                "force": None if force is None else str(force),
            }
            is_own = [column.heading for column in table.columns[:2]] == _OWN_HEADINGS
            if (
                is_own
                and path.name == "curve.csv"
                and not any([x, force, x_unit, force_unit, gauge])
            ):
                record = _own_curve(table, path)
            else:
                choices["x"] = choices["x"] or ("1" if is_own else None)
                channels = pick_channels(table, choices, {"x": x_unit, "force": force_unit})
                mark = {"point": ".", "comma": ",", None: None}[decimal]
                record = _measured(table, channels, mark, size_in_mm(gauge, "--gauge"), str(path))
                record = _zeroed(record, zero)
                _refuse_opposite_signs(record, channels["force"])
        height = size_in_mm(height, "--height") or record.height
        return replace(
            record, height=height, length=size_in_mm(length, "--length") or record.length
        )
