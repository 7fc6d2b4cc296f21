"""Connectors that hold down the foot of a post."""

from typing import Literal

from woodfem.core.errors import InputError
from woodfem.core.units import Clearance, Load
from woodfem.elements.laws.base import LawOrName
from woodfem.meshing.region import merge_close
from woodfem.parts.hardware.fitting import UP, Fitting, Ports, refuse_overtightening
from woodfem.parts.shapes import Ordinal, Positions


class Tie(Fitting):
    """A tension-only connector on the centre line of a post."""

    at: Positions
    """The x of each post or stud that has one."""
    law: LawOrName
    """Its law, of which the tension side is used. It stays stretched once it has yielded."""
    slack: Clearance = 0.0
    """Uplift before it takes hold."""
    pretension: Load = 0.0
    """Force in each before any load is applied."""

    def _add_between(self, wall: Ports, key: str, kind: str, ends: list[tuple[int, int]]) -> None:
        law = wall.laws.find(self.law, f"{key}.law").in_tension(self.slack)
        refuse_overtightening(law, self.pretension, f"{key}.pretension")
        if len(merge_close(self.at)) < len(self.at):
            raise InputError("a position is listed twice. Remove one.", f"{key}.at")
        for nodes in ends:
            name = wall.builder.next_name(kind)
            wall.builder.connector(name, [f"{kind}s"], nodes, UP, {"axial": law}, self.pretension)


class HoldDown(Tie):
    """A tension-only connector on the centre line of a post, at its foot."""

    to: Literal["foundation", "sill"] = "foundation"
    """What it is bolted to."""

    def _add_to(self, wall: Ports, key: str) -> None:
        feet = [wall.foot(x, 1, key) for x in self.at]
        bases = map(wall.sill, self.at) if self.to == "sill" else map(wall.builder.ground, feet)
        self._add_between(wall, key, "hold-down", list(zip(bases, feet, strict=True)))


class PostTie(Tie):
    """A tension-only connector from the head of a post, past a floor beam, to the post above."""

    floor: Ordinal = 1
    """The floor beam, counted from the lowest."""

    def _add_to(self, wall: Ports, key: str) -> None:
        feet = [wall.foot(x, self.floor + 1, key) for x in self.at]
        heads = [wall.head(x, self.floor, key) for x in self.at]
        self._add_between(wall, key, "post tie", list(zip(heads, feet, strict=True)))
