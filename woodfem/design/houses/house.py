"""A building as the checks see it: storeys with their outlines, weights, piers and posts."""

from dataclasses import dataclass
from itertools import pairwise

import shapely

from woodfem.codes.facings import Span
from woodfem.codes.japan import quantity, workbook
from woodfem.codes.japan.loads import ai_distribution
from woodfem.design.components.panels import LaidOut
from woodfem.design.houses.masses import Masses
from woodfem.design.houses.outlines import outline_of
from woodfem.design.houses.piers import Pier, direction_of, piers_of, spans_under, with_widths
from woodfem.design.houses.posts import Posts
from woodfem.elements.catalogue import LawBook
from woodfem.meshing.plan import SNAP, Point
from woodfem.structures.building.framing import Framing, frame_levels
from woodfem.structures.building.holding import RodPlace, rod_places
from woodfem.structures.building.keys import Building
from woodfem.structures.building.placed_walls import PlacedWall
from woodfem.structures.building.plan import PlacedStorey, place_building
from woodfem.structures.building.stability import refuse_falling
from woodfem.structures.building.takedown import Weights, take_down


@dataclass(frozen=True, eq=False)
class Level:
    """A storey, with the floors on top of it."""

    storey: PlacedStorey
    framing: Framing
    weights: Weights
    outline: shapely.Geometry
    """Of its own floor area, on the centre lines of the walls."""
    corners: list[Point]
    """Where a post counts as at an outer corner."""
    masses: Masses
    """Those that shake with the floors on top of it."""
    carried: Masses
    """Those, and all above."""
    panels: dict[PlacedWall, LaidOut | None]
    acting: dict[PlacedWall, int]
    """The direction of each wall that runs along x or y, and that a floor touches."""
    loaded: dict[PlacedWall, list[Span]]
    """The stretches of each of those that floors touch, from its start."""
    piers: list[Pier]
    posts: Posts

    @property
    def number(self) -> int:
        return self.storey.number

    @property
    def height(self) -> float:
        return self.storey.keys.height

    def covers(self, point: Point) -> bool:
        return bool(shapely.dwithin(self.outline, shapely.Point(point), 2 * SNAP))


class House:
    def __init__(self, building: Building) -> None:
        self.keys, self.laws = building, LawBook(building.laws, lambda _: None)
        plan = place_building(building)
        framings, self.warnings = frame_levels(plan), plan.warnings
        for framing in framings:
            refuse_falling(framing)
        self._panels: dict[int, LaidOut] = {}
        self.levels: list[Level] = []
        for framing, weights in reversed(list(zip(framings, take_down(framings), strict=True))):
            self.levels.insert(0, self._level(framing, weights))
        self.loose_rods: list[RodPlace] = []
        """Those that hold no post in some storey that they pass."""
        self._add_rods()
        self._add_live_loads()
        heights = [level.height for level in self.levels]
        self.height = quantity.house_height(heights, building.checks.roof_rise)
        self.period = quantity.period(self.height)
        # A level without weight is reported as such, and must not divide by zero here.
        shaking = [max(level.masses.weight, 1e-6) for level in self.levels]
        self.ai = ai_distribution(shaking, self.period)

    def _panel(self, wall: PlacedWall) -> LaidOut | None:
        """Like walls share a layout, and so their springs."""
        if not wall.layout or wall.type.law:
            return None
        return self._panels.setdefault(id(wall.layout), LaidOut(wall.layout, self.laws))

    def _level(self, framing: Framing, weights: Weights) -> Level:
        storey, above = framing.storey, self.levels[0] if self.levels else None
        panels = {wall: self._panel(wall) for wall in storey.walls}
        directions = {w: direction_of(w) for w in storey.walls if framing.under(w.stretch).floors}
        acting = {wall: each for wall, each in directions.items() if each is not None}
        floors = shapely.union_all([floor.outline for floor in storey.floors])
        loaded = {wall: spans_under(wall, floors) for wall in acting}
        piers = with_widths(
            pier
            for wall, direction in acting.items()
            for pier in piers_of(wall, direction, panels[wall], loaded[wall])
        )
        posts = Posts(framing, self.laws)
        for post, force in posts.carrying(weights):
            post.load += force
        masses = Masses.on_top_of(storey, above.storey if above else None)
        carried = masses + above.carried if above else masses
        outline, corners = outline_of(storey, above.outline if above else None)
        return Level(
            storey,
            framing,
            weights,
            outline,
            corners,
            masses,
            carried,
            panels,
            acting,
            loaded,
            piers,
            posts,
        )

    def _add_live_loads(self) -> None:
        """A floor's weight has the live load for earthquakes, and posts are sized for more. It lies
        on the whole of each floor that reaches under a storey."""
        added = {
            floor.key: (workbook.LIVE_ON_POSTS - workbook.LIVE) * floor.shape.area
            for level, above in pairwise(self.levels)
            for floor in level.storey.floors
            if floor.shape.intersects(above.outline.buffer(-SNAP))
        }
        framings = [level.framing for level in self.levels]
        for level, weights in zip(self.levels, take_down(framings, added), strict=True):
            for post, force in level.posts.carrying(weights):
                post.sizing_load += force

    def _add_rods(self) -> None:
        for rod in rod_places(self.keys, [level.storey for level in self.levels]):
            holding = [level.posts.add_rod(rod) for level in self.levels[: rod.top]]
            if not all(holding):
                self.loose_rods.append(rod)

    def above(self, level: Level) -> list[Level]:
        return self.levels[level.number :]
