"""What describes mud infill and nuki."""

from collections.abc import Iterable
from typing import Annotated, Self

from pydantic import Field, model_validator

from woodfem.core.description import Description, OneOrMore
from woodfem.core.errors import InputError
from woodfem.core.units import Clearance, Ratio, Stress
from woodfem.elements.traditional.embedment import CRUSHING
from woodfem.parts.framing.keys import Beam
from woodfem.parts.shapes import Ordinal, Positions, Span

_Thickness = Annotated[Clearance, Field(le=200)]


class Mud(Description):
    """Mud on bamboo lath. It fills each bay between two posts, but for the openings."""

    base_coat: _Thickness
    """This is the thickness of the rough coat (arakabe), with both faces together."""
    middle_coat: _Thickness = 0.0
    """The middle coat (nakanuri) adds this thickness, with both faces together."""
    strength_factor: Annotated[Ratio, Field(gt=0, le=5)] = 1.0
    """This scales the stresses of both coats, for a mud that differs from the one that was
    tested."""
    x: Span | None = None
    """The mud lies between the posts at these x. By default it fills the whole wall."""
    storeys: OneOrMore[Ordinal] = ()
    """These storeys of a single wall have it, counted from 1. By default all do."""

    @model_validator(mode="after")
    def _is_thick_enough(self) -> Self:
        if self.base_coat < 10:
            problem = "must be at least 10 mm, as it holds the lath. A bare number is in mm."
            raise InputError(problem, "base_coat")
        return self

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(strength_factor="Mud is as strong as that of Nakaji (1999).")

    def _cautions(self) -> Iterable[str]:
        if self.base_coat > 45 or self.middle_coat > 37.5:
            yield (
                "A coat of mud is over one and a half times as thick as those tested, 30 and "
                "25 mm. Its strength is scaled in proportion, which no test has checked, so it may "
                "be too strong. To be safe, give the tested thickness."
            )


class Nuki(Beam):
    """Level tie-beams, wedged in mortises through the posts. They stop at openings. A section is
    [depth, thickness], such as [105, 15]."""

    at: Positions
    """One lies at each y in this list."""
    crushing: Stress = CRUSHING
    """One starts to crush across the grain at this stress. The default suits sugi."""
    bending_strength: Stress = 40.0
    """One breaks at a post at this stress."""

    @model_validator(mode="after")
    def _stands_on_edge(self) -> Self:
        if self.section[0] < self.section[1]:
            problem = "a nuki stands on edge. Write its depth first, such as [105, 15]."
            raise InputError(problem, "section")
        return self

    def _assumed(self) -> Iterable[str]:
        yield "Nuki are wedged tight, and end flush with the far face of their last post."
        yield from self._defaulted(
            crushing=f"Nuki crush at {CRUSHING:g} MPa across the grain.",
            bending_strength="Nuki break at a bending stress of 40 MPa.",
        )
