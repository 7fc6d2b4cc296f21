"""The vertical load of the two CLT kinds, which rests on the panels by their length."""

from collections.abc import Sequence

from woodfem.core.errors import InputError
from woodfem.parts.clt.line import WallLine
from woodfem.parts.clt.panels import CltPanel, panel_at
from woodfem.structures.clt.keys import Clt


def line_loads(structure: Clt, lines: Sequence[WallLine]) -> list[float]:
    """The vertical load of each floor, in N for each mm of the panels under it."""
    loads = []
    for number, storey in enumerate(structure.storeys, start=1):
        length = sum(panel.width for line in lines for panel in line.in_storey(number))
        if not length:
            raise InputError(f"storey {number} has no panels. Add some.", "panels")
        lines[0].builder.check_force(storey.vertical_load or 0, f"storeys[{number}].vertical_load")
        load = storey.weight if storey.vertical_load is None else storey.vertical_load
        loads.append(load / length)
    return loads


def load_panels(line: WallLine, loads: Sequence[float]) -> None:
    """Puts the `line_loads` on the floor over each panel, or else on its head."""
    with line.builder.on(line.plane):
        for panel in line.panels:
            for x, share in panel.bearing_shares("head"):
                if line.setting.strip:
                    node = line.bearer(panel, "head").node(x)
                else:
                    node = panel.node((x, panel.box.top))
                line.builder.load_down(node, loads[panel.storey - 1] * panel.width * share)


def pressed_at_rest(line: WallLine, loads: Sequence[float], panel: CltPanel) -> float:
    """About what presses a panel before the lateral load: its share of the weight above it, by
    length, and the pretension of the rods that run through it."""
    carried = [each for each in line.panels if each.storey >= panel.storey]
    weight = sum(loads[each.storey - 1] * each.width for each in carried)
    storey = line.in_storey(panel.storey)
    rods = [
        rod.pretension
        for rod in line.keys.tie_rods
        for x in rod.at
        if (rod.floor or panel.storey) >= panel.storey and panel_at(storey, x, "foot") is panel
    ]
    return weight * panel.width / sum(each.width for each in storey) + sum(rods)
