"""What the statutory table makes of a stretch of wall. It counts only what it is shown to be."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from woodfem.codes.facings import Box, Facing, Span, full_height
from woodfem.codes.japan import multipliers
from woodfem.codes.walls import MOST_SLACK
from woodfem.design.components.laws import NoStrengthError
from woodfem.design.components.panels import LaidOut
from woodfem.design.facings import bays_of
from woodfem.meshing.plan import SNAP
from woodfem.parts.framing.keys import Brace
from woodfem.parts.walls.types import WallType

# The most that a wall of unknown make might have. It is the most that a model file may give.
_ANY = 100.0
# Assumed: the ends of a brace hold no less than this, in N. The catalogue's BP plates hold 4.4 kN.
_WEAKEST_PLATES = 4000.0


class Rated(NamedTuple):
    """A wall multiplier, as far as it is known."""

    least: float = 0.0
    """What is shown, and so what counts."""
    most: float = 0.0
    """What it might be."""
    doubts: tuple[str, ...] = ()
    """The names of the notes that say why the two differ."""


def _unknown(doubt: str, most: float = _ANY) -> Rated:
    return Rated(0.0, most, (doubt,))


def _sum(parts: Iterable[Rated]) -> Rated:
    total = Rated()
    for part in parts:
        total = Rated(total.least + part.least, total.most + part.most, total.doubts + part.doubts)
    return total


def _given(multiplier: float, listed: float) -> Rated:
    """A rating is taken on trust. One below the table's cannot lessen the pull on the posts."""
    if multiplier < listed:
        return Rated(multiplier, listed, ("why below the table",))
    return Rated(multiplier, multiplier)


def _covers(panel: LaidOut, facings: Sequence[Facing], span: Span, bare: float = 0.0) -> bool:
    """Whether sheets of one face cover a stretch. They may leave a share of its height `bare`."""
    outline = Box(0.0, panel.keys.length, 0.0, panel.keys.height)
    covered = full_height([each for facing in facings for each in facing.boards], outline, (), bare)
    return any(left <= span[0] + SNAP and span[1] - SNAP <= right for left, right in covered)


def _one_face(panel: LaidOut, facings: Sequence[Facing], span: Span) -> Rated:
    """A face of several kinds of sheet counts as its weakest, and may be its strongest."""
    if not (own := [each for each in (f.within(span) for f in facings) if each.boards]):
        return Rated()
    widest_bay = max(
        (
            after.line.at - before.line.at
            for before, after in bays_of(panel.layout)
            if before.line.at < span[1] - SNAP and after.line.at > span[0] + SNAP
        ),
        default=span[1] - span[0],
    )
    listed = [multipliers.sheet_multiplier(facing, widest_bay) for facing in own]
    if unmet := [each.unmet for each in listed if each.unmet]:
        return _unknown(f"why {unmet[0]}")
    if not _covers(panel, own, span):
        return _unknown("why cover")
    least = min(each.multiplier for each in listed)
    most = max(each.most for each in listed)
    return Rated(least, most, ("why weaker row",) if most > least else ())


def _rate_sheets(panel: LaidOut, given: float | None, span: Span) -> Rated:
    faces = [[each for each in panel.facings if each.face == face] for face in ("front", "back")]
    listed = _sum(_one_face(panel, facings, span) for facings in faces)
    if given is None:
        return listed
    if given and any(facing.nails_left_out for facing in panel.facings):
        return _unknown("why nails left out")
    if given and not all(facing.within(span).is_blocked for facing in panel.facings):
        return _unknown("why edges")
    # A rating of one's own may be for sheets that stop at a ceiling, but not for a bare frame.
    if given and not any(_covers(panel, facings, span, bare=0.5) for facings in faces):
        return _unknown("why cover")
    return _given(given, listed.least)


def rate_filling(kind: WallType, panel: LaidOut | None, span: Span) -> Rated:
    """Of all that a stretch of wall has but its braces: sheets, mud or one spring."""
    rated = _given(kind.multiplier or 0.0, 0.0)
    if panel and kind.sheathing:
        built = panel.layout.built(span[0]), panel.layout.built(span[1])
        rated = _rate_sheets(panel, kind.multiplier, built)
    if kind.multiplier is None and (kind.mud or kind.law or kind.clt):
        return _sum([rated, _unknown("why no sheets")])
    return rated


def _is_fixed(panel: LaidOut, brace: Brace) -> bool:
    try:
        return _WEAKEST_PLATES <= panel.pulled(brace).strength < math.inf
    except NoStrengthError:
        return False


def rate_braces(panel: LaidOut, brace: Brace, given: float | None, length: float) -> Rated:
    """Of the braces of one bay. `given` is the rating of one brace, if the type has its own."""
    is_crossed = brace.direction == "crossed"
    factor = multipliers.tall_brace_factor(length, panel.keys.height)
    listed = factor * multipliers.brace_multiplier(brace.section, None, is_crossed)
    if given is None and not listed:
        return _unknown("why brace size")
    rated = _given(factor * multipliers.brace_multiplier(brace.section, given, is_crossed), listed)
    if rated.least and not _is_fixed(panel, brace):
        return _unknown("why brace ends", rated.most)
    if rated.least and panel.slack(brace) > MOST_SLACK:
        return _unknown("why brace slack", rated.most)
    return rated
