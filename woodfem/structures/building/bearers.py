"""Which beams a floor's weight rests on.

The beams that woodfem adds round eaves and holes have no designed section, so they carry no floor.
Weight on them would sag and bounce as it does in no real building.
"""

from woodfem.meshing.plan import SNAP, Stretch, joined
from woodfem.structures.building.framing import Framing, Run


def _could_bear(run: Run, has_posts: bool) -> list[Stretch]:
    """Its stretches that are more than the edge of a hole. On posts, such an edge bears too."""
    pieces = [piece for piece in run.pieces if has_posts or piece.role != "trimmer"]
    spans = joined((piece.stretch.low, piece.stretch.high) for piece in pieces)
    return [Stretch(run.stretch.axis, *span) for span in spans]


def bearers_of(framing: Framing) -> list[tuple[Run, Stretch]]:
    """Each stretch of beam that is listed, lies over or under a wall, or spans between supports."""
    posts = [point for table in framing.storey.keys.posts for point in table.at]
    held: dict[Run, list[float]] = {}
    candidates: dict[Run, list[Stretch]] = {}
    for run in framing.runs:
        held[run] = [run.stretch.axis.along(point) for point in posts if run.stretch.holds(point)]
        candidates[run] = _could_bear(run, has_posts=bool(held[run]))
        for piece in run.pieces:
            if piece.role == "beam":
                held[run] += [piece.stretch.low, piece.stretch.high]

    def is_held(run: Run, along: float) -> bool:
        return bool(held[run]) and min(held[run]) - SNAP <= along <= max(held[run]) + SNAP

    # A beam is also held where it meets one that bears, and may in turn hold others.
    is_growing = True
    while is_growing:
        is_growing = False
        for one, other, point in framing.crossings:
            for run, support in ((one, other), (other, one)):
                along = run.stretch.axis.along(point)
                is_bearer = any(each.holds(point) for each in candidates[support])
                is_support = is_bearer and is_held(support, support.stretch.axis.along(point))
                if is_support and not is_held(run, along):
                    held[run].append(along)
                    is_growing = True
    bearers = []
    for run in (run for run in framing.runs if held[run]):
        for each in candidates[run]:
            low = max(each.low, min(held[run]))
            high = min(each.high, max(held[run]))
            if high - low > SNAP:
                bearers.append((run, Stretch(each.axis, low, high)))
    return bearers
