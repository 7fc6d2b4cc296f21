"""The tables of a result, for the report and the terminal alike."""

import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from woodfem.analysis.result import Fields, ModalResult, Mode, Result, TransientResult
from woodfem.core.units import GRAVITY
from woodfem.output.tables import buildings as building_tables
from woodfem.output.tables.table import Table, drift
from woodfem.output.units import Units

_MOST_ROWS = 12
_DRIFT_PARTS = {part: part for part in ("rocking", "sliding", "shear")}
_DRIFT_PARTS["bending"] = "bending, within the shear"


def _plain(value: float | None) -> str:
    return "-" if value is None else f"{value:.3g}"


def _static(result: Result, units: Units) -> Iterator[Table]:
    curve, step = result.curve, result.peak_step
    at = float(curve.displacement[step])
    rows = [
        ["Peak force", units.force(result.peak_force)],
        ["Displacement there", f"{units.length(at)}, {drift(at / result.height)} rad"],
    ]
    if length := getattr(result, "wall_length", None):
        rows.insert(1, ["… per length of wall", units.per_length(result.peak_force / length)])
    for name, values in curve.gauges.items():
        if name in _DRIFT_PARTS:
            rows.append([f"… of which {_DRIFT_PARTS[name]}", units.length(values[step])])
        elif name.startswith(("uplift", "roof", "deflection")):
            rows.append([name.capitalize(), units.length(values[step])])
    rows.append(["Work done", units.energy(result.energy)])
    for name, force in result.details["pretension"].items():
        achieved, asked = units.force(force["achieved_N"]), units.force.number(force["asked_N"])
        rows.append([f"Pretension of {name}", f"{achieved} ({asked} asked for)"])
    building = result.details.get("building")
    if building and building["collapse"]:
        rows.append(["Collapse", building_tables.collapse_words(building["collapse"], units)])
    yield Table("Results", [], rows)
    if building:
        yield building_tables.storey_table(building, {}, units)
    elif len(heights := result.details["storey_heights_mm"]) > 1:
        parts = [part for part in _DRIFT_PARTS if f"storey 1 {part}" in curve.gauges]
        rows = [
            [
                str(n),
                units.force(curve.series[f"storey_{n}_shear_N"][step]),
                drift(curve.gauges[f"storey {n}"][step] / height),
            ]
            + [units.length(curve.gauges[f"storey {n} {part}"][step]) for part in parts]
            for n, height in enumerate(heights, start=1)
        ]
        yield Table(
            "Storeys at the peak",
            ["Storey", "Shear", "Drift", *(f"From {_DRIFT_PARTS[part]}" for part in parts)],
            rows,
        )


def _motions(motions: list[dict[str, Any]]) -> Table:
    rows = [
        [
            str(row["motion"]),
            f"{row['start_s']:.2f} s",
            *(drift(row[f"{key}_drift_rad"]) for key in ("peak", "residual")),
        ]
        for row in motions
    ]
    return Table("Motions in turn", ["Motion", "From", "Peak drift", "Residual"], rows)


def _response(
    response: dict[str, Any], building: dict[str, Any] | None, units: Units
) -> Iterator[Table]:
    rows = [
        ["Peak drift", f"{drift(response['peak_drift_rad'])} rad"],
        ["Damage level", response["damage"]],
    ]
    if collapse := (building or {}).get("collapse") or response["collapse"]:
        rows.append(["Collapse", building_tables.collapse_words(collapse, units)])
    rows += [
        [f"Overturning, {axis}", units.moment(value)]
        for axis, value in response["peak_overturning_Nmm"].items()
    ]
    yield Table(
        "Results",
        [],
        [*rows, ["Energy balance closes within", f"{response['energy_balance_error']:.2%}"]],
    )
    if motions := response.get("motions"):
        yield _motions(motions)
    if building:
        yield building_tables.storey_table(building, response, units)
        return
    rows = [
        [
            f"{row['storey']}, {row['direction']}",
            *(drift(row[f"{key}_drift_rad"]) for key in ("peak", "peak_wall", "residual")),
            units.force(row["peak_shear_N"]),
            f"{row['peak_floor_acceleration_m_per_s2'] * 1000 / GRAVITY:.2f} g",
            row["damage"],
        ]
        for row in response["storeys"]
    ]
    headings = [
        "Storey",
        "Peak drift",
        "In the worst wall",
        "Residual",
        "Peak shear",
        "Floor acceleration",
        "Damage",
    ]
    yield Table(
        "Storeys", headings, rows, "Damage levels are those of Yamada (2009), for timber houses."
    )


def _modes(modes: list[Mode]) -> Table:
    rows = [
        [
            str(n),
            f"{mode.period:.3f} s",
            f"{1 / mode.period:.2f} Hz",
            *(f"{share:.0%}" for share in mode.mass_share),
        ]
        for n, mode in enumerate(modes, start=1)
    ]
    return Table(
        "Modes",
        ["Mode", "Period", "Frequency", "Mass along x", "Mass along y"][: len(rows[0])],
        rows,
    )


def _performance_notes(rows: list[dict[str, Any]]) -> Iterator[str]:
    if any(row["storey"] > 1 for row in rows):
        yield " That mass is the whole house on its ground storey, so upper storeys have none (-)."
    for row in (each for each in rows if each["storey"] == 1):
        along = f" Along {row['direction']}, the ground storey"
        if not row["performance_drift_rad"]:
            yield f"{along} does not meet the demand by then (-)."
        elif yields := row.get("yield_drift_rad"):
            yield f"{along} is taken to yield at {drift(yields)} rad."
        elif "yield_drift_rad" in row:
            yield f"{along} stays elastic."


def _design(rows: list[dict[str, Any]], units: Units) -> Table:
    cells = [
        [
            f"{row['storey']}, {row['direction']}",
            *(
                _plain(row[key])
                for key in ("Ai", "wall_quantity_cm_per_m2", "eccentricity", "wall_factor")
            ),
            units.force(row["shear_at_1/90_N"]),
            units.force(row["shear_at_1/20_N"]),
            drift(row["performance_drift_rad"]),
        ]
        for row in rows
    ]
    headings = [
        "Storey",
        "Ai",
        "Walls (cm/m²)",
        "Re",
        "Wall factor",
        "Shear at 1/90",
        "At 1/20",
        "Performance point",
    ]
    note = (
        "Shears are less P-delta. The performance point is for one mass and the level 2 spectrum "
        "at bedrock, up to 1/15 rad."
    )
    note += "".join(_performance_notes(rows))
    beyond = {law: share for row in rows for law, share in row.get("extrapolated", {}).items()}
    for law, share in beyond.items():
        note += f" At its largest drift, the table takes law '{law}' {share:.0%} beyond its range."
    return Table("Design checks", headings, cells, note)


def _cross_check(rows: list[dict[str, Any]], units: Units) -> Table:
    shown: dict[str, Callable[[float], str]] = {"N": units.force, "Nmm": units.energy}
    shown |= {"mm": units.length, "s": "{:.3f} s".format}
    cells = []
    for row in rows:
        name, _, unit = row["quantity"].rpartition("_")
        values = [shown[unit](row[key]) for key in ("result", "native", "opensees")]
        cells.append([name.replace("_", " ").capitalize(), *values, f"{row['difference']:+.2%}"])
    note = "OpenSees has no isotropic nail, so both engines are given radial ones in its place."
    return Table("Cross-check", ["", "This run", "Native", "OpenSees", "Difference"], cells, note)


def headline_tables(result: Result, units: Units) -> Iterator[Table]:
    details, building = result.details, result.details.get("building")
    parts = building_tables.part_tables(building, units) if building else iter(())
    if isinstance(result, TransientResult) and result.response:
        yield from _response(result.response, building, units)
        yield from parts
    if isinstance(result, ModalResult | TransientResult) and result.modes:
        yield _modes(result.modes)
    elif len(result.curve.force) > 1:
        yield from _static(result, units)
        yield from parts
    if "cross_check" in details:
        yield _cross_check(details["cross_check"], units)
    if "design" in details:
        yield _design(details["design"], units)
    if checks := details.get("checks"):
        rows = [[row["part"], row["check"], f"{row['ratio']:.2f}"] for row in checks[:_MOST_ROWS]]
        above = sum(row["ratio"] > 1 for row in checks)
        note = f"{above} of {len(checks)} are above 1. All are in checks.csv."
        yield Table(
            f"Demand over capacity at a coefficient of {result.description['check_at']:g}",
            ["Part", "Check", "Ratio"],
            rows,
            note,
        )


def _governing(fields: Fields, units: Units) -> Iterator[Table]:
    nails, connectors = fields.nails, fields.connectors
    if len(nails.nodes):
        slip, force = (
            np.linalg.norm(each, axis=2).max(axis=0) for each in (nails.slip, nails.force)
        )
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
            for nail in np.argsort(-slip)[:8].tolist()
        ]
        yield Table(
            "Nails that slipped most",
            ["Sheet", f"x, y ({units.length.name})", "Slip", "Force", "Dissipated"],
            rows,
        )
    slip, force = (
        np.abs(each[..., :2]).max(axis=(0, 2)) for each in (connectors.slip, connectors.force)
    )
    work = np.abs(connectors.work).max(axis=0)
    work[connectors.sets.get("P-delta", [])] = 0
    rows = [
        [
            connectors.names[row],
            units.length(slip[row]),
            units.force(force[row]),
            units.energy(connectors.energy[-1, row]),
        ]
        for row in np.argsort(-work)[:8].tolist()
        if work[row] > 1e-3 * work.max()
    ]
    yield Table("Joints that took most work", ["Joint", "Movement", "Force", "Dissipated"], rows)


def detail_tables(result: Result, units: Units) -> Iterator[Table]:
    if comparison := result.details.get("comparison"):
        shown = {"N": units.force, "N/mm": units.stiffness, "N*mm": units.energy}
        rows = [
            [
                row["quantity"],
                row["side"],
                *map(shown[row["unit"]], (row["measured"], row["computed"])),
                f"{row['error']:+.1%}",
            ]
            for row in comparison["errors"]
        ]
        yield Table(
            f"Against {comparison['record']}", ["", "Side", "Record", "Model", "Error"], rows
        )
    if building := result.details.get("building"):
        yield building_tables.floor_table(building)
    if order := result.details["yield_order"]:
        is_shaken = isinstance(result, TransientResult) and "time_s" in order[0]
        rows = [
            [each["name"], units.length(each["displacement_mm"]), units.force(each["force_N"])]
            + ([each["direction"], f"{each['time_s']:.2f} s"] if is_shaken else [])
            for each in order[:_MOST_ROWS]
        ]
        headings = ["Roof sway", "Base shear", "Along", "Time"] if is_shaken else ["At", "Under"]
        note = f"{len(order)} in all, listed in summary.json."
        yield Table("Order of yielding", ["Joint", *headings], rows, note)
    if result.fields and not isinstance(result, ModalResult):
        yield from _governing(result.fields, units)
