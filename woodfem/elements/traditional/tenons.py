"""The long tenon of a post."""

from collections.abc import Iterable
from typing import Literal

from woodfem.core.units import Size, Stress
from woodfem.elements import catalogue
from woodfem.elements.laws.base import Law
from woodfem.elements.traditional.embedment import CRUSHING, Mortised
from woodfem.model.behaviour import Behaviour


class LongTenon(Law):
    """Moment against rotation of a tenon in its mortise, by Inayama's theory of embedment. The
    shoulder is not in it: give the joint `rocking = true`, and its peg as `pull_out`."""

    type: Literal["long-tenon"] = "long-tenon"
    motion: Literal["rotation"] = "rotation"
    """This law always gives moment against rotation."""
    section: tuple[Size, Size]
    """The tenon measures [size in the plane of the wall, size through the wall], such as [90,
    30]."""
    length: Size
    """The tenon reaches this far into the sill or the beam."""
    timber: catalogue.TimberName
    """This catalogue name gives the timber of the post."""
    crushing: Stress = CRUSHING
    """The tenon starts to crush across the grain at this stress. The default suits sugi."""
    bending_strength: Stress = 40.0
    """The tenon breaks at its root at this stress."""

    def _assumed(self) -> Iterable[str]:
        yield "Long tenons fit tightly, and follow Inayama's theory. No test has checked them."
        yield from self._defaulted(
            crushing=f"Long tenons crush at {CRUSHING:g} MPa across the grain.",
            bending_strength="Long tenons break at a bending stress of 40 MPa.",
        )

    def behaviour(self) -> Behaviour:
        modulus = catalogue.entry("timber", self.timber)["E"]
        tenon = Mortised(*self.section, self.length, modulus, False, self.crushing)
        return tenon.law(self.bending_strength).behaviour()
