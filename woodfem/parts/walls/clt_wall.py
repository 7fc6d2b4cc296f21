"""A wall of CLT panels in a building."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple, cast

import numpy as np

from woodfem.core.errors import InputError
from woodfem.elements.catalogue import LawBook, NamedLaw
from woodfem.elements.laws import Law
from woodfem.meshing.plan import SNAP, Stretch
from woodfem.meshing.region import Line, Rectangle, cuts, without
from woodfem.model.builder import ModelBuilder
from woodfem.parts.clt import coupling, seating
from woodfem.parts.clt.floors import FloorBeam
from woodfem.parts.clt.keys import CltFloor, CltLine, Panels
from woodfem.parts.clt.line import Setting, WallLine
from woodfem.parts.clt.panels import BeddedPanel, Panel
from woodfem.parts.framing.posts import Upright
from woodfem.parts.framing.timbers import Profile
from woodfem.parts.walls.clt_type import CltPanels
from woodfem.parts.walls.framed_wall import Site


def strip_profile(floor: CltFloor) -> Profile:
    """The strip of floor that bends over a line of panels."""
    bending = floor.layup.out_of_plane("strong")
    moduli = (1e8, 1e7) if floor.rigid else (bending.E, bending.G)
    return Profile(moduli, floor.layup.thickness, floor.width)


def _law(line: WallLine, panel: Panel, law: Law | str, key: str, bypasses: bool) -> NamedLaw:
    is_lowest = line.setting.base == "foundation"
    position = "foundation" if is_lowest else "storey" if bypasses else "roof"
    return line.law(law, key, panel, position=position)


class PointLoad(NamedTuple):
    """A weight that a wall carries."""

    x: float
    """From the wall's start."""
    force: float


class CltWallPorts:
    """The places at which a building's hardware grips a CLT wall."""

    def __init__(self, site: Site, line: WallLine | None) -> None:
        self._site = site
        self._line = line
        self._uprights: dict[float, Upright] = {}

    def upright(self, x: float, key: str) -> Upright:
        """The place at which a hold-down grips a panel's foot, at x from the wall's start."""
        for known, upright in self._uprights.items():
            if abs(known - x) <= SNAP:
                return upright
        site = self._site
        line = self._line
        at = site.x(x)
        panels = [p for p in line.panels if p.box.left - 1 <= at <= p.box.right + 1] if line else []
        if not line or not panels:
            raise InputError(f"no panel has its foot at x = {x:g}. Move it.", key)
        self._uprights[x] = Upright(
            site.axis.point(at),
            line.plane,
            partial(_node, line.builder, line, panels[0], at),
            partial(_law, line, panels[0]),
            site.below.node(at),
            panels[0].name,
        )
        return site.uprights.add(self._uprights[x])


def add_clt_wall(
    builder: ModelBuilder,
    laws: LawBook,
    keys: CltPanels,
    site: Site,
    length: float,
    openings: Sequence[Rectangle],
    seams: Sequence[float],
    loads: Sequence[PointLoad],
    is_top: bool,
) -> CltWallPorts:
    """Positions are from the site's start. A panel has an edge at each of the `seams`."""
    gaps = [(each.left, each.right) for each in openings]
    piers = [(each.start, each.end) for each in without(Line(False, 0.0, 0.0, length), gaps)]
    piers = [(low, high) for low, high in piers if high - low > SNAP]
    if not piers:
        return CltWallPorts(site, None)
    uprights, tables = site.uprights, []
    for pier in piers:
        for low, high in pairwise(cuts(*pier, seams, SNAP).tolist()):
            count = math.ceil((high - low - SNAP) / (keys.panel_width or math.inf)) or 1
            edges = np.linspace(low, high, count + 1).tolist()
            tables.append(Panels(x=tuple(sorted(map(site.x, edges)))))
    joints = (keys.panel_joints,) if keys.panel_joints else ()
    line = WallLine(
        builder,
        Setting(
            laws, [uprights.foot, uprights.level], "floor" if uprights.foot else "foundation", True
        ),
        CltLine(layup=keys.layup, panels=tuple(tables), shear=keys.shear, panel_joints=joints),
        keys.floor.replace(is_roof=is_top and keys.floor.is_roof),
        BeddedPanel,
        prefix=f"{site.name} ",
    )
    # The building's own beams give their nodes as a line's floors do.
    line.floors, line.floor_is_strong = cast(list[FloorBeam], [site.below, site.above]), True
    seating.connect(line, [0.0])
    coupling.add_panel_joints(line)
    for panel in line.panels:
        stretch = Stretch(site.axis, panel.box.left, panel.box.right)
        uprights.panels.append((stretch, partial(_node, builder, line, panel)))
    ports = CltWallPorts(site, line)
    ends = [x for pier in piers for x in pier]
    for x in (*ends, *site.joins):
        if any(low - 1 <= x <= high + 1 for low, high in piers):
            ports.upright(x, "")
    for x in (ends[0], ends[-1]):
        ports.upright(x, "").is_wall_end = True
    return ports


def _node(builder: ModelBuilder, line: WallLine, panel: Panel, x: float, height: float) -> int:
    with builder.on(line.plane):
        return panel.node((x, height))
