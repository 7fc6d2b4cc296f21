"""The tension bolt that runs from a panel's end to a washer in a cut-out."""

import math
from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field

from woodfem.core.errors import InputError
from woodfem.core.units import Size, Stress
from woodfem.elements.clt.bearing import ACROSS_STRENGTH, ALONG_STRENGTH, bearing_moduli, embedment
from woodfem.elements.clt.calculated import Calculated, Capacity, required, weakest
from woodfem.elements.clt.layups import Axis, Layup, LayupOrName
from woodfem.elements.laws import Slip
from woodfem.model.behaviour import Behaviour

Count = Annotated[int, Field(ge=1, le=10_000, strict=True)]
_STEEL = 205_000
_BOARD_TENSION = 12.0
_GLUE_SHEAR = 1.6
BOLT_YIELDS = "bolt yields"


class TensionBolt(Calculated):
    """A draw bolt in CLT. It stays stretched after yield, and breaks when the timber fails or the
    steel has stretched by a tenth.

    Source:
        The FY2014 CLT trial design study (Japan), section 2.5.

    Example:
        >>> sizes = {"diameter": 24.85, "length": 1250, "hole": 30, "washer": [150, 150]}
        >>> bolt = design.TensionBolt(**sizes, edge=150, end=400, layup="S60-7-7")
        >>> print(f"{bolt.capacity().strength / 1000:.0f} kN: {bolt.capacity().failure_mode}")
        158 kN: bolt yields
    """

    type: Literal["tension-bolt"] = "tension-bolt"
    diameter: Size
    """This is the diameter of the shank."""
    length: Size
    """This is the length of the bolt. Between storeys, give that of the part in one panel."""
    hole: Size
    """This is the diameter of the hole for the bolt."""
    washer: tuple[Size, Size]
    """The washer measures [along the wall, through its thickness]."""
    edge: Size
    """This is the distance from the cut-out to the edge of the panel."""
    end: Size
    """This is the distance from the washer to the end of the panel."""
    count: Count = 1
    """This many bolts share the one washer, in each leaf."""
    yield_stress: Stress = 325.0
    """The bolt's steel yields at this stress."""
    position: Literal["foundation", "storey", "roof"] | None = None
    """This says where the bolt is. Between storeys it has two anchorages. By default it follows
    from its place, and a bolt on its own is at the "foundation"."""
    layup: LayupOrName | None = None
    """The bolt is anchored in this layup. By default it is that of its panel."""
    axis: Axis = "strong"
    """This axis of the panel runs along the bolt."""
    roof: LayupOrName | None = None
    """The upper washer of a roof bolt presses on this panel. By default it is the model's floor."""
    roof_washer: tuple[Size, Size] = (150.0, 150.0)
    """The upper washer measures [along, across] the strong axis of the roof."""

    def _areas(self, layup: Layup) -> tuple[float, float, float, float]:
        """Under the washer, along and across the grain: for stiffness, and then for yield."""
        along = sum(ply.thickness for ply in layup.along(self.axis))
        across = layup.thickness - along
        ply = layup.thickness / len(layup.plies)
        length = self.washer[0]
        bare = max(layup.thickness - self.washer[1], 0)
        radius = self.hole / 2
        moved = 0.0
        if self.hole > ply:  # The study's own allowance for a hole that cuts into the next plies.
            moved = 2 * radius**2 * math.acos(ply / self.hole) - ply / 2 * math.sqrt(
                radius**2 - ply**2 / 4
            )
        holes = self.count * (math.pi * radius**2 - 2 * moved)
        areas = (
            (along - bare) * length - holes,
            across * length - 2 * self.count * moved,
            (along - ply - bare / 2) * length - holes,
            max((across - ply) * length - self.count * moved, 0),
        )
        if min(areas[:3]) <= 0:
            raise InputError(
                "leaves no timber to bear on beside the hole. Make it larger.", "washer"
            )
        return areas

    def _springs(self) -> tuple[dict[str, float], dict[str, float], dict[str, float]]:
        """For one leaf: each part's stiffness, each part's yield force, and the brittle modes."""
        layup = required(self.layup)
        along, across, along_at_yield, across_at_yield = self._areas(layup)
        moduli = bearing_moduli(layup.along(self.axis))
        steel = self.count * math.pi * self.diameter**2 / 4
        crushes = "timber crushes under the washer"
        stiffness = {
            BOLT_YIELDS: _STEEL * steel / self.length,
            crushes: moduli[0] * along + moduli[1] * across,
        }
        yields = {
            BOLT_YIELDS: self.yield_stress * steel,
            crushes: ALONG_STRENGTH * along_at_yield + ACROSS_STRENGTH * across_at_yield,
        }
        if self.position == "roof":
            roof = embedment(
                required(self.roof, "roof"), *self.roof_washer, overhangs=(math.inf,) * 4
            )
            stiffness["washer sinks into the roof"] = roof.stiffness
            yields["washer sinks into the roof"] = roof.yield_force
        glue = _GLUE_SHEAR * self.end * (len(layup.plies) - 1)
        brittle = {
            "plies break in tension": _BOARD_TENSION
            * self.edge
            * sum(p.thickness for p in layup.along(self.axis)),
            "glue lines shear below the washer": glue * self.washer[0],
            "glue lines shear beside the washer": glue * self.edge,
        }
        return stiffness, yields, brittle

    def capacity(self) -> Capacity:
        """Work out its stiffness, its strength and how it fails, in N and mm. It needs a layup."""
        layup = required(self.layup)
        stiffness, yields, brittle = self._springs()
        failure, strength = weakest(brittle | {BOLT_YIELDS: yields[BOLT_YIELDS]})
        first, yield_force = weakest(yields | {failure: strength})
        warnings = layup.unconfirmed()
        if not 100 <= self.washer[1] <= layup.thickness:
            warnings.append(
                "The bolt formulas are confirmed only for washers from 100 mm to the panel's "
                "thickness, so this law may be off. Check it against a test."
            )
        if self.hole > 1.1 * layup.thickness / len(layup.plies):
            warnings.append(
                "The bolt formulas are confirmed only for holes up to 1.1 plies wide, so this law "
                "may be off. Check it against a test."
            )
        if failure != BOLT_YIELDS:
            warnings.append(
                f"A tension bolt is brittle: {failure} before the bolt yields. The law "
                "includes that. For a ductile joint, use a thinner bolt."
            )
        series = (
            1 / sum(1 / each for each in stiffness.values()) / (1 + (self.position == "storey"))
        )
        modes = {mode: layup.leaves * force for mode, force in (yields | brittle).items()}
        forces = (layup.leaves * each for each in (series, yield_force, strength))
        return Capacity(
            next(forces), next(forces), next(forces), first, failure, modes, tuple(warnings)
        )

    def _stretch_at_break(self) -> float:
        """Assumed: the steel can stretch by a tenth."""
        return 0.1 * self.length * (1 + (self.position == "storey"))

    def behaviour(self) -> Behaviour:
        return self.in_tension(0.0)

    def in_tension(self, slack: float) -> Behaviour:
        found = self.capacity()
        stiffness, _, _ = self._springs()
        k = found.stiffness
        first = found.yield_force
        most = found.strength
        # Crushed timber keeps an eighth of its stiffness.
        flexibility = sum(1 / each for each in stiffness.values())
        later = k / (1 + 7 / stiffness.get(found.yield_mode, math.inf) / flexibility)
        end = first / k + (most - first) / later
        breaks = max(self._stretch_at_break(), end) if found.failure_mode == BOLT_YIELDS else end
        breaks *= 1 + 1e-9
        law = Slip(stiffness=k, yield_force=first, ultimate=breaks).in_tension(slack)
        if most > first:
            parts = ((k - later, first / k, 0.0), (later, end, 0.01 * k / later))
            sides = [
                Slip(
                    stiffness=part,
                    yield_force=part * at,
                    hardening=min(hardening, 0.5),
                    ultimate=breaks,
                )
                for part, at, hardening in parts
            ]
            law = replace(
                law, material=("Parallel", *(side.in_tension(slack).material for side in sides))
            )
        return replace(law, strength=most)
