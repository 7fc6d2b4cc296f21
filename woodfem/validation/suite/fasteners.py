"""Fits the constants of the fastener law to tests of single joints, and never to walls.

`python -m woodfem.validation.suite.fasteners` prints them.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from woodfem.codes.eurocode.fasteners import governing
from woodfem.elements.fasteners import Fastener, Nail, Screw
from woodfem.elements.fasteners.curve import ULTIMATE, Constants, Points, backbone
from woodfem.validation.suite.cases import Case, table

GROUP, UNFITTED = "nailed joints", "CLT fasteners"
# Assumed: a bilinear plateau is 0.9 of the peak, its slope is the secant to 0.6 of the plateau, and
# the grey book's values are 0.95 of the mean.
_PLATEAU, _SECANT, _REDUCED = 0.9, 0.6, 0.95
# In turn, each group of constants is fitted to the quantities that it governs.
_STAGES = (
    (("strength",), ("peak",)),
    (("ultimate_slip",), ("ultimate slip",)),
    (("peak_slip",), ("peak slip",)),
    (("stiffness", "knee"), ("force",)),
)
_START = Constants(strength=1.0, stiffness=1.0, knee=0.4, ultimate_slip=6.0, peak_slip=0.6)


class Datum(NamedTuple):
    source: str
    id: str
    joint: tuple[float, float, float]
    """The yield model's force, the slip modulus and the diameter."""
    quantity: str
    slip: float
    value: float

    def computed(self, fitted: Constants) -> float:
        return _read(backbone(*self.joint, fitted), self.quantity, self.slip)


def _read(points: Points, quantity: str, slip: float = 0.0) -> float:
    slips, forces = np.array([(0.0, 0.0), *points]).T
    readings = {
        "peak": forces[3],
        "peak slip": slips[3],
        "force": np.interp(slip, slips, forces),
        "ultimate slip": np.interp(ULTIMATE * forces[3], forces[:2:-1], slips[:2:-1]),
    }
    return float(readings[quantity])


def data() -> Iterator[Datum]:
    for row in table("nailed_joints"):
        nail = Nail.model_validate({key: row[key] for key in row if key in Nail.model_fields})
        joint = governing(nail._modes()[0]).force, nail._slip_modulus(), nail.diameter
        quantity, slip, value = row["quantity"], float(row["slip_mm"] or 0), float(row["value"])
        readings = [(quantity, slip, value)]
        if quantity.endswith("plateau"):
            mean = value / (_REDUCED if quantity.startswith("reduced") else 1)
            readings = [("peak", 0, mean / _PLATEAU), ("force", _SECANT * slip, _SECANT * value)]
        yield from (Datum(row["source"], row["id"], joint, *each) for each in readings)


def _fit_stage(start: Constants, names: Sequence[str], chosen: Sequence[Datum]) -> Constants:
    from scipy.optimize import least_squares

    counts = Counter(each.source for each in chosen)

    def trial(values: Sequence[float]) -> Constants:
        return start._replace(**dict(zip(names, map(float, values), strict=True)))

    def misfit(values: Sequence[float]) -> list[float]:
        return [
            np.log(each.computed(trial(values)) / each.value) / counts[each.source] ** 0.5
            for each in chosen
        ]

    return trial(least_squares(misfit, [getattr(start, name) for name in names]).x)


def fit(given: Sequence[Datum]) -> Constants:
    """Least squares of the logarithm, with every source given the same weight."""
    fitted = _START
    for names, quantities in _STAGES:
        fitted = _fit_stage(fitted, names, [each for each in given if each.quantity in quantities])
    return fitted


def _case(name: str, quantity: str, measured: float, computed: float, **more: str) -> Case:
    unit = "mm" if quantity.endswith("slip") else "N/mm" if quantity == "stiffness" else "N"
    group, note = more.get("group", GROUP), more["source"]
    return Case(name, quantity, unit, measured, computed, "prediction", group, note=note)


def _left_out() -> Iterator[Case]:
    everything = list(data())
    for source in dict.fromkeys(each.source for each in everything):
        fitted = fit([each for each in everything if each.source != source])
        for each in (each for each in everything if each.source == source):
            quantity = each.quantity + f" at {each.slip:.2g} mm" * bool(each.slip)
            yield _case(each.id, quantity, each.value, each.computed(fitted), source=source)


def _in_clt() -> Iterator[Case]:
    """Joints that took no part in the fit. Each has its stiffness, peak and slips."""
    floor, wall = ({"timber": "C24", "plies": [each / 5] * 5} for each in (142, 100))
    lap = Screw(joint="half-lap", diameter=10, length=140, layup=floor, density=450)
    butt = lap.replace(joint="butt", diameter=11, length=200, count=2, layup=wall, density=459)
    # Assumed: the plate's thickness and the timber.
    nails = Nail(diameter=4, length=60, shank="ring", count=15, timber="SPF")
    tests: list[tuple[str, str, Fastener, tuple[float, ...]]] = [
        ("half-lap", "Gavric 2015", lap, (1270, 10_100, 29.83, 33.59)),
        ("butt-joint", "Loss 2018", butt, (2500, 24_500, 30, 30)),
        ("WHT440-nails", "Shahnewaz 2023", nails.replace(sheet="steel", thickness=3), _WHT440),
    ]
    for name, source, fastener, measured in tests:
        quantities = "stiffness", "peak", "peak slip", "ultimate slip"
        computed = [_read(fastener._points(), each) for each in quantities[1:]]
        for row in zip(
            quantities, measured, [fastener.capacity().stiffness, *computed], strict=True
        ):
            yield _case(name, *row, group=UNFITTED, source=source)


# Of the whole hold-down, whose steel stretches too.
_WHT440 = 5120, 55_250, 18.71, 25.18


@cache
def cases() -> tuple[Case, ...]:
    """Each figure beside what the law gives when it is fitted without that figure's source."""
    return (*_left_out(), *_in_clt())


if __name__ == "__main__":
    print(fit(list(data())))
