"""How the panels of one wall act on each other: upright joints and lintels."""

from collections.abc import Iterator
from itertools import permutations, product

from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.elements.clt.bearing import edge_bearing
from woodfem.meshing.region import TOLERANCE, Line
from woodfem.model.behaviour import RIGID, share_of
from woodfem.parts.clt.keys import CltLintel
from woodfem.parts.clt.line import WallLine
from woodfem.parts.clt.panels import CltPanel, DetailedPanel, beam_section, strengths
from woodfem.parts.clt.seating import bearing_law

ALONG = (1.0, 0.0)
_CONTACT_SPACING = 400.0


def touching(line: WallLine, storey: int) -> Iterator[tuple[CltPanel, CltPanel, Line]]:
    """Each left and right panel, with a stretch along which their edges touch."""
    for left, right in permutations(line.in_storey(storey), 2):
        if abs(left.box.right - right.box.left) > TOLERANCE:
            continue
        for one, other in product(left.shape.solid("right"), right.shape.solid("left")):
            seam = Line(True, one.at, max(one.start, other.start), min(one.end, other.end))
            if seam.end - seam.start > TOLERANCE:
                yield left, right, seam


def _facing(left: CltPanel, right: CltPanel, y: float) -> tuple[int, int]:
    return left.node((left.box.right, y)), right.node((right.box.left, y))


def add_edge_bearing(line: WallLine) -> None:
    for storey in range(1, line.storey_count + 1):
        for left, right, seam in touching(line, storey):
            found = edge_bearing(left.layup, seam.end - seam.start, "weak")
            places = left.fastener_counts(seam, _CONTACT_SPACING)
            springs = {"bearing": share_of(bearing_law(line, found, in_series=2), 1 / len(places))}
            name = f"{left.name} edge bearing"
            for y, _ in places:
                line.builder.connector(name, ["bearing"], _facing(left, right, y), ALONG, springs)


def add_panel_joints(line: WallLine) -> None:
    for table, storey, key in line.each(line.keys.panel_joints, "panel_joints"):
        seams = list(touching(line, storey))
        if not seams and storey in table.storeys:
            raise InputError(f"no two panels touch in storey {storey}.", f"{key}.storeys")
        if isinstance(line.panels[0], DetailedPanel):
            count = sum(panel.height for panel in line.panels[1:]) / table.spacing
            within_limit("connectors", count, "Check the spacing and its unit.", f"{key}.spacing")
        directions = ["shear", "axial"] if table.holds_closed else ["shear"]
        for left, right, seam in seams:
            law = line.law(table.law, f"{key}.law", left).behaviour()
            name = f"{left.name} joint"
            for y, count in left.fastener_counts(seam, table.spacing):
                springs = dict.fromkeys(directions, share_of(law, count))
                ends = _facing(left, right, y)
                line.builder.connector(name, ["panel joints"], ends, ALONG, springs)


def _pier(line: WallLine, storey: int, x: float, side: str, key: str) -> CltPanel:
    """The panel whose "left" or "right" edge is at x."""
    for panel in line.in_storey(storey):
        if abs(getattr(panel.box, side) - x) <= TOLERANCE:
            return panel
    raise InputError(f"no panel of storey {storey} has its {side} edge at x = {x:g}.", f"{key}.x")


def _add_lintel(line: WallLine, table: CltLintel, storey: int, key: str, name: str) -> None:
    builder = line.builder
    if table.depth > (line.levels[storey] - line.levels[storey - 1]) / 2 + 1e-6:
        problem = "is more than half the storey. Use a panel with an opening."
        raise InputError(problem, f"{key}.depth")
    y = line.levels[storey] - table.depth / 2
    nodes = [builder.node((x, y), name) for x in table.x]
    for x, node, side in zip(table.x, nodes, ("right", "left"), strict=True):
        panel = _pier(line, storey, x, side, key)
        springs = {"axial": RIGID, "shear": RIGID}
        if table.shear:
            springs["shear"] = line.law(table.shear, f"{key}.shear", panel).behaviour()
        if table.moment:
            moment = line.law(table.moment, f"{key}.moment", panel, "rotation")
            springs["rotation"] = moment.behaviour()
        grip = panel.grip((getattr(panel.box, side), y), upright=True, length=table.depth)
        inward = (1.0 if side == "right" else -1.0, 0.0)
        builder.connector(f"{name} at {x:g}", ["lintel joints"], (grip, node), inward, springs)
    layup = line.keys.layup
    builder.beam(nodes[0], nodes[1], beam_section(layup, table.depth), ["lintels", name])
    builder.facts["panels"].append(strengths(name, layup, table.depth, table.x[1] - table.x[0]))


def add_lintels(line: WallLine) -> None:
    lintels = line.each(line.keys.lintels, "lintels")
    for number, (table, storey, key) in enumerate(lintels, start=1):
        _add_lintel(line, table, storey, key, f"{line.setting.prefix}lintel {number}")
