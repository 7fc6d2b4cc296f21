"""The sheets and nails of a wall as a design code sees them: plain figures in N and mm."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

from woodfem.codes.design import OutOfScopeError
from woodfem.core.arrays import Floats

Span = tuple[float, float]
JOINT = 10.0
"""A gap of less than this between two sheets is only a joint."""
# Assumed: the common wire nails of the tables have at least this steel, in MPa, and this head.
_WIRE_STRENGTH = 600.0
_HEAD_OVER_SHANK = 2.0
# Assumed: a nail nearer than this many diameters to the side of the timber may break out of it.
_CLEAR_OF_THE_SIDE = 1.5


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


class Clearance(NamedTuple):
    """From a nail along the edge of a sheet to the side of its member."""

    distance: float
    nail: tuple[float, float]

    def __str__(self) -> str:
        x, y = self.nail
        return f"{self.distance:.3g} mm at x = {x:.0f}, y = {y:.0f} mm"


class Board(NamedTuple):
    """One sheet."""

    cells: tuple[Box, ...]
    """A single one, unless it is cut round an opening."""
    edge_nails: Floats
    field_nails: Floats
    is_nailed_round: bool
    """Whether a row of nails runs along the whole of every edge."""
    is_on_sill: bool
    """Whether it is nailed to the sill."""
    is_on_beam: bool
    """Whether it is nailed to the top beam."""
    has_stud: bool
    """Whether an upright stands behind it, between its edges."""
    edge_distance: float
    """The least from a nail to its edge."""
    clearance: Clearance
    """The least among its nails."""


class Fixing(NamedTuple):
    """A fastener with known dimensions."""

    kind: str
    shank: str
    diameter: float
    """For a screw, the effective one."""
    length: float
    penetration: float
    head: float
    strength: float
    """The tensile strength of its steel."""
    moment: float
    """At which it yields, by Eurocode 5."""
    withdrawal_strength: float | None

    @property
    def has_full_head_and_wire(self) -> bool:
        return self.strength >= _WIRE_STRENGTH and self.head >= _HEAD_OVER_SHANK * self.diameter

    @property
    def is_common_nail(self) -> bool:
        """Whether it is a smooth wire nail with a full head, as the tables of nails presume."""
        return (self.kind, self.shank) == ("nail", "smooth") and self.has_full_head_and_wire


class SheetJoint(NamedTuple):
    """A member on which two sheets of one face meet."""

    name: str
    width: float


@dataclass(frozen=True)
class Facing:
    """The sheets of one sheathing table on one face."""

    key: str
    face: str
    material: Mapping[str, Any]
    """Its entry in the catalogue, if it has one, without its name and its source."""
    thickness: float
    shear_modulus: float
    sheet_size: tuple[float, float]
    """The shorter and the longer side of a whole sheet, or of the largest that is listed."""
    is_lying: bool
    """Whether the length of a sheet, and so its face grain, is level."""
    fixing: Fixing | None
    fixing_extra: str | None
    """A key such as `count`, by which its law is more than one fastener."""
    fixing_override: str | None
    """A key with which the fastener sets aside the timber or the sheet that it is really in."""
    edge_spacing: float
    """The widest. It is infinite if some edge has no spacing."""
    field_spacing: float
    closest_spacing: float
    narrowest_member: float
    """The width of the narrowest that it is nailed to."""
    joints: tuple[SheetJoint, ...]
    nails_left_out: str | None
    """The key that leaves some of its nails out, if any does."""
    boards: tuple[Board, ...]

    @property
    def family(self) -> str | None:
        return self.material.get("family")

    @property
    def is_blocked(self) -> bool:
        return all(board.is_nailed_round for board in self.boards)

    @property
    def has_studs(self) -> bool:
        return any(board.has_stud for board in self.boards)

    @property
    def edge_distance(self) -> float:
        return min(board.edge_distance for board in self.boards)

    @property
    def clearance(self) -> Clearance:
        return min(board.clearance for board in self.boards)

    @property
    def may_break_out(self) -> bool:
        """Whether a nail is too near to the side of its member for any table to hold."""
        diameter = self.fixing.diameter if self.fixing else 0.0
        return self.clearance.distance < _CLEAR_OF_THE_SIDE * diameter

    def with_boards(self, boards: Sequence[Board]) -> "Facing":
        return replace(self, boards=tuple(boards))

    def within(self, *spans: Span) -> "Facing":
        """With only those of its sheets that reach into some stretches."""

        def reaches(box: Box) -> bool:
            return any(min(box.right, end) - max(box.left, start) > JOINT for start, end in spans)

        return self.with_boards([board for board in self.boards if any(map(reaches, board.cells))])

    def together_with(self, other: "Facing") -> "Facing":
        """As one with a facing of the same make, and with the worse of their details."""
        return replace(
            self,
            key=f"{self.key} and {other.key}",
            sheet_size=min(self.sheet_size, other.sheet_size, key=math.prod),
            closest_spacing=min(self.closest_spacing, other.closest_spacing),
            narrowest_member=min(self.narrowest_member, other.narrowest_member),
            joints=tuple(sorted({*self.joints, *other.joints})),
            boards=self.boards + other.boards,
        )

    def fixed(self) -> Fixing:
        """Its fastener, for a method that cannot do without the dimensions."""
        if self.fixing_override:
            problem = "a code takes this from the frame and the sheathing. Give it there."
            raise OutOfScopeError(problem, f"{self.key}.fastener.{self.fixing_override}")
        if self.fixing_extra:
            problem = "a code rates single fasteners through a sheet. Remove this key"
            remedy = ", and give their true spacing." if self.fixing_extra == "count" else "."
            raise OutOfScopeError(problem + remedy, f"{self.key}.fastener.{self.fixing_extra}")
        if self.fixing is None:
            raise OutOfScopeError(
                'a code needs the fastener\'s dimensions. Name one such as "8d common" or "CN50", '
                'or give { type = "nail", diameter = ..., length = ... }.',
                f"{self.key}.fastener",
            )
        return self.fixing

    def require_every_nail(self) -> None:
        if self.nails_left_out:
            problem = "a code rates only complete nailing. Remove this to design the wall as drawn."
            raise OutOfScopeError(problem, f"{self.key}.{self.nails_left_out}")


def joined(spans: Sequence[Span]) -> list[Span]:
    """With those that overlap, or that only a joint parts, made one."""
    runs: list[Span] = []
    for left, right in sorted(spans):
        if runs and left - runs[-1][1] < JOINT:
            runs[-1] = runs[-1][0], max(runs[-1][1], right)
        else:
            runs.append((left, right))
    return runs


def _is_sheathed(boards: Sequence[Board], x: float, height: float, bare: float) -> bool:
    """Whether sheets run without a gap from the sill to the top beam, on one upright line."""
    cut = [(cell, each) for each in boards for cell in each.cells if cell.left <= x < cell.right]
    cut.sort(key=lambda pair: pair[0].bottom)
    gaps = [above.bottom - below.top for (below, _), (above, _) in pairwise(cut)]
    if not cut or max(gaps, default=0.0) >= JOINT:
        return False
    if any(board.is_on_sill for _, board in cut) and any(board.is_on_beam for _, board in cut):
        return True
    return bare > 0 and sum(cell.height for cell, _ in cut) >= (1 - bare) * height


def full_height(
    boards: Sequence[Board], wall: Box, openings: Sequence[Box], bare: float = 0.0
) -> list[Span]:
    """The stretches of a wall that some sheets of one face cover from the sill to the top beam.

    Args:
        boards: The sheets.
        wall: The outline of the wall, in mm.
        openings: Its openings. No stretch has one.
        bare: The sheets may leave this share of the height bare, in all, at its two ends.
    """
    boxes = [*(cell for board in boards for cell in board.cells), *openings]
    edges = {min(max(x, wall.left), wall.right) for box in boxes for x in (box.left, box.right)}
    found = []
    for left, right in pairwise(sorted(edges)):
        middle = (left + right) / 2
        is_open = any(box.left < middle < box.right for box in openings)
        if not is_open and _is_sheathed(boards, middle, wall.height, bare):
            found.append((left, right))
    return [(left, right) for left, right in joined(found) if right - left > JOINT]
