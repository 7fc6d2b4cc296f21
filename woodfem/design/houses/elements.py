"""Each bay of wall as a spring between two posts, before any reduction."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from woodfem.codes.japan.linearisation import LAST_DRIFT
from woodfem.core.errors import located
from woodfem.design.components import timber
from woodfem.design.components.held_posts import held_posts
from woodfem.design.components.laws import in_shear
from woodfem.design.components.panels import LaidOut, braces_spring, opening_spring
from woodfem.design.components.spring import Spring, side_by_side
from woodfem.design.components.traced import Traced, together
from woodfem.design.houses.house import House, Level
from woodfem.design.houses.piers import Bay, Pier
from woodfem.design.houses.posts import Post
from woodfem.design.houses.traditional import mud_moments, traditional_bays
from woodfem.meshing.plan import SNAP
from woodfem.meshing.region import Rectangle, cuts
from woodfem.structures.building.placed_walls import PlacedWall

Panels = list[tuple[Spring, float]]


@dataclass(frozen=True, eq=False)
class Element:
    bay: Bay
    kind: str
    """One of "sheets", "braces", "both", "mud", "frame", "opening" or "spring"."""
    spring: Spring
    """Shear against drift."""
    posts: tuple[Post, Post]
    """The one with the lower coordinate first."""


def _of_pier(house: House, pier: Pier, panel: LaidOut | None) -> Iterator[tuple[Bay, str, Spring]]:
    wall = pier.wall
    height = pier.wall.height
    if wall.type.law:
        law = in_shear(house.laws.find(wall.type.law, "law"), LAST_DRIFT * height)
        whole = Spring(law.stiffness * height, law.strength, law.ultimate / height)
        yield pier, "spring", whole.times(pier.length / (wall.type.length or wall.length))
    if not panel:
        return
    braces = Spring()
    if pier.brace:
        braces = braces_spring(house.laws, panel.keys.frame, pier.brace, height)
    # Sheets pass their shear to every post behind them, and a brace only to those at its ends.
    posts = [member.line.at for member in panel.members if member.kind == "post" and not braces]
    for span in pairwise(cuts(*pier.span, posts, SNAP).tolist()):
        sheets = panel.moment(Rectangle(*span, 0.0, height)).times(1 / height)
        kind = "both" if sheets and braces else "braces" if braces else "sheets"
        yield Bay(wall, pier.direction, span), kind, side_by_side([sheets, braces])


def _filling(panel: LaidOut, box: Rectangle) -> Spring:
    """Moment against drift of the sheets and the mud over or under an opening."""
    mud = list(mud_moments(panel, box))
    return together([panel.moment(box), *mud]) if mud else panel.moment(box)


def _open_bays(wall: PlacedWall, direction: int, panel: LaidOut) -> Iterator[tuple[Bay, Panels]]:
    edges = cuts(0.0, wall.length, (x for box in wall.openings for x in box[:2]), SNAP).tolist()
    for span in pairwise(edges):
        if boxes := [box for box in wall.openings if box.left < sum(span) / 2 < box.right]:
            bottom = min(box.bottom for box in boxes)
            top = max(box.top for box in boxes)
            parts = Rectangle(*span, top, wall.height), Rectangle(*span, 0.0, bottom)
            panels = [(_filling(panel, part), part.top - part.bottom) for part in parts]
            if any(spring for spring, _ in panels):
                yield Bay(wall, direction, span), panels


def _between_posts(level: Level, bay: Bay) -> tuple[Post, Post]:
    return level.posts.nearest(bay.ends[0]), level.posts.nearest(bay.ends[1])


def _is_loaded(level: Level, bay: Bay) -> bool:
    return any(start <= sum(bay.span) / 2 <= end for start, end in level.loaded[bay.wall])


def elements_of(house: House, level: Level) -> list[Element]:
    """A post between two openings gives half of itself to each."""
    found = []
    openings = list[tuple[Bay, Panels]]()
    for pier in level.piers:
        with located(f"wall_types.{pier.wall.keys.type}"):
            for bay, kind, spring in _of_pier(house, pier, level.panels[pier.wall]):
                found.append(Element(bay, kind, spring, _between_posts(level, bay)))
    for bay, kind, spring in traditional_bays(house, level, LAST_DRIFT):
        found.append(Element(bay, kind, spring, _between_posts(level, bay)))
    for wall, direction in level.acting.items():
        if panel := level.panels[wall]:
            with located(f"wall_types.{wall.keys.type}"):
                openings += _open_bays(wall, direction, panel)
    jambs = Counter((p, bay.direction) for bay, _ in openings for p in _between_posts(level, bay))
    for bay, panels in openings:
        posts = _between_posts(level, bay)
        frame = bay.wall.type._frame
        table = (frame.posts or frame.studs)[0]
        count = sum(1 / jambs[post, bay.direction] for post in posts)
        rigidity = count * timber.modulus(frame, table) * timber.second_moment(table.section)
        capacity = count * timber.bending_capacity(table.section)
        capacity *= min((table.bending_strength or math.inf) / timber.BENDING, 1.0)
        has_mud = any(isinstance(each, Traced) for each, _ in panels)
        method = held_posts if has_mud else opening_spring
        spring = method(panels, level.height, rigidity, capacity)
        found.append(Element(bay, "opening", spring, posts))
    acting = (each for each in found if each.spring and _is_loaded(level, each.bay))
    return sorted(acting, key=lambda e: (e.bay.direction, e.bay.at, e.bay.ends[0][e.bay.direction]))
