"""Splits the sway of each storey into rocking, sliding and shear, and finds the bending."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from woodfem.model.model import FIRST, SECOND, Terms, scaled
from woodfem.parts.clt.line import WallLine
from woodfem.parts.clt.panels import CltPanel, beam_section

PARTS = ("rocking", "sliding", "shear", "bending")


def _edge_motion(line: WallLine, panel: CltPanel, edge: str) -> tuple[Terms, Terms]:
    """The mean sway of an edge, and its rotation towards +x by least squares."""
    xs, shares = np.array(panel.bearing_shares(edge)).T
    nodes = [panel.node((x, panel.level(edge))) for x in xs.tolist()]
    levers = xs - shares @ xs
    turning = -shares * levers / (shares @ levers**2)
    return (
        [(node, FIRST, share) for node, share in zip(nodes, shares.tolist(), strict=True)],
        [(node, SECOND, share) for node, share in zip(nodes, turning.tolist(), strict=True)],
    )


def _mix(*parts: tuple[float, Terms]) -> Terms:
    return [term for factor, terms in parts for term in scaled(factor, terms)]


def _split(line: WallLine, panel: CltPanel, drift: Terms) -> dict[str, Terms]:
    foot, base_turn = _edge_motion(line, panel, "foot")
    head, top_turn = _edge_motion(line, panel, "head")
    height = panel.height
    modulus, shear_modulus, area, inertia = beam_section(panel.layup, panel.width)
    # Sway beyond the mean rotation of the ends comes from shear force alone, as in a guided beam.
    in_shear = 1 / (1 + height**2 * shear_modulus * area / (1.2 * 12 * modulus * inertia))
    sway = _mix((1, head), (-1, foot))
    rocking = _mix((height, base_turn))
    # As in any wall, "shear" is all that rocking and sliding leave. Bending is a part of it.
    shear = _mix((1, sway), (-1, rocking))
    sliding = _mix((1, drift), (-1, sway))
    bending = _mix((1, shear), (-in_shear, sway), (in_shear * height / 2, base_turn + top_turn))
    return dict(zip(PARTS, (rocking, sliding, shear, bending), strict=True))


def add_drift_split(
    lines: Sequence[WallLine], drifts: Sequence[Terms], shears: Sequence[float]
) -> None:
    """Means over the panels that lie along the load, by width. The totals add up to the
    displacement of the resultant, since each storey counts by its share of the base shear."""
    builder = lines[0].builder
    gauges: dict[str, Terms] = defaultdict(list)
    for storey, drift in enumerate(drifts, start=1):
        length = sum(panel.width for line in lines for panel in line.in_storey(storey))
        for line in lines:
            with builder.on(line.plane):
                for panel in line.in_storey(storey):
                    for part, terms in _split(line, panel, drift).items():
                        gauges[part] += _mix((panel.width / length * shears[storey - 1], terms))
                        if len(drifts) > 1:
                            gauges[f"storey {storey} {part}"] += _mix((panel.width / length, terms))
    builder.gauges = {part: gauges.pop(part) for part in PARTS} | gauges | builder.gauges
