"""What a designer asks of a result: the codes' values, the ties' use and the members' forces."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from woodfem.analysis.result import Fields, ModalResult, Result, StaticResult
from woodfem.codes.design import PER_LENGTH
from woodfem.output.tables.table import Table
from woodfem.output.units import Units

_TIES = ("hold-downs", "post ties", "tie-rods", "continuous rods", "straps")
_MOST_ROWS = 200


def _shown(value: float, unit: str, units: Units) -> str:
    shown = {PER_LENGTH: units.per_length, "N": units.force, "mm": units.length}
    if unit in shown:
        return shown[unit](value)
    is_small = unit == "N*mm" and value < 1e5  # The moment of one nail.
    number, name = units.show(value, unit) if "N" in unit and not is_small else (value, unit)
    return f"{number:.4g} {name.replace('*', '·')}".rstrip()


def design_table(design: dict[str, Any], units: Units, peak: float | None = None) -> Table:
    """From the summary of a design. `peak` is the simulated one."""
    rows = [[s["what"], s["clause"], _shown(s["value"], s["unit"], units)] for s in design["steps"]]
    if peak is not None:
        rows.append(["Simulated peak, a mean value", "", units.force(peak)])
        ratio = f"{peak / design['capacity_N']:.2f}"
        rows.append([f"Simulated peak over the {design['basis']} capacity", "", ratio])
    title = f"{design['standard']}, {design['method']}"
    return Table(title, ["Step", "Clause", "Value"], rows, " ".join(design["notes"]))


def _codes(result: Result, units: Units) -> Iterator[Table]:
    designs = result.details.get("code_designs", {})
    peak = result.peak_force if isinstance(result, StaticResult) else None
    yield from (design_table(each, units, peak) for each in designs.values() if "steps" in each)
    if rows := [[code, each["out_of_scope"]] for code, each in designs.items() if len(each) == 1]:
        yield Table("Codes that do not cover this wall", ["Code", "Why"], rows)


def _cut(title: str, headings: list[str], rows: list[list[str]], note: str) -> Iterator[Table]:
    more = f" These are the {_MOST_ROWS} most loaded of {len(rows)}." * (len(rows) > _MOST_ROWS)
    return iter([Table(title, headings, rows[:_MOST_ROWS], note + more)] * bool(rows))


def _ties(result: Result, fields: Fields, units: Units) -> Iterator[Table]:
    table, found = fields.connectors, []
    watched, allowed = (result.details.get(key, {}) for key in ("tie_forces_N", "tie_allowable_N"))
    for index in (index for group in _TIES for index in table.sets.get(group, [])):
        name, strength = table.names[index], float(table.strength[index, 0])
        force = max(float(table.force[:, index, 0].max()), watched.get(name, 0.0), 0.0)
        row = [name, units.force(force), units.length(max(table.slip[:, index, 0].max(), 0))]
        row += (
            [units.force(strength), f"{force / strength:.0%}"] if strength < np.inf else ["-"] * 2
        )
        row += [units.force(allowed[name]) if name in allowed else "-"]
        found.append((force / strength, force, row))
    headings = ["", "Greatest tension", "Stretch", "Strength", "Use", "Allowable"]
    note = (
        "Use is the greatest tension over the strength of the law, which is a mean peak or a yield "
        "force. Allowable is the maker's design value."
    )
    rows = [row for *_, row in sorted(found, key=lambda each: each[:2], reverse=True)]
    return _cut("Hold-downs, rods and straps", headings, rows, note)


def _members(fields: Fields, units: Units) -> Iterator[Table]:
    members, found = fields.members, []
    for name, own in members.sets.items():
        if name in fields.nodes.sets:  # A single member, and not a group of them.
            axial = members.axial[:, own]
            forces = max(axial.max(), 0), max(-axial.min(), 0), np.abs(members.shear[:, own]).max()
            moment = units.moment(float(np.abs(members.moment[:, own]).max()))
            found.append((max(forces), [name, *map(units.force, forces), moment]))
    rows = [row for size, row in sorted(found, key=lambda each: -each[0]) if size > 0]
    note = "Each is the greatest anywhere along the member, in the frames that were stored."
    return _cut("Member forces", ["", "Tension", "Compression", "Shear", "Moment"], rows, note)


def design_tables(result: Result, units: Units) -> Iterator[Table]:
    yield from _codes(result, units)
    if result.fields and not isinstance(result, ModalResult):
        yield from _ties(result, result.fields, units)
        yield from _members(result.fields, units)
