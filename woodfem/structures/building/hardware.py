"""Hold-downs, tie-rods and lone posts, at points of the plan."""

import math
from collections.abc import Sequence

from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.elements.catalogue import LawBook
from woodfem.elements.laws import Bearing
from woodfem.meshing.plan import Point, place
from woodfem.model.behaviour import ALMOST_FREE, with_weak_spring
from woodfem.model.model import FIXED, Zone
from woodfem.parts.clt.interaction import add_hold_down
from woodfem.parts.framing.posts import Upright, Uprights
from woodfem.parts.framing.timbers import Profile
from woodfem.parts.hardware.fitting import UP
from woodfem.parts.hardware.tie_rods import add_tie_rod
from woodfem.parts.hardware.ties import Tie
from woodfem.structures.building.keys import PlanTieRod
from woodfem.structures.building.levels import Level


def _chosen(at: str | Sequence[Point], level: Level, uprights: Uprights, key: str) -> list[Upright]:
    if at == "wall ends":
        return [each for each in uprights.all if each.is_wall_end]
    if isinstance(at, str):
        return list(
            dict.fromkeys(u for point in level.storey.corners() for u in uprights.at(point))
        )
    chosen: list[Upright] = []
    for point in at:
        if not (found := uprights.at(point)):
            nearest = min(uprights.all, key=lambda each: math.dist(each.point, point)).point
            problem = (
                f"no post or wall end is at {place(point)}. The nearest is at {place(nearest)}."
            )
            raise InputError(problem, key)
        if found[0] in chosen:
            raise InputError(f"{place(point)} is listed twice. Remove one.", key)
        chosen += found
    return chosen


def add_hold_downs(level: Level, uprights: Uprights, lower: Uprights | None) -> None:
    builder, storey, count = level.builder, level.storey, 0
    for number, table in enumerate(storey.keys.hold_downs, start=1):
        key = f"{storey.key}.hold_downs[{number}]"
        for upright in _chosen(table.at, level, uprights, f"{key}.at"):
            under = lower.head_under(upright) if lower else None
            shear = None
            if table.shear:
                shear = upright.find_law(table.shear, f"{key}.shear", False).behaviour()
                # A wall that runs across this one cannot take its shear.
                if under is not None and builder.plane_of(under) != upright.plane:
                    under = None
            named = upright.find_law(table.law, f"{key}.law", under is not None)
            tie = Tie.of(named, key, table.slack, table.pretension)
            base = upright.base if under is None else under
            if lower and under is None:
                builder.assume(
                    "A hold-down that has no post or panel under it is bolted to the beam."
                )
            name, ends = (
                f"hold-down {storey.number}-{(count := count + 1)}",
                (base, upright.node(storey.foot)),
            )
            with builder.on(upright.plane):
                own = add_hold_down(builder, name, ends, tie, shear)
            builder.zones.append(Zone(name, "hold-down", storey.number, upright.point, [own]))


def add_lone_posts(laws: LawBook, level: Level, below: Level | None, uprights: Uprights) -> None:
    builder, storey = level.builder, level.storey
    for number, table in enumerate(storey.keys.posts, start=1):
        key = f"{storey.key}.posts[{number}]"
        within_limit("connectors", len(table.at), "Use fewer.", f"{key}.at")
        modulus, _, area, _, _ = Profile.of(
            builder, level.framing.commonest._frame, table, table.section
        ).section()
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
            builder.zones.append(Zone(name, "post", storey.number, point, [own]))


def add_tie_rods(
    tables: Sequence[PlanTieRod], levels: Sequence[Level], uprights: Sequence[Uprights]
) -> None:
    builder = levels[0].builder
    for number, table in enumerate(tables, start=1):
        key, top = f"tie_rods[{number}]", table.floor or len(levels)
        if top > len(levels):
            raise InputError(
                f"there are {len(levels)} storeys. Choose a lower one.", f"{key}.floor"
            )
        level, points = levels[top - 1], table.at
        if isinstance(points, str):
            chosen = _chosen(points, level, uprights[top - 1], key)
            points = tuple(dict.fromkeys(uprights[top - 1].at(u.point)[0].point for u in chosen))
        within_limit("connectors", len(points), "Use fewer.", f"{key}.at")
        for point in points:
            run = level.framing.at(point, f"{key}.at")
            with builder.on(level.beams[run].plane):
                name, own = add_tie_rod(builder, table, level.on(run, point), key)
            builder.zones.append(Zone(name, "tie-rod", 1, point, [own]))
