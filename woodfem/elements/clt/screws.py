"""Screwed joints in CLT: brackets, panel-to-panel joints and hold-downs."""

import math
from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field

from woodfem.core.units import Area, Ratio, Size, Stress
from woodfem.elements.clt.bolts import Count
from woodfem.elements.clt.calculated import Calculated, Capacity, weakest
from woodfem.elements.laws import Multilinear
from woodfem.elements.laws.base import breaking
from woodfem.elements.laws.connector import stretching
from woodfem.model.behaviour import Behaviour

Points = list[tuple[float, float]]
# For one screw in the wall. The study rebuilt the last two U forces from its slope ratios.
_BRACKETS = {
    "L": [(5.0, 3409.0), (11.5, 6364.0), (18.0, 7727.0)],
    "U": [(2.5, 3409.0), (10.0, 6680.0), (14.5, 7730.0)],
}
# Assumed: the slip at which a screwed joint has lost all its strength, over that at its last point.
# The hardware tests in the catalogue give 1.5 to 3.3.
_BREAKS = 2.5
# Assumed: the slip at which tests of joints end, and up to which a yielded screw holds.
_HOLDS_TO = 30.0
_EUROCODE = (
    "Screw capacity follows Johansen's theory as in Eurocode 5, with no rope effect, and is not "
    "checked against a test. It is likely to be low, so use a tested law where you have one."
)


class Screwed(Calculated):
    """Screws that share a pinched backbone, which falls to nothing after its last point."""

    screws: Count = 1
    """This many screws act together. In a panel joint, count those at one position."""

    def _one(self) -> tuple[Points, dict[str, float], list[str]]:
        """For one screw: the backbone, the force of each mode, and warnings."""
        raise NotImplementedError

    def capacity(self) -> Capacity:
        """Work out the stiffness and the strength of all its screws together, in N and mm."""
        points, modes, warnings = self._one()
        mode, _ = weakest(modes)
        slip, first = points[0]
        most = points[-1][1]
        together = {name: self.screws * force for name, force in modes.items()}
        count = self.screws
        return Capacity(
            count * first / slip, count * first, count * most, mode, mode, together, tuple(warnings)
        )

    def behaviour(self) -> Behaviour:
        points = [(x, self.screws * y) for x, y in self._one()[0]]
        return breaking(Multilinear(points=(*points, (_BREAKS * points[-1][0], 0.0))).behaviour())


class Bracket(Screwed):
    """A steel shear bracket. The L also serves for wall corners and the ends of lintels.

    Source:
        The FY2014 CLT trial design study (Japan), section 2.5.
    """

    type: Literal["bracket"] = "bracket"
    shape: Literal["L", "U"]
    """L joins wall to floor, with a floor screw for each wall screw. U joins wall to foundation."""

    def _one(self) -> tuple[Points, dict[str, float], list[str]]:
        beyond = "Bracket laws are confirmed only up to 80 screws, so this may be too strong."
        warnings = [f"{beyond} Check it against a test."] * (self.screws > 80)
        return (
            _BRACKETS[self.shape],
            {"screws yield in shear": _BRACKETS[self.shape][-1][1]},
            warnings,
        )


class SteelPlate(Screwed):
    """A screwed steel plate between two panels. One "screw" is a pair, one in each panel.

    Source:
        The FY2014 CLT trial design study (Japan), section 2.5.
    """

    type: Literal["steel-plate"] = "steel-plate"

    def _one(self) -> tuple[Points, dict[str, float], list[str]]:
        warning = "A steel plate joint takes the law of the L bracket by analogy, not from a test."
        return _BRACKETS["L"], {"screws yield in shear": _BRACKETS["L"][-1][1]}, [warning]


class InclinedScrews(Screwed):
    """Inclined screws between two panels.

    Source:
        The FY2014 CLT trial design study (Japan), section 2.5.
    """

    type: Literal["inclined-screws"] = "inclined-screws"

    def _one(self) -> tuple[Points, dict[str, float], list[str]]:
        warning = (
            "Inclined screws take the values of a floor joint test, with the peak assumed at 20 mm."
        )
        return (
            [(2200 / 600, 2200.0), (20.0, 5000.0)],
            {"screws bend and withdraw": 5000.0},
            [warning],
        )


class Dowelled(Screwed):
    """The keys of a screw that acts in shear."""

    diameter: Size
    """This is the effective diameter of a screw."""
    penetration: Size
    """A screw reaches this far into the CLT."""
    density: Annotated[Ratio, Field(ge=200, le=1000)] = 400.0
    """This is the density of the CLT, in kg/m³."""
    screw_strength: Stress = 600.0
    """This is the tensile strength of a screw's steel."""

    def _embedding(self, density: float) -> float:
        return float(0.082 * density * self.diameter**-0.3)

    @property
    def _yield_moment(self) -> float:
        return float(0.3 * self.screw_strength * self.diameter**2.6)

    def _slip_modulus(self, density: float) -> float:
        return float(density**1.5 * self.diameter / 23)

    def _warnings(self) -> list[str]:
        beyond = "The embedding strength used holds for screws up to 8 mm, so this may be off."
        return [_EUROCODE] + [f"{beyond} Check it against a test."] * (self.diameter > 8)


class Spline(Dowelled):
    """A plywood strip screwed to two panels. One "screw" is a pair, one in each panel.

    Source:
        The FY2014 CLT trial design study (Japan), section 2.5.
    """

    type: Literal["spline"] = "spline"
    thickness: Size
    """This is the thickness of the plywood strip."""
    strip_density: Annotated[Ratio, Field(ge=200, le=1000)] = 500.0
    """This is the density of the plywood strip, in kg/m³."""

    def _one(self) -> tuple[Points, dict[str, float], list[str]]:
        strip = 0.11 * self.strip_density * self.diameter**-0.3
        b = self._embedding(self.density) / strip
        d = self.diameter
        moment = self._yield_moment
        t1 = self.thickness
        t2 = self.penetration
        r = t2 / t1

        def hinged(depth: float, near: float, far: float) -> float:
            """One hinge, with the timber crushing over the whole of `depth`."""
            root = math.sqrt(
                2 * (1 + near / far) + 4 * (1 + 2 * near / far) * moment / (near * d * depth**2)
            )
            return 1.05 * near * depth * d / (1 + 2 * near / far) * (root - 1)

        tilted = math.sqrt(b + 2 * b**2 * (1 + r + r**2) + b**3 * r**2) - b * (1 + r)
        modes = {
            "strip crushes": strip * t1 * d,
            "panel crushes": b * strip * t2 * d,
            "screw tilts": strip * t1 * d / (1 + b) * tilted,
            "screw hinges in the panel": hinged(t1, strip, b * strip),
            "screw hinges in the strip": hinged(t2, b * strip, strip),
            "screw hinges twice": 1.15 * math.sqrt(2 * b / (1 + b) * 2 * moment * strip * d),
        }
        force = weakest(modes)[1]
        slip = 2 * force / self._slip_modulus(math.sqrt(self.density * self.strip_density))
        return [(slip, force), (max(_HOLDS_TO, 2 * slip), force)], modes, self._warnings()


class ScrewedHoldDown(Dowelled):
    """A thick steel strap screwed to the face of a panel. It stays stretched after yield.

    Source:
        The FY2014 CLT trial design study (Japan), section 2.5.
    """

    type: Literal["screwed-hold-down"] = "screwed-hold-down"
    strap_area: Area
    """This is the net section of the strap."""
    strap_yield_stress: Stress = 235.0
    """The strap's steel yields at this stress."""

    def _one(self) -> tuple[Points, dict[str, float], list[str]]:
        crushing = self._embedding(self.density) * self.diameter
        moment = self._yield_moment
        whole = crushing * self.penetration
        modes = {
            "panel crushes": whole,
            "screw hinges once": whole
            * (math.sqrt(2 + 4 * moment / (whole * self.penetration)) - 1),
            "screw hinges twice": 2.3 * math.sqrt(moment * crushing),
            "strap yields": self.strap_area * self.strap_yield_stress / self.screws,
        }
        force = weakest(modes)[1]
        return [(force / (2 * self._slip_modulus(self.density)), force)], modes, self._warnings()

    def behaviour(self) -> Behaviour:
        return self.in_tension(0.0)

    def in_tension(self, slack: float) -> Behaviour:
        found = self.capacity()
        force = found.yield_force
        slip = found.yield_force / found.stiffness
        last = max(_HOLDS_TO, 2 * slip)
        hardened = last, force + 0.01 * found.stiffness * (last - slip)
        law = stretching([(slip, force), hardened, (_BREAKS * last, 0.0)], slack)
        return replace(law, strength=found.strength)
