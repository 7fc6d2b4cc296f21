"""One run, boiled down to a row."""

import contextlib

from woodfem.analysis.result import ModalResult, Result, details_of
from woodfem.analysis.run import run_model
from woodfem.core.errors import AnalysisError, InputError
from woodfem.evaluation.rating import evaluate, is_ratable
from woodfem.fitting.equivalent import built_to_run
from woodfem.structures.base import Structure, keys_as_run
from woodfem.studies.fingerprints import digest_of
from woodfem.studies.variants import Row


def failure(error: Exception) -> Row:
    return {"status": "failed", "message": str(error) or type(error).__name__}


def _figures(result: Result) -> Row:
    if response := details_of(result).response:
        residuals = [abs(storey.residual_drift_rad or 0) for storey in response.storeys]
        return {
            "peak_drift_rad": response.peak_drift_rad,
            "residual_drift_rad": None if response.collapse else max(residuals),
            "peak_force_N": result.peak_force,
            "damage": response.damage,
        }
    if isinstance(result, ModalResult):
        return {f"period_{n}_s": mode.period for n, mode in enumerate(result.modes, start=1)}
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
        built = built_to_run(structure)
    except (InputError, AnalysisError) as error:
        return "", failure(error)
    result = run_model(*built, keys_as_run(structure), curve_only=True)
    remarks = {"message": result.message, "warnings": " ".join(result.warnings)}
    return digest_of(built), {"status": result.status} | _figures(result) | remarks
