"""Joins up a CLT wall, in the same way for every kind of structure that has one."""

from collections.abc import Callable

from woodfem.parts.clt import coupling, seating
from woodfem.parts.clt.line import WallLine
from woodfem.parts.clt.panels import CltPanel


def connect(line: WallLine, pressed: Callable[[CltPanel], float]) -> None:
    """Joins the panels to their floors and to each other.

    `pressed` gives about the force that presses a panel at rest, which its friction starts from.
    """
    with line.builder.on(line.plane):
        seating.seat_panels(line, pressed)
        coupling.add_edge_bearing(line)
        coupling.add_panel_joints(line)
        coupling.add_lintels(line)
