"""Fits the constants of the fastener law to tests of single joints, and never to walls.

`python -m woodfem.validation.suite.fasteners` prints them.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from statistics import geometric_mean
from typing import NamedTuple

import numpy as np

from woodfem.codes.eurocode.fasteners import governing
from woodfem.elements.fasteners import Fastener, Nail, Screw
from woodfem.elements.fasteners.curve import FITTED, ULTIMATE, Constants, Points, backbone
from woodfem.validation.suite.cases import Case, table

GROUP, IN_CLT = "nailed joints", "CLT fasteners"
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
        "stiffness": forces[1] / slips[1],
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


def _case(
    name: str, quantity: str, measured: float, computed: float, source: str, group: str = GROUP
) -> Case:
    unit = "mm" if quantity.endswith("slip") else "N/mm" if quantity == "stiffness" else "N"
    return Case(name, quantity, unit, measured, computed, "prediction", group, note=source)


def _left_out() -> Iterator[Case]:
    everything = list(data())
    for source in dict.fromkeys(each.source for each in everything):
        fitted = fit([each for each in everything if each.source != source])
        for each in (each for each in everything if each.source == source):
            quantity = each.quantity + f" at {each.slip:.2g} mm" * bool(each.slip)
            yield _case(each.id, quantity, each.value, each.computed(fitted), source)


class _CltJoint(NamedTuple):
    id: str
    source: str
    fastener: Fastener
    measured: tuple[float, float, float, float]
    """The stiffness, the peak, its slip, and the ultimate slip."""


def _clt_joints() -> list[_CltJoint]:
    floor, wall = ({"timber": "C24", "plies": [each / 5] * 5} for each in (142, 100))
    lap = Screw(joint="half-lap", diameter=10, length=140, layup=floor, density=450)
    butt = lap.replace(joint="butt", diameter=11, length=200, count=2, layup=wall, density=459)
    # Assumed: the plate's thickness and the timber.
    nails = Nail(diameter=4, length=60, shank="ring", count=15, timber="SPF")
    nails = nails.replace(sheet="steel", thickness=3)
    return [
        _CltJoint("half-lap", "Gavric 2015", lap, (1270, 10_100, 29.83, 33.59)),
        _CltJoint("butt-joint", "Loss 2018", butt, (2500, 24_500, 30, 30)),
        _CltJoint("WHT440-nails", "Shahnewaz 2023", nails, (5120, 55_250, 18.71, 25.18)),
    ]


def with_screws(fitted: Constants, without: str = "") -> Constants:
    """With the stiffness of screws fitted to the screwed joints, but for those of one source."""
    as_nails = fitted._replace(screw_stiffness=1.0)
    ratios = [
        joint.measured[0] / _read(joint.fastener._points(as_nails), "stiffness")
        for joint in _clt_joints()
        if isinstance(joint.fastener, Screw) and joint.source != without
    ]
    return fitted._replace(screw_stiffness=geometric_mean(ratios))


def _in_clt() -> Iterator[Case]:
    for name, source, fastener, measured in _clt_joints():
        points = fastener._points(with_screws(FITTED, without=source))
        quantities = "stiffness", "peak", "peak slip", "ultimate slip"
        for quantity, value in zip(quantities, measured, strict=True):
            yield _case(name, quantity, value, _read(points, quantity), source, IN_CLT)


@cache
def cases() -> tuple[Case, ...]:
    """Each figure beside what the law gives when it is fitted without that figure's source."""
    return (*_left_out(), *_in_clt())


if __name__ == "__main__":
    print(with_screws(fit(list(data()))))
