"""What the engine found between the rows at which a curve is reported."""

import numpy as np

from woodfem.analysis.result import Curve
from woodfem.core.arrays import Flags, Floats, peak, trapezoid_work

# Straight lines between the rows stand for the whole curve if they miss no more than these shares
# of its peak, of its work and, on average, of its force.
_PEAK = 0.01
_WORK = 0.01
_SHAPE = 0.005
# And of the sway at which it first carries this share of its peak, which sets its stiffness.
_EARLY_SWAY = 0.05
_EARLY = 0.4


def only(curve: Curve, rows: Flags) -> Curve:
    """Some rows of a curve."""
    return Curve(
        curve.displacement[rows],
        curve.force[rows],
        {name: values[rows] for name, values in curve.gauges.items()},
        {name: values[rows] for name, values in curve.series.items()},
    )


def _travel(curve: Curve) -> Floats:
    return np.cumsum(np.abs(np.diff(curve.displacement, prepend=0)))


def early_sway(curve: Curve, largest: float) -> float:
    """The sway at which a curve first carries 40 % of a force that it reaches."""
    force = np.abs(curve.force)
    first = max(int((force >= _EARLY * largest).argmax()), 1)
    pair = slice(first - 1, first + 1)
    return float(np.interp(_EARLY * largest, force[pair], np.abs(curve.displacement[pair])))


def missed(whole: Curve, reported: Curve) -> list[str]:
    """A note, if the reported rows are too few to stand for the whole curve."""
    if len(whole.force) == len(reported.force):
        return []
    largest = peak(whole.force)
    travel = _travel(whole)
    gap = np.abs(whole.force - np.interp(travel, _travel(reported), reported.force))
    work = trapezoid_work(whole.displacement, whole.force)
    lost_work = work - trapezoid_work(reported.displacement, reported.force)
    lost_peaks = whole.force.max() - reported.force.max(), reported.force.min() - whole.force.min()
    early = early_sway(whole, largest)
    # Elastic cycles do no work, so theirs is measured against the energy that they store.
    stored = largest * peak(whole.displacement) / 2
    if (
        max(lost_peaks) <= _PEAK * largest
        and abs(lost_work) <= _WORK * max(abs(work), stored)
        and abs(early_sway(reported, largest) - early) <= _EARLY_SWAY * early
        and np.trapezoid(gap, travel) <= _SHAPE * largest * travel[-1]
    ):
        return []
    return [
        f"The rows of the curve miss up to {gap.max() / largest:.0%} of the peak force between "
        "them. The peak, the work and any rating are not affected, since they are taken over all "
        f"{len(travel) - 1} steps of the engine, which are in every-step.csv. For frames there "
        "too, give a smaller `step`."
    ]
