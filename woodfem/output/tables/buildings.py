"""A building's storeys, walls, posts and failures: as tables to read, and whole as CSV files."""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from woodfem.output.tables.table import Table, drift
from woodfem.output.units import Units

Row = dict[str, Any]
_FIRST_ROWS, _MOST_ROWS = 8, 500
# Each file, with its list and its columns. None is called walls.csv, as a model's input may be.
CSV_FILES = {
    "storey-results.csv": (
        "storeys",
        "storey direction peak_drift_rad residual_drift_rad peak_shear_N peak_twist_rad",
    ),
    "wall-results.csv": ("walls", "name storey peak_drift_rad damage spent_nails"),
    "floor-results.csv": ("floors", "name storey spent_nails"),
    "tie-results.csv": ("ties", "name kind storey x_mm y_mm peak_tension_N capacity_N ratio state"),
    "failures.csv": ("failures", "name what storey x_mm y_mm time_s displacement_mm"),
}


def _shortened(title: str, headings: list[str], rows: list[list[str]], note: str) -> Table:
    return Table(title, headings, rows[:_FIRST_ROWS], note, tuple(rows[_FIRST_ROWS:_MOST_ROWS]))


def _share(value: float | None) -> str:
    return "-" if value is None else f"{value:.0%}"


def _place(at: list[float] | None, units: Units) -> str:
    return ", ".join(f"{value / units.length.size + 0:.5g}" for value in at) if at else "-"


def collapse_words(collapse: Row, units: Units) -> str:
    words = f"storey {collapse['storey']}"
    if collapse.get("time_s") is not None:
        words += f", at {collapse['time_s']:.2f} s"
    if collapse.get("wall"):
        words += f", from {collapse['wall']} at ({_place(collapse['at'], units)})"
    return words


def storey_table(building: Row, response: Row, units: Units) -> Table:
    """A time history adds what it knows of each storey."""
    shaken = {(row["storey"], row["direction"]): row for row in response.get("storeys", [])}
    headings = ["Storey", "Peak drift", "Residual", "Peak shear", "Peak twist"]
    headings += ["In the worst wall", "Damage"] * bool(shaken)
    rows = []
    for row in building["storeys"]:
        cells = [f"{row['storey']}, {row['direction']}", drift(row["peak_drift_rad"])]
        cells += [drift(row["residual_drift_rad"]), units.force(row["peak_shear_N"])]
        cells.append(drift(row["peak_twist_rad"]))
        if more := shaken.get((row["storey"], row["direction"])):
            cells += [drift(more["peak_wall_drift_rad"]), more["damage"]]
        rows.append(cells + ["-"] * (len(headings) - len(cells)))
    return Table("Storeys", headings, rows, "Drifts and twists are in rad.")


def _walls(walls: list[Row]) -> Table:
    rows = [
        [row["name"], drift(row["peak_drift_rad"]), _share(row["spent_nails"]), row["damage"]]
        for row in sorted(walls, key=lambda row: -row["peak_drift_rad"])
    ]
    note = (
        f"The worst first. All {len(rows)} are in wall-results.csv. Damage levels are those "
        "of Yamada (2009), for timber houses."
    )
    return _shortened(
        "Walls", ["Wall", "Peak drift", "Nails past their peak", "Damage"], rows, note
    )


def _ties(ties: list[Row], units: Units) -> Table:
    def severity(row: Row) -> tuple[bool, float, float]:
        return row["state"] == "failed", row["ratio"] or 0, row["peak_tension_N"]

    rows = [
        [
            row["name"],
            _place(row["at"], units),
            units.force(row["peak_tension_N"]),
            "no limit" if row["capacity_N"] is None else units.force(row["capacity_N"]),
            "-" if row["ratio"] is None else f"{row['ratio']:.2f}",
            row["state"],
        ]
        for row in sorted(ties, key=severity, reverse=True)
    ]
    place = f"x, y ({units.length.name})"
    headings = ["Post or tie", place, "Peak tension", "Capacity", "Ratio", "State"]
    note = f"The worst first. All {len(rows)} are in tie-results.csv."
    return _shortened("Posts and hold-downs", headings, rows, note)


def _failures(failures: list[Row], units: Units) -> Table:
    is_shaken = any(row["time_s"] is not None for row in failures)
    rows = [
        [
            row["name"],
            str(row["storey"]),
            _place(row["at"], units),
            units.length(row["displacement_mm"])
            if row["time_s"] is None
            else f"{row['time_s']:.2f} s",
            row["what"],
        ]
        for row in failures
    ]
    when = "Time" if is_shaken else "Displacement"
    headings = ["Failed in turn", "Storey", f"x, y ({units.length.name})", when, "How"]
    return _shortened("Order of failure", headings, rows, f"All {len(rows)} are in failures.csv.")


def part_tables(building: Row, units: Units) -> Iterator[Table]:
    tables = (
        _walls(building["walls"]),
        _ties(building["ties"], units),
        _failures(building["failures"], units),
    )
    yield from (table for table in tables if table.rows)


def floor_table(building: Row) -> Table:
    nailed = [row for row in building["floors"] if row["spent_nails"] is not None]
    nailed.sort(key=lambda row: -row["spent_nails"])
    rows = [[row["name"], _share(row["spent_nails"])] for row in nailed]
    return _shortened("Nailed floors", ["Floor", "Nails past their peak"], rows, "")


def _cell(value: Any) -> Any:
    # A spreadsheet would run text that starts like a formula.
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula else f"{value + 0:.9g}" if isinstance(value, float) else value


def write_csv_files(building: Row, folder: Path) -> None:
    for name, (key, heading) in CSV_FILES.items():
        columns = heading.split()
        # The byte-order mark makes Excel read Japanese names as they are.
        with (folder / name).open("w", encoding="utf-8-sig", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(columns)
            for row in building[key]:
                row = row | dict(zip(("x_mm", "y_mm"), row.get("at") or (None, None), strict=True))
                writer.writerow(_cell(row[column]) for column in columns)
