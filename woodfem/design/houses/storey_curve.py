"""A storey's shear against its drift, with twist and floor shear: HOWTEC (1999), chapter 3."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.design.components.spring import Spring


class UnheldError(Exception):
    """Nothing resists the sway, the twist or the shear in a floor. The message says which."""


@dataclass(frozen=True)
class ResistingLine:
    at: float
    springs: Sequence[Spring] = ()
    """Shear against drift."""
    weight: float = 0.0

    @property
    def stiffness(self) -> float:
        return sum((each.stiffness for each in self.springs if each), 0.0)

    @property
    def strength(self) -> float:
        return sum((each.strength for each in self.springs), 0.0)


@dataclass(frozen=True)
class StoreyCurve:
    lines: Sequence[ResistingLine]
    ratios: list[float]
    """How far each line moves, over how far the centre of mass does."""
    shed: list[float]
    """ΔQ: what each line passes into the floor once all have yielded."""
    twist: float
    """In rad. It is positive if the lines at higher coordinates move farther."""
    cross_wall_demand: float
    """The torque, over that at which the lines across the load have all yielded."""
    floor_demand: float
    """The largest shear in a strip of floor, over its strength."""

    def _springs(self) -> list[tuple[Spring, float]]:
        pairs = zip(self.lines, self.ratios, strict=True)
        return [(spring, ratio) for line, ratio in pairs for spring in line.springs if spring]

    @property
    def stiffness(self) -> float:
        return sum(spring.stiffness * ratio for spring, ratio in self._springs())

    def shear(self, drifts: Floats) -> Floats:
        return np.asarray(sum(spring.force(drifts * ratio) for spring, ratio in self._springs()))

    def corners(self, last: float) -> Floats:
        """The drifts between which it is straight, up to `last`."""
        found = [drift / ratio for spring, ratio in self._springs() for drift in spring.corners]
        return np.unique(np.clip([0.0, *found, last], 0, last))


def _twist(torque: float, across: Sequence[ResistingLine], height: float) -> tuple[float, float]:
    """θ = ΣΔQ·B / ΣK·(B − L)², which only the lines across the load resist, and its demand."""
    if len(acting := [line for line in across if line.strength]) < 2:
        raise UnheldError("twist")
    stiffnesses, places, strengths = np.array(
        [(line.stiffness / height, line.at, line.strength) for line in acting]
    ).T
    arms = places - np.average(places, weights=stiffnesses)
    twist = torque / float(stiffnesses @ arms**2)
    plastic = float((np.abs(np.subtract.outer(places, places)) @ strengths).min())
    return twist, abs(torque) / plastic


def storey_curve(
    lines: Sequence[ResistingLine],
    across: Sequence[ResistingLine],
    height: float,
    floor: Callable[[float, float], Spring],
) -> StoreyCurve:
    """`lines` run along the load, by rising coordinate. `floor` gives the strip between two.

    The storey's shape is found at the moment when its last line yields, and is kept throughout.
    """
    places, strengths, weights = np.array([(e.at, e.strength, e.weight) for e in lines]).T
    if not strengths.any():
        raise UnheldError("sway")
    shed = strengths.sum() / weights.sum() * weights - strengths
    shed[np.abs(shed) < 1e-9 * strengths.sum()] = 0.0
    torque = float(shed @ (places - places.mean()))
    twist = 0.0
    cross_demand = 0.0
    if abs(torque) > 1e-6 * strengths.sum() * np.ptp(places):
        twist, cross_demand = _twist(torque, across, height)
    sheared = [0.0]
    floor_demand = 0.0
    for (low, high), shear in zip(
        pairwise(places.tolist()), np.cumsum(shed).tolist(), strict=False
    ):
        strain = 0.0
        if abs(shear) > 1e-6 * strengths.sum():
            if not (strip := floor(low, high)):
                raise UnheldError("floor")
            strain = shear / strip.stiffness
            floor_demand = max(floor_demand, abs(shear) / strip.strength)
        sheared.append(sheared[-1] - strain * (high - low))
    offsets = twist * places + sheared
    sways = offsets + max(
        height * line.strength / line.stiffness - offset
        for line, offset in zip(lines, offsets.tolist(), strict=True)
        if line.strength
    )
    if (mean := float(np.average(sways, weights=weights))) <= 0:
        raise UnheldError("twist")
    ratios = (sways / mean).tolist()
    return StoreyCurve(lines, ratios, shed.tolist(), twist, cross_demand, floor_demand)
