"""The tables of a result, for the report and the terminal alike."""

import re
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from woodfem.analysis.details.building import BuildingOutcome
from woodfem.analysis.details.checks import ComparisonSummary, EngineDifference, Refinement
from woodfem.analysis.details.run import Details, FirstYield
from woodfem.analysis.details.shaking import ModeSummary, Response
from woodfem.analysis.result import (
    ConnectorResults,
    ModalResult,
    NailResults,
    Result,
    StaticResult,
    details_of,
    in_full,
)
from woodfem.core.units import GRAVITY
from woodfem.output.tables import buildings, designs
from woodfem.output.tables.table import Table
from woodfem.output.units import Units

_MOST_ROWS = 12
_WORST_ROWS = 8
_OF_FRAMES = "These are the greatest in the stored frames, and may be passed between them."
_DRIFT_PARTS = {part: part for part in ("rocking", "sliding", "shear")}
_DRIFT_PARTS["bending"] = "bending, within the shear"


def _at_the_peak(result: Result, details: Details, units: Units) -> Table:
    result = in_full(result)
    curve = result.curve
    step = result.peak_step
    at = float(curve.displacement[step])
    rows = [
        ["Peak force", units.force(result.peak_force)],
        ["Displacement there", f"{units.length(at)}, {units.angle(at / result.height)}"],
    ]
    if isinstance(result, StaticResult) and (length := result.wall_length):
        rows.insert(1, ["… per length of wall", units.per_length(result.peak_force / length)])
    for name, values in curve.gauges.items():
        if name in _DRIFT_PARTS:
            rows.append([f"… of which {_DRIFT_PARTS[name]}", units.length(values[step])])
        elif name.startswith(("uplift", "roof", "deflection")):
            rows.append([name.capitalize(), units.length(values[step])])
    rows.append(["Work done", units.energy(result.energy)])
    for name, force in details.pretension.items():
        achieved = units.force(force.achieved_N)
        asked = units.force.number(force.asked_N)
        rows.append([f"Pretension of {name}", f"{achieved} ({asked} asked for)"])
    return Table("Results", [], rows)


def _storeys_at_the_peak(result: Result, heights: list[float], units: Units) -> Table:
    result = in_full(result)
    curve = result.curve
    step = result.peak_step
    parts = [part for part in _DRIFT_PARTS if f"storey 1 {part}" in curve.gauges]
    headings = ["Storey", "Shear", "Drift", *(f"From {_DRIFT_PARTS[part]}" for part in parts)]
    rows = [
        [
            str(number),
            units.force(curve.series[f"storey_{number}_shear_N"][step]),
            units.drift(curve.gauges[f"storey {number}"][step] / height),
            *(units.length(curve.gauges[f"storey {number} {part}"][step]) for part in parts),
        ]
        for number, height in enumerate(heights, start=1)
    ]
    return Table("Storeys at the peak", headings, rows)


def _response(response: Response, building: BuildingOutcome | None, units: Units) -> Table:
    rows = [
        ["Peak drift", units.angle(response.peak_drift_rad)],
        ["Damage level", buildings.damage_words(response.damage, response.peak_drift_rad, units)],
    ]
    if collapse := (building or response).collapse:
        rows.append(["Collapse", buildings.collapse_words(collapse, units)])
    for axis, moment in response.peak_overturning_Nmm.items():
        rows.append([f"Overturning, {axis}", units.moment(moment)])
    rows.append(["Energy balance closes within", f"{response.energy_balance_error:.2%}"])
    return Table("Results", [], rows)


def _motions(response: Response, units: Units) -> Table:
    rows = [
        [
            str(row.motion),
            f"{row.start_s:.2f} s",
            units.drift(row.peak_drift_rad),
            units.drift(row.residual_drift_rad),
        ]
        for row in response.motions
    ]
    return Table("Motions in turn", ["Motion", "From", "Peak drift", "Residual"], rows)


def _shaken_storeys(response: Response, units: Units) -> Table:
    headings = ["Storey", "Peak drift", "In the worst wall", "Residual"]
    headings += ["Peak shear", "Floor acceleration", "Damage"]
    rows = [
        [
            f"{row.storey}, {row.direction}",
            units.drift(row.peak_drift_rad),
            units.drift(row.peak_wall_drift_rad),
            units.drift(row.residual_drift_rad),
            units.force(row.peak_shear_N),
            f"{row.peak_floor_acceleration_m_per_s2 * 1000 / GRAVITY:.2f} g",
            buildings.damage_words(row.damage, row.peak_wall_drift_rad, units),
        ]
        for row in response.storeys
    ]
    return Table("Storeys", headings, rows, units.damage.source)


def _modes(modes: list[ModeSummary]) -> Table:
    rows = [
        [
            str(number),
            f"{mode.period_s:.3f} s",
            f"{mode.frequency_Hz:.2f} Hz",
            *(f"{share:.0%}" for share in mode.mass_share),
        ]
        for number, mode in enumerate(modes, start=1)
    ]
    headings = ["Mode", "Period", "Frequency", "Mass along x", "Mass along y"][: len(rows[0])]
    if modes[0].damping_ratio is not None:
        headings.append("Damping")
        for row, mode in zip(rows, modes, strict=True):
            row.append(f"{mode.damping_ratio:.1%}")
    return Table("Modes", headings, rows)


def _measure(quantity: str, values: Sequence[float], units: Units) -> list[str]:
    """The name and the values of a quantity whose name ends in its unit."""
    shown: dict[str, Callable[[float], str]] = {"N": units.force, "Nmm": units.energy}
    shown |= {"mm": units.length, "s": "{:.3f} s".format}
    name, _, unit = quantity.rpartition("_")
    return [name.replace("_", " ").capitalize(), *map(shown[unit], values)]


def _convergence(refinements: list[Refinement], units: Units) -> Table:
    rows = [
        [
            f"Finer {row.refined}",
            *_measure(row.quantity, (row.result, row.finer), units),
            f"{row.change:+.2%}",
        ]
        for row in refinements
    ]
    note = (
        "The early sway is that at 40 % of the peak. The change in the last force is a share of "
        "the peak."
    )
    return Table("Convergence", ["With", "Quantity", "This run", "Finer", "Change"], rows, note)


def _cross_check(differences: list[EngineDifference], units: Units) -> Table:
    rows = [
        [
            *_measure(row.quantity, (row.result, row.native, row.opensees), units),
            f"{row.difference:+.2%}",
        ]
        for row in differences
    ]
    note = "OpenSees has no isotropic nail, so both engines are given radial ones in its place."
    return Table("Cross-check", ["", "This run", "Native", "OpenSees", "Difference"], rows, note)


def headline_tables(result: Result, units: Units) -> Iterator[Table]:
    """Those that the terminal prints, and with which the report starts."""
    details = details_of(result)
    response = details.response
    building = details.building
    if response:
        yield _response(response, building, units)
        if response.motions:
            yield _motions(response, units)
        if not building:
            yield _shaken_storeys(response, units)
    elif not details.modes and len(result.curve.force) > 1:
        yield _at_the_peak(result, details, units)
        if not building and len(details.storey_heights_mm) > 1:
            yield _storeys_at_the_peak(result, details.storey_heights_mm, units)
    if building and (response or len(result.curve.force) > 1):
        yield buildings.storey_table(building, response, units)
        yield from buildings.part_tables(building, units)
    if details.modes:
        yield _modes(details.modes)
    if details.cross_check is not None:
        yield _cross_check(details.cross_check, units)
    if details.convergence:
        yield _convergence(details.convergence, units)
    if details.design:
        yield designs.storey_check_table(details.design, units)
    if details.checks:
        yield designs.stress_check_table(details.checks, result.description["check_at"])


def _nails_that_slipped(nails: NailResults, units: Units) -> Table:
    slip = np.linalg.norm(nails.slip, axis=2).max(axis=0)
    force = np.linalg.norm(nails.force, axis=2).max(axis=0)
    owners = {
        int(nail): name
        for name, members in nails.sets.items()
        if re.search(r"\bsheet \d+$", name)
        for nail in members
    }
    rows = [
        [
            owners[nail],
            ", ".join(map(units.length.number, nails.position[nail])),
            units.length(slip[nail]),
            units.force(force[nail]),
            units.energy(nails.energy[-1, nail]),
        ]
        for nail in np.argsort(-slip)[:_WORST_ROWS].tolist()
    ]
    headings = ["Sheet", f"x, y ({units.length.name})", "Slip", "Force", "Dissipated"]
    return Table("Nails that slipped most", headings, rows, _OF_FRAMES)


def _joints_that_worked(
    connectors: ConnectorResults, tensions: dict[str, float], units: Units
) -> Table:
    slip = np.abs(connectors.slip[..., :2]).max(axis=(0, 2))
    force = np.abs(connectors.force[..., :2]).max(axis=(0, 2))
    work = np.abs(connectors.work).max(axis=0)
    work[connectors.sets.get("P-delta", [])] = 0
    rows = [
        [
            connectors.names[row],
            units.length(slip[row]),
            units.force(max(force[row], tensions.get(connectors.names[row], 0.0))),
            units.energy(connectors.energy[-1, row]),
        ]
        for row in np.argsort(-work)[:_WORST_ROWS].tolist()
        if work[row] > 1e-3 * work.max()
    ]
    headings = ["Joint", "Movement", "Force", "Dissipated"]
    note = f"{_OF_FRAMES} The tension of a tie is its greatest at any step."
    return Table("Joints that took most work", headings, rows, note)


def _comparison(comparison: ComparisonSummary, units: Units) -> Table:
    shown = {"N": units.force, "N/mm": units.stiffness, "N*mm": units.energy}
    rows = [
        [
            row.quantity,
            row.side,
            shown[row.unit](row.measured),
            shown[row.unit](row.computed),
            f"{row.error:+.1%}",
        ]
        for row in comparison.errors
    ]
    return Table(f"Against {comparison.record}", ["", "Side", "Record", "Model", "Error"], rows)


def _yield_order(order: list[FirstYield], units: Units) -> Table:
    is_shaken = order[0].time_s is not None
    headings = ["Roof sway", "Base shear", "Along", "Time"] if is_shaken else ["At", "Under"]
    rows = []
    for each in order[:_MOST_ROWS]:
        cells = [each.name, units.length(each.displacement_mm), units.force(each.force_N)]
        if is_shaken:
            cells += [each.direction or "-", f"{each.time_s:.2f} s"]
        rows.append(cells)
    note = f"{len(order)} in all, listed in summary.json."
    return Table("Order of yielding", ["Joint", *headings], rows, note)


def detail_tables(result: Result, units: Units) -> Iterator[Table]:
    """Those that only the report has."""
    details = details_of(result)
    if details.comparison:
        yield _comparison(details.comparison, units)
    if details.building:
        yield buildings.floor_table(details.building)
    if details.yield_order:
        yield _yield_order(details.yield_order, units)
    if result.fields and not isinstance(result, ModalResult):
        if len(result.fields.nails.nodes):
            yield _nails_that_slipped(result.fields.nails, units)
        yield _joints_that_worked(result.fields.connectors, details.tie_forces_N, units)
