"""The least-squares search for a law. It runs in an engine."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from woodfem.core.arrays import Floats, trapezoid_work
from woodfem.curves.envelopes import Envelope
from woodfem.elements.laws.base import parse_law
from woodfem.engines.interface import Backend, Send
from woodfem.fitting import families
from woodfem.fitting.families import Family, Keys

_STARTS = 5
_ROUGH_STEPS = 10
_FINE_STEPS = 40
# Weights on the error in work done and in each peak, beside the RMS of the force.
_ENERGY_WEIGHT = 0.5
_PEAK_WEIGHT = 0.15
_STIFFNESS_WEIGHT = 0.2
_BACKBONE_WEIGHT = 0.5
_ENVELOPE_WEIGHT = 0.2


@dataclass(frozen=True)
class Target:
    law: str
    x: Floats
    force: Floats
    """Thinned, for the search."""
    envelope: Envelope
    negative: Envelope | None
    """Given only where the law is to differ between its two directions."""
    path: Floats
    """The whole history, along which the answer is reported."""
    pushovers: Sequence[Envelope] = ()
    """To the right and to the left, where the backbone is known apart from the cycles."""


def _family(target: Target) -> Family:
    if target.law == "pinching4":
        return families.pinching4(target.envelope, target.negative)
    return {"saws": families.saws, "multilinear": families.multilinear}[target.law](target.envelope)


def _rounded(value: Any) -> Any:
    if isinstance(value, list):
        return [_rounded(each) for each in value]
    return float(f"{value:.6g}") if isinstance(value, float) else value


def _against_pushover(respond: Callable[..., Floats], pushover: Envelope) -> list[Floats]:
    """The early stiffness sets the period, and the falling branch decides a collapse. Wide loops
    would outweigh both, so small forces count in proportion here."""
    early = pushover.reaches(0.4 * pushover.peak)
    x = np.r_[early, np.linspace(2 * early, pushover.x[-1], 60)]
    wanted = np.interp(x, pushover.x, pushover.force)
    error = (respond(x) - wanted) / np.maximum(wanted, pushover.peak / 4)
    return [_STIFFNESS_WEIGHT * error[:1], _BACKBONE_WEIGHT * error[1:] / len(x) ** 0.5]


def _errors(target: Target, respond: Callable[[Keys, Floats], Floats]) -> Callable[[Keys], Floats]:
    peak = np.abs(target.force).max()
    work = max(abs(trapezoid_work(target.x, target.force)), 0.05 * peak * np.abs(target.x).max())
    outward = np.linspace(0, target.envelope.x[-1], 100)
    backbone = np.interp(outward, target.envelope.x, target.envelope.force)

    def errors(keys: Keys) -> Floats:
        force = respond(keys, target.x)
        error = force - target.force
        peaks = np.array([force.max() - target.force.max(), force.min() - target.force.min()])
        terms = [error / peak / len(error) ** 0.5, _PEAK_WEIGHT * peaks / peak]
        for sign, pushover in zip((1, -1), target.pushovers, strict=False):
            terms += _against_pushover(lambda x, s=sign: s * respond(keys, s * x), pushover)
        if target.law == "multilinear":
            # Its points are read as the envelope, so they must stay on it. That term
            # is large, so the work needs more weight to hold its own.
            terms.append(np.array([trapezoid_work(target.x, error) / work]))
            terms.append(_ENVELOPE_WEIGHT * (respond(keys, outward) - backbone) / peak)
        return np.hstack([*terms, _ENERGY_WEIGHT * trapezoid_work(target.x, error) / work])

    return errors


def search(backend: Backend, send: Send, target: Target) -> None:
    from scipy.optimize import least_squares

    def respond(keys: Keys, path: Floats) -> Floats:
        return backend.spring_response(parse_law(keys).behaviour().material, path)

    family = _family(target)
    errors = _errors(target, respond)
    guess, low, high = np.array(family.variables).T
    by_logarithm = low > 0
    for values in (guess, low, high):
        values[by_logarithm] = np.log(values[by_logarithm])

    # The search runs from 1 to 2 in every variable, so that its relative steps are even.
    def keys_at(place: Floats) -> Keys:
        values = low + (place - 1) * (high - low)
        values[by_logarithm] = np.exp(values[by_logarithm])
        return family.keys(values)

    def descend(start: Floats, steps: int, probe: float) -> Any:
        start = start.clip(1.001, 1.999)
        options = {"bounds": (1, 2), "diff_step": probe, "max_nfev": steps, "ftol": 1e-5}
        return least_squares(lambda place: errors(keys_at(place)), start, **options)

    first = 1 + (guess - low) / (high - low)
    scatter = np.random.default_rng(0).normal(0, 0.08, (_STARTS - 1, len(first)))
    rough = [descend(start, _ROUGH_STEPS, 5e-3) for start in (first, *(first + scatter))]
    rough.sort(key=lambda each: each.cost)
    best = min(
        (descend(each.x, _FINE_STEPS, 1e-3) for each in rough[:2]), key=lambda each: each.cost
    )
    keys = {key: _rounded(value) for key, value in keys_at(best.x).items()}
    send((keys, respond(keys, target.path)))
