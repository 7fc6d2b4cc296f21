"""What a designer asks of a result: the codes' values and checks, and the forces in the parts."""

from collections.abc import Iterator

import numpy as np

from woodfem.analysis.details.checks import DesignSummary, OutOfScope, StoreyCheck, StressCheck
from woodfem.analysis.details.run import Details
from woodfem.analysis.result import Fields, ModalResult, Result, StaticResult, details_of
from woodfem.codes.design import PER_LENGTH
from woodfem.codes.verdicts import FAIL, NOT_COVERED, PASS
from woodfem.output.tables.table import Table
from woodfem.output.units import Units

_TIES = ("hold-downs", "post ties", "tie-rods", "continuous rods", "straps")
_MOST_ROWS = 200
_MOST_CHECKS = 12
_MEANINGS = {
    PASS: "The wall meets each condition that was checked.",
    FAIL: "The wall breaks a condition of the method, so it cannot be given this capacity.",
    NOT_COVERED: "The wall is not shown to meet every condition on which this capacity rests.",
}
_REASON_LABELS = {FAIL: "Not met", NOT_COVERED: "Not shown"}


def _shown(value: float, unit: str, units: Units) -> str:
    shown = {PER_LENGTH: units.per_length, "N": units.force, "mm": units.length}
    if unit in shown:
        return shown[unit](value)
    is_small = unit == "N*mm" and value < 1e5  # The moment of one nail.
    number, name = units.show(value, unit) if "N" in unit and not is_small else (value, unit)
    return f"{number:.4g} {name.replace('*', '·')}".rstrip()


def design_table(design: DesignSummary, units: Units, peak: float | None = None) -> Table:
    """The steps of a design, and beside them any simulated `peak`, in N."""
    rows = [[step.what, step.clause, _shown(step.value, step.unit, units)] for step in design.steps]
    if peak is not None:
        rows.append(["Simulated peak, a mean value", "", units.force(peak)])
        ratio = f"{peak / design.capacity_N:.2f}"
        rows.append([f"Simulated peak over the {design.basis} capacity", "", ratio])
    title = f"{design.standard}, {design.method}"
    return Table(title, ["Step", "Clause", "Value"], rows)


def verdict_table(design: DesignSummary) -> Table:
    """The verdict of a design with its reasons, beside what it leaves open and what it rests on."""
    rows = []
    if design.verdict:
        rows.append(["Verdict", f"{design.verdict}. {_MEANINGS[design.verdict]}"])
    rows += [[_REASON_LABELS[reason.verdict], reason.text] for reason in design.reasons]
    lists = {
        "Not checked": design.not_checked,
        "Read second-hand": design.second_hand,
        "From memory": design.from_memory,
    }
    rows += [[label, "; ".join(items) + "."] for label, items in lists.items() if items]
    said = {reason.text for reason in design.reasons}
    rows += [["Note", note] for note in design.notes if note not in said]
    return Table(f"{design.standard}: conditions of the method", [], rows, is_prose=True)


def _codes(details: Details, peak: float | None, units: Units) -> Iterator[Table]:
    not_covering = []
    for code, design in details.code_designs.items():
        if isinstance(design, OutOfScope):
            not_covering.append([code, design.out_of_scope])
        else:
            yield verdict_table(design)
            yield design_table(design, units, peak)
    if not_covering:
        yield Table(
            "Codes that do not cover this wall", ["Code", "Why"], not_covering, is_prose=True
        )


def _plain(value: float | None) -> str:
    return "-" if value is None else f"{value:.3g}"


def _storey_check_notes(checks: list[StoreyCheck], units: Units) -> Iterator[str]:
    yield (
        "Shears are less P-delta. The performance point is for one mass and the level 2 spectrum "
        "at bedrock, up to 1/15 rad or until the shear has fallen to 80 % of its peak. Ai, Re "
        "and the spectrum follow the Japanese code as it was read second-hand. The table gives no "
        "verdict."
    )
    if any(row.storey > 1 for row in checks):
        yield "That mass is the whole house on its ground storey, so upper storeys have none (-)."
    for row in checks:
        if row.storey > 1:
            continue
        along = f"Along {row.direction}, the ground storey"
        if not row.performance_drift_rad:
            yield f"{along} does not meet the demand by then (-)."
        elif row.yield_drift_rad:
            yield f"{along} is taken to yield at {units.angle(row.yield_drift_rad)}."
        elif "yield_drift_rad" in row.model_fields_set:  # Earlier versions did not look for it.
            yield f"{along} stays elastic."
    beyond = {law: share for row in checks for law, share in row.extrapolated.items()}
    for law, share in beyond.items():
        yield f"At its largest drift, the table takes law '{law}' {share:.0%} beyond its range."


def storey_check_table(checks: list[StoreyCheck], units: Units) -> Table:
    headings = ["Storey", "Ai", "Walls (cm/m²)", "Re", "Wall factor"]
    headings += ["Shear at 1/90", "At 1/20", "Performance point"]
    rows = [
        [
            f"{row.storey}, {row.direction}",
            _plain(row.Ai),
            _plain(row.wall_quantity_cm_per_m2),
            _plain(row.eccentricity),
            _plain(row.wall_factor),
            units.force(row.shear_at_1_90_N),
            units.force(row.shear_at_1_20_N),
            units.drift(row.performance_drift_rad),
        ]
        for row in checks
    ]
    return Table("Design checks", headings, rows, " ".join(_storey_check_notes(checks, units)))


def stress_check_table(checks: list[StressCheck], coefficient: float) -> Table:
    rows = [[row.part, row.check, f"{row.ratio:.2f}"] for row in checks[:_MOST_CHECKS]]
    above = sum(row.ratio > 1 for row in checks)
    title = f"Demand over capacity at a coefficient of {coefficient:g}"
    note = f"{above} of {len(checks)} are above 1. All are in checks.csv."
    return Table(title, ["Part", "Check", "Ratio"], rows, note)


def _cut(title: str, headings: list[str], rows: list[list[str]], note: str) -> Table:
    if len(rows) > _MOST_ROWS:
        note += f" These are the {_MOST_ROWS} most loaded of {len(rows)}."
    return Table(title, headings, rows[:_MOST_ROWS], note)


def _ties(details: Details, fields: Fields, units: Units) -> Table:
    table = fields.connectors
    ties = [index for group in _TIES for index in table.sets.get(group, [])]
    found = []
    for index in ties:
        name = table.names[index]
        strength = float(table.strength[index, 0])
        allowable = details.tie_allowable_N.get(name)
        force = max(float(table.force[:, index, 0].max()), details.tie_forces_N.get(name, 0.0), 0.0)
        row = [
            name,
            units.force(force),
            units.length(max(table.slip[:, index, 0].max(), 0)),
            units.force(strength) if strength < np.inf else "-",
            f"{force / strength:.0%}" if strength < np.inf else "-",
            "-" if allowable is None else units.force(allowable),
        ]
        found.append((force / strength, force, row))
    headings = ["", "Greatest tension", "Stretch", "Strength", "Use", "Allowable"]
    note = (
        "Use is the greatest tension over the strength of the law, which is a mean peak or a yield "
        "force. Allowable is the maker's design value."
    )
    rows = [row for *_, row in sorted(found, key=lambda each: each[:2], reverse=True)]
    return _cut("Hold-downs, rods and straps", headings, rows, note)


def _members(fields: Fields, units: Units) -> Table:
    members = fields.members
    found = []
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
    details = details_of(result)
    peak = result.peak_force if isinstance(result, StaticResult) else None
    yield from _codes(details, peak, units)
    if result.fields and not isinstance(result, ModalResult):
        yield _ties(details, result.fields, units)
        yield _members(result.fields, units)
