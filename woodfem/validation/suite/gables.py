"""One upper storey of the study's seven-panel gable, between rigid bars.

The study does not give the panel widths or the law of the inclined screws; both are assumed.
"""

from functools import partial
from typing import Any

from woodfem.analysis.result import Result
from woodfem.structures.clt.kinds import CltWall
from woodfem.validation.suite.cases import Case, Specimen, printed_cases, table

GROUP = "CLT gable"
_FORCE = 1e5


def _gable(name: str, model: str) -> CltWall:
    leaves = 2 if model == "1" else 1
    plate, screws = {"type": "steel-plate"}, {"type": "inclined-screws", "screws": leaves}
    keys: dict[str, Any] = {
        "layup": {"name": "S60-5-5" if model == "1" else "S60-7-7", "leaves": leaves},
        "storeys": {"height": 3290},
        "panels": {"x": [0, *range(2000, 11_001, 1800), 13_000]},
        "floor": {"strong_axis": "y", "rigid": True, "is_roof": False},
        "shear": {"law": {"type": "bracket", "shape": "L", "screws": 40 * leaves}},
        "panel_joints": {"law": plate, "spacing": 30}
        if model == "3"
        else {"law": screws, "spacing": 100},
        "analysis": {"type": "pushover", "to": 1},
    }
    return CltWall(name=name, model="frame", base="floor", uplift=False, **keys)


def _cases(name: str, row: dict[str, str], result: Result) -> list[Case]:
    curve = result.curve
    sway, tilt = curve.displacement[-1], curve.gauges["tilt of the top"][-1]
    values = {"delta_all_mm": sway, "delta_z_printed_mm": tilt}
    return printed_cases(
        GROUP, name, row, {key: value * _FORCE / curve.force[-1] for key, value in values.items()}
    )


def specimens() -> list[Specimen]:
    rows = {
        f"gable-{row['model']}": row
        for row in table("gable_equivalent_section")
        if row["storeys"] == "2-4"
    }
    return [
        Specimen(name, GROUP, _gable(name, row["model"]), partial(_cases, name, row))
        for name, row in rows.items()
    ]
