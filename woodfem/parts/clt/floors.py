"""The floor over one line of wall, with a node wherever something is attached."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from woodfem.elements.laws import Multilinear
from woodfem.elements.laws.base import breaking
from woodfem.meshing.region import TOLERANCE, Places
from woodfem.model.behaviour import RIGID, elastic
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIXED
from woodfem.parts.clt.keys import CltFloor
from woodfem.parts.floors.decks import Deck

# The study's strengths for an Mx60-5-7 floor, out of its plane.
_BENDING_STRENGTH, _SHEAR_STRENGTH = 11.0, 1.5
# Assumed: a mean strength of about twice that, as a strain, and the turn that takes it all away.
_BREAKING_STRAIN, _BROKEN_AT = 0.004, 0.05
# Until then, a hinge is as flexible as this length of floor.
_HINGE_LENGTH = 2.0
# CLT is so stiff that the usual rigid link would show in its sway.
_ON_THE_DECK = elastic(1e10)


class FloorBeam:
    def __init__(
        self, builder: ModelBuilder, name: str, level: float, deck: Deck | None = None
    ) -> None:
        """In a building, its nodes move along the wall with a deck."""
        self.builder, self.name, self.level, self._deck = builder, name, level, deck
        self._nodes: dict[float, int] = {}
        self._places = Places()

    def node(self, x: float) -> int:
        builder = self.builder
        x, _ = self._places.snap((x, self.level))
        if x not in self._nodes:
            held = FIXED if self.level == 0 else ()
            self._nodes[x] = builder.node((x, self.level), self.name, held=held)
            if self._deck:
                on_deck = self._deck.node(self._deck.plane.point(builder.position(self._nodes[x])))
                builder.link((on_deck, self._nodes[x]), (1, 0), axial=_ON_THE_DECK)
        return self._nodes[x]

    def _hinged(self, x: float, rigidity: float, depth: float) -> int:
        """A node beside that at x, joined to it until the floor breaks in bending there."""
        builder, stiffness = self.builder, rigidity / _HINGE_LENGTH
        moment = rigidity * _BREAKING_STRAIN / (depth / 2)
        points = (moment / stiffness, moment), (_BROKEN_AT, 0.0)
        law = breaking(Multilinear(motion="rotation", points=points).behaviour())
        springs = {"axial": _ON_THE_DECK, "shear": RIGID}
        springs["rotation"] = replace(law, name="floor in bending")
        ends = self._nodes[x], builder.node((x, self.level), self.name)
        builder.connector(f"{self.name} at {x:g}", ["floor hinges"], ends, (1.0, 0.0), springs)
        builder.assume(
            f"A floor between panels breaks at a bending strain of {_BREAKING_STRAIN:.1%}"
            f", and has lost all its moment after turning {_BROKEN_AT:g} rad more."
        )
        return ends[1]

    def finish(
        self, floor: CltFloor, is_strong: bool, panels: Sequence[tuple[float, float]] = ()
    ) -> None:
        """`panels` are the stretches that walls hold. It can break where it spans from them."""
        layup, builder = floor.layup, self.builder
        bending = layup.out_of_plane("strong" if is_strong else "weak")
        area = floor.width * layup.thickness
        modulus, shear_modulus = (1e11, 1e8) if floor.rigid else (bending.E, bending.G)
        # The whole floor, not its effective width, resists stretching.
        section = (
            modulus,
            shear_modulus,
            1e12 / modulus,
            area * layup.thickness**2 / 12,
            area / 1.2,
        )
        nodes = [self._nodes[x] for x in sorted(self._nodes)]

        def is_held(x: float) -> bool:
            return any(left - TOLERANCE <= x <= right + TOLERANCE for left, right in panels)

        for xs in pairwise(sorted(self._nodes)):
            can_break = not floor.rigid and not is_held(sum(xs) / 2)
            start, end = (
                self._hinged(x, modulus * section[3], layup.thickness)
                if can_break and is_held(x)
                else self._nodes[x]
                for x in xs
            )
            builder.beam(start, end, section, ["floors", self.name])
        if not nodes:
            return
        builder.names |= {f"{self.name} left": nodes[0], f"{self.name} right": nodes[-1]}
        if is_strong and not floor.rigid:
            size = {"name": self.name, "depth": layup.thickness, "thickness": floor.width}
            limits = {"bending_strength": _BENDING_STRENGTH, "shear_strength": _SHEAR_STRENGTH}
            builder.facts.setdefault("floors", []).append(size | limits)
