"""The house models of Yamada (2009), and the design checks of houses."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from woodfem import design
from woodfem.analysis.result import Result, details_of
from woodfem.loading.motions.motion import Motion
from woodfem.structures.storeys.keys import StoreyModel
from woodfem.validation.suite import house_checks
from woodfem.validation.suite.cases import Benchmark, Case, verification

GROUP, PATHS = "houses", "Q+S path, from the equations"
_check = partial(verification, GROUP)
ROUNDED = "printed to one or two digits"
WORKED_OUT = "worked out from the equations, not printed"
# Drift, and force, over their values at 1/120 rad. Worked out from equations 2.61 to 2.66.
PATH = (0.25, 0.5, 1, 2, 1, 0, -1, -2, 0, 1, 1.5, 2, 4, 0)
FORCES = (0.35, 0.6, 1, 1.12, -0.08, -0.352, -1, -1.12, 0.352, 0.472, 0.796, 1.12, 1.36, -0.352)
# (units, share of the weak line): twist over sway in modes 1 and 3, in rad/cm.
_SHAPES = {
    (1, 0.1): (-0.002, 0.009),
    (1, 0.3): (-0.001, 0.015),
    (4, 0.1): (-0.001, 0.004),
    (4, 0.3): (-0.001, 0.006),
}
# By PGV in cm/s: the ductility reported for λ = 4 to 6, in words and as a figure.
_DUCTILITY = {25: ("tends to 0.5", 0.5), 50: ("about 2", 2.0), 75: ("below 4", 4.0)}


def reference_house(multiplier: float, **keys: Any) -> StoreyModel:
    storey = {"height": 3000, "weight": 1.8e-3 * 5460**2, "walls": {"quantity": 15}}
    keys |= {"storeys": storey, "plan": {"x": [0, 5460], "y": [0, 5460]}}
    return StoreyModel(stiffness_multiplier=multiplier, p_delta=False, **keys)


def _row_lines(units: int, share: float, depth: float) -> list[list[tuple[float, float]]]:
    """Two lines along the frontage, and equal lines across it, as (share, offset)."""
    across = [(1 / (units + 1), 3640 * (line - units / 2)) for line in range(units + 1)]
    return [[(1 - share, -depth / 2), (share, depth / 2)], across]


def _row_house(units: int, share: float) -> StoreyModel:
    walls = [
        {"along": axis, "at": at, "shear_coefficient": 0.3, "count": part}
        for axis, lines in zip("xy", _row_lines(units, share, 7280), strict=True)
        for part, at in lines
    ]
    storey = {"height": 3000, "weight": 2.5e-3 * 3640 * units * 7280, "walls": walls}
    keys: dict[str, Any] = {"storeys": storey, "analysis": {"type": "modes"}}
    return StoreyModel(r0=0.05, p_delta=False, **keys)


def cases() -> list[Case]:
    square = [(0.5, -2730.0), (0.5, 2730.0)]
    found = [
        _check(
            f"eccentric-alpha-{share}",
            "Re",
            "",
            printed,
            design.eccentricity_ratio([(1 - share, -2730), (share, 2730)], square),
        )
        for share, printed in {0.4: 0.1, 0.3: 0.3, 0.2: 0.5, 0.1: 0.7, 0.0: 1.0}.items()
    ]
    printed_ratios = {
        (1, 0.5): 0.18,
        (1, 2): 0.38,
        (1, 5): 0.43,
        (4, 0.5): 0.07,
        (4, 2): 0.23,
        (4, 5): 0.37,
    }
    for (units, beta), printed in printed_ratios.items():
        ratio = design.eccentricity_ratio(*_row_lines(units, 0.3, beta * 3640))
        found.append(_check(f"row-house-{units}-beta-{beta}", "Re", "", printed, ratio))
    for case, printed in ((1, 1.25), (2, 1.06)):
        found.append(
            _check(
                f"eccentric-case-{case}",
                "c_W",
                "",
                printed,
                design.required_wall_factor(0.3, both_directions=case == 2),
            )
        )
    return [*(replace(case, note=ROUNDED) for case in found), *house_checks.cases()]


def _path_cases(result: Result) -> list[Case]:
    travelled = np.cumsum(np.abs(np.diff(result.curve.displacement, prepend=0)))
    forces = (
        np.interp(25 * np.cumsum(np.abs(np.diff(PATH, prepend=0))), travelled, result.curve.force)
        / 1e6
    )
    return [
        replace(verification(PATHS, "q+s-path", f"step_{n}", "", *pair), note=WORKED_OUT)
        for n, pair in enumerate(zip(FORCES, forces, strict=True), start=1)
    ]


def _shape_cases(name: str, printed: tuple[float, float], result: Result) -> list[Case]:
    modes = details_of(result).modes
    ratios = [10 * twist / x for x, _, twist in (modes[0].floors[0], modes[2].floors[0])]
    return [
        replace(_check(name, f"mode{mode}_theta_over_x", "rad/cm", value, ratio), note=ROUNDED)
        for mode, value, ratio in zip((1, 3), printed, ratios, strict=True)
    ]


def _ductility_cases(name: str, reported: tuple[str, float], result: Result) -> list[Case]:
    response = details_of(result).response
    assert response
    case = _check(name, "peak_ductility", "", reported[1], 120 * response.peak_drift_rad)
    return [replace(case, note=f"reported as '{reported[0]}', for a range of houses and motions")]


def specimens(el_centro: Motion | None = None) -> list[Benchmark]:
    spring = {"type": "q+s", "stiffness": 40_000, "reference": 25}
    keys: dict[str, Any] = {"storeys": {"height": 3000, "weight": 1, "walls": {"law": spring}}}
    keys["analysis"] = {
        "type": "history",
        "displacements": [25 * each for each in PATH],
        "step": 6.25,
    }
    house = reference_house(5, analysis={"type": "modes"})
    found = [
        Benchmark("q+s-path", GROUP, StoreyModel(p_delta=False, **keys), _path_cases),
        Benchmark(
            "reference-house",
            GROUP,
            house,
            lambda result: [
                _check("reference-house", "T", "s", 0.364, details_of(result).modes[0].period_s)
            ],
        ),
    ]
    for (units, share), printed in _SHAPES.items():
        name = f"row-house-{units}-alpha-{share}"
        found.append(
            Benchmark(name, GROUP, _row_house(units, share), partial(_shape_cases, name, printed))
        )
    runs = [(1, 25), *((multiplier, pgv) for pgv in _DUCTILITY for multiplier in (4, 5, 6))]
    for multiplier, pgv in runs if el_centro else []:
        assert el_centro
        # The thesis has 5 % on the secant stiffness, and the initial one is 1.4 times that.
        analysis = {"type": "time-history", "x": el_centro.scaled(pgv=pgv / 100), "rest": 0}
        analysis |= {"damping": 0.05 / math.sqrt(1.4), "damping_on": "initial"}
        name, reported = (
            f"el-centro-lambda-{multiplier}-pgv-{pgv}",
            _DUCTILITY[pgv] if multiplier > 1 else ("about 2", 2.0),
        )
        found.append(
            Benchmark(
                name,
                GROUP,
                reference_house(multiplier, r0=0.3, analysis=analysis),
                partial(_ductility_cases, name, reported),
            )
        )
    return found
