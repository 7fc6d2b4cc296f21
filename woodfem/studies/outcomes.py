"""One run, boiled down to a row."""

import contextlib

from woodfem.analysis.result import Result
from woodfem.analysis.run import run_built
from woodfem.core.errors import AnalysisError, InputError
from woodfem.structures.base import Structure, build
from woodfem.studies.fingerprints import digest_of
from woodfem.studies.variants import Row
from woodfem.validation.rating import evaluate, is_ratable


def failure(error: Exception) -> Row:
    return {"status": "failed", "message": str(error) or type(error).__name__}


def _figures(result: Result) -> Row:
    if response := result.details.get("response"):
        residuals = [abs(row["residual_drift_rad"] or 0) for row in response["storeys"]]
        return {
            "peak_drift_rad": response["peak_drift_rad"],
            "residual_drift_rad": None if response["collapse"] else max(residuals),
            "peak_force_N": result.peak_force,
            "damage": response["damage"],
        }
    if modes := result.details.get("modes"):
        return {f"period_{n}_s": mode["period_s"] for n, mode in enumerate(modes, start=1)}
    summary = result.summary()
    row = {key: summary[key] for key in ("peak_force_N", "displacement_at_peak_mm", "energy_Nmm")}
    if is_ratable(result):
        with contextlib.suppress(InputError):  # It stopped before there was a curve.
            evaluation = evaluate(result, dead_band=0.0)
            rating = getattr(evaluation, next(iter(evaluation.reduction.sides)))
            row |= {"p_y_N": rating.p_y, "stiffness_N_per_mm": rating.stiffness}
            row |= {"ductility": rating.ductility, "multiplier": rating.multiplier}
    return row


def outcome(structure: Structure) -> tuple[str, Row]:
    """The fingerprint of what was run, and its row."""
    try:
        built = build(structure)
    except (InputError, AnalysisError) as error:
        return "", failure(error)
    result = run_built(structure, *built, curve_only=True)
    remarks = {"message": result.message, "warnings": " ".join(result.warnings)}
    return digest_of(built), {"status": result.status} | _figures(result) | remarks
