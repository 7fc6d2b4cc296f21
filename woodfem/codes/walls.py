"""A sheathed wall as a design code sees it: plain figures in N, mm and kg/m³."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np

from woodfem.codes.design import OutOfScopeError
from woodfem.core.arrays import Floats

Span = tuple[float, float]
Found = TypeVar("Found")
# Sheets need not reach the centre lines of the sill and the beam to count as full height.
_FULL_HEIGHT = 0.9
# An anchor this near to the end of a pier holds it.
_REACH = 300.0


class Box(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom


class Board(NamedTuple):
    """One sheet."""

    cells: tuple[Box, ...]
    """A single one, unless it is cut round an opening."""
    edge_nails: Floats
    field_nails: Floats


class Fixing(NamedTuple):
    """A fastener with known dimensions."""

    kind: str
    shank: str
    diameter: float
    """For a screw, the effective one."""
    length: float
    penetration: float
    head: float
    moment: float
    """At which it yields, by Eurocode 5."""
    withdrawal_strength: float | None


@dataclass(frozen=True)
class Facing:
    """The sheets of one sheathing table on one face."""

    key: str
    face: str
    material: Mapping[str, Any]
    """Its entry in the catalogue, if it has one."""
    thickness: float
    shear_modulus: float
    fixing: Fixing | None
    edge_spacing: float
    """The widest. It is infinite if some edge has no spacing."""
    field_spacing: float
    closest_spacing: float
    edge_distance: float
    is_blocked: bool
    boards: tuple[Board, ...]

    def fixed(self) -> Fixing:
        if self.fixing is None:
            raise OutOfScopeError(
                'a code needs the fastener\'s dimensions. Name one such as "8d common" or "CN50", '
                'or give { type = "nail", diameter = ..., length = ... }.',
                f"{self.key}.fastener",
            )
        return self.fixing


class Anchor(NamedTuple):
    at: float
    stiffness: float
    slack: float = 0.0
    offset: float = 0.0
    strength: float = math.inf


@dataclass(frozen=True)
class Wall:
    length: float
    height: float
    openings: tuple[Box, ...]
    facings: tuple[Facing, ...]
    timber: Mapping[str, Any]
    """The catalogue's entry for its lightest timber. Empty if some member has no named timber."""
    chord_rigidity: float
    """E times the area of its lighter end post."""
    stud_spacing: float
    clear_span: float
    """The widest between two uprights."""
    thinnest_stud: float
    """The width of its narrowest upright."""
    anchors: tuple[Anchor, ...]
    strap_levels: tuple[float, ...]
    notes: tuple[str, ...]

    def piers(self, facings: Sequence[Facing]) -> list[Span]:
        """The stretches that some facings of one face sheathe to the full height."""
        cells = [cell for facing in facings for board in facing.boards for cell in board.cells]
        edges = {min(max(x, 0.0), self.length) for box in (*cells, *self.openings) for x in box[:2]}
        found: list[Span] = []
        for left, right in pairwise(sorted(edges)):
            middle = (left + right) / 2
            # A joint of a few millimetres between sheets does not end a pier.
            covered = sum(box.height for box in cells if box.left <= middle < box.right)
            if covered >= _FULL_HEIGHT * self.height and not any(
                box.left < middle < box.right for box in self.openings
            ):
                found.append(
                    (found.pop()[0] if found and left - found[-1][1] < 10 else left, right)
                )
        return [(left, right) for left, right in found if right - left > 10]

    def whole_boards(self, facing: Facing) -> list[Board]:
        """Its rectangular sheets that lie in a pier."""
        piers = self.piers([each for each in self.facings if each.face == facing.face])
        return [
            board
            for board in facing.boards
            if len(board.cells) == 1
            and any(
                left - 1 <= max(board.cells[0].left, 0)
                and min(board.cells[0].right, self.length) <= right + 1
                for left, right in piers
            )
        ]

    def anchor(self, x: float) -> Anchor | None:
        near = [each for each in self.anchors if abs(each.at - x) <= _REACH]
        return min(near, key=lambda each: abs(each.at - x), default=None)

    def _together(self, x: float) -> list[Anchor]:
        """Those that hold the post nearest to x."""
        nearest = self.anchor(x)
        return [
            each for each in self.anchors if nearest and abs(each.at - nearest.at) <= _REACH / 2
        ]

    def uplift(self, pier: Span, tension: float) -> float:
        """Of the end of a pier that lifts more. Ties at one post share its force, as their slack
        runs out."""
        lifts = [0.0]
        for anchors in filter(None, map(self._together, pier)):
            anchors.sort(key=lambda each: each.slack)
            stiffness = np.cumsum([each.stiffness for each in anchors])
            idle = np.cumsum([each.stiffness * each.slack for each in anchors])
            lifts.append(float(((tension + idle) / stiffness).min()))
        return max(lifts)

    def unheld(self, piers: Sequence[Span], tension: float = 0.0) -> list[str]:
        """Notes, if an end of some pier has no anchor, or none that can hold the tension."""
        ends = {x: sum(each.strength for each in self._together(x)) for pier in piers for x in pier}
        loose = ", ".join(f"{x:g}" for x, strength in ends.items() if not strength)
        weak = ", ".join(f"{x:g}" for x, strength in ends.items() if 0 < strength < tension)
        notes = {
            f"The method needs the wall to be held down at x = {loose} mm, and the model has no "
            "hold-down or rod there. It is taken to be held rigidly.": loose,
            f"The hold-downs at x = {weak} mm cannot carry the {tension / 1000:.3g} kN that the "
            "capacity needs. The deflection takes them as elastic, and may be too small.": weak,
        }
        return [note for note, places in notes.items() if places]

    def covered(self, rate: Callable[[Facing], Found], notes: list[str]) -> list[Found]:
        """What a method makes of each facing. One that it does not cover is left out with a note,
        unless that leaves none."""
        found = []
        refusals = []
        for facing in self.facings:
            try:
                found.append(rate(facing))
            except OutOfScopeError as error:
                refusals.append(error)
        if not found:
            raise refusals[0]
        notes += [f"Not counted: {error}" for error in refusals]
        return found
