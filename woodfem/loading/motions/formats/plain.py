"""A motion in no known format: columns or rows of values, under any header or none."""

import re
from dataclasses import replace

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError
from woodfem.loading.motions.channels import Channel, described_in, size_of
from woodfem.loading.motions.formats.plain_columns import Series, sort_columns
from woodfem.loading.motions.formats.plain_lead import step_in_a_title, take_count_and_step
from woodfem.loading.motions.formats.plain_lines import (
    refuse_a_break,
    with_bare_seconds,
    with_long_rows_turned,
    with_named_azimuths,
)
from woodfem.loading.motions.layouts import is_a_clock, rises, step_of
from woodfem.loading.motions.statements import Statements, read_statements
from woodfem.loading.motions.text import NUMBER, first_numbers, numbers_in, part_fused
from woodfem.tabular.blocks import kind_of
from woodfem.tabular.cells import text_cells
from woodfem.tabular.tables import Column, NumberTable

_DECIMAL_COMMA = re.compile(r'[\s"]*([-+]?\d+),\d+([eE][-+]?\d+)?[\s";]*')
_SETTING = re.compile(rf'[\s",;]*[^\W\d][^,;\t]*[,;\t]+[\s"]*{NUMBER}[\s",;]*')


def _with_decimal_points(lines: list[str]) -> list[str]:
    """A lone column with decimal commas looks like two of whole numbers, the second unsigned."""
    starts = [line for line in lines[:1000] if re.match(r'[\s"]*[-+]?\d+,', line)]
    found = [match for line in starts if (match := _DECIMAL_COMMA.fullmatch(line))]
    if len(found) < max(3, len(starts) - 1) or rises(np.array([float(m[1]) for m in found])):
        return lines
    return [line.replace(",", ".") if _DECIMAL_COMMA.fullmatch(line) else line for line in lines]


def _without_settings(lines: list[str]) -> list[str]:
    """The figure of a row such as "dt, 0.02" may stand above the values, and is not one of them."""
    top = first_numbers(lines[:40])
    blanked = list(lines)
    for index, line in enumerate(lines[:top] if top < 40 else []):
        said = read_statements(line) if _SETTING.fullmatch(line) else None
        if said and (said.steps or said.count or said.peak or said.factor):
            blanked[index] = ""
    return blanked


def _read_table(
    table: NumberTable, lines: list[str], count: int | None
) -> tuple[dict[Column, Floats], Floats, list[str]]:
    """Each column, the values of a last row that is not full, and notes."""
    columns = [each for each in table.columns if len(each.first) > len(table.columns[0].first) / 2]
    readings = table.read(columns)
    for line, row in readings.skipped.items():
        if line < readings.lines[-1] and {*map(kind_of, row)} - {"empty"} == {"text"}:
            raise InputError(
                f"line {line} has '{' '.join(row).strip()[:30]}' among the values, as where a "
                "second series starts. Keep one series, or mend the line."
            )
    last = int(readings.lines[-1])
    if readings.repeated_names:
        raise InputError(f"a second motion starts on line {readings.repeated_names[0]}. Keep one.")
    if lost := table.passed_over + [line for line in readings.skipped if line < last]:
        raise InputError(f"line {lost[0]} lacks a value, which would shift the time. Mend it.")
    has_comma = any("decimal comma" in note for note in readings.notes)
    rest = lines[last] if last < len(lines) else ""
    rest = (rest.replace(",", ".") if has_comma else rest).replace(";", " ").replace('"', "")
    tail = np.array(numbers_in(rest) or [])
    tail = tail if len(tail) < len(columns) else tail[:0]
    is_timed = len(columns) > 1 and any(map(rises, readings.values))
    if not is_timed and count not in (len(readings.lines), np.size(readings.values) + len(tail)):
        refuse_a_break(lines, readings.lines.tolist())
    # A header of sentences is usual here, and a short last row is dealt with by the caller.
    needless = ("The header has", "Skipped", *["Left out"] * bool(len(tail)))
    notes = [note for note in readings.notes if not note.startswith(needless)]
    above = lines[table.start - 1] if table.start else ""
    if len(columns) > 1 and _SETTING.fullmatch(above) and _without_settings([above])[0]:
        notes.append(f"Line {table.start} is taken as part of the heading.")
    return dict(zip(columns, readings.values, strict=True)), tail, notes


def _of_unequal_length(table: NumberTable, common: dict[Column, Floats]) -> dict[str, Floats]:
    """Each whole series by its column's number, if some go on beside their times after others end.

    One row more is no such case, as the file may have been cut short within it.
    """
    clocks = [each for each, values in common.items() if is_a_clock(values)]
    series = [each for each in common if each not in clocks]
    if not clocks or len(series) < 2:
        return {}
    shared = table.read([*common])
    later = [row for line, row in shared.skipped.items() if line > shared.lines[-1]]
    if sum({*map(kind_of, row)} <= {"number", "empty"} for row in later) < 2:
        return {}
    whole = {}
    for column in series:
        clock = ([each for each in clocks if each.number < column.number] or clocks[:1])[-1]
        times, values = table.read([clock, column]).values
        step_of(times, None)  # It refuses a gap.
        whole[str(column.number)] = values
    return whole if max(map(len, whole.values())) > len(shared.lines) + 1 else {}


def _unit(said: Statements, series: Series, given: str | None) -> str | None:
    if said.factor:
        if not given:
            raise InputError(
                f"the header gives a factor of {said.factor:g}, which the values may or may not "
                "include. Give the unit of the values as they stand, such as gal or '0.1 gal'.",
                "unit",
            )
        return None
    if series.unit and (size_of(series.unit) or not said.units):
        return series.unit
    if len(said.units) > 1:
        chosen = [unit for unit in said.units if size_of(unit) == size_of(given or "")]
        if not chosen:
            raise InputError(f"the header names {' and '.join(said.units)}. Say which.", "unit")
        return chosen[0]
    # The unit of a stated peak will do, because the values are then checked against that peak.
    return next(iter(said.units), None if given else said.peak_unit)


def read(
    lines: list[str], encoding: str, component: str | None, unit: str | None, dt: float | None
) -> list[Channel]:
    """`component`, `unit` and `dt` are what the user gave, and settle what the file leaves open."""
    lines = with_named_azimuths(with_bare_seconds(lines, bool(dt)))
    lines = [part_fused(line) if "," not in line else line for line in lines]
    lines = _with_decimal_points(lines)
    count, step = take_count_and_step(lines, dt)
    lines, turned = with_long_rows_turned(lines, count, component)
    table = NumberTable(text_cells(_without_settings(lines), encoding), fewest_columns=1)
    header = "\n".join(lines[: table.start])
    said = read_statements(header)
    said = replace(said, dt=step or said.dt, count=count or said.count)
    columns, tail, notes = _read_table(table, lines, said.count)
    whole = _of_unequal_length(table, columns)
    if whole:
        tail = tail[:0]
        notes = [note for note in notes if not note.startswith("Left out")]
        notes.append("Its components differ in length, and each is read to its own end.")
    found, more = sort_columns(columns, tail, said, component, dt)
    if whole:
        if not all(each.aliases for each in found):
            raise InputError("its columns differ in length. Put each series in a file of its own.")
        found = [replace(each, values=whole[each.aliases[0]]) for each in found]
    is_open = not (dt or found[0].dt or said.steps)
    if is_open and (step := step_in_a_title(lines[: table.start], len(found[0].values))):
        found = [replace(each, dt=step) for each in found]
        more.append(f"The {step:g} beside the count in the header is taken as the step in seconds.")
    if len(said.steps) > 1 and not (dt or found[0].dt):
        steps = " and ".join(f"{each:g}" for each in said.steps)
        raise InputError(f"the header gives steps of {steps} s. Say which.", "dt")
    is_single = sum(each.quantity == "acceleration" for each in found) == 1
    return [
        Channel(
            each.name,
            each.values,
            each.dt,
            _unit(said, each, unit) if each.quantity == "acceleration" else None,
            each.quantity,
            said.count,
            said.peak if is_single else None,
            said.peak_unit,
            (*each.aliases, *described_in(header, each.name)),
            notes + turned + more,
            has_unit_of_peak=not (unit or each.unit or said.units),
        )
        for each in found
    ]
