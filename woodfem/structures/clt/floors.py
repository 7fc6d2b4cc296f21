"""The floor over one line of wall, with a node wherever something is attached."""

from itertools import pairwise

from woodfem.meshing.region import Places
from woodfem.model.builder import FIXED, ModelBuilder
from woodfem.model.plane import plan
from woodfem.structures.clt.parts import CltFloor

# The study's strengths for an Mx60-5-7 floor, out of its plane.
_BENDING_STRENGTH, _SHEAR_STRENGTH = 11.0, 1.5


class FloorBeam:
    def __init__(
        self, builder: ModelBuilder, name: str, level: float, diaphragm: int | None = None
    ) -> None:
        """In a building, its nodes follow the node of a rigid diaphragm."""
        self.builder, self.name, self.level, self._diaphragm = builder, name, level, diaphragm
        self._nodes: dict[float, int] = {}
        self._places = Places()

    def node(self, x: float) -> int:
        builder = self.builder
        x, _ = self._places.snap((x, self.level))
        if x not in self._nodes:
            held = FIXED if self.level == 0 else "pq"
            self._nodes[x] = builder.node((x, self.level), self.name, held=held)
            if self._diaphragm is not None:
                place = builder.plane.position((x, self.level))
                with builder.on(plan(self.level)):
                    builder.follow(
                        self._nodes[x],
                        builder.arm(self._diaphragm, (place[0], place[1]), held="wpq"),
                    )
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
