"""Laws made of springs that act one way only: slip, gap and bearing."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from woodfem.core.errors import InputError
from woodfem.core.units import Ratio
from woodfem.elements.laws.base import Deformation, Law, Stiffness, Strength, Travel
from woodfem.model.behaviour import Behaviour, Material

Hardening = Annotated[Ratio, Field(ge=0, lt=1)]
_SIGNS = {"tension": (1,), "compression": (-1,), "both": (1, -1)}
_NEVER = 1e20


def _one_sided(
    acts: str,
    stiffness: float,
    gap: float,
    yield_force: float | None = None,
    hardening: float = 0.0,
    ultimate: float | None = None,
) -> Behaviour:
    strength = yield_force or _NEVER
    signs = _SIGNS[acts]
    yields = gap + strength / stiffness
    # With no gap at all, both sides would count towards the initial stiffness.
    gaps = [gap, gap or 1e-12]
    # Without "damage", OpenSees closes the gap that yielding has opened.
    sides: list[Material] = [
        ("ElasticPPGap", stiffness, sign * strength, sign * each, hardening, "damage")
        for sign, each in zip(signs, gaps, strict=False)
    ]
    if ultimate:
        sides = [
            ("MinMax", side, "-max" if sign > 0 else "-min", sign * (gap + ultimate))
            for side, sign in zip(sides, signs, strict=True)
        ]
    return Behaviour(
        material=sides[0] if len(sides) == 1 else ("Parallel", *sides),
        stiffness=stiffness,
        unloading_stiffness=stiffness if yield_force else None,
        limit=gap + ultimate if ultimate and 1 in signs else math.inf,
        crushing_limit=gap + ultimate if ultimate and -1 in signs else math.inf,
        symmetric=acts == "both",
        opens=acts != "both",
        slack=gap,
        yield_force=strength,
        elastic_range=(-yields if -1 in signs else -math.inf, yields if 1 in signs else math.inf),
        strength=yield_force or math.inf,
        breaks=bool(ultimate),
    )


class Slip(Law):
    """Yields and stays stretched, so that it slips freely on reloading, as a bolt does."""

    type: Literal["slip"] = "slip"
    stiffness: Stiffness
    """This is its stiffness before it yields."""
    yield_force: Strength
    """It first yields at this force."""
    hardening: Hardening = 0.01
    """This is the stiffness after yield, over the elastic stiffness."""
    slack: Travel = 0.0
    """It travels freely this far before it first carries force."""
    ultimate: Deformation | None = None
    """It breaks at this deformation beyond the slack. By default it breaks at `valid_to`, and
    without that, or in rotation, it never does."""
    acts: Literal["both", "tension"] = "both"
    """This says whether it acts both ways or in tension only. Hold-downs and anchor bolts use the
    tension side alone, whatever is given here."""

    @model_validator(mode="after")
    def _yields_before_breaking(self) -> Self:
        first_yield = self.yield_force / self.stiffness
        if self.ultimate and self.ultimate < first_yield:
            raise InputError(f"must be at least the yield slip, {first_yield:.4g}.", "ultimate")
        return self

    def behaviour(self) -> Behaviour:
        return _one_sided(
            self.acts, self.stiffness, self.slack, self.yield_force, self.hardening, self.ultimate
        )

    def in_tension(self, slack: float) -> Behaviour:
        return self.replace(acts="tension", slack=self.slack + slack).behaviour()

    def in_compression(self) -> Behaviour:
        keys = self.stiffness, self.slack, self.yield_force, self.hardening, self.ultimate
        return _one_sided("compression", *keys)


class Gap(Law):
    """Carries nothing until a gap has closed, and is elastic from there."""

    type: Literal["gap"] = "gap"
    stiffness: Stiffness
    """This is its stiffness in contact."""
    gap: Travel = 0.0
    """It travels freely this far before contact."""
    acts: Literal["compression", "tension", "both"] = "compression"
    """Contact is made on this side."""

    def behaviour(self) -> Behaviour:
        return _one_sided(self.acts, self.stiffness, self.gap)

    def in_tension(self, slack: float) -> Behaviour:
        return _one_sided("tension", self.stiffness, self.gap + slack)

    def in_compression(self) -> Behaviour:
        return _one_sided("compression", self.stiffness, self.gap)


class Bearing(Law):
    """Timber pressed on timber: compression only, and it stays dented once it has crushed."""

    type: Literal["bearing"] = "bearing"
    stiffness: Stiffness
    """This is its stiffness in contact."""
    yield_force: Strength | None = None
    """Crushing starts at this force. By default it stays elastic."""
    hardening: Hardening = 0.125
    """This is the stiffness while crushing, over the elastic stiffness."""
    gap: Travel = 0.0
    """It travels freely this far before contact."""

    def behaviour(self) -> Behaviour:
        return _one_sided("compression", self.stiffness, self.gap, self.yield_force, self.hardening)

    def in_tension(self, slack: float) -> Behaviour:
        raise InputError('a "bearing" law has no tension side. Use another, such as "slip".')

    def in_compression(self) -> Behaviour:
        return self.behaviour()
