"""The floor over one line of wall, with a node wherever something is attached."""

from itertools import pairwise

from woodfem.meshing.region import Places
from woodfem.model.behaviour import elastic
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIXED
from woodfem.parts.clt.keys import CltFloor
from woodfem.parts.decks import Deck

# The study's strengths for an Mx60-5-7 floor, out of its plane.
_BENDING_STRENGTH, _SHEAR_STRENGTH = 11.0, 1.5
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

    def finish(self, floor: CltFloor, is_strong: bool) -> None:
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
        for start, end in pairwise(nodes):
            builder.beam(start, end, section, ["floors", self.name])
        if not nodes:
            return
        builder.names |= {f"{self.name} left": nodes[0], f"{self.name} right": nodes[-1]}
        if is_strong and not floor.rigid:
            size = {"name": self.name, "depth": layup.thickness, "thickness": floor.width}
            limits = {"bending_strength": _BENDING_STRENGTH, "shear_strength": _SHEAR_STRENGTH}
            builder.facts.setdefault("floors", []).append(size | limits)
