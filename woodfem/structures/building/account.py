"""Says how the walls of a building were joined and framed, where that is not as written."""

from collections.abc import Sequence

from woodfem.meshing.plan import place
from woodfem.model.builder import ModelBuilder
from woodfem.parts.framing.posts import Uprights
from woodfem.parts.walls import account
from woodfem.structures.building.keys import CornerNails, Described
from woodfem.structures.building.placed_walls import PlacedWall

_MOST_WALLS = 30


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
        builder.warn(
            f"Walls of types '{used}' and '{other}' give different joints to a post that they "
            f"share, such as {post}. The joint that is weaker in tension is used, which is that of "
            f"'{used}'. If such a post has stronger hardware, give it hold_downs."
        )


def account_for_corners(
    builder: ModelBuilder, building: Described, storeys: Sequence[Uprights]
) -> None:
    is_given = building.corner_nails.model_dump() != CornerNails().model_dump()
    if is_given and not any(group for storey in storeys for group in storey.meetings()):
        builder.warn(
            "corner_nails does nothing, as any walls that meet share a post, as post-and-beam "
            "walls do. Remove it."
        )
