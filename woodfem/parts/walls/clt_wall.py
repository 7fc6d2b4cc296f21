"""A wall of CLT panels in a building."""

import math
from collections.abc import Sequence
from functools import partial
from typing import cast

import numpy as np

from woodfem.elements.catalogue import LawBook, NamedLaw
from woodfem.elements.laws import Law
from woodfem.meshing.plan import SNAP, Stretch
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


def add_clt_wall(
    builder: ModelBuilder,
    laws: LawBook,
    keys: CltPanels,
    site: Site,
    piers: Sequence[tuple[float, float]],
    is_top: bool,
) -> None:
    """`piers` are the stretches that have panels, from the wall's start."""
    if not piers:
        return
    uprights, tables = site.uprights, []
    for low, high in piers:
        count = math.ceil((high - low - SNAP) / (keys.panel_width or math.inf)) or 1
        tables.append(
            Panels(x=tuple(sorted(map(site.x, np.linspace(low, high, count + 1).tolist()))))
        )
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
    ends = [x for pier in piers for x in pier]
    for x in ends + [x for x in site.joins if min(abs(x - end) for end in ends) > SNAP]:
        at = site.x(x)
        for panel in [p for p in line.panels if p.box.left - 1 <= at <= p.box.right + 1][:1]:
            uprights.add(
                Upright(
                    site.axis.point(at),
                    builder.plane,
                    partial(_node, builder, line, panel, at),
                    partial(_law, line, panel),
                    site.below.node(at),
                    panel.name,
                    is_wall_end=x in ends,
                )
            )


def _node(builder: ModelBuilder, line: WallLine, panel: Panel, x: float, height: float) -> int:
    with builder.on(line.plane):
        return panel.node((x, height))
