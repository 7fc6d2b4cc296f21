"""How panels sit on what is below and above them: bearing, shear connectors, bolts and rods."""

import numpy as np

from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.elements.clt.bearing import edge_bearing, embedment
from woodfem.elements.clt.calculated import Capacity
from woodfem.elements.hardware import refuse_overtightening, rod_behaviour
from woodfem.elements.laws import Bearing
from woodfem.model.behaviour import ALMOST_FREE, RIGID, Behaviour, elastic, share_of, tethered
from woodfem.model.builder import FIXED
from woodfem.structures.clt.line import WallLine
from woodfem.structures.clt.panels import Panel, panel_at
from woodfem.structures.clt.parts import CltFloor, Shear

UP = (0.0, 1.0)
# The slip at which friction is fully developed.
_STICK = 0.1


def _edges(line: WallLine) -> tuple[str, ...]:
    return ("foot", "head") if line.floor else ("foot",)


def _ends(line: WallLine, panel: Panel, edge: str, x: float, node: int) -> tuple[int, int]:
    """The lower and the upper node of a connector between a panel and a floor."""
    if edge == "foot":
        return line.floors[panel.storey - 1].node(x), node
    return node, line.floors[panel.storey].node(x)


def bearing_law(line: WallLine, found: Capacity, in_series: int = 1) -> Behaviour:
    stiffness = found.stiffness / in_series
    if not line.structure.uplift:
        return elastic(stiffness)
    return Bearing(stiffness=stiffness, yield_force=found.yield_force).behaviour()


def _bed(line: WallLine, panel: Panel, edge: str) -> Capacity:
    length = sum(stretch.end - stretch.start for stretch in panel.solid(edge))
    if (panel.storey, edge, line.structure.base) == (1, "foot", "foundation"):
        return edge_bearing(panel.layup, length)
    floor = line.floor or CltFloor()
    is_roof = floor.is_roof and edge == "head" and panel.storey == len(line.levels) - 1
    patch = length, panel.layup.leaves * panel.layup.thickness
    along, across = patch if line.floor_is_strong or not line.floor else patch[::-1]
    return embedment(floor.layup, along, across, depth=floor.layup.thickness / (2 - is_roof))


def add_bearing(line: WallLine) -> None:
    for panel in line.panels:
        for edge in _edges(line):
            law = bearing_law(line, _bed(line, panel, edge))
            for x, share in panel.bearing_shares(edge):
                springs = {"bearing": share_of(law, share), "axial": ALMOST_FREE}
                if line.builder.dimension == 3 and x != panel.middle:
                    # It leans with the floors, and resists nothing that way.
                    springs["lateral"] = RIGID
                ends = _ends(line, panel, edge, x, panel.node((x, panel.level(edge))))
                line.builder.connector(
                    f"{panel.name} {edge} bearing", ["bearing"], ends, UP, springs
                )


def _holder(line: WallLine, storey: int, x: float, edge: str, key: str) -> Panel:
    if panel := panel_at(line.in_storey(storey), x, edge):
        return panel
    raise InputError(
        f"storey {storey} has no panel {edge} at x = {x:g}. Move it, or give `storeys`.", key
    )


def _shear_places(
    line: WallLine, table: Shear, storey: int, edge: str, key: str
) -> list[tuple[Panel, float]]:
    if table.at:
        return [(_holder(line, storey, x, edge, f"{key}.at"), x) for x in table.at]
    places = []
    length = sum(panel.width for panel in line.panels)
    count = length / (table.spacing or np.inf) * len(_edges(line))
    within_limit("connectors", count, "Check the spacing and its unit.", f"{key}.spacing")
    for panel in line.in_storey(storey):
        for stretch in panel.solid(edge):
            bounds = stretch.spread(table.spacing or np.inf)
            places += [(panel, x) for x in ((bounds[1:] + bounds[:-1]) / 2).tolist()]
    return places


def add_shear(line: WallLine, pressing: dict[str, float]) -> None:
    """`pressing` is the vertical load on the base of each of the lowest panels."""
    builder, held = line.builder, set()
    for table, storey, key in line.tables("shear"):
        for edge in (each for each in _edges(line) if table.edge in (each, "both")):
            for panel, x in _shear_places(line, table, storey, edge, key):
                springs = {"shear": tethered(line.law(table.law, f"{key}.law", panel).behaviour())}
                if table.uplift:
                    springs["axial"] = line.law(table.uplift, f"{key}.uplift", panel).pull_out()
                ends = _ends(line, panel, edge, x, panel.grip((x, panel.level(edge))))
                builder.connector(
                    f"{panel.name} {edge} shear at {x:g}", ["shear connectors"], ends, UP, springs
                )
                held.add((panel.name, edge))
    for panel in line.in_storey(1):
        if force := line.keys.friction * pressing[panel.name]:
            law = Behaviour(("ElasticPP", force / _STICK, _STICK), force / _STICK, force / _STICK)
            for x, share in panel.bearing_shares("foot"):
                ends = _ends(line, panel, "foot", x, panel.node((x, 0.0)))
                builder.connector(
                    f"{panel.name} friction",
                    ["friction"],
                    ends,
                    UP,
                    {"shear": tethered(share_of(law, share))},
                )
            builder.assume(
                "Base friction acts on the vertical load and pretension, whatever the rocking adds."
            )
            held.add((panel.name, "foot"))
    for panel in line.panels:
        for edge in (each for each in _edges(line) if (panel.name, each) not in held):
            raise InputError(
                f"nothing stops the {edge} of {panel.name} from sliding. Add a connector.", "shear"
            )


def add_tension(line: WallLine) -> None:
    for table, storey, key in line.tables("tension"):
        if table.edge not in _edges(line):
            raise InputError("there is no floor to hold. Add `floor`.", f"{key}.edge")
        for x in table.at:
            panel = _holder(line, storey, x, table.edge, f"{key}.at")
            ends = _ends(line, panel, table.edge, x, panel.grip((x, panel.level(table.edge))))
            position = "roof" if table.edge == "head" or storey > 1 else "foundation"
            if table.edge == "foot" and (below := panel_at(line.in_storey(storey - 1), x, "head")):
                ends, position = (below.grip((x, below.box.top)), ends[1]), "storey"
            placed = line.law(table.law, f"{key}.law", panel, position=position)
            law = placed.in_tension(table.slack)
            refuse_overtightening(law, table.pretension, f"{key}.pretension")
            name = f"{panel.name} {table.edge} tension at {x:g}"
            line.builder.connector(name, ["hold-downs"], ends, UP, {"axial": law}, table.pretension)


def add_rods(line: WallLine, pressing: dict[str, float]) -> None:
    builder = line.builder
    for number, rod in enumerate(line.keys.rods, start=1):
        for x in rod.at:
            panel = _holder(
                line, rod.floor or len(line.levels) - 1, x, "head", f"rods[{number}].at"
            )
            law = rod_behaviour(rod, panel.box.top)
            refuse_overtightening(law, rod.pretension, f"rods[{number}].pretension")
            ends = builder.node((x, 0.0), held=FIXED), panel.grip((x, panel.box.top))
            builder.connector(
                builder.next_name("tie-rod"), ["tie-rods"], ends, UP, {"axial": law}, rod.pretension
            )
            if lowest := panel_at(line.in_storey(1), x, "foot"):
                pressing[lowest.name] += rod.pretension
