"""One storey of the study's seven-panel gable, between rigid bars.

The study does not give the panel widths or the law of the inclined screws; both are assumed.
"""

from functools import partial
from typing import Any

from woodfem.analysis.result import Result
from woodfem.structures.clt.keys import CltWall
from woodfem.validation.suite.cases import Benchmark, Case, printed_cases, table

GROUP, GROUND = "CLT gable", "CLT gable, ground storey"
_FORCE = 1e5


def _gable(name: str, row: dict[str, str]) -> CltWall:
    model, is_ground = row["model"], row["storeys"] == "1"
    leaves = 2 if model == "1" else 1
    plate, screws = {"type": "steel-plate"}, {"type": "inclined-screws", "screws": leaves}
    keys: dict[str, Any] = {
        "layup": {"name": "S60-5-5" if model == "1" else "S60-7-7", "leaves": leaves},
        "storeys": {"height": float(row["H_mm"])},
        "panels": {"x": [0, *range(2000, 11_001, 1800), 13_000]},
        "floor": {"strong_axis": "y", "rigid": True, "is_roof": False},
        "shear": [
            {"law": {"type": "bracket", "shape": shape, "screws": 40 * leaves}, "edge": edge}
            for edge, shape in (("foot", "U" if is_ground else "L"), ("head", "L"))
        ],
        "panel_joints": {"law": plate, "spacing": 30}
        if model == "3"
        else {"law": screws, "spacing": 100},
        "analysis": {"type": "pushover", "to": 1},
    }
    keys["base"] = "foundation" if is_ground else "floor"
    return CltWall(name=name, model="frame", bed="three springs", uplift=False, **keys)


def _cases(name: str, group: str, row: dict[str, str], result: Result) -> list[Case]:
    curve = result.curve
    sway, tilt = curve.displacement[-1], curve.gauges["tilt of the top"][-1]
    values = {"delta_all_mm": sway, "delta_z_printed_mm": tilt}
    return printed_cases(
        group, name, row, {key: value * _FORCE / curve.force[-1] for key, value in values.items()}
    )


def specimens() -> list[Benchmark]:
    found = []
    for storeys, group, ending in (("2-4", GROUP, ""), ("1", GROUND, "-ground")):
        for row in table("gable_equivalent_section"):
            if row["storeys"] == storeys:
                name = f"gable-{row['model']}{ending}"
                found.append(
                    Benchmark(name, group, _gable(name, row), partial(_cases, name, group, row))
                )
    return found
