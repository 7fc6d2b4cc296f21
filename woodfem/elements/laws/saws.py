"""The ten-parameter law of Folz and Filiatrault (2001)."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from woodfem.core.errors import InputError
from woodfem.core.units import Ratio
from woodfem.elements.laws.base import Deformation, Law, Stiffness, Strength
from woodfem.model.behaviour import Behaviour


class Saws(Law):
    """An exponential backbone with a straight falling branch, pinching and degrading reloading.

    Source:
        Folz and Filiatrault (2001).
    """

    type: Literal["saws"] = "saws"
    k0: Stiffness
    """This is the initial stiffness."""
    f0: Strength
    """The backbone's asymptote has this force at zero deformation."""
    fi: Strength
    """The pinched loop has this force at zero deformation."""
    du: Deformation
    """The force peaks at this deformation."""
    r1: Annotated[Ratio, Field(ge=0, lt=1)]
    """This is the slope of the asymptote, over k0."""
    r2: Annotated[Ratio, Field(lt=0)]
    """This is the slope of the falling branch, over k0. It is negative."""
    r3: Annotated[Ratio, Field(gt=0)]
    """This is the unloading slope, over k0."""
    r4: Annotated[Ratio, Field(ge=0)]
    """This is the slope of the pinched branch, over k0."""
    alpha: Annotated[Ratio, Field(gt=0, le=2)]
    """The reloading slope falls with this exponent."""
    beta: Annotated[Ratio, Field(ge=1, le=2)]
    """Reloading meets the backbone at beta times the largest earlier deformation."""

    @property
    def _peak_force(self) -> float:
        asymptote = self.f0 + self.r1 * self.k0 * self.du
        return asymptote * -math.expm1(-self.k0 * self.du / self.f0)

    @model_validator(mode="after")
    def _stay_where_opensees_returns(self) -> Self:
        # OpenSees bisects for the crossing of the backbone and the pinched branch, starting at du,
        # to 1e-6 N and with no limit on the count.
        room = self._peak_force - self.fi
        if room <= 0:
            raise InputError(f"must be below the peak force, {self._peak_force:.4g}.", "fi")
        if self.r4 * self.k0 * self.du >= room:
            raise InputError(
                "the pinched branch passes above the peak of the backbone, where OpenSees can "
                f"hang. Lower r4 to less than {room / (self.k0 * self.du):.4g}.",
                "r4",
            )
        if self._peak_force > 1e9:
            raise InputError("OpenSees can hang on a SAWS peak above 1e9. Use pinching4.", "f0")
        secant = self._peak_force / (self.k0 * self.du)
        if self.r3 <= secant:
            raise InputError(
                "unloading must be steeper than the secant to the peak, or loops would create "
                f"energy. Raise r3 above {secant:.4g}.",
                "r3",
            )
        return self

    def behaviour(self) -> Behaviour:
        falling = -self.r2 * self.k0
        failure = min(
            self.du + self._peak_force / falling,
            (self._peak_force + self.fi + falling * self.du) / (self.r4 * self.k0 + falling),
        )
        ratios = (self.r1, self.r2, self.r3, self.r4, self.alpha, self.beta)
        saws = ("SAWS", self.f0, self.fi, self.du, self.k0, *ratios)
        # SAWS carries nothing past failure and prints on every call; MinMax does so in silence.
        limit = failure * (1 - 1e-9)
        material = ("MinMax", saws, "-min", -limit, "-max", limit)
        yields = self.f0 / self.k0
        return Behaviour(
            material,
            self.k0,
            self.r3 * self.k0,
            limit,
            elastic_range=(-yields, yields),
            strength=self._peak_force,
            breaks=True,
        )
