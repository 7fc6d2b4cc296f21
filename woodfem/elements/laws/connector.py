"""Hardware that yields, peaks, loses its strength and breaks."""

import math
from collections.abc import Sequence
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from woodfem.core.arrays import Floats
from woodfem.core.description import Description
from woodfem.core.errors import InputError
from woodfem.core.units import Force, ForcePerLength, Size
from woodfem.elements.laws.base import Law, breaking
from woodfem.elements.laws.pinching4 import Pinching4
from woodfem.model.behaviour import Behaviour, Material

_Positive = Annotated[Force, Field(gt=0)]


def _gaps(slips: Floats, slopes: Floats, slack: float) -> Material:
    """One-sided springs that add up to three straight lines."""
    _, yields, peak, end = slips.tolist()
    first, second, falling = slopes.tolist()
    if second - falling < first:
        # One hardens for ever. From the peak on, another takes more than that away.
        rising = ("ElasticPPGap", first, first * yields, slack, second / first, "damage")
        loss = ("ElasticPPGap", first, 1e-9, slack + peak, (second - falling) / first, "damage")
        return ("Parallel", rising, loss, "-factors", 1.0, -1.0)
    # That cannot give so steep a fall. Here each rises to one corner and then softens to nothing,
    # so less of the stretch is kept on unloading.
    layers = []
    for corner, kink in ((yields, first - second), (peak, second - falling)):
        stiffness = kink * (end - corner) / end
        softening = -corner / (end - corner)
        layers.append(("ElasticPPGap", stiffness, stiffness * corner, slack, softening, "damage"))
    return ("Parallel", *layers)


def stretching(points: Sequence[tuple[float, float]], slack: float = 0.0) -> Behaviour:
    """A tie through its yield point, its peak and its end, which stays stretched once it yields."""
    slips, forces = np.array([(0.0, 0.0), *points]).T
    slopes = np.diff(forces) / np.diff(slips)
    end = float(slips[-1])
    return Behaviour(
        ("MinMax", _gaps(slips, slopes, slack), "-max", slack + end),
        float(slopes[0]),
        unloading_stiffness=float(slopes[0]),
        limit=slack + end,
        symmetric=False,
        slack=slack,
        yield_force=points[0][1],
        elastic_range=(-math.inf, slack + points[0][0]),
        strength=float(forces.max()),
        opens=True,
        breaks=True,
    )


class ConnectorCurve(Description):
    """Three straight lines: to yield, to the peak, and down to nothing."""

    stiffness: Annotated[ForcePerLength, Field(gt=0)]
    """This is the slope of the first line."""
    yield_force: _Positive
    """The first line ends at this force."""
    peak: tuple[Size, _Positive]
    """The second line ends at this [deformation, force], which is the peak."""
    breaks_at: Size
    """The force has fallen to nothing at this deformation."""

    @model_validator(mode="after")
    def _rises_and_falls(self) -> Self:
        slip, force = self.peak
        if not self.yield_force <= force < self.stiffness * slip:
            raise InputError(
                f"its force must be at least yield_force, and below the {self.stiffness * slip:.5g}"
                " N that the first slope reaches there. Move it.",
                "peak",
            )
        if self.breaks_at <= 1.01 * slip:
            raise InputError(f"must lie beyond the peak, at {slip:g} mm. Raise it.", "breaks_at")
        return self

    def _points(self) -> list[tuple[float, float]]:
        first = self.yield_force / self.stiffness, self.yield_force
        return [first, self.peak, (self.breaks_at, 0.0)]


class Connector(ConnectorCurve, Law):
    """A hold-down, strap, bracket or bolt that loses its strength and breaks. In tension it keeps
    its stretch, or only a part of it if its fall is about as steep as its first slope.
    In shear it pinches, as the bracket of Benedetti et al. (2025) does."""

    type: Literal["connector"] = "connector"
    motion: Literal["translation"] = "translation"
    acts: Literal["both", "tension"] = "both"
    """With "tension" it carries nothing the other way, wherever it is used."""
    uplift: ConnectorCurve | None = None
    """This gives its curve in tension. Its other keys then describe it in shear."""
    allowable: _Positive | None = None
    """This is the maker's allowable tension. The report shows it, and the simulation does not use
    it."""

    def behaviour(self) -> Behaviour:
        if self.acts == "tension":
            return self.in_tension(0.0)
        first, (slip, force), (end, _) = self._points()
        points = first, (slip, force), ((slip + end) / 2, force / 2), (end, 1e-4 * force)
        loops = Pinching4(
            points=points, reload_deformation=0.5, reload_force=0.3, unload_force=0.05
        )
        return breaking(loops.behaviour())

    def in_tension(self, slack: float) -> Behaviour:
        return stretching((self.uplift or self)._points(), slack)
