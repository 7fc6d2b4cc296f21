"""How panels act on each other: upright joints, lintels and corners."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise, product

from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.elements.clt.bearing import edge_bearing
from woodfem.elements.laws import Law
from woodfem.meshing.region import TOLERANCE, Line
from woodfem.model.behaviour import RIGID, share_of
from woodfem.parts.clt.line import WallLine
from woodfem.parts.clt.panels import DetailedPanel, Panel, beam_section, strengths
from woodfem.parts.clt.seating import bearing_law
from woodfem.parts.hardware.fitting import UP

ALONG = (1.0, 0.0)
_CONTACT_SPACING = 400.0


def _seams(line: WallLine, storey: int) -> Iterator[tuple[Panel, Panel, Line]]:
    for left, right in pairwise(line.in_storey(storey)):
        for one, other in product(left.solid("right"), right.solid("left")):
            seam = Line(True, one.at, max(one.start, other.start), min(one.end, other.end))
            if abs(one.at - other.at) <= TOLERANCE and seam.end - seam.start > TOLERANCE:
                yield left, right, seam


def _facing(left: Panel, right: Panel, y: float) -> tuple[int, int]:
    return left.node((left.box.right, y)), right.node((right.box.left, y))


def add_panel_joints(line: WallLine) -> None:
    builder = line.builder
    for storey in range(1, len(line.levels)):
        for left, right, seam in _seams(line, storey):
            law = bearing_law(
                line, edge_bearing(left.layup, seam.end - seam.start, "weak"), in_series=2
            )
            places = left.fastener_counts(seam, _CONTACT_SPACING)
            for y, _ in places:
                springs = {"bearing": share_of(law, 1 / len(places))}
                builder.connector(
                    f"{left.name} edge bearing",
                    ["bearing"],
                    _facing(left, right, y),
                    ALONG,
                    springs,
                )
    for table, storey, key in line.tables("panel_joints"):
        seams = list(_seams(line, storey))
        if not seams and storey in table.storeys:
            raise InputError(f"no two panels touch in storey {storey}.", f"{key}.storeys")
        if isinstance(line.panels[0], DetailedPanel):
            count = sum(panel.height for panel in line.panels[1:]) / table.spacing
            within_limit("connectors", count, "Check the spacing and its unit.", f"{key}.spacing")
        for left, right, seam in seams:
            law = line.law(table.law, f"{key}.law", left).behaviour()
            for y, count in left.fastener_counts(seam, table.spacing):
                springs = dict.fromkeys(
                    ["shear", "axial"][: 1 + table.holds_closed], share_of(law, count)
                )
                builder.connector(
                    f"{left.name} joint", ["panel joints"], _facing(left, right, y), ALONG, springs
                )


def add_lintels(line: WallLine) -> None:
    builder = line.builder
    for table, storey, key in line.tables("lintels"):
        y, name = line.levels[storey] - table.depth / 2, builder.next_name(f"{line.prefix}lintel")
        if table.depth > (line.levels[storey] - line.levels[storey - 1]) / 2:
            raise InputError(
                "is more than half the storey. Use a panel with an opening.", f"{key}.depth"
            )
        nodes = [builder.node((x, y), name) for x in table.x]
        for x, node, side, inward in zip(
            table.x, nodes, ("right", "left"), (1.0, -1.0), strict=True
        ):
            panel = next(
                (p for p in line.in_storey(storey) if abs(getattr(p.box, side) - x) <= TOLERANCE),
                None,
            )
            if panel is None:
                raise InputError(
                    f"no panel of storey {storey} has its {side} edge at x = {x:g}.", f"{key}.x"
                )
            springs = {"axial": RIGID, "shear": RIGID}
            if table.shear:
                springs["shear"] = line.law(table.shear, f"{key}.shear", panel).behaviour()
            if table.moment:
                springs["rotation"] = line.law(
                    table.moment, f"{key}.moment", panel, "rotation"
                ).behaviour()
            ends = panel.grip((getattr(panel.box, side), y), upright=True, length=table.depth), node
            builder.connector(f"{name} at {x:g}", ["lintel joints"], ends, (inward, 0.0), springs)
        builder.beam(
            nodes[0], nodes[1], beam_section(line.keys.layup, table.depth), ["lintels", name]
        )
        builder.facts["panels"].append(
            strengths(name, line.keys.layup, table.depth, table.x[1] - table.x[0])
        )


def _reaching(line: WallLine, storey: int, x: float, reach: float) -> tuple[Panel, float] | None:
    """The panel that comes nearest to x, if it is within reach, and its nearest point."""
    near = [
        (panel, min(max(x, panel.box.left), panel.box.right)) for panel in line.in_storey(storey)
    ]
    return min(
        (each for each in near if abs(each[1] - x) <= reach),
        key=lambda each: abs(each[1] - x),
        default=None,
    )


def add_corners(lines: Sequence[WallLine], given: Law | str) -> int:
    """Returns the number of corners found."""
    count = 0
    for one, other in combinations(lines, 2):
        builder = one.builder
        for storey in range(1, len(one.levels) if one.along != other.along else 0):
            found = [
                _reaching(
                    line,
                    storey,
                    line.plane.point(across.plane.origin)[0],
                    across.keys.layup.leaves * across.keys.layup.thickness,
                )
                for line, across in ((one, other), (other, one))
            ]
            if found[0] is None or found[1] is None:
                continue
            count += 1
            law = share_of(one.law(given, "corner_joints", found[0][0]).behaviour(), 0.5)
            for edge in ("foot", "head"):
                ends = []
                for line, (panel, x) in ((one, found[0]), (other, found[1])):
                    with builder.on(line.plane):
                        ends.append(panel.node((x, panel.level(edge))))
                with builder.on(one.plane):
                    name = f"corner of {found[0][0].name} and {found[1][0].name}"
                    builder.connector(
                        name, ["corner joints"], (ends[0], ends[1]), UP, {"axial": law}
                    )
    return count
