"""How panels sit on what is below and above them: bearing, shear connectors, bolts and rods."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.elements.clt.bearing import edge_bearing, embedment
from woodfem.elements.clt.calculated import Capacity
from woodfem.elements.laws import Bearing
from woodfem.model.behaviour import (
    ALMOST_FREE,
    Behaviour,
    elastic,
    share_of,
    with_weak_spring,
)
from woodfem.parts.clt.friction import add_friction, pressed_at_rest
from woodfem.parts.clt.interaction import add_interacting
from woodfem.parts.clt.keys import CltFloor, Shear
from woodfem.parts.clt.line import WallLine
from woodfem.parts.clt.panels import Panel, panel_at
from woodfem.parts.hardware.fitting import UP, fittings
from woodfem.parts.hardware.ties import Tie

Edges = set[tuple[str, str]]
"""Each is the name of a panel, and "foot" or "head"."""


def _edges(line: WallLine) -> tuple[str, ...]:
    return ("foot", "head") if line.floor else ("foot",)


def _ends(line: WallLine, panel: Panel, edge: str, x: float, node: int) -> tuple[int, int]:
    """The lower and the upper node of a connector between a panel and a floor."""
    if edge == "foot":
        return line.floors[panel.storey - 1].node(x), node
    return node, line.floors[panel.storey].node(x)


def bearing_law(line: WallLine, found: Capacity, in_series: int = 1) -> Behaviour:
    stiffness = found.stiffness / in_series
    if not line.setting.uplift:
        return elastic(stiffness)
    return Bearing(stiffness=stiffness, yield_force=found.yield_force).behaviour()


def _bed(line: WallLine, panel: Panel, edge: str) -> Capacity:
    length = sum(stretch.end - stretch.start for stretch in panel.solid(edge))
    if (panel.storey, edge, line.setting.base) == (1, "foot", "foundation"):
        return edge_bearing(panel.layup, length)
    floor = line.floor or CltFloor()
    is_roof = floor.is_roof and edge == "head" and panel.storey == len(line.levels) - 1
    patch = length, panel.layup.leaves * panel.layup.thickness
    along, across = patch if line.floor_is_strong or not line.floor else patch[::-1]
    return embedment(floor.layup, along, across, depth=floor.layup.thickness / (2 - is_roof))


def _add_bearing(line: WallLine, loads: Sequence[float]) -> Edges:
    """Returns the edges that friction holds."""
    builder, coefficient, held = line.builder, line.keys.friction, set()
    for panel in line.panels:
        pressed = pressed_at_rest(line, loads, panel)
        for edge in _edges(line):
            bed = _bed(line, panel, edge)
            flexibility = 1 / bed.stiffness + panel.edge_flexibility() * line.setting.uplift
            law = bearing_law(line, replace(bed, stiffness=1 / flexibility))
            for x, share in panel.bearing_shares(edge):
                springs = {"bearing": share_of(law, share), "axial": ALMOST_FREE}
                springs |= {"shear": ALMOST_FREE} if coefficient else {}
                ends = _ends(line, panel, edge, x, panel.node((x, panel.level(edge))))
                builder.connector(f"{panel.name} {edge} bearing", ["bearing"], ends, UP, springs)
                if coefficient:
                    name = f"{panel.name} friction"
                    add_friction(builder, name, ends, coefficient, share * pressed)
            if coefficient and pressed:
                held.add((panel.name, edge))
    return held


def _shear_places(
    line: WallLine, table: Shear, storey: int, edge: str, key: str
) -> list[tuple[Panel, float]]:
    if table.at:
        return [(line.holder(storey, x, edge, f"{key}.at"), x) for x in table.at]
    places = []
    length = sum(panel.width for panel in line.panels)
    count = length / (table.spacing or np.inf) * len(_edges(line))
    within_limit("connectors", count, "Check the spacing and its unit.", f"{key}.spacing")
    for panel in line.in_storey(storey):
        for stretch in panel.solid(edge):
            bounds = stretch.spread(table.spacing or np.inf)
            places += [(panel, x) for x in ((bounds[1:] + bounds[:-1]) / 2).tolist()]
    return places


def _add_shear(line: WallLine, held: Edges) -> None:
    """`held` are the edges that something else keeps from sliding."""
    builder, group = line.builder, "shear connectors"
    for table, storey, key in line.tables("shear"):
        for edge in (each for each in _edges(line) if table.edge in (each, "both")):
            for panel, x in _shear_places(line, table, storey, edge, key):
                named = line.law(table.law, f"{key}.law", panel)
                uplift = named if getattr(named.law, "uplift", None) else None
                uplift = line.law(table.uplift, f"{key}.uplift", panel) if table.uplift else uplift
                ends = _ends(line, panel, edge, x, panel.grip((x, panel.level(edge))))
                name, shear = f"{panel.name} {edge} shear at {x:g}", named.behaviour()
                if shear.opens:
                    problem = "acts one way only, and a shear connector must act both ways."
                    raise InputError(f"{problem} Choose another.", f"{key}.law")
                if uplift:
                    laws = shear, uplift.pull_out()
                    add_interacting(builder, name, group, ends, laws, table.interaction)
                else:
                    builder.connector(name, [group], ends, UP, {"shear": with_weak_spring(shear)})
                held.add((panel.name, edge))
    for panel in line.panels:
        for edge in (each for each in _edges(line) if (panel.name, each) not in held):
            raise InputError(
                f"nothing stops the {edge} of {panel.name} from sliding. Add a connector.", "shear"
            )


def _add_hold_downs(line: WallLine) -> Edges:
    """Returns the edges that they keep from sliding."""
    builder, group, held = line.builder, "hold-downs", set()
    for table, storey, key in line.tables("hold_downs"):
        if table.edge not in _edges(line):
            raise InputError("there is no floor to hold. Add `floor`.", f"{key}.edge")
        for x in table.at:
            panel = line.holder(storey, x, table.edge, f"{key}.at")
            ends = _ends(line, panel, table.edge, x, panel.grip((x, panel.level(table.edge))))
            position = "roof" if table.edge == "head" or storey > 1 else "foundation"
            if table.edge == "foot" and (below := panel_at(line.in_storey(storey - 1), x, "head")):
                ends, position = (below.grip((x, below.box.top)), ends[1]), "storey"
            placed = line.law(table.law, f"{key}.law", panel, position=position)
            tie = Tie.of(placed, key, table.slack, table.pretension)
            name = f"{panel.name} {table.edge} tension at {x:g}"
            if table.shear:
                laws = line.law(table.shear, f"{key}.shear", panel).behaviour(), tie.spring
                added = add_interacting(builder, name, group, ends, laws, True, table.pretension)
                tie.watch(builder, added, name)
                held |= {(panel.name, table.edge)} if position != "storey" else set()
            else:
                tie.add(builder, name, [group], ends)
    return held


def connect(line: WallLine, loads: Sequence[float]) -> None:
    """Load the panels and seat them. `loads` are those of each floor, per length of panel."""
    for panel in line.panels:
        for x, share in panel.bearing_shares("head"):
            node = (
                line.floors[panel.storey].node(x) if line.floor else panel.node((x, panel.box.top))
            )
            line.builder.load_down(node, loads[panel.storey - 1] * panel.width * share)
    held = _add_bearing(line, loads) | _add_hold_downs(line)
    for fitting, key in fittings(line.keys):
        fitting._add_to(line, key)
    _add_shear(line, held)
