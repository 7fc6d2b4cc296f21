"""Says what was added to a wall, or moved in it, so that it could be built."""

from collections import defaultdict
from collections.abc import Iterator

from woodfem.meshing.framing import Member
from woodfem.meshing.region import TOLERANCE
from woodfem.parts.framing.members import Added
from woodfem.parts.walls.layout import WallLayout

# No light frame spans more than this many mm without a header.
_WIDE = 1500.0
_PLURALS = {"blocking": "Blocking", "king and jack stud": "King and jack studs"}
NO_BREAK = (
    "does nothing, as an upright breaks only beside an opening, level with its top or its bottom. "
    "Remove it."
)


def _listed(values: list[float]) -> str:
    *others, last = (f"{value:.6g}" for value in sorted({round(each, 1) for each in values}))
    return f"{', '.join(others)} and {last}" if others else last


def _addition(added: Added, members: list[Member]) -> str:
    places = [member.line.at for member in members]
    where = f"at {'x' if members[0].line.upright else 'y'} = {_listed(places)}"
    if added.what == "blocking":
        return f"Blocking is added {where}, {added.why}."
    if len({round(at, 1) for at in places}) == 1 and added.what not in _PLURALS:
        return f"A {added.what} is added {where}, {added.why}."
    plural = _PLURALS.get(added.what, f"{added.what.capitalize()}s")
    return f"{plural} are added {where}, each {added.why}."


def lintels(layout: WallLayout) -> Iterator[str]:
    """The section of the members along its openings, where no table gives that."""
    for member, origin in layout.members.items():
        depth, thickness = origin.table.section
        if origin.added and origin.added.what == "lintel":
            yield f"Lintels are {depth:g} by {thickness:g} mm, as the uprights."
        elif origin.added and member.kind == "lintel":
            yield f"A header of {depth:g} by {thickness:g} mm is added over an opening."


def additions(layout: WallLayout) -> Iterator[str]:
    """A sentence for each other kind of member that the tables do not give."""
    kinds: dict[Added, list[Member]] = defaultdict(list)
    for member, origin in layout.members.items():
        if origin.added and member.kind != "lintel":
            kinds[origin.added].append(member)
    for added, members in kinds.items():
        yield _addition(added, members)
    if layout.left_out:
        places = _listed([stand.x for stand in layout.left_out])
        yield f"A jamb takes the place of the spaced post at x = {places}."
    if layout.sheets and not layout.is_as_written:
        yield "Sheets are cut where whole ones would miss the frame or leave a sliver."


def departures(layout: WallLayout) -> Iterator[str]:
    """A warning for each edge of an opening that is not where it was given, and for each
    wide opening that has no header."""
    is_light = layout.keys.frame.construction == "light-frame"
    for opening in layout.openings if is_light and layout.is_as_written else ():
        is_spanned = opening.top < layout.keys.height - TOLERANCE and not layout.keys.frame.lintels
        if is_spanned and opening.right - opening.left > _WIDE:
            yield (
                f"The opening at x = {opening.left:g} is spanned by a flat stud. A header on king "
                "and jack studs can make such a wall a quarter stronger. If it has them, give "
                "frame.lintels, and list the jambs among the studs."
            )
    for moved in layout.moved:
        axis = "x" if moved.is_jamb else "y"
        yield (
            f"The edge of an opening at {axis} = {moved.given:g} leaves no room for timber of its "
            f"own, so the member at {axis} = {moved.built:g} serves. Openings are measured between "
            "the centre lines of the members around them."
        )


def idle_keys(layout: WallLayout) -> Iterator[str]:
    """A warning for each bending strength at which no upright breaks."""
    strengths = {place.strength for place in layout.traditional.breaks}
    for name in ("posts", "studs"):
        for number, table in enumerate(getattr(layout.keys.frame, name), start=1):
            if table.bending_strength and table.bending_strength not in strengths:
                yield f"frame.{name}[{number}].bending_strength {NO_BREAK}"
