"""Says how the walls of a building were joined and framed, where that is not as written."""

from collections.abc import Sequence
from dataclasses import replace

from woodfem.meshing.plan import place
from woodfem.model.builder import ModelBuilder
from woodfem.parts.framing.posts import Uprights
from woodfem.parts.walls import account
from woodfem.structures.building.holding import RodPlace
from woodfem.structures.building.keys import Building, CornerNails
from woodfem.structures.building.placed_walls import PlacedWall
from woodfem.structures.building.plan import PlacedStorey
from woodfem.structures.building.setting_out import is_on_module

_MOST_WALLS = 30
# A rod this near to the end of a wall, in mm, holds down that end.
_AT_AN_END = 300.0


def _of_joining(wall: PlacedWall) -> str:
    names = [part.name for part in wall.written]
    return f"{', '.join(names[:-1])} and {names[-1]}"


def account_for_walls(builder: ModelBuilder, walls: Sequence[PlacedWall]) -> None:
    if joined := [wall for wall in walls if len(wall.written) > 1]:
        listed = "; ".join(map(_of_joining, joined[:_MOST_WALLS]))
        more = "; and others" if len(joined) > _MOST_WALLS else ""
        builder.assume(f"Like walls that are written end to end are built as one: {listed}{more}.")
    for wall in joined:
        if (
            wall.type.clt
            and not wall.type.clt.panel_width
            and len(wall.seams) < len(wall.written) - 1
        ):
            builder.warn(
                f"One CLT panel runs through {_of_joining(wall)}. If they are separate panels, "
                f"give wall_types.{wall.keys.type}.clt its panel_joints or a panel_width."
            )
    if any(wall.type.clt for wall in walls):
        builder.assume(
            "The floors tie each CLT wall to those that cross it, whatever the corner_nails. A "
            "wall that rocks lifts them, with their weight and their connectors, so the building "
            "may be much stronger than the sum of its walls."
        )
    if odd := [
        wall for wall in walls if wall.layout and not wall.type.law and not is_on_module(wall)
    ]:
        starts = ", ".join(f"{w.name} from {place(w.keys.start)}" for w in odd[:_MOST_WALLS])
        builder.assume(
            "A wall that is no multiple of its studs and sheets has its odd bay at one end, which "
            f"can move the force in the hardware there by a third. These are set out: {starts}."
        )
    told = 0
    for wall in (wall for wall in walls if wall.layout):
        assert wall.layout
        where = f"In {wall.name}, measured from {place(wall.keys.start)}:"
        for sentence in account.departures(wall.layout):
            builder.warn(f"{where} {sentence}")
        for sentence in account.lintels(wall.layout):
            builder.assume(sentence)
        if added := " ".join(account.additions(wall.layout)):
            told += 1
            rest = "More walls have added framing. The summary lists it all, as added_framing."
            builder.assume(f"{where} {added}" if told <= _MOST_WALLS else rest)


def account_for_posts(builder: ModelBuilder, storeys: Sequence[Uprights]) -> None:
    """Warns once of each pair of types that give a shared post different joints."""
    firsts: dict[tuple[str, str], str] = {}
    for upright in (each for storey in storeys for each in storey.all):
        for pair in upright.post.overruled() if upright.post else ():
            firsts.setdefault(pair, f"{upright.name} at {place(upright.point)}")
    for (used, other), post in firsts.items():
        types = f"type '{used}'" if used == other else f"types '{used}' and '{other}'"
        whose = "" if used == other else f", which is that of '{used}'"
        builder.warn(
            f"Walls of {types} give different joints to a post that they share, such as {post}. "
            f"The joint that is weaker in tension is used{whose}. "
            "If such a post has stronger hardware, give it hold_downs."
        )


def account_for_corners(
    builder: ModelBuilder, building: Building, storeys: Sequence[Uprights]
) -> None:
    is_given = building.corner_nails.model_dump() != CornerNails().model_dump()
    if is_given and not any(group for storey in storeys for group in storey.meetings()):
        builder.warn(
            "corner_nails does nothing, as any walls that meet share a post, as post-and-beam "
            "walls do. Remove it."
        )


def account_for_wall_ends(builder: ModelBuilder, storey: PlacedStorey) -> None:
    """Walls that are written bay by bay have more "wall ends" than one long wall."""
    is_asked = any(table.at == "wall ends" for table in storey.keys.hold_downs)
    if is_asked and any(part.is_one_opening for part in storey.written):
        builder.assume(
            'A wall that is one opening from end to end parts its neighbours, so "wall ends" '
            "puts a hold-down on each side of it. An opening within a wall gets none."
        )


def account_for_springs(
    builder: ModelBuilder, walls: Sequence[PlacedWall], rods: Sequence[RodPlace]
) -> None:
    """`walls` are those that are one spring, and so are held down only at their ends."""
    for wall in walls:
        inner = replace(wall.stretch, low=wall.stretch.low + _AT_AN_END)
        inner = replace(inner, high=inner.high - _AT_AN_END)
        for rod in (rod for rod in rods if rod.top >= wall.storey and inner.holds(rod.point)):
            builder.warn(
                f"{rod.key} stands inside a wall that is one spring, which lifts only at its ends. "
                "The force in such a rod is far too low. To size it, give the wall its sheets."
            )
