"""Gives each column of a plain motion its role, from its name, its unit and its behaviour."""

import re
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError
from woodfem.core.units import factor
from woodfem.loading.motions.channels import direction_of, size_of
from woodfem.loading.motions.layouts import (
    is_a_clock,
    is_counter,
    is_one_tone,
    is_rate_of,
    rises,
    runs_across,
    step_of,
)
from woodfem.loading.motions.statements import Statements
from woodfem.tabular.headings import quantity_of, spell_unit
from woodfem.tabular.tables import Column

_SERIES = ("acceleration", "velocity", "displacement")


@dataclass(frozen=True)
class Series:
    name: str
    values: Floats
    dt: float | None
    unit: str | None = None
    quantity: str = "acceleration"
    aliases: tuple[str, ...] = ()


def _role(column: Column, values: Floats, is_alone: bool) -> str | None:
    """time, counter, one of _SERIES, other, or None for a series of unknown kind."""
    quantity = "acceleration" if size_of(column.unit) else column.quantity
    if is_alone and (quantity == "time" or re.search(r"\d", column.name)):
        # What stands above a lone column is as often a sentence as its name.
        return "time" if quantity == "time" and rises(values) else None
    if quantity == "time" and (column.unit or not is_counter(values)):
        return "time"
    may_drift = quantity in _SERIES[1:] and column.unit  # As an integral does.
    if not is_alone and quantity in _SERIES and not may_drift and rises(values):
        quantity = None  # No motion does that, so the word is of a title.
    # A record has X and U for its displacement and V for a force. Here they are directions.
    if quantity in _SERIES and (len(column.name) > 2 or column.name[1:].isalpha() or column.unit):
        return quantity
    if not is_alone and is_counter(values):
        return "counter"
    if not is_alone and rises(values):
        return "time"
    if quantity == "force" and len(column.name) > 3 and not re.search("(?i)acc", column.name):
        return "other"
    if not is_alone and (quantity in ("time", "other", "remark") or not np.ptp(values)):
        return "other"
    return None


def _step(column: Column, times: Floats, across: int, said: Statements, dt: float | None) -> float:
    """The step between values, of which `across` follow each time."""
    seconds = factor(spell_unit(column.unit), "s") or 1.0
    expected = said.dt or dt
    step = step_of(times, expected and expected * across / seconds) * seconds / across
    if said.dt and abs(step / said.dt - 1) > 5e-3:
        raise InputError(
            f"the header gives a step of {said.dt:g} s, and the times in {column} give {step:g} s. "
            "Mend one of them."
        )
    return step


def _is_one_series(
    rows: Floats, tail: Floats, is_timed: bool, said: Statements, component: str | None
) -> bool:
    """Whether unnamed columns are one series written several values to a row."""
    if said.count and abs(said.count - len(rows)) <= 1:
        return False
    if said.count and abs(said.count - rows.size - len(tail)) <= rows.shape[1]:
        return True
    if rows.size + len(tail) in said.whole_numbers and len(rows) not in said.whole_numbers:
        return True
    if (across := runs_across(rows)) is not None:
        return across
    if is_timed or component:
        return False
    if len(tail) or rows.shape[1] > 3:
        return True
    raise InputError(
        f"its {rows.shape[1]} columns could be components, or one motion written along the rows. "
        "Pick a column by its number, or put a line such as 'NPTS = "
        f"{rows.size}' above the values.",
        "component",
    )


def _without_integrals(found: list[Series], component: str | None) -> list[Series]:
    """Marks each unnamed column whose rate of change is another of them."""
    pairs = [
        (a, b)
        for a, b in permutations(range(min(len(found), 12)), 2)
        if is_rate_of(found[b].values, found[a].values)
    ]
    # In a pure tone, each of a sine and a cosine is the rate of the other but for its sign.
    if any(is_rate_of(-found[a].values, found[b].values) for a, b in pairs):
        if component is None:
            problem = "its columns could be components, or displacement, velocity and acceleration."
            raise InputError(f"{problem} Pick the acceleration by its number.", "component")
        return found
    integrals = {a for a, _ in pairs}
    return [
        replace(each, quantity="velocity or displacement") if place in integrals else each
        for place, each in enumerate(found)
    ]


def _named_series(column: Column, values: Floats, role: str, step: float | None) -> Series:
    # "N" alone is north, and a unit alone names nothing.
    is_north = column.heading == "N"
    name = column.heading if is_north else column.name or str(column.number)
    unit = None if is_north else column.unit
    aliases: tuple[str, ...] = (str(column.number), column.heading)
    if unit and not size_of(unit) and role == "acceleration" and len(unit) <= 3:
        aliases = (*aliases, unit)  # The brackets of "Acc (NS)" hold a direction.
        name = column.heading
        unit = None
    if re.fullmatch(r"(?i:building|block|site|station|floor|level|line|grid) G", column.heading):
        unit = None
    return Series(name, values, step, unit or None, role, aliases)


def _refuse_a_spectrum(clock: Column, rows: Floats) -> None:
    """A motion swings about zero, and a pulse starts from it. A spectrum does neither."""
    is_named_as_time = clock.name != "T" and quantity_of(clock.name, "") == "time"
    if not is_named_as_time and len(rows) > 4 and rows.min() >= 0 and rows[0].min() > 0:
        raise InputError(
            "its values start above zero and are never negative, as in a spectrum. Give the "
            f"accelerogram. If this is one, name its columns, and column {clock.number} 'Time'."
        )


def sort_columns(
    columns: dict[Column, Floats],
    tail: Floats,
    said: Statements,
    component: str | None,
    dt: float | None,
) -> tuple[list[Series], list[str]]:
    """The series in some columns, and notes. `tail` is a last row that is not full."""
    roles = {each: _role(each, values, len(columns) == 1) for each, values in columns.items()}
    cells = np.column_stack([*columns.values()])
    is_counted = said.count == cells.size + len(tail) and {*roles.values()} <= {None, "other"}
    if is_one_tone(cells) or (is_counted and len(columns) > 1):
        roles = dict.fromkeys(roles)  # A column of a wrapped sine may be steady, or only rise.
    clocks = [each for each, role in roles.items() if role == "time"]
    counters = [each for each, role in roles.items() if role == "counter"]
    data = [each for each, role in roles.items() if role is None or role in _SERIES]
    if not data or (len(columns) == 1 and is_a_clock(cells[:, 0])):
        raise InputError("it has no column of accelerations, or that column is empty. Add them.")
    if counters and not clocks and not (said.dt or dt):
        if quantity_of(counters[0].name, "") == "time":
            raise InputError(
                f"{counters[0]} has whole numbers and no unit, so the time step is not known. Put "
                "the unit in its heading, as in 'Time (ms)', or give the step in seconds.",
                "dt",
            )
        raise InputError(
            f"{counters[0]} is a counter, so the time step is not stated. Give it in seconds.", "dt"
        )
    rows = np.column_stack([columns[each] for each in data])
    if clocks:
        _refuse_a_spectrum(clocks[0], rows)
    late = dict(zip(columns, tail.tolist(), strict=False))

    def along_the_rows(which: list[Column]) -> Floats:
        full = np.column_stack([columns[each] for each in which]).ravel()
        return np.concatenate([full, [late[each] for each in which if each in late]])

    quantity = roles[data[0]] or said.quantity
    if len(clocks) == len(data) > 1 and (np.diff(times := along_the_rows(clocks)) > 0).mean() > 0.9:
        step = _step(clocks[0], times, 1, said, dt)
        series = Series("", along_the_rows(data), step, data[0].unit or None, quantity)
        return [series], ["Each row holds several pairs of time and value."]
    ends = [(columns[each][0], columns[each][-1]) for each in clocks]
    if len(clocks) == len(data) > 1 and (np.diff(np.ravel(ends)) > 0).all():
        times, values = (np.concatenate([columns[c] for c in each]) for each in (clocks, data))
        if len(tail):
            raise InputError("its pairs of columns differ in length. Put them below each other.")
        step = _step(clocks[0], times, 1, said, dt)
        series = Series("", values, step, data[0].unit or None, quantity)
        return [series], ["Each pair of columns takes up the time where the one before ends."]
    is_unnamed = len({each.heading for each in data}) == 1 or not any(roles[each] for each in data)
    is_bare = is_unnamed and (said.count or len({each.heading for each in data} - {""}) < len(data))
    # The words of a title can pass for names, so the numbers overrule names that lack a meaning.
    is_wrapped = len(data) > 1 and (
        _is_one_series(rows, tail, bool(clocks), said, component)
        if is_bare
        else not all(roles[each] for each in data) and runs_across(rows)
    )
    if is_wrapped:
        if data[-1].number - data[0].number >= len(data):
            raise InputError("its values run along the rows, but one column has none. Mend it.")
        at = _step(clocks[0], columns[clocks[0]], len(data), said, dt) if clocks else said.dt
        note = f"The values run along the rows, {len(data)} to a row."
        return [Series("", along_the_rows(data), at, None, said.quantity)], [note]
    if len(tail):
        raise InputError("its last row lacks a value, so the file may be cut short. Mend the row.")
    if counters and not clocks and (gap := np.diff(columns[counters[0]])[0]) > 1:
        notes = [f"{counters[0]} counts in steps of {gap:g}, and is not used.".capitalize()]
    else:
        notes = []
    found = []
    for column in data:
        before = [each for each in clocks if each.number < column.number] or clocks[:1]
        at = _step(before[-1], columns[before[-1]], 1, said, dt) if clocks else said.dt
        role = roles[column] or ("acceleration" if "acceleration" in roles.values() else quantity)
        found.append(_named_series(column, columns[column], role, at))
    if "acceleration" in roles.values():
        first = next(each for each in data if roles[each] in (None, "acceleration"))
        if not (roles[first] or component or direction_of(first.heading)):
            problem = f"{first} does not say that it is an acceleration, and a later one does."
            raise InputError(f"{problem} Pick one by its number.", "component")
        return found, notes
    return (_without_integrals(found, component) if is_unnamed else found), notes
