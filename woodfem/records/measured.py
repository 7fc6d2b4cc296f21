"""Makes a record from a table of measurements, and checks that it can be one."""

from dataclasses import replace

import numpy as np

from woodfem.core.arrays import Floats, Indices
from woodfem.core.errors import InputError
from woodfem.core.units import factor
from woodfem.curves.envelopes import is_listed_from_its_end
from woodfem.curves.record import Record
from woodfem.records.columns import ColumnSum, pick_channels
from woodfem.records.flat_runs import flat_run_notes
from woodfem.records.request import Request
from woodfem.records.specimens import SPECIMEN_COLUMN, pick_specimen, specimen_starts
from woodfem.records.strays import sound_rows
from woodfem.records.travel import travel_notes
from woodfem.tabular.alignment import never_falls, swings
from woodfem.tabular.marks import over_range
from woodfem.tabular.tables import Column, NumberTable, list_lines

_OWN_HEADINGS = ["displacement_mm", "force_N"]
_SMALL_SIZE = 400
"""In mm. A wall of fewer than this is more likely to have been measured in inches or cm."""


def record_from_table(table: NumberTable, request: Request) -> Record:
    is_own = [column.heading for column in table.columns[:2]] == _OWN_HEADINGS
    choices = {"x": request.x or ("1" if is_own else None), "force": request.force}
    channels = pick_channels(table, choices, {"x": request.x_unit, "force": request.force_unit})
    columns = [column for channel in channels.values() for _, column in channel.terms]
    clocks = [c for c in table.columns if c.quantity in ("time", "counter") and c not in columns]
    clocks.sort(key=lambda column: column.quantity != "time")
    readings = table.read(columns, request.decimal, clocks[:1])
    values = dict(zip(columns + clocks[:1], readings.values, strict=True))
    notes = readings.notes

    keep = np.ones(len(readings.lines), bool)
    for column in dict.fromkeys(columns):
        if (marks := over_range(values[column])).any():
            keep &= ~marks
            notes.append(
                f"Left out, as {column} holds the over-range mark {values[column][marks][0]:g}: "
                f"{list_lines(readings.lines[marks].tolist())}. A peak there would be missed."
            )
    x, force = (
        np.sum([sign * values[column][keep] for sign, column in channels[role].terms], axis=0)
        for role in ("x", "force")
    )
    if len(x) < 3:
        raise InputError(f"fewer than three readings are left. {notes[-1]}")
    lines = readings.lines[keep]
    clock = values[clocks[0]][keep] if clocks else None
    if top := _rows_before_the_start(x, force):
        notes.append(
            f"Left out, as the test starts from zero below: {list_lines(lines[:top].tolist())}."
        )
        x = x[top:]
        force = force[top:]
        lines = lines[top:]
        clock = clock if clock is None else clock[top:]
    if (end := _end_of_the_test(x, lines)) < len(x):
        notes.append(
            f"Left out, as they stand apart below the test: {list_lines(lines[end:].tolist())}."
        )
        x = x[:end]
        force = force[:end]
        lines = lines[:end]
    if clock is not None:
        clock = _as_clock(clock[:end], x, force, clocks[0])
    starts = specimen_starts(x, force, clock, lines, readings, table.changes(SPECIMEN_COLUMN))
    rows, said = pick_specimen(starts, lines, request.specimen)
    _refuse_spikes(x[rows], force[rows], lines[rows])
    x = x[rows]
    force = force[rows]
    if not is_own:  # An analysis has no logger to fail.
        keep, strays = sound_rows(x, force, lines[rows], may_shift=request.zero is not False)
        x = x[keep]
        force = force[keep]
        said = [*said, *strays, *flat_run_notes(x, force, lines[rows][keep])]
    return finished_record(x, force, channels, notes + said, request)


def _rows_before_the_start(x: Floats, force: Floats) -> int:
    """How many unlabelled ranges or extremes stand above a test that starts gently from zero."""
    if len(x) < 15:
        return 0
    for top in range(1, 5):
        sizes = np.abs([x[top:], force[top:]])
        reach = sizes.max(axis=1)
        starts_gently = (sizes[:, 0] <= 0.005 * reach).all() and sizes[0, 1] < 0.15 * reach[0]
        if starts_gently and (np.abs([x[:top], force[:top]]).max(axis=1) > 0.5 * reach).all():
            return top
    return 0


def _end_of_the_test(x: Floats, lines: Indices) -> int:
    """The count of rows without a few unlabelled extremes that follow a gap, and a leap."""
    if len(x) >= 30:
        steps = np.abs(np.diff(x))
        leap = max(0.3 * np.ptp(x[:-4]), 8 * np.percentile(steps, 90))
        for end in range(len(x) - 4, len(x)):
            is_apart = lines[end] - lines[end - 1] > 1 and steps[end - 1] > leap
            # A leap back to zero is the unloading.
            if is_apart and abs(x[end] - x[0]) > 0.1 * np.ptp(x[:end]):
                return end
    return len(x)


def _as_clock(clock: Floats, x: Floats, force: Floats, column: Column) -> Floats | None:
    """The times or counts, unless they wander. Rows that they show to be reordered are refused."""
    falls = (np.diff(clock) < 0).mean()
    if len(x) < 20 or falls < 0.3:
        return clock
    if np.ptp(force) and abs(np.corrcoef(clock, force)[0, 1]) > 0.9999:
        return None  # The time of a static analysis is its load factor.
    is_sorted = any(
        (never_falls(each) or never_falls(-each)) and swings(each) for each in (x, force)
    )
    is_a_temperature = column.name == "T" and not factor(column.unit, "s")
    if is_sorted or (falls > 0.95 and not is_a_temperature):
        raise InputError(
            f"by {column}, the rows are not in the order of the test. Sort them by that column."
        )
    return None


def _refuse_spikes(x: Floats, force: Floats, lines: Indices) -> None:
    """A few rows ten times as large as all the rest are no readings, whatever they are."""
    few = max(2, min(len(x) // 50, 20))
    for what, sizes in (("displacement", np.abs(x)), ("force", np.abs(force))):
        usual = np.partition(sizes, -few - 1)[-few - 1] if len(x) >= 20 else 0
        spikes = np.flatnonzero(sizes > 10 * usual)
        # The jack may run on once the specimen has broken.
        if usual and len(spikes) and (what == "force" or spikes[0] < len(x) - len(spikes)):
            raise InputError(
                f"line {lines[spikes[0]]} has a {what} of {sizes[spikes[0]]:g}, over ten times the "
                "rest, like an over-range mark. Remove the line or mend it."
            )


def finished_record(
    x: Floats, force: Floats, channels: dict[str, ColumnSum], notes: list[str], request: Request
) -> Record:
    """The record of two channels' raw sums: scaled, zeroed and checked."""
    x = x * channels["x"].scale
    force = force * channels["force"].scale
    notes = [f"Displacement: {channels['x']}.", f"Force: {channels['force']}.", *notes]
    x_unit = channels["x"].unit
    _refuse_doubtful_sizes(request, x_unit, channels["force"].unit)
    if gauge := request.gauge:
        scale = factor(x_unit, "mm")
        x = x * (scale or 1.0) / gauge
        x_unit = "rad"
        taken = "" if scale else ", taking the channels to be in mm"
        notes.append(f"The displacement is divided by a gauge length of {gauge:g} mm{taken}.")
    elif not x_unit and channels["x"].is_named_as_angle and np.abs(x).max() < 0.3:
        x_unit = "rad"
        notes.append("By its name and size, the displacement is taken as a drift in rad.")
    elif x_unit == "rad" and np.ptp(x) > np.pi and not request.x_unit:
        problem = f"the drift spans {np.ptp(x):.4g} rad, which no specimen bears."
        raise InputError(f"{problem} Give its true unit, such as mrad or %.", "--x-unit")
    if not channels["force"].unit:
        notes.insert(
            2,
            "The file gives no unit for the force, so forces are shown as they stand. Give "
            "--force-unit to convert them, or for a wall multiplier.",
        )
    notes += travel_notes(x, force)
    record = Record(x, force, x_unit, channels["force"].unit, str(request.path), notes=notes)
    record = _zeroed(record, request.zero)
    _refuse_opposite_signs(record, channels["force"])
    return record


def _refuse_doubtful_sizes(request: Request, x_unit: str, force_unit: str) -> None:
    """Beside a record in inches, a height of 96 is hardly meant in mm."""
    is_us = x_unit in ("in", "ft") or force_unit.startswith(("lb", "kip"))
    if own := "in" if is_us else "cm" if x_unit == "cm" else "":
        for flag, size in request.bare_sizes:
            if size < _SMALL_SIZE:
                raise InputError(
                    f'a bare number is in mm, and the record is not. Write "{size:g} {own}" or '
                    f'"{size:g} mm".',
                    flag,
                )


def small_wall_notes(request: Request) -> list[str]:
    """A length of 182 is hardly meant in mm, whatever the record is in. A gauge may be as short."""
    return [
        f"The {flag.lstrip('-')} is read as {size:g} mm, and few walls are so small. If you meant "
        f'"{size:g} {"m" if size < 20 else "cm"}", write that, or the drifts and any wall '
        "multiplier are far out."
        for flag, size in request.bare_sizes
        if flag != "--gauge" and size < _SMALL_SIZE
    ]


def _zeroed(record: Record, zero: bool | None) -> Record:
    x = record.x
    force = record.force
    start = f"displacement {x[0]:.5g}, force {force[0]:.5g}"
    if zero:
        note = f"The first reading ({start}) is taken as zero."
        return replace(record, x=x - x[0], force=force - force[0], notes=[*record.notes, note])
    if is_listed_from_its_end(x, force):
        return record
    x_share = abs(x[0]) / np.ptp(x)
    force_share = abs(force[0]) / np.abs(force).max()
    if zero is None and x_share > 0.005 and force_share < min(0.05, x_share / 2):
        note = f"It starts unloaded at {x[0]:.5g}, so displacement is measured from there."
        return replace(record, x=x - x[0], notes=[*record.notes, note])
    if zero is None and max(x_share, force_share) > 0.05:
        note = f"It does not start from zero ({start}). If that is an offset, add --zero."
        return replace(record, notes=[*record.notes, note])
    return record


def _refuse_opposite_signs(record: Record, channel: ColumnSum) -> None:
    if np.corrcoef(record.x, record.force)[0, 1] < -0.3 and record.x @ record.force < 0:
        sign, column = channel.terms[0]
        raise InputError(
            "the force falls as the displacement grows. If its sign is the other way round, give "
            f"--force={-sign * column.number}.",
            "--force",
        )
