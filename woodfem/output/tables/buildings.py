"""A building's storeys, walls, posts and failures, as tables to read."""

from collections.abc import Iterator

from woodfem.analysis.details.building import BuildingOutcome, Failure, TieOutcome, WallOutcome
from woodfem.analysis.details.shaking import Collapse, Response
from woodfem.codes.damage import COLLAPSE
from woodfem.output.tables.table import Table
from woodfem.output.units import Units

_FIRST_ROWS = 8
_MOST_ROWS = 500


def _shortened(title: str, headings: list[str], rows: list[list[str]], note: str) -> Table:
    return Table(title, headings, rows[:_FIRST_ROWS], note, rows[_FIRST_ROWS:_MOST_ROWS])


def _share(value: float | None) -> str:
    return "-" if value is None else f"{value:.0%}"


def _place(at: list[float] | None, units: Units) -> str:
    return ", ".join(f"{value / units.plan.size + 0:.5g}" for value in at) if at else "-"


def damage_words(recorded: str, drift: float, units: Units) -> str:
    """The level of damage on the scale that goes with the units."""
    return units.damage.level(drift, has_collapsed=recorded == COLLAPSE)


def collapse_words(collapse: Collapse, units: Units) -> str:
    words = f"storey {collapse.storey}"
    if collapse.time_s is not None:
        words += f", at {collapse.time_s:.2f} s"
    if collapse.wall:
        words += f", from {collapse.wall} at ({_place(collapse.at, units)})"
    return words


def storey_table(building: BuildingOutcome, response: Response | None, units: Units) -> Table:
    """A time history adds what it knows of each storey."""
    shaken = {(row.storey, row.direction): row for row in response.storeys} if response else {}
    headings = ["Storey", "Peak drift", "Residual", "Peak shear", "Peak twist"]
    if shaken:
        headings += ["In the worst wall", "Damage"]
    rows = []
    for row in building.storeys:
        cells = [
            f"{row.storey}, {row.direction}",
            units.drift(row.peak_drift_rad),
            units.drift(row.residual_drift_rad),
            units.force(row.peak_shear_N),
            units.drift(row.peak_twist_rad),
        ]
        if more := shaken.get((row.storey, row.direction)):
            cells += [
                units.drift(more.peak_wall_drift_rad),
                damage_words(more.damage, more.peak_wall_drift_rad, units),
            ]
        rows.append(cells + ["-"] * (len(headings) - len(cells)))
    return Table(
        "Storeys", headings, rows, "" if units.is_american else "Drifts and twists are in rad."
    )


def _force(value: float | None, units: Units) -> str:
    return "-" if value is None else units.force(value)


def _walls(walls: list[WallOutcome], units: Units) -> Table:
    rows = [
        [
            row.name,
            units.drift(row.peak_drift_rad),
            _force(row.peak_shear_N, units),
            _share(row.spent_nails),
            damage_words(row.damage, row.peak_drift_rad, units),
        ]
        for row in sorted(walls, key=lambda row: -row.peak_drift_rad)
    ]
    note = f"The worst first. All {len(rows)} are in wall-results.csv. {units.damage.source}"
    return _shortened(
        "Walls", ["Wall", "Peak drift", "Peak shear", "Nails past their peak", "Damage"], rows, note
    )


def _ties(ties: list[TieOutcome], units: Units) -> Table:
    def severity(row: TieOutcome) -> tuple[bool, float, float]:
        return row.state in ("failed", "would buckle"), row.ratio or 0, row.peak_tension_N

    rows = [
        [
            row.name,
            _place(row.at, units),
            units.force(row.peak_tension_N),
            "no limit" if row.capacity_N is None else units.force(row.capacity_N),
            "-" if row.ratio is None else f"{row.ratio:.2f}",
            _force(row.peak_compression_N, units),
            row.state,
        ]
        for row in sorted(ties, key=severity, reverse=True)
    ]
    place = f"x, y ({units.plan.name})"
    headings = [
        "Post or tie",
        place,
        "Peak tension",
        "Capacity",
        "Ratio",
        "Peak compression",
        "State",
    ]
    note = f"The worst first. All {len(rows)} are in tie-results.csv."
    return _shortened("Posts and hold-downs", headings, rows, note)


def _failures(failures: list[Failure], units: Units) -> Table:
    is_shaken = any(row.time_s is not None for row in failures)
    rows = [
        [
            row.name,
            str(row.storey),
            _place(row.at, units),
            units.length(row.displacement_mm) if row.time_s is None else f"{row.time_s:.2f} s",
            row.what,
        ]
        for row in failures
    ]
    when = "Time" if is_shaken else "Displacement"
    headings = ["Failed in turn", "Storey", f"x, y ({units.plan.name})", when, "How"]
    return _shortened("Order of failure", headings, rows, f"All {len(rows)} are in failures.csv.")


def part_tables(building: BuildingOutcome, units: Units) -> Iterator[Table]:
    tables = (
        _walls(building.walls, units),
        _ties(building.ties, units),
        _failures(building.failures, units),
    )
    yield from (table for table in tables if table.rows)


def floor_table(building: BuildingOutcome) -> Table:
    nailed = [row for row in building.floors if row.spent_nails is not None]
    nailed.sort(key=lambda row: -(row.spent_nails or 0))
    rows = [[row.name, _share(row.spent_nails)] for row in nailed]
    return _shortened("Nailed floors", ["Floor", "Nails past their peak"], rows, "")
