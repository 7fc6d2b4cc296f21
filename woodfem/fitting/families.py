"""Laws as functions of bounded numbers, so that a search can never leave their safe region."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.curves.envelopes import Envelope

Keys = dict[str, Any]
# Each variable: its first guess and its two bounds. Positive ones are searched by their logarithm.
Variables = list[tuple[float, float, float]]


@dataclass(frozen=True)
class Family:
    variables: Variables
    keys: Callable[[Floats], Keys]


def _landmarks(envelope: Envelope) -> tuple[float, float, float, float]:
    """The peak force, where it is nearly reached, the early stiffness, and the far end."""
    peak = envelope.peak
    stiffness = 0.3 * peak / envelope.reaches(0.3 * peak)
    return peak, envelope.reaches(0.99 * peak), stiffness, float(envelope.x[-1])


def saws(envelope: Envelope) -> Family:
    peak, at_peak, stiffness, end = _landmarks(envelope)
    variables = [
        (1.2 * stiffness, stiffness / 5, stiffness * 10),
        (0.8 * peak, peak / 10, peak * 3),
        (at_peak, at_peak / 10, end * 2),
        (0.03, 1e-4, 0.6),
        (0.4, 1e-3, 0.98),  # The falling slope, over the steepest that does not break.
        (1.3, 0.3, 8.0),
        (0.1, 0.005, 0.8),  # fi, over the peak.
        (0.2, 1e-3, 0.98),  # r4, over the largest that is safe.
        (0.7, 0.05, 2.0),
        (1.1, 1.0, 2.0),
    ]

    def keys(values: Floats) -> Keys:
        k0, f0, du, r1, fall, r3, pinch, slope, alpha, beta = values.tolist()
        top = (f0 + r1 * k0 * du) * -math.expm1(-k0 * du / f0)
        reach = 1.02 * max(end, 1.5 * du)
        falling = fall * top / (reach - du)
        fi = pinch * top
        pinched = slope * min((top - fi) / du, (top + fi + falling * du) / reach - falling)
        ratios = {
            "r1": r1,
            "r2": -falling / k0,
            "r3": max(r3, 1.05 * top / (k0 * du)),
            "r4": pinched / k0,
        }
        return {
            "type": "saws",
            "k0": k0,
            "f0": f0,
            "fi": fi,
            "du": du,
            **ratios,
            "alpha": alpha,
            "beta": beta,
        }

    return Family(variables, keys)


def _four_points(envelope: Envelope) -> Variables:
    peak, at_peak, _, end = _landmarks(envelope)
    xs = [
        envelope.reaches(0.4 * peak),
        envelope.reaches(0.8 * peak),
        at_peak,
        max(end, 1.3 * at_peak),
    ]
    forces = [0.4 * peak, 0.8 * peak, peak, max(float(envelope.force[-1]), 0.1 * peak)]
    gaps = np.diff(xs, prepend=0).clip(min=end / 500).tolist()
    return [(gap, end / 2000, 2 * end) for gap in gaps] + [
        (f, peak / 100, 1.5 * peak) for f in forces
    ]


def _points(values: Floats) -> list[list[float]]:
    xs = np.cumsum(values[:4])
    forces = values[4:8].copy()
    # Nothing may lie above the elastic line, even after rounding.
    forces[1:] = np.minimum(forces[1:], 0.99 * forces[0] / xs[0] * xs[1:])
    xs[1:] = np.maximum.accumulate(xs * 1.002 ** np.arange(4))[1:]
    points: list[list[float]] = np.column_stack([xs, forces]).tolist()
    return points


_PINCHING: Variables = [(0.5, 0.02, 0.95), (0.25, 0.01, 0.95)]


def pinching4(envelope: Envelope, negative: Envelope | None) -> Family:
    variables = [*_PINCHING, (0.0, -0.8, 0.9), (0.1, 0.0, 1.0), (0.02, 0.0, 0.5)]
    variables += _four_points(envelope) + (_four_points(negative) if negative else [])

    def keys(values: Floats) -> Keys:
        deformation, force, unload, damage, energy_damage = values[:5].tolist()
        other_side = {"negative_points": _points(values[13:])} if negative else {}
        unload *= force if unload > 0 else 1
        if force > deformation:  # Unloading past the reloading point would open elastic cycles.
            sides = (_points(values[5:]), *other_side.values())
            unload = min(unload, *(0.99 * deformation * side[0][1] / side[2][1] for side in sides))
        return {
            "type": "pinching4",
            "points": _points(values[5:]),
            **other_side,
            "reload_deformation": deformation,
            "reload_force": force,
            "unload_force": unload,
            "damage": damage,
            "energy_damage": energy_damage,
        }

    return Family(variables, keys)


def multilinear(envelope: Envelope) -> Family:
    """Four slopes that fall up to the peak, and two drops after it if the record has any."""
    peak, at_peak, _, end = _landmarks(envelope)
    xs = [0.0, *(envelope.reaches(share * peak) for share in (0.4, 0.7, 0.9)), at_peak]
    gaps = np.diff(xs).clip(min=end / 500)
    slopes = np.array([0.4, 0.3, 0.2, 0.1]) * peak / gaps
    variables = [*_PINCHING, (0.05, 0.0, 1.0), (slopes[0], slopes[0] / 10, slopes[0] * 10)]
    variables += [(ratio, 1e-3, 0.95) for ratio in (slopes[1:] / slopes[:-1]).clip(0.01, 0.9)]
    variables += [(gap, end / 500, end) for gap in gaps]
    if end > 1.1 * at_peak:
        kept = math.sqrt(np.clip(envelope.force[-1] / peak, 0.05, 0.98))
        variables += [((end - at_peak) / 2, end / 500, end)] * 2 + [(kept, 0.01, 1.0)] * 2

    def keys(values: Floats) -> Keys:
        rising = np.cumsum(np.cumprod(values[3:7]) * values[7:11])
        forces = np.r_[rising, rising[-1] * np.cumprod(values[13:])]
        places = np.cumsum(values[7:13])
        within = places[places < 0.999 * end].tolist() + [end] * int(places[-1] >= 0.999 * end)
        return {
            "type": "multilinear",
            "points": [[x, float(np.interp(x, [0, *places], [0, *forces]))] for x in within],
            "reload_deformation": float(values[0]),
            "reload_force": float(values[1]),
            "damage": float(values[2]),
        }

    return Family(variables, keys)
