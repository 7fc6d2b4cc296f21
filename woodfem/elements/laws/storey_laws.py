"""Laws for a whole wall or storey."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from woodfem.core.errors import InputError
from woodfem.core.units import Ratio
from woodfem.elements.laws.base import Deformation, Law, Stiffness, Strength
from woodfem.elements.laws.one_sided import Slip
from woodfem.model.behaviour import Behaviour, Material

Share = Annotated[Ratio, Field(ge=0, le=1)]


def _slipping(stiffness: float, yields_at: float, hardening: float = 0.0) -> list[Material]:
    if stiffness <= 0:
        return []
    return list(
        Slip(stiffness=stiffness, yield_force=stiffness * yields_at, hardening=hardening)
        .behaviour()
        .material[1:]
    )


class QPlusS(Law):
    """Yamada's (2009) law for timber houses: a four-line loop beside a slip loop."""

    type: Literal["q+s"] = "q+s"
    stiffness: Stiffness
    """This is the secant stiffness at `reference`. The initial stiffness is 1 + gamma times
    this."""
    reference: Deformation
    """This is the displacement at a drift of 1/120 rad."""
    gamma: Share = 0.4
    """The four-line loop takes this share, and the slip loop takes the rest."""
    r0: Annotated[Ratio, Field(ge=0, le=0.5)] = 0.12
    """This is the slope beyond `reference`, over `stiffness`."""

    def _usual_range(self) -> float:
        """It never falls, and Yamada counts any drift above 1/30 rad as severe or collapse."""
        return 4 * self.reference

    def behaviour(self) -> Behaviour:
        k = self.stiffness
        at = self.reference
        gamma = self.gamma
        r0 = self.r0
        loops = [
            ("ElasticPP", gamma * k * r, at * share)
            for r, share in ((1, 0.25), (0.5, 0.5), (0.5 - r0, 1.0))
            if gamma * r
        ]
        material = (
            "Parallel",
            ("Elastic", r0 * k),
            *loops,
            *_slipping((1 - gamma) * (1 - r0) * k, at),
        )
        return Behaviour(material, (1 + gamma) * k, (1 + gamma) * k, elastic_range=(-at, at))


class TrilinearSlip(Law):
    """A three-line backbone, most of which slips on reloading. The rest is bilinear."""

    type: Literal["trilinear-slip"] = "trilinear-slip"
    k1: Stiffness
    """This is the slope up to the first corner."""
    k2: Stiffness
    """This is the slope between the two corners."""
    k3: Stiffness
    """This is the slope beyond the second corner."""
    qc: Strength
    """The first corner lies at this force."""
    qy: Strength
    """The second corner lies at this force."""
    bilinear_share: Annotated[Ratio, Field(ge=0, lt=1)] = 0.2
    """This share of the spring is bilinear, and does not slip. It is assumed to yield at the first
    corner, and to harden as the third slope."""

    @model_validator(mode="after")
    def _softens(self) -> Self:
        if not (self.k1 > self.k2 > self.k3 and self.qy > self.qc):
            raise InputError("give k1 > k2 > k3, and qy above qc.")
        if self.k2 - self.k3 > (1 - self.bilinear_share) * (self.k1 - self.k3):
            raise InputError(
                "is too large for a second slope this steep. Lower it.", "bilinear_share"
            )
        return self

    def behaviour(self) -> Behaviour:
        share = self.bilinear_share
        first = self.qc / self.k1
        second = first + (self.qy - self.qc) / self.k2
        # A thousandth of k1 stays in the slip zone. It comes off the slopes that can spare it.
        zone = min(self.k1 / 1000, (1 - share) * self.k3)
        k1, k2, k3 = (
            k - share * part - zone
            for k, part in ((self.k1, self.k1), (self.k2, self.k3), (self.k3, self.k3))
        )
        bilinear = (
            [("Steel01", share * self.qc, share * self.k1, self.k3 / self.k1)] if share else []
        )
        slipping = _slipping(k1 - k2, first) + _slipping(k2, second, max(k3, 0) / k2)
        material = ("Parallel", ("Elastic", zone), *bilinear, *slipping)
        return Behaviour(material, self.k1, self.k1, elastic_range=(-first, first))
