"""A sheathed wall as a design code sees it: plain figures in N, mm and kg/m³."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

import numpy as np

from woodfem.codes.design import Findings, OutOfScopeError
from woodfem.codes.facings import Board, Box, Facing, Span, full_height

Found = TypeVar("Found")
# Assumed: a hold-down this near to the end of a pier is on its post. A rod bears on the top beam,
# and so may be twice as far.
_ON_THE_POST = 150.0
MOST_SLACK = 3.0
"""Assumed: a tie with more slack than this lets a wall rock before it holds."""


class Anchor(NamedTuple):
    """A hold-down or a rod."""

    at: float
    stiffness: float
    slack: float = 0.0
    offset: float = 0.0
    """From `at` to its bolt."""
    strength: float = math.inf
    """A mean value. It is infinite if its law has none."""
    allowable: float | None = None
    is_rod: bool = False
    is_on_bolted_sill: bool = False
    """Whether its force reaches the foundation only through the sill and the sill's bolts."""
    post_width: float = 0.0
    """Along the wall, of the post that a hold-down is on."""
    lacking_post: tuple[float, float] | None = None
    """The least section of post, in inches, that it is rated on, if its own post is smaller."""

    @property
    def doubt(self) -> str | None:
        """Why it is not shown to hold, whatever its strength, and what to do about that."""
        if self.is_on_bolted_sill:
            return (
                "is fixed to the sill, whose bending and anchor bolts are not checked. Take it to "
                'the foundation, with to = "foundation".'
            )
        if self.lacking_post:
            thinner, wider = self.lacking_post
            return (
                f"is rated on a post of at least {thinner:g} by {wider:g} in, and its own is "
                "smaller. Give it such a post."
            )
        if self.slack > MOST_SLACK:
            return (
                f"has {self.slack:g} mm of slack, and the method takes it to hold at once. Leave "
                f"at most {MOST_SLACK:g} mm, or give a continuous rod a `take_up`."
            )
        return None

    def holds(self, x: float) -> bool:
        return abs(self.at - x) <= _ON_THE_POST * (2 if self.is_rod else 1)


class Strap(NamedTuple):
    """A level strap."""

    level: float
    span: Span
    strength: float
    """A mean value. It is infinite if its law has none."""


class Service(NamedTuple):
    """What the codes ask about the building that a wall stands in."""

    service_class: int
    load_duration: str
    seismic_category: str | None


@dataclass(frozen=True)
class Wall:
    length: float
    height: float
    openings: tuple[Box, ...]
    facings: tuple[Facing, ...]
    timbers: tuple[Mapping[str, Any], ...]
    """The catalogue's entry for each member. That of one without a named timber is empty."""
    chord_rigidity: float
    """E times the area of its lighter end post."""
    stud_spacing: float
    clear_span: float
    """The widest between two uprights."""
    anchors: tuple[Anchor, ...]
    straps: tuple[Strap, ...]
    service: Service
    notes: tuple[str, ...]
    is_sill_bolted: bool
    """Whether the sill can lift between anchor bolts."""

    def least(self, name: str) -> float | None:
        """The lowest value of one property among its timbers, or None if any of them lacks it."""
        if all(name in timber for timber in self.timbers):
            return float(min(timber[name] for timber in self.timbers))
        return None

    def piers(self, facings: Sequence[Facing], bare: float = 0.0) -> list[Span]:
        """The stretches that some facings of one face sheathe from the sill to the top beam.

        Args:
            facings: They are all on one face.
            bare: The sheets may leave this share of the height bare, in all, at its two ends.
        """
        boards = [board for facing in facings for board in facing.boards]
        return full_height(boards, Box(0.0, self.length, 0.0, self.height), self.openings, bare)

    def whole_boards(self, facing: Facing, piers: Sequence[Span]) -> list[Board]:
        """Its rectangular sheets that lie in a pier."""

        def is_in_a_pier(box: Box) -> bool:
            start = max(box.left, 0.0)
            end = min(box.right, self.length)
            return any(left - 1 <= start and end <= right + 1 for left, right in piers)

        return [
            each for each in facing.boards if not each.cells[1:] and is_in_a_pier(each.cells[0])
        ]

    def anchors_at(self, x: float) -> list[Anchor]:
        """Those that hold the post nearest to x."""
        near = [each for each in self.anchors if each.holds(x)]
        nearest = min(near, key=lambda each: abs(each.at - x), default=None)
        return [each for each in near if nearest and abs(each.at - nearest.at) <= _ON_THE_POST]

    def arm(self, pier: Span) -> float:
        """From the bolt at one end of a pier to the post at the other, whichever way is shorter.
        A bolt outside the pier is not taken to lengthen it."""
        left, right = pier
        insets = [each.at + each.offset - left for each in self.anchors_at(left)]
        insets += [right - each.at - each.offset for each in self.anchors_at(right)]
        return max(right - left - max([0.0, *insets]), 1.0)

    def tension(self, pier: Span, shear: float, height: float) -> float:
        """In the hold-down of a pier, from its shear for each mm: v·b·h over the arm."""
        return shear * (pier[1] - pier[0]) * height / self.arm(pier)

    def uplift(self, pier: Span, tension: float) -> float:
        """Of the end of a pier that lifts more. Ties at one post share its force, as their slack
        runs out."""
        lifts = [0.0]
        for anchors in filter(None, map(self.anchors_at, pier)):
            anchors.sort(key=lambda each: each.slack)
            stiffness = np.cumsum([each.stiffness for each in anchors])
            idle = np.cumsum([each.stiffness * each.slack for each in anchors])
            lifts.append(float(((tension + idle) / stiffness).min()))
        return max(lifts)

    def check_anchors(
        self, found: Findings, pier: Span, tension: float, working_share: float | None = None
    ) -> None:
        """Each end of a pier needs anchors that can hold a tension.

        Args:
            found: It takes the reasons.
            pier: The ends to be held.
            tension: The force at the code's capacity, in N.
            working_share: The share of that force which must be within any allowable tension.
        """
        for x in pier:
            anchors = self.anchors_at(x)
            place = f"at x = {x:g} mm"
            needed = f"the {tension / 1000:.3g} kN that the capacity needs"
            allowable = sum(each.allowable or each.strength for each in anchors)
            strength = sum(each.strength for each in anchors)
            doubts = [each.doubt for each in anchors if each.doubt]
            sure = [each for each in anchors if not each.doubt]
            sure_allowable = sum(each.allowable or each.strength for each in sure)
            is_held = (
                sum(each.strength for each in sure if each.strength < math.inf) >= tension
                and sure_allowable >= (working_share or 0.0) * tension
            )
            if not anchors:
                found.fail(
                    f"The method needs the wall to be held down {place}, and the model has no "
                    "hold-down or rod there. Add one. The figures take it to be held rigidly."
                )
            elif strength < tension:
                found.fail(
                    f"The hold-downs {place} cannot carry {needed}. Choose stronger ones. The "
                    "deflection takes them as elastic, and may be too small."
                )
            elif working_share and allowable < working_share * tension:
                found.fail(
                    f"The hold-downs {place} are allowed {allowable / 1000:.3g} kN, and the wall's "
                    f"allowable shear brings {working_share * tension / 1000:.3g} kN. Choose "
                    "stronger ones."
                )
            elif doubts and not is_held:
                found.withhold(f"The tie {place} {doubts[0]}")
            elif not is_held:
                found.withhold(
                    f"The tie {place} has no strength to set beside {needed}. Give it a law that "
                    "yields, or a rod its `yield_stress`."
                )

    def covered(self, rate: Callable[[Facing], Found], found: Findings) -> list[Found]:
        """What a method makes of each facing. One that it does not cover is left out with a note,
        unless that leaves none."""
        rated = []
        refusals = []
        for facing in self.facings:
            try:
                facing.require_every_nail()
                rated.append(rate(facing))
            except OutOfScopeError as error:
                refusals.append(error)
        if not rated:
            raise refusals[0]
        found.notes += [f"Not counted: {error}" for error in refusals]
        return rated
