"""The panels and lintels that a CLT wall type gives to one wall. No model is needed for this."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from woodfem.meshing.plan import SNAP
from woodfem.meshing.region import Line, Rectangle, cuts, without
from woodfem.parts.clt.keys import CltLine, CltLintel, LintelEnds, Panels
from woodfem.parts.shapes import SMALLEST
from woodfem.parts.walls.clt_type import CltPanels

Note = Callable[[str], None]


def _edges(keys: CltPanels, left: float, right: float, seams: Sequence[float]) -> list[float]:
    """Those of the panels in a stretch of wall. Between two seams they are evenly spread."""
    edges = [left]
    for low, high in pairwise(cuts(left, right, seams, SMALLEST).tolist()):
        count = max(math.ceil((high - low - SNAP) / (keys.panel_width or math.inf)), 1)
        edges += np.linspace(low, high, count + 1)[1:].tolist()
    return edges


def _whole_wall(
    keys: CltPanels, outline: Rectangle, openings: Sequence[Rectangle], seams: Sequence[float]
) -> Panels:
    """Panels from end to end. A joint just beside an opening moves to it, to leave no sliver."""
    jambs = [x for opening in openings for x in (opening.left, opening.right)]
    joints = []
    for x in _edges(keys, outline.left, outline.right, seams)[1:-1]:
        near = [jamb for jamb in jambs if abs(jamb - x) < SMALLEST]
        joints.append(min(near, key=lambda jamb: abs(jamb - x), default=x))
    return Panels(x=tuple(cuts(outline.left, outline.right, joints, SMALLEST - 1).tolist()))


def _piers(outline: Rectangle, openings: Sequence[Rectangle], note: Note) -> list[Line]:
    whole = Line(False, outline.bottom, outline.left, outline.right)
    piers = []
    for pier in without(whole, [(opening.left, opening.right) for opening in openings]):
        if pier.end - pier.start >= SMALLEST:
            piers.append(pier)
        elif pier.end - pier.start > SNAP:
            note(f"CLT piers narrower than {SMALLEST:g} mm are left out.")
    return piers


def _lintels(
    ends: LintelEnds,
    outline: Rectangle,
    openings: Sequence[Rectangle],
    piers: Sequence[Line],
    note: Note,
) -> Iterator[CltLintel]:
    """The wall over the openings between each two piers."""
    deepest = (outline.top - outline.bottom) / 2
    for left, right in pairwise(piers):
        gap = outline._replace(left=left.end, right=right.start)
        depth = outline.top - max(each.top for each in openings if each.overlaps(gap))
        if depth > deepest:
            note("A CLT lintel is no deeper than half its storey.")
        if depth >= SMALLEST:
            span = (gap.left, gap.right)
            yield CltLintel(x=span, depth=min(depth, deepest), moment=ends.moment, shear=ends.shear)


def as_single_wall(
    keys: CltPanels,
    outline: Rectangle,
    openings: Sequence[Rectangle],
    seams: Sequence[float],
    note: Note,
) -> CltLine | None:
    """The tables that would describe a wall of this type alone, or None if it has no pier.

    Args:
        keys: The wall's type.
        outline: Its elevation. The openings and the seams are in the same coordinates.
        openings: Its doors and windows.
        seams: A panel has an edge at each of these x.
        note: Records an assumption.
    """
    lintels: list[CltLintel] = []
    if keys._cuts_openings or not openings:
        panels = [_whole_wall(keys, outline, openings, seams)]
    else:
        piers = _piers(outline, openings, note)
        panels = [Panels(x=tuple(_edges(keys, pier.start, pier.end, seams))) for pier in piers]
        lintels += _lintels(keys.lintels or LintelEnds(), outline, openings, piers, note)
        note(
            "In a CLT wall of piers and lintels, the wall under a window has weight and mass, but "
            "no stiffness. Nor has the wall over an opening that lacks a pier on one side."
        )
        if lintels and not keys.lintels:
            note("Lintels without a moment law turn freely at their ends.")
    if not panels:
        return None
    return CltLine(
        layup=keys.layup,
        panels=tuple(panels),
        shear=keys.shear,
        panel_joints=keys.panel_joints or (),
        lintels=tuple(lintels),
        friction=keys.friction,
    )
