"""Fits a spring law to a record, or turns a computed wall into one spring."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from woodfem.core.arrays import Floats, Indices, trapezoid_work
from woodfem.core.errors import InputError, suggest
from woodfem.core.toml import as_toml
from woodfem.curves.cycles import reduce_record
from woodfem.curves.envelopes import Envelope
from woodfem.curves.record import Record, in_model_units
from woodfem.curves.reversals import without_noise
from woodfem.elements.laws.base import Law, parse_law
from woodfem.engines.interface import last_answer
from woodfem.engines.registry import NATIVE
from woodfem.fitting.search import Target, search
from woodfem.records.reading import Source, as_record

LAWS = ("pinching4", "saws", "multilinear")
_MOST_POINTS = 1200


@dataclass(frozen=True, repr=False)
class Fit:
    """A law that was fitted to a record, and how close it comes."""

    law: Law
    """The fitted law, which serves wherever a law is expected."""
    record: Record
    """The record, in the law's units."""
    force: Floats
    """The law's force at each row of the record."""
    rms_error: float
    """The root mean square of the error in force, as a share of the record's peak force."""
    energy_error: float
    """The error in the total work done, as a share of the record's."""
    notes: list[str]
    """Reasons to doubt the law."""

    def toml(self, name: str = "fitted") -> str:
        """Give the law as a block to paste into a model file, under this `name`."""
        keys = self.law.model_dump(mode="json", exclude_unset=True)
        keys["source"] = keys.pop("source")
        return as_toml({"laws": {name: keys}}).strip()

    def __repr__(self) -> str:
        return f"<Fit of {self.law.type} to {self.record.name!r}: RMS {self.rms_error:.1%}>"


def _thinned(path: Floats, reversals: Indices) -> Indices:
    """The rows to search on: spread evenly along the path, with every reversal."""
    if len(path) <= _MOST_POINTS:
        return np.arange(len(path))
    # Each leg counts by the root of its length, so that small cycles keep a say.
    steps = np.abs(np.diff(path, prepend=path[0]))
    leg = np.searchsorted(reversals, np.arange(len(path)))
    travel = np.cumsum(steps / np.sqrt(np.bincount(leg, steps)[leg].clip(min=1e-300)))
    spread = np.searchsorted(travel, np.linspace(0, travel[-1], _MOST_POINTS))
    return np.union1d(spread.clip(max=len(path) - 1), reversals)


def _mean_envelope(sides: list[Envelope]) -> Envelope:
    """The longer side, averaged with the other as far as that goes."""
    longer = max(sides, key=lambda e: e.x[-1])
    shorter = min(sides, key=lambda e: e.x[-1])
    other = np.where(
        longer.x <= shorter.x[-1], np.interp(longer.x, shorter.x, shorter.force), longer.force
    )
    return Envelope(longer.x, (longer.force + other) / 2)


def _differ(sides: list[Envelope]) -> bool:
    common = min(side.x[-1] for side in sides)
    peaks = [side.up_to(common).peak for side in sides]
    return min(peaks) < 0.95 * max(peaks)


def fit(
    source: Source,
    law: str = "pinching4",
    *,
    count: int = 1,
    symmetric: bool = False,
    dead_band: float | None = None,
) -> Fit:
    """Fit a spring law to a record, a result or a file.

    Args:
        source: A Record, a Result, or a file that `read_record` reads without help.
        law: "pinching4", "saws" or "multilinear".
        count: The number of fasteners that shared the force. The law is that of one.
        symmetric: With True the law is alike both ways, as a nail must be. Otherwise Pinching4 gets
            a backbone for each direction where they differ by over 5 %.
        dead_band: The smallest swing that counts as a reversal, in the record's unit.

    Returns:
        The law and its errors. It is in N and mm, or in N·mm and rad if the record is of a moment.

    Example:
        >>> wall = woodfem.load("examples/house-wall.toml")
        >>> result = woodfem.run(wall.replace(analysis=woodfem.Cyclic(amplitudes=[10, 40], step=4)))
        >>> fitted = woodfem.fit(result, "pinching4")
        >>> fitted.law.type, fitted.rms_error < 0.1
        ('pinching4', True)
    """
    return fit_law(source, law, count, symmetric, dead_band)


def fit_law(
    source: Source,
    law: str,
    count: int = 1,
    symmetric: bool = False,
    dead_band: float | None = None,
    pushovers: Sequence[Envelope] = (),
) -> Fit:
    """As `fit`. With `pushovers` to the right and the left, its backbone follows those."""
    if law not in LAWS:
        raise InputError(f"'{law}' is not known. {suggest(law, LAWS)}", "--law")
    if count < 1:
        raise InputError("must be 1 or more.", "--count")
    given = as_record(source)
    record = in_model_units(given)
    record = replace(record, force=record.force / count)
    reduced = reduce_record(record, dead_band and dead_band * np.ptp(record.x) / np.ptp(given.x))
    path = without_noise(record.x, reduced.reversals)
    sides = list(reduced.sides.values())
    rows = _thinned(path, reduced.reversals)
    apart = law == "pinching4" and not symmetric and _differ(sides)
    envelope, negative = sides if apart else (_mean_envelope(sides), None)
    assert envelope is not None
    target = Target(law, path[rows], record.force[rows], envelope, negative, path, pushovers)
    answer: tuple[dict[str, Any], Floats] = last_answer(
        NATIVE, "The fit failed", search, target, timeout=300
    )
    keys, force = answer

    rms = float(np.sqrt(np.mean((force - record.force) ** 2)) / np.abs(record.force).max())
    work = trapezoid_work(path, record.force)
    energy = trapezoid_work(path, force) / work - 1 if work else 0.0
    origin = "the simulated" if record.simulated else "the record"
    name = record.name if record.simulated else record.name.replace("\\", "/").rpartition("/")[2]
    keys["source"] = (
        f"Fitted to {origin} {name}: RMS error {rms:.1%} of the peak, energy {energy:+.1%}."
    )
    keys["valid_to"] = float(f"{np.abs(path).max():.6g}")
    keys |= {"motion": "rotation"} if record.x_unit == "rad" else {}
    notes = [
        f"The record ends at {np.abs(path).max():.4g} {record.x_unit}; beyond, the law is a guess."
    ]
    if len(reduced.cycles) < 2:
        notes.append("The record has fewer than two cycles, so the cyclic parameters are guesses.")
    if rms > 0.1:
        notes.append("The fit is poor. Look at the overlay, or try another law.")
    if abs(energy) > 0.1 and len(reduced.cycles) > 1:
        notes.append(f"The law's energy is off by {energy:+.0%}, and so is its damping.")
    return Fit(parse_law(keys), record, force, rms, energy, notes)
