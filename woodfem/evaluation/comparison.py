"""Drives a model with a record's own displacements, and measures how far apart they are."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from woodfem.analysis.details.checks import ComparisonSummary, Discrepancy
from woodfem.analysis.result import Result
from woodfem.core.arrays import Floats, trapezoid_work
from woodfem.core.errors import AnalysisError, InputError
from woodfem.curves.cycles import SIDES, Reduction, reduce_record
from woodfem.curves.record import Record, in_model_units
from woodfem.curves.reversals import with_ends, without_noise
from woodfem.loading.analyses import Analysis, History, Pushover, is_static
from woodfem.records.reading import Source, as_record
from woodfem.running import run
from woodfem.structures.base import Structure
from woodfem.structures.kinds import build

_DRIFTS = (300, 200, 150, 120, 60, 30)


@dataclass(frozen=True, repr=False)
class Comparison:
    """A model's answer to the displacements of a record, beside what was measured."""

    record: Record
    """The record in mm and N, cut short where the analysis stopped."""
    result: Result
    """The result of the model's run."""
    force: Floats
    """The model's force at each row of the record."""
    rms_error: float
    """The root mean square of the error in force, as a share of the record's peak force."""
    rows: list[dict[str, Any]]
    """Each has `quantity`, `side`, `unit`, `measured`, `computed`, and their relative `error`."""

    def summary(self) -> dict[str, Any]:
        """The errors, ready for JSON."""
        return ComparisonSummary(
            record=self.record.name,
            notes=self.record.notes,
            status=self.result.status,
            rms_error=self.rms_error,
            errors=[Discrepancy(**row) for row in self.rows],
        ).as_dict()

    def __repr__(self) -> str:
        return f"<Comparison of {self.result.name!r} with {self.record.name!r}>"


def _along_record(path: Floats, result: Result) -> Floats:
    """The computed force at each row that the analysis reached, matched by distance travelled."""
    displacement = result.curve.displacement
    force = result.curve.force
    travelled = np.cumsum(np.abs(np.diff(displacement, prepend=0)))
    wanted = np.cumsum(np.abs(np.diff(path, prepend=0)))
    return np.asarray(np.interp(wanted[wanted <= travelled[-1] * (1 + 1e-9)], travelled, force))


def _quantities(record: Record, reduced: Reduction, height: float) -> dict[tuple[str, ...], float]:
    found: dict[tuple[str, ...], float] = {}
    for side, envelope in reduced.sides.items():
        sign = SIDES[side]
        early = 0.4 * envelope.peak
        found["peak force", side, "N"] = sign * envelope.peak
        found["stiffness at 40 % of the peak", side, "N/mm"] = early / envelope.reaches(early)
        for denominator in _DRIFTS:
            if (force := envelope.at(height / denominator)) is not None:
                found[f"force at 1/{denominator} rad", side, "N"] = sign * force
    found["energy", "both", "N*mm"] = trapezoid_work(record.x, record.force)
    return found


def compare(
    structure: Structure,
    source: Source,
    *,
    dead_band: float | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Comparison:
    """Run a structure through the displacements of a record, in place of its own analysis.

    Args:
        structure: What `load` returns, or a description such as `SheathedWall(...)`.
        source: A Record, a Result, or a file that `read_record` reads without help.
        dead_band: The smallest swing that counts as a reversal, in the record's unit.
        progress: Called as `progress(done, total)` for each step.

    Returns:
        The measured and the computed curve in N and mm, with the error of each quantity.

    Raises:
        AnalysisError if the run stops before there is anything to compare.

    Example:
        >>> measured = woodfem.Record([0, 5, 20, 50], [0, 2, 4, 5], "mm", "kN")
        >>> comparison = woodfem.compare(woodfem.load("examples/house-wall.toml"), measured)
        >>> print(f"{comparison.force.max() / 1000:.1f} kN against a measured 5 kN")
        5.4 kN against a measured 5 kN
    """
    static = is_static(structure.analysis)
    structure = structure if static else structure.replace(analysis=Pushover())
    given = as_record(source)
    height = build(structure)[0].height
    record = in_model_units(replace(given, height=given.height or height))
    if record.force_unit != "N":
        raise InputError(
            "a structure is compared with a force, not a moment.", "--force", record.name
        )
    if (reach := np.abs(record.x).max()) > height / 2:
        problem = f"the record moves {reach:.4g} mm, over half the model's height. Check the unit."
        raise InputError(problem, "--x-unit", record.name)
    reduced = reduce_record(record, dead_band and dead_band * np.ptp(record.x) / np.ptp(given.x))
    path = without_noise(record.x, reduced.reversals)
    settings = {
        key: getattr(structure.analysis, key) for key in Analysis.model_fields if key != "type"
    }
    history = History(displacements=path[with_ends(reduced.reversals, len(path))], **settings)
    result = run(structure.replace(analysis=history), progress=progress)

    force = _along_record(path, result)
    if len(force) < 3 or not force.any():
        raise AnalysisError(f"There is nothing to compare. {result.message}")
    record = replace(record, x=record.x[: len(force)], force=record.force[: len(force)])
    measured, computed = (
        _quantities(each, reduce_record(each, reduced.dead_band), height)
        for each in (record, replace(record, force=force))
    )
    rows = []
    for key, value in measured.items():
        if value and key in computed:
            quantity, side, unit = key
            error = computed[key] / value - 1
            row = Discrepancy(
                quantity=quantity,
                side=side,
                unit=unit,
                measured=value,
                computed=computed[key],
                error=error,
            )
            rows.append(row.as_dict())
    rms = np.sqrt(np.mean((force - record.force) ** 2)) / np.abs(record.force).max()
    return Comparison(record, result, force, float(rms), rows)
