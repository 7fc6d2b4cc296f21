"""One model on both engines, side by side."""

from dataclasses import replace

import numpy as np

from woodfem.analysis.details.checks import EngineDifference
from woodfem.analysis.result import ModalResult, Result, TransientResult, details_of, with_details
from woodfem.analysis.run import run_model
from woodfem.loading.plan import Plan
from woodfem.model.model import Model

# The engines are expected to agree to these shares.
_ALLOWED = {"peak_force_N": 0.01, "work_Nmm": 0.03, "peak_drift_mm": 0.03, "first_period_s": 0.01}
_ALLOWED_FOR_THE_NAIL = 0.05


def measures(result: Result) -> dict[str, float]:
    values: dict[str, float] = {}
    if isinstance(result, ModalResult | TransientResult) and result.modes:
        values["first_period_s"] = result.modes[0].period
    if not isinstance(result, ModalResult):
        values |= {"peak_force_N": result.peak_force, "work_Nmm": result.energy}
    if isinstance(result, TransientResult):
        drifts = [each for name, each in result.curve.series.items() if "_drift_" in name]
        values["peak_drift_mm"] = float(np.abs(drifts).max(initial=0))
    return values


def scale_of(name: str, value: float, result: Result) -> float:
    """What a difference in one of the `measures` is a share of."""
    # The work of elastic cycles is nil, so it is measured against the energy that they store.
    stored = 0.01 * result.peak_force * np.abs(result.curve.displacement).max()
    return max(abs(value), float(stored) * (name == "work_Nmm"), 1e-300)


def words_for(name: str) -> str:
    """One of the `measures`, without its unit."""
    return name.rpartition("_")[0].replace("_", " ")


def cross_checked(result: Result, model: Model, plan: Plan) -> Result:
    """The result of one engine, with how far the other differs.

    OpenSees has no isotropic nail, so the engines are compared on radial nails, and the result is
    set beside them.
    """
    details = details_of(result)
    if details.stop_cause == "interrupt":
        return result
    is_isotropic = details.nail_springs == "isotropic"
    if details.nail_springs in ("isotropic", "radial"):
        model = replace(model, nail_springs="radial")
    runs: dict[str, Result] = {}
    for engine in ("native", "opensees"):
        is_done = engine == details.engine and not is_isotropic
        runs[engine] = (
            result if is_done else run_model(model, plan, {}, curve_only=True, engine=engine)
        )
    warnings = [
        f"The cross-check is of an unfinished run on the {engine} engine. {run.message}"
        for engine, run in runs.items()
        if run.message
    ]
    native = measures(runs["native"])
    opensees = measures(runs["opensees"])
    rows = []
    for name, own in measures(result).items():
        if name not in native or name not in opensees:
            continue
        scale = scale_of(name, opensees[name], result)
        difference = (native[name] - opensees[name]) / scale
        rows.append(
            EngineDifference(
                quantity=name,
                result=own,
                native=native[name],
                opensees=opensees[name],
                difference=difference,
            )
        )
        quantity = words_for(name)
        by_nail = (native[name] - own) / scale
        if is_isotropic and abs(by_nail) > _ALLOWED_FOR_THE_NAIL:
            warnings.append(
                f"Radial nails differ from isotropic ones by {by_nail:+.0%} in {quantity}, so "
                "OpenSees checks this result only loosely. The result itself is not affected."
            )
        if abs(difference) > _ALLOWED[name]:
            warnings.append(
                f"The engines differ by {difference:+.1%} in {quantity}, so trust it no closer "
                "than that. Use --converge to see whether the step is the cause."
            )
    result = with_details(result, cross_check=rows)
    return replace(result, warnings=[*result.warnings, *warnings])
