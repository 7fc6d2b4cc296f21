"""A building as the checks see it: storeys with their outlines, weights, piers and posts."""

from dataclasses import dataclass

import shapely

from woodfem.codes.japan import quantity
from woodfem.codes.japan.loads import ai_distribution
from woodfem.design.components.panels import LaidOut
from woodfem.design.houses.masses import Masses
from woodfem.design.houses.outlines import outline_of
from woodfem.design.houses.piers import Pier, direction_of, piers_of, with_widths
from woodfem.design.houses.posts import Posts
from woodfem.elements.catalogue import LawBook
from woodfem.meshing.plan import SNAP, Point, outer_corners
from woodfem.structures.building.framing import Framing, frame_levels
from woodfem.structures.building.holding import RodPlace, rod_places
from woodfem.structures.building.keys import Building
from woodfem.structures.building.placed_walls import PlacedWall
from woodfem.structures.building.plan import PlacedStorey, place_building
from woodfem.structures.building.stability import refuse_falling
from woodfem.structures.building.takedown import Weights, forces_in, take_down


@dataclass(frozen=True, eq=False)
class Level:
    """A storey, with the floors on top of it."""

    storey: PlacedStorey
    framing: Framing
    weights: Weights
    outline: shapely.Geometry
    """Of its own floor area, on the centre lines of the walls."""
    masses: Masses
    """Those that shake with the floors on top of it."""
    carried: Masses
    """Those, and all above."""
    panels: dict[PlacedWall, LaidOut | None]
    acting: dict[PlacedWall, int]
    """The direction of each wall that runs along x or y, and that a floor touches."""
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

    def corners(self) -> list[Point]:
        """Those of its outline that point outwards."""
        return outer_corners(shapely.get_parts(self.outline))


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
        piers = with_widths(p for w, each in acting.items() for p in piers_of(w, each, panels[w]))
        posts = Posts(framing, self.laws)
        for run, along, force in forces_in(weights.borne):
            for post, share in posts.sharing(run.stretch.axis.point(along)):
                post.load += share * force
        masses = Masses.on_top_of(storey, above.storey if above else None)
        carried = masses + above.carried if above else masses
        outline = outline_of(storey, above.outline if above else None)
        return Level(
            storey, framing, weights, outline, masses, carried, panels, acting, piers, posts
        )

    def _add_rods(self) -> None:
        for rod in rod_places(self.keys, [level.storey for level in self.levels]):
            holding = [level.posts.add_rod(rod) for level in self.levels[: rod.top]]
            if not all(holding):
                self.loose_rods.append(rod)

    def above(self, level: Level) -> list[Level]:
        return self.levels[level.number :]
