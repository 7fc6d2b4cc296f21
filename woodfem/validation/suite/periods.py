"""The natural frequencies of the CLT study's storey models and gable."""

from functools import partial
from typing import Any

from woodfem.analysis.result import Result, details_of
from woodfem.core.units import GRAVITY
from woodfem.structures.kinds import KINDS
from woodfem.structures.reading import describe
from woodfem.validation.suite.cases import Benchmark, Case, table

FREQUENCIES, GABLES = "CLT storey frequencies", "CLT gable periods"
_MODES = {"format": 1, "p_delta": False, "analysis": {"type": "modes", "count": 3}}


def _storeys(model: str, direction: str) -> list[dict[str, str]]:
    return [
        row
        for row in table("lumped_storeys")
        if (row["model"], row["direction"]) == (model, direction)
    ][::-1]


def _lumped(model: str, direction: str) -> dict[str, Any]:
    def storey(row: dict[str, str]) -> dict[str, Any]:
        columns = {
            "k1": "K1_kN_per_mm",
            "k2": "K2_kN_per_mm",
            "k3": "K3_kN_per_mm",
            "qc": "Qc_kN",
            "qy": "Qy_kN",
        }
        law = {"type": "trilinear-slip"} | {
            key: 1000 * float(row[column]) for key, column in columns.items()
        }
        # The study turns weight into mass with g = 9.8 m/s².
        weight = float(row["W_for_periods_kN"]) / 9.8 * GRAVITY
        return {"height": float(row["height_mm"]), "weight": weight, "walls": {"law": law}}

    return {"kind": "storey-model", "storeys": [storey(row) for row in _storeys(model, direction)]}


def _gable(model: str) -> dict[str, Any]:
    """Half the mass, and springs at the base only: a layout that was picked to fit."""
    ground, upper = (row for row in table("gable_equivalent_section") if row["model"] == model)
    springs = next(row for row in table("gable_springs") if row["model"] == model)
    storeys = [
        {"height": float(row["height_mm"]), "weight": 500 * float(row["W_for_periods_kN"])}
        | {
            "area": float(section["A_eq_printed_mm2"]),
            "inertia": float(section["I_eq_printed_mm4"]),
        }
        for row, section in zip(_storeys(model, "Y"), (ground, upper, upper, upper), strict=True)
    ]
    rocking = {
        "type": "elastic",
        "stiffness": 1000 * float(springs["bolt_K1_printed_kN_per_mm"]) * 13_000**2 / 2,
    }
    sliding = {"type": "elastic", "stiffness": 1000 * float(springs["shear_K_printed_kN_per_mm"])}
    return {
        "kind": "stick",
        "E": 3600,
        "G": 500,
        "storeys": storeys,
        "rocking": rocking,
        "sliding": sliding,
    }


def _cases(name: str, group: str, printed: list[float], result: Result) -> list[Case]:
    modes = details_of(result).modes
    if group == FREQUENCIES:
        quantity = "frequency"
        unit = "Hz"
        role = "verification"
        computed = [mode.frequency_Hz for mode in modes]
    else:
        quantity = "period"
        unit = "s"
        role = "calibration"
        computed = [mode.period_s for mode in modes]
    return [
        Case(name, f"{quantity}_{number}", unit, *values, role, group)
        for number, values in enumerate(zip(printed, computed, strict=True), start=1)
    ]


def specimens() -> list[Benchmark]:
    found = []

    def add(name: str, group: str, keys: dict[str, Any], printed: list[float]) -> None:
        structure = describe(_MODES | keys | {"name": name}, KINDS)
        found.append(Benchmark(name, group, structure, partial(_cases, name, group, printed)))

    for model in "123":
        for direction in "XY":
            rows = [
                row
                for row in table("lumped_periods")
                if (row["model"], row["direction"]) == (model, direction)
            ]
            add(
                f"lumped-{model}-{direction}",
                FREQUENCIES,
                _lumped(model, direction),
                [float(row["f_printed_Hz"]) for row in rows],
            )
    for model in "123":
        printed = [
            float(row["T_frame_printed_s"])
            for row in table("gable_periods")
            if row["model"] == model
        ]
        add(f"gable-periods-{model}", GABLES, _gable(model), printed)
    return found
