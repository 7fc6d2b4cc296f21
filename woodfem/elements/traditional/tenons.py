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
    section: tuple[Size, Size]
    """[size in the plane of the wall, size through the wall], such as [90, 30]."""
    length: Size
    """How far it reaches into the sill or the beam."""
    timber: catalogue.TimberName
    """Of the post."""
    crushing: Stress = CRUSHING
    """The stress at which it starts to crush across the grain. The default suits sugi."""
    bending_strength: Stress = 40.0
    """The stress at which it breaks at its root."""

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
