"""The shapes of a wall's panels, from its tables and its openings. No model is needed for this."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise

from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.elements.clt.layups import Layup
from woodfem.meshing.region import TOLERANCE, Line, Rectangle, Region
from woodfem.parts.clt.keys import CltLine, by_storey
from woodfem.parts.shapes import SMALLEST


@dataclass(frozen=True, eq=False)
class PanelShape:
    """A panel, or one of the pieces into which openings part it."""

    storey: int
    blank: Rectangle
    """The panel before any opening was cut out of it."""
    region: Region
    layup: Layup

    @cached_property
    def _solid(self) -> dict[str, list[Line]]:
        box = self.region.bounds
        places = {
            "foot": (False, self.blank.bottom),
            "head": (False, self.blank.top),
            "left": (True, box.left),
            "right": (True, box.right),
        }
        lines = [line for _, line in self.region.edges()]
        return {
            edge: [line for line in lines if (line.upright, line.at) == place]
            for edge, place in places.items()
        }

    def solid(self, edge: str) -> list[Line]:
        """The stretches of an edge that no opening has taken away. A piece that does not reach a
        floor has no "foot" or no "head"."""
        return self._solid[edge]

    def solid_length(self, edge: str) -> float:
        return sum(line.end - line.start for line in self.solid(edge))

    def timber_near(self, x: float, y: float) -> tuple[float, float] | None:
        """Its nearest point straight above or below (x, y), or None if it does not reach x."""
        points = [
            (min(max(x, cell.left), cell.right), min(max(y, cell.bottom), cell.top))
            for cell in self.region.cells()
            if cell.left - TOLERANCE <= x <= cell.right + TOLERANCE
        ]
        return min(points, key=lambda point: math.dist(point, (x, y)), default=None)

    @property
    def spans_storey(self) -> bool:
        return bool(self.solid("foot") and self.solid("head"))


def _blanks(
    keys: CltLine, levels: Sequence[float], storey: int
) -> list[tuple[Rectangle, Layup, str]]:
    """The uncut panels of a storey from left to right, each with its layup and its table's key."""
    blanks = []
    for table, own_storey, key in by_storey(keys.panels, "panels", len(levels) - 1):
        if own_storey != storey:
            continue
        if min(right - left for left, right in pairwise(table.x)) < SMALLEST - 1e-6:
            problem = f"give edges in mm from left to right, at least {SMALLEST:g} apart."
            raise InputError(problem, f"{key}.x")
        for left, right in pairwise(table.x):
            blank = Rectangle(left, right, levels[storey - 1], levels[storey])
            blanks.append((blank, table.layup or keys.layup, key))
    within_limit("sheets", len(blanks), "Use fewer panels.", "panels")
    for (one, _, _), (other, _, key) in combinations(blanks, 2):
        if one.overlaps(other):
            raise InputError(
                f"two panels overlap at x = {other.left:g} in storey {storey}. Move one.", key
            )
    return sorted(blanks, key=lambda each: each[0])


def _cut(
    keys: CltLine, levels: Sequence[float], openings: Sequence[Rectangle], may_part: bool
) -> Iterator[PanelShape]:
    for storey in range(1, len(levels)):
        for blank, layup, key in _blanks(keys, levels, storey):
            pieces = Region.of(blank, openings).pieces()
            is_whole = len(pieces) == 1 and pieces[0].bounds == blank
            if not is_whole and not may_part:
                raise InputError(
                    f"openings cut right through the panel at x = {blank.left:g} in storey "
                    f"{storey}. Give what is left as panels and lintels.",
                    key,
                )
            shapes = [PanelShape(storey, blank, piece, layup) for piece in pieces]
            yield from (shape for shape in shapes if shape.solid("foot") or shape.solid("head"))


def panel_shapes(
    keys: CltLine,
    levels: Sequence[float],
    openings: Sequence[Rectangle] = (),
    *,
    may_part: bool = False,
) -> list[PanelShape]:
    """From the ground up, and from left to right.

    Args:
        keys: The tables of the wall.
        levels: The height of its base, and of each floor.
        openings: These are cut out of the panels.
        may_part: Whether openings may cut right through a panel. Each piece is then a panel,
            unless it touches neither floor.
    """
    shapes = list(_cut(keys, levels, openings, may_part))
    within_limit("sheets", len(shapes), "Use fewer panels.", "panels")
    return shapes
