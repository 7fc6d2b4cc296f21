"""The CSV files of a run: its curve, its stress checks, and the parts of a building."""

import csv
from pathlib import Path
from typing import Any

import numpy as np

from woodfem.analysis.details.building import BuildingOutcome
from woodfem.analysis.details.checks import StressCheck
from woodfem.analysis.result import Result, in_full
from woodfem.analysis.storage import EVERY_STEP_NAME

# Each file, with its list and its columns. None is called walls.csv, as a model's input may be.
BUILDING_FILES = {
    "storey-results.csv": (
        "storeys",
        "storey direction peak_drift_rad residual_drift_rad peak_shear_N peak_twist_rad",
    ),
    "wall-results.csv": ("walls", "name storey peak_drift_rad damage spent_nails peak_shear_N"),
    "floor-results.csv": ("floors", "name storey spent_nails"),
    "tie-results.csv": (
        "ties",
        "name kind storey x_mm y_mm peak_tension_N capacity_N ratio state "
        "peak_compression_N buckling_N",
    ),
    "failures.csv": ("failures", "name what storey x_mm y_mm time_s displacement_mm"),
}


def write_curves(result: Result, folder: Path) -> None:
    _write_curve(result, folder / "curve.csv")
    if result.every_step:
        _write_curve(in_full(result), folder / EVERY_STEP_NAME)


def _write_curve(result: Result, path: Path) -> None:
    curve = result.curve
    columns = {"displacement_mm": curve.displacement, "force_N": curve.force}
    columns["drift_rad"] = curve.displacement / result.height
    columns |= {f"{name.replace(' ', '_')}_mm": values for name, values in curve.gauges.items()}
    columns |= curve.series
    table = np.column_stack(list(columns.values())) + 0.0
    np.savetxt(path, table, "%.9g", ",", header=",".join(columns), comments="")


def write_checks(checks: list[StressCheck], path: Path) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["part", "check", "ratio"])
        writer.writerows([row.part, row.check, row.ratio] for row in checks)


def _cell(value: Any) -> Any:
    if isinstance(value, float):
        return f"{value + 0:.9g}"
    # A spreadsheet would run text that starts like a formula.
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return value


def write_building(building: BuildingOutcome, folder: Path) -> None:
    lists = building.as_dict()
    for name, (key, heading) in BUILDING_FILES.items():
        columns = heading.split()
        # The byte-order mark makes Excel read Japanese names as they are.
        with (folder / name).open("w", encoding="utf-8-sig", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(columns)
            for row in lists[key]:
                if "at" in row:
                    row["x_mm"], row["y_mm"] = row["at"]
                writer.writerow(_cell(row.get(column)) for column in columns)
