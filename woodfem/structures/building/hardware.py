"""Hold-downs, tie-rods and lone posts, at points of the plan."""

import math
from collections.abc import Sequence

from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.elements.catalogue import LawBook
from woodfem.elements.laws import Bearing, Gap
from woodfem.meshing.plan import SNAP
from woodfem.meshing.plan import place as place_in_plan
from woodfem.meshing.region import TOLERANCE
from woodfem.model.behaviour import ALMOST_FREE, RIGID, RIGID_IN_ROTATION, with_weak_spring
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIRST, FIXED, ROTATION, Column, Zone
from woodfem.model.plane import Plane
from woodfem.parts.clt.interaction import add_hold_down
from woodfem.parts.framing.buckling import euler_load
from woodfem.parts.framing.posts import Upright, Uprights
from woodfem.parts.framing.timbers import Profile, standing_on
from woodfem.parts.hardware.fitting import UP
from woodfem.parts.hardware.tie_rods import add_tie_rod
from woodfem.parts.hardware.ties import Tie
from woodfem.parts.walls.continuous_rods import add_continuous_rod
from woodfem.parts.walls.site import FramedPorts
from woodfem.parts.walls.ties import ContinuousRod
from woodfem.structures.building.holding import (
    HoldDownPlace,
    RodPlace,
    hold_down_places,
    no_post_at,
)
from woodfem.structures.building.keys import Building, PlanHoldDown
from woodfem.structures.building.levels import Level
from woodfem.structures.building.plan import PlacedStorey
from woodfem.structures.building.walls import StoreyWalls

# A hold-down bears on a stud this many times as stiffly as it stretches.
_STIFF_SEAT = 500.0
_MOST_NAMED = 4


def _gripped(place: HoldDownPlace, walls: StoreyWalls) -> list[Upright]:
    """The posts, studs or panels that a hold-down is fixed to."""
    found: dict[Upright, None] = {}
    for grip in place.grips:
        is_at_an_end = min(grip.x, grip.wall.length - grip.x) <= SNAP
        if is_at_an_end or grip.wall not in walls.springs:
            # A panel is gripped at the bolt itself.
            x = grip.x + (place.offset if grip.wall.type.clt else 0.0)
            found[walls.ports[grip.wall].upright(x, f"{place.key}.at")] = None
    if place.grips and not found:
        raise InputError(
            f"{place_in_plan(place.point)} is inside a wall that is one spring, which is held only "
            "at its ends. Move it to an end.",
            f"{place.key}.at",
        )
    if not found:
        raise no_post_at(
            place.point, [each.point for each in walls.uprights.all], f"{place.key}.at"
        )
    return list(found)


def _yoke(builder: ModelBuilder, nodes: Sequence[int], tie: Tie, side: int) -> int:
    """A node at which one tie pulls on several feet (`side` 1) or heads (-1).

    It only bears on them. So each is held by the whole tie, and none is lifted by another.
    """
    if len(nodes) == 1:
        return nodes[0]
    yoke = builder.node(builder.point(nodes[0]), held=[FIRST, ROTATION])
    seat = with_weak_spring(Gap(stiffness=_STIFF_SEAT * tie.spring.stiffness).in_tension(0.0))
    for node in nodes:
        builder.link((yoke, node) if side > 0 else (node, yoke), UP, axial=seat)
    return yoke


class _HoldDowns:
    """Those of one storey."""

    def __init__(self, walls: StoreyWalls, lower: Uprights | None) -> None:
        self._walls = walls
        self._lower = lower
        self._builder = walls.uprights.builder
        self._storey = walls.uprights.storey
        self._count = 0
        self._held: dict[Upright, str] = {}
        """The key of the first hold-down on each upright."""
        self.on_beams: list[str] = []
        """Those upstairs that reach nothing below."""

    def _plane(self, place: HoldDownPlace, uprights: Sequence[Upright]) -> Plane | None:
        """That of the one wall that a hold-down belongs to, if it does."""
        planes = {plane for each in uprights for plane in each.planes()}
        if place.offset or len(planes) == 1:
            return standing_on(place.grips[0].wall.stretch.axis)
        return None

    def _heads_under(self, place: HoldDownPlace, uprights: Sequence[Upright]) -> list[int]:
        if not self._lower or getattr(place.table, "to", None) == "sill":
            return []
        plane = self._plane(place, uprights)
        heads = self._lower.heads_under(uprights[0].point, place.point, plane)
        if getattr(place.table, "shear", None):
            # A wall that runs across this one cannot take its shear.
            heads = [each for each in heads if self._builder.plane_of(each) == uprights[0].plane]
        return heads

    def _reach(self, base: int, heads: Sequence[int], foot: int, place: HoldDownPlace) -> int:
        """The lower end of a bolt. If it lies beside what it is bolted to, an arm takes its moment
        into that, or else into the beam."""
        builder = self._builder
        bolt = builder.point(foot)
        root = builder.point(base)
        if abs(bolt[0] - root[0]) <= TOLERANCE:
            return base
        # An arm on a post that only stands near would turn with it, and prise the bolt.
        is_in_line = math.dist(builder.position(base)[:2], place.point) <= 2 * SNAP
        is_a_post = builder.plane_of(base) == builder.plane and builder.rotates(base)
        is_framed = place.grips[0].wall.layout is not None
        if len(heads) == 1 and is_in_line and is_a_post and is_framed:
            return builder.arm(base, bolt)
        sites = (self._walls.sites[grip.wall] for grip in place.grips)
        beam = next((each.below for each in sites if each.below.plane == builder.plane), None)
        if beam is None or not beam.stretch.spans(root[0]):
            return base
        lever = builder.node(root)
        builder.link((base, lever), UP)
        builder.link((beam.node(root[0]), lever), UP, shear=RIGID, rotation=RIGID_IN_ROTATION)
        return builder.arm(lever, bolt)

    def _ends(
        self, place: HoldDownPlace, uprights: Sequence[Upright], heads: Sequence[int], tie: Tie
    ) -> tuple[int, int]:
        """What it is bolted to, and what it holds. The builder is in the plane of its wall."""
        builder = self._builder
        level = self._walls.uprights.foot
        grip = place.grips[0]
        site = self._walls.sites[grip.wall]
        ports = self._walls.ports[grip.wall]
        bolt = site.x(grip.x + place.offset)
        foot = _yoke(builder, [each.node(level) for each in uprights], tie, 1)
        base = uprights[0].base
        if place.offset and isinstance(ports, FramedPorts):
            foot = builder.arm(ports.foot(grip.x), (bolt, level))
            base = site.below.node(bolt) if self._lower else builder.ground(foot)
        if heads:
            base = self._reach(_yoke(builder, heads, tie, -1), heads, foot, place)
        if getattr(place.table, "to", None) == "sill" and isinstance(ports, FramedPorts):
            base = ports.sill(grip.x + place.offset, f"{place.key}.offset")
        return base, foot

    def add(self, place: HoldDownPlace) -> None:
        builder = self._builder
        table = place.table
        key = place.key
        uprights = _gripped(place, self._walls)
        heads = self._heads_under(place, uprights)
        shear = None
        if isinstance(table, PlanHoldDown) and table.shear:
            if len(uprights) > 1:
                problem = f"acts along one wall, and two meet at {place_in_plan(place.point)}."
                raise InputError(f'{problem} Use at = "wall ends".', f"{key}.shear")
            shear = uprights[0].find_law(table.shear, f"{key}.shear", False).behaviour()
        ties = [
            Tie.of(
                each.find_law(table.law, f"{key}.law", bool(heads)),
                key,
                table.slack,
                table.pretension,
            )
            for each in uprights
        ]
        tie = min(ties, key=lambda each: each.spring.strength)
        self._count += 1
        name = f"hold-down {self._storey}-{self._count}"
        plane = self._plane(place, uprights) or uprights[0].plane
        with builder.on(plane):
            own = add_hold_down(builder, name, self._ends(place, uprights, heads, tie), tie, shear)
        if self._lower and not heads and getattr(table, "to", None) != "sill":
            self.on_beams.append(f"{name} at {place_in_plan(place.point)}")
        for upright in uprights:
            if (first := self._held.setdefault(upright, key)) != key:
                builder.warn(
                    f"{first} and {key} hold down the same post or panel, which so has two "
                    "hold-downs that share its force. Remove one, unless it has both."
                )
        builder.zones.append(Zone(name, "hold-down", self._storey, uprights[0].point, [own]))


def add_hold_downs(storey: PlacedStorey, walls: StoreyWalls, lower: Uprights | None) -> None:
    """Upstairs they reach past the beam to the `lower` storey's posts or panels."""
    hold_downs = _HoldDowns(walls, lower)
    for place in hold_down_places(storey):
        hold_downs.add(place)
    if loose := hold_downs.on_beams:
        others = f", nor {len(loose) - _MOST_NAMED} more" if len(loose) > _MOST_NAMED else ""
        walls.uprights.builder.warn(
            f"No post or panel stands under {', '.join(loose[:_MOST_NAMED])}{others}. Such a "
            "hold-down is bolted to the beam, which may lift, so it holds less than one that "
            "reaches the storey below. If there is a post under it, add that to the wall below."
        )


def add_lone_posts(laws: LawBook, level: Level, below: Level | None, uprights: Uprights) -> None:
    builder, storey = level.builder, level.storey
    for number, table in enumerate(storey.keys.posts, start=1):
        key = f"{storey.key}.posts[{number}]"
        within_limit("connectors", len(table.at), "Use fewer.", f"{key}.at")
        profile = Profile.of(builder, level.framing.commonest._frame, table, table.section)
        modulus, _, area, _, _ = profile.section()
        buckling = min(euler_load(each, storey.keys.height) for each in (profile, profile.turned()))
        springs = {"bearing": Bearing(stiffness=modulus * area / storey.keys.height).behaviour()}
        springs["axial"] = ALMOST_FREE
        if table.pull_out:
            springs["axial"] = with_weak_spring(
                laws.find(table.pull_out, f"{key}.pull_out").pull_out()
            )
        for point in table.at:
            run, name = level.framing.at(point, key), uprights.next_name()
            with builder.on(level.beams[run].plane):
                head = level.on(run, point)
                if below:
                    foot = below.on(below.framing.at(point, key), point)
                else:
                    foot = builder.node((builder.point(head)[0], 0.0), held=FIXED)
                own = builder.connector(name, ["lone posts"], (foot, head), UP, springs)
            builder.columns.append(Column(name, (own,), (), buckling))
            builder.zones.append(Zone(name, "post", storey.number, point, [own]))


def _account_for_rods(builder: ModelBuilder, building: Building, placed: set[str]) -> None:
    """A word such as "pier ends" may name no place. `placed` are the keys of tables with rods."""
    problem = "names no place in the highest storey that the rods pass. List points."
    for number in range(1, len(building.continuous_rods) + 1):
        if (key := f"continuous_rods[{number}]") not in placed:
            raise InputError(problem, f"{key}.at")
    for number in range(1, len(building.tie_rods) + 1):
        if (key := f"tie_rods[{number}]") not in placed:
            builder.warn(f"{key} does nothing, as its `at` {problem}")


def add_rods(building: Building, rods: Sequence[RodPlace], levels: Sequence[Level]) -> None:
    """The tie-rods and the continuous rods."""
    builder = levels[0].builder
    _account_for_rods(builder, building, {rod.key for rod in rods})
    for rod in rods:
        is_continuous = isinstance(rod.table, ContinuousRod)
        passed = levels[0 if is_continuous else rod.top - 1 : rod.top]
        runs = [level.framing.at(rod.point, f"{rod.key}.at") for level in passed]
        heads = [level.on(run, rod.point) for level, run in zip(passed, runs, strict=True)]
        with builder.on(passed[-1].beams[runs[-1]].plane):
            if isinstance(rod.table, ContinuousRod):
                lengths = add_continuous_rod(builder, rod.table, heads, rod.key)
            else:
                lengths = [add_tie_rod(builder, rod.table, heads[0], rod.key)]
        for storey, (name, connector) in enumerate(lengths, start=1):
            builder.zones.append(Zone(name, "tie-rod", storey, rod.point, [connector]))
