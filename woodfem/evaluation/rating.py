"""Rates records by a standard."""

from dataclasses import replace

from woodfem.analysis.result import Result, StaticResult
from woodfem.codes.rating import Evaluation, Specimen
from woodfem.codes.registry import RATINGS
from woodfem.core.errors import InputError, located, suggest
from woodfem.core.units import convert
from woodfem.curves.cycles import reduce_record
from woodfem.curves.record import is_true_shear
from woodfem.records.reading import Source, as_record


def evaluate(
    source: Source,
    method: str = "japan",
    *,
    joint: bool = False,
    drift: float | str | None = None,
    reduction: float = 1.0,
    dead_band: float | None = None,
) -> Evaluation:
    """Rate a record, a result or a file by "japan", "astm" (E2126) or "en12512".

    Args:
        source: A Record, a Result, or a file that `read_record` reads without help.
        method: The standard to rate it by: "japan", "astm" or "en12512".
        joint: Apply the rules for joints, which end the envelope at 30 mm.
        drift: The drift of the fourth Japanese index, in rad. By default it is 1/120. A computed
            wall with tie-rods is rated on its true shear drift, and then the default is 1/150.
        reduction: The factor on the multiplier for durability and workmanship.
        dead_band: The smallest swing that counts as a reversal, in the record's unit.

    Returns:
        A rating of each side in the record's units, and for "astm" one of their `average`.

    Source:
        The Japanese method for walls and joints, ASTM E2126 and EN 12512. The constructions follow
        common practice; the texts of the standards were not consulted.

    Example:
        >>> x, force = [0, 5, 20, 50, 120, 180], [0, 4, 10, 14, 16, 12]
        >>> record = woodfem.Record(x, force, "mm", "kN", height=2730, length=1820)
        >>> rating = woodfem.evaluate(record, "japan").positive
        >>> print(f"Py = {rating.p_y:.2f} kN, multiplier {rating.multiplier:.2f}")
        Py = 9.53 kN, multiplier 2.66
    """
    if method not in RATINGS:
        raise InputError(f"'{method}' is not known. {suggest(method, RATINGS)}", "--method")
    record = as_record(source) if joint else RATINGS[method].wall_record(as_record(source))
    with located("--drift"):
        angle = None if drift is None else convert(drift, "rad")
        if angle is not None and not 0 < angle <= 1 / 15:
            raise InputError("must be above zero and at most 1/15. Write it like 1/150.")
    if not 0 < reduction <= 1:
        raise InputError("must be above 0 and at most 1.", "--reduction")
    # The true shear is not what the analysis controls, so it can waver where the sway does not.
    reduced = reduce_record(record, (dead_band or None) if is_true_shear(record) else dead_band)
    ratings = RATINGS[method].rate(Specimen(record, reduced, joint, angle, reduction))
    for side, rating in ratings.items():
        # A report sets the notes of several ratings side by side.
        notes = [f"{RATINGS[method].title}, {side}: {note}" for note in rating.notes]
        ratings[side] = replace(rating, notes=notes)
    return Evaluation(method, record, reduced, **ratings)


def is_ratable(result: Result) -> bool:
    """The test standards rate single walls under a static load."""
    return isinstance(result, StaticResult) and result.wall_length is not None
