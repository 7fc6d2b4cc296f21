"""How panels sit on what is below and above them: bearing, shear connectors, bolts and rods."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.elements.clt.bearing import edge_bearing, embedment
from woodfem.elements.clt.calculated import Capacity
from woodfem.elements.laws import Bearing
from woodfem.model.behaviour import ALMOST_FREE, Behaviour, elastic, share_of, with_weak_spring
from woodfem.parts.clt.floors import FloorStrip
from woodfem.parts.clt.friction import add_friction
from woodfem.parts.clt.interaction import add_hold_down, add_interacting
from woodfem.parts.clt.keys import CltFloor, Shear
from woodfem.parts.clt.line import WallLine
from woodfem.parts.clt.panels import CltPanel, panel_at
from woodfem.parts.hardware.fitting import UP, fittings
from woodfem.parts.hardware.ties import Tie

Edges = set[tuple[CltPanel, str]]
"""Each is a panel, and its "foot" or "head"."""


def _ends(line: WallLine, panel: CltPanel, edge: str, x: float, node: int) -> tuple[int, int]:
    """The lower and the upper node of a connector between a panel and a floor."""
    on_floor = line.bearer(panel, edge).node(x)
    return (on_floor, node) if edge == "foot" else (node, on_floor)


def bearing_law(line: WallLine, found: Capacity, in_series: int = 1) -> Behaviour:
    stiffness = found.stiffness / in_series
    if not line.setting.uplift:
        return elastic(stiffness)
    return Bearing(stiffness=stiffness, yield_force=found.yield_force).behaviour()


def _bed(line: WallLine, panel: CltPanel, edge: str) -> Capacity:
    length = panel.shape.solid_length(edge)
    if panel.storey == 1 and edge == "foot" and line.setting.is_on_foundation:
        return edge_bearing(panel.layup, length)
    strip = line.setting.strip or FloorStrip(CltFloor(), is_strong=True)
    floor = strip.keys
    is_roof = floor.is_roof and edge == "head" and panel.storey == line.storey_count
    # Walls press on both faces of a floor, and so each dents half of it.
    depth = floor.layup.thickness if is_roof else floor.layup.thickness / 2
    thickness = panel.layup.leaves * panel.layup.thickness
    if strip.is_strong:
        return embedment(floor.layup, length, thickness, depth=depth)
    return embedment(floor.layup, thickness, length, depth=depth)


def _add_bearing(line: WallLine, panel: CltPanel, edge: str, pressed: float) -> None:
    builder = line.builder
    coefficient = line.keys.friction
    bed = _bed(line, panel, edge)
    flexibility = 1 / bed.stiffness
    if line.setting.uplift:
        flexibility += panel.edge_flexibility()
        line.bearer(panel, edge).clamped.append((panel.box.left, panel.box.right))
    law = bearing_law(line, replace(bed, stiffness=1 / flexibility))
    for x, share in panel.bearing_shares(edge):
        springs = {"bearing": share_of(law, share), "axial": ALMOST_FREE}
        if coefficient:
            springs["shear"] = ALMOST_FREE
        ends = _ends(line, panel, edge, x, panel.node((x, panel.level(edge))))
        builder.connector(f"{panel.name} {edge} bearing", ["bearing"], ends, UP, springs)
        if coefficient:
            add_friction(builder, f"{panel.name} friction", ends, coefficient, share * pressed)


def _shear_places(
    line: WallLine, table: Shear, storey: int, edge: str, key: str
) -> list[tuple[CltPanel, float]]:
    if table.at:
        return [(line.holder(storey, x, edge, f"{key}.at"), x) for x in table.at]
    spacing = table.spacing or np.inf
    length = sum(panel.width * len(line.seated_edges(panel)) for panel in line.panels)
    within_limit(
        "connectors", length / spacing, "Check the spacing and its unit.", f"{key}.spacing"
    )
    places = []
    for panel in line.in_storey(storey):
        for stretch in panel.shape.solid(edge):
            bounds = stretch.spread(spacing)
            places += [(panel, x) for x in ((bounds[1:] + bounds[:-1]) / 2).tolist()]
    return places


def _add_shear_connector(
    line: WallLine, table: Shear, key: str, panel: CltPanel, edge: str, x: float
) -> None:
    builder = line.builder
    named = line.law(table.law, f"{key}.law", panel)
    uplift = named if getattr(named.law, "uplift", None) else None
    if table.uplift:
        uplift = line.law(table.uplift, f"{key}.uplift", panel)
    shear = named.behaviour()
    if shear.opens:
        problem = "acts one way only, and a shear connector must act both ways. Choose another."
        raise InputError(problem, f"{key}.law")
    name = f"{panel.name} {edge} shear at {x:g}"
    group = "shear connectors"
    ends = _ends(line, panel, edge, x, panel.grip((x, panel.level(edge))))
    if uplift:
        add_interacting(builder, name, group, ends, (shear, uplift.pull_out()), table.interaction)
        return
    builder.connector(name, [group], ends, UP, {"shear": with_weak_spring(shear)})
    if not table.interaction:
        builder.warn(f"{key}.interaction does nothing without an `uplift` law. Remove it.")


def _add_shear(line: WallLine) -> Edges:
    """Returns the edges that the connectors keep from sliding."""
    held: Edges = set()
    for table, storey, key in line.each(line.keys.shear, "shear"):
        edges = ["foot", "head"] if table.edge == "both" else [table.edge]
        if not line.setting.strip:
            edges = [edge for edge in edges if edge != "head"]
        if not edges:
            line.builder.warn(f"{key} does nothing, as there is no floor at the head. Add `floor`.")
        if table.at and table.spacing:
            line.builder.warn(f"{key}.spacing does nothing, as `at` is given. Remove one of them.")
        for edge in edges:
            for panel, x in _shear_places(line, table, storey, edge, key):
                _add_shear_connector(line, table, key, panel, edge, x)
                held.add((panel, edge))
    return held


def _add_hold_downs(line: WallLine) -> Edges:
    """Returns the edges that they keep from sliding."""
    held: Edges = set()
    for table, storey, key in line.each(line.keys.hold_downs, "hold_downs"):
        edge = table.edge
        if edge == "head" and not line.setting.strip:
            raise InputError("there is no floor to hold. Add `floor`.", f"{key}.edge")
        for x in table.at:
            panel = line.holder(storey, x, edge, f"{key}.at")
            ends = _ends(line, panel, edge, x, panel.grip((x, panel.level(edge))))
            position = "roof" if edge == "head" or storey > 1 else "foundation"
            if edge == "foot" and (below := panel_at(line.in_storey(storey - 1), x, "head")):
                ends = below.grip((x, below.box.top)), ends[1]
                position = "storey"
            named = line.law(table.law, f"{key}.law", panel, position=position)
            tie = Tie.of(named, key, table.slack, table.pretension)
            shear = None
            if table.shear:
                shear = line.law(table.shear, f"{key}.shear", panel).behaviour()
            add_hold_down(line.builder, f"{panel.name} {edge} tension at {x:g}", ends, tie, shear)
            if shear and position != "storey":
                held.add((panel, edge))
    return held


def seat_panels(line: WallLine, pressed: Callable[[CltPanel], float]) -> None:
    """`pressed` gives about the force that presses a panel at rest."""
    held: Edges = set()
    for panel in line.panels:
        force = pressed(panel)
        for edge in line.seated_edges(panel):
            _add_bearing(line, panel, edge, force)
            if line.keys.friction and force:
                held.add((panel, edge))
    held |= _add_hold_downs(line)
    for fitting, key in fittings(line.keys):
        fitting._add_to(line, key)
    held |= _add_shear(line)
    for panel in line.panels:
        for edge in line.seated_edges(panel):
            if (panel, edge) not in held:
                problem = f"nothing stops the {edge} of {panel.name} from sliding. Add a connector."
                raise InputError(problem, "shear")
