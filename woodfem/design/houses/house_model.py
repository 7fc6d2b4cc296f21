"""The elastoplastic house model of HOWTEC (1999), chapter 3, for a load in one direction."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from woodfem.design.components.spring import Spring
from woodfem.design.houses.beams import on_beams
from woodfem.design.houses.elements import Element, elements_of
from woodfem.design.houses.floors import Floors
from woodfem.design.houses.house import House, Level
from woodfem.design.houses.notes import NotCoveredError
from woodfem.design.houses.posts import Post
from woodfem.design.houses.storey_curve import ResistingLine, StoreyCurve, UnheldError, storey_curve
from woodfem.design.houses.uplift import Pulls, held_shears, holding, shear_at_heads
from woodfem.meshing.plan import SNAP

_HALVINGS = 30


@dataclass(frozen=True)
class Reduced:
    """An element with its reductions."""

    element: Element
    beam_share: float
    added_drift: float
    uplift_share: float

    @property
    def spring(self) -> Spring:
        return self.element.spring.reduced(self.beam_share * self.uplift_share, self.added_drift)


def lines_of(walls: Sequence[Reduced]) -> list[ResistingLine]:
    springs = defaultdict(list)
    for wall in walls:
        springs[wall.element.bay.at].append(wall.spring)
    return [ResistingLine(at, springs[at]) for at in sorted(springs)]


def _held(
    shears: Mapping[Element, float], sense: int, held: Pulls, above: Pulls, reach: float
) -> tuple[dict[Element, float], Pulls]:
    """The storey above pulls only with the shear that it has when this one yields. `reach` is the
    share of its strength that it has reached, for each N of shear here."""

    def under(share: float) -> tuple[dict[Element, float], Pulls]:
        return held_shears(shears, sense, held, {post: share * up for post, up in above.items()})

    low = 0.0
    high = 1.0
    for _ in range(_HALVINGS if above else 0):
        share = (low + high) / 2
        is_reached = reach * sum(under(share)[0].values()) > share
        low, high = (share, high) if is_reached else (low, share)
    return under(high)


class HouseModel:
    def __init__(self, house: House) -> None:
        self.house = house
        self.walls = dict[tuple[int, int], list[list[Reduced]]]()
        """For each direction and sense, those of each storey."""
        self._elements = {level: elements_of(house, level) for level in house.levels}
        self._floors = {level: Floors(house, level) for level in house.levels}
        posts = {post for own in self._elements.values() for each in own for post in each.posts}
        self._holding = {post: holding(house, post) for post in posts}
        for load in ((0, 1), (0, -1), (1, 1), (1, -1)):
            self.walls[load] = self._reduced(*load)

    def _reduced(self, direction: int, sense: int) -> list[list[Reduced]]:
        levels = self.house.levels
        found = list[list[Reduced]]()
        upper_strength = 0.0
        demands = [ai * e.carried.weight for ai, e in zip(self.house.ai, levels, strict=True)]
        pulls: Pulls = {}
        for index, level in reversed(list(enumerate(levels))):
            own = [each for each in self._elements[level] if each.bay.direction == direction]
            beams = dict.fromkeys(own, (1.0, 0.0))
            if index:
                beams = on_beams(level, levels[index - 1], own, sense)
            above: dict[Post, float] = defaultdict(float)
            for upper, pull in pulls.items() if upper_strength else ():
                for post, share in level.posts.sharing(upper.point):
                    above[post] += share * pull
            wanted = {each: beams[each][0] * each.spring.strength for each in own}
            reach = upper_strength and demands[index + 1] / demands[index] / upper_strength
            allowed = {each: min(wanted[each], shear_at_heads(self.house, each)) for each in own}
            shears, pulls = _held(allowed, sense, self._holding, above, reach)
            shares = {each: shears[each] / wanted[each] if wanted[each] else 1.0 for each in own}
            found.insert(0, [Reduced(each, *beams[each], shares[each]) for each in own])
            upper_strength = sum(shears.values())
        return found

    def curve(self, level: Level, direction: int, sense: int) -> StoreyCurve:
        """The lines across the load count with the mean of their two senses."""
        axis = 1 - direction
        index = level.number - 1
        springs = {line.at: line.springs for line in lines_of(self.walls[direction, sense][index])}
        for edge in level.carried.extent(axis):
            if all(abs(edge - at) > SNAP for at in springs):
                springs[edge] = ()
        places = sorted(springs)
        weights = level.carried.on_lines(axis, places)
        lines = [ResistingLine(at, springs[at], w) for at, w in zip(places, weights, strict=True)]
        both = lines_of([wall for each in (1, -1) for wall in self.walls[axis, each][index]])
        across = [
            ResistingLine(line.at, [each.times(0.5) for each in line.springs]) for line in both
        ]
        try:
            return storey_curve(
                lines, across, level.height, partial(self._floors[level].strip, axis)
            )
        except UnheldError as error:
            where = {"storey": level.number, "direction": "xy"[direction]}
            raise NotCoveredError(f"unheld {error}", **where) from None
