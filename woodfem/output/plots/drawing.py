"""A plane structure as flat shapes."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from woodfem.analysis.result import Fields
from woodfem.core.arrays import Flags, Floats, Indices
from woodfem.model.roles import ADDED
from woodfem.output import style
from woodfem.output.scene.coarsening import free_edges
from woodfem.output.units import Unit

_HARDWARE = {"hold-downs": "^", "post ties": "D", "anchor bolts": "s", "shear connectors": "s"}
_BARS = {"tie-rods": (style.STEEL, 1.5), "braces": ("#6b4423", 3.0), "walls": (style.CURVE, 2.0)}


@dataclass(frozen=True)
class Shapes:
    """By their nodes."""

    members: Indices
    widths: Floats
    is_added: Flags
    """Whether each member is one that no table gives."""
    faces: Indices
    edges: Indices
    panels: Indices
    bars: dict[str, Indices]


def shapes_of(fields: Fields) -> Shapes:
    members, connectors, corners = fields.members, fields.connectors, fields.sheets.nodes
    shown = np.setdiff1d(np.arange(len(members.nodes)), members.sets.get("panels", []))
    faces = np.where(corners < 0, corners[:, :1], corners)
    bars = {
        name: connectors.nodes[connectors.sets[name]] for name in _BARS if name in connectors.sets
    }
    return Shapes(
        members=members.nodes[shown],
        widths=members.width[shown],
        is_added=np.isin(shown, members.sets.get(ADDED, [])),
        faces=faces,
        edges=free_edges(faces),
        panels=fields.outlines,
        bars=bars,
    )


def draw_structure(axes: Axes, fields: Fields, position: Floats, unit: Unit) -> Floats:
    """Members at their true width, sheets and panels, and hardware. Returns the points drawn."""
    shapes, points = shapes_of(fields), position[:, :2] / unit.size
    start, end = points[shapes.members.T]
    half = (
        (end - start)[:, ::-1]
        * [-1, 1]
        * (shapes.widths / unit.size / 2 / np.hypot(*(end - start).T))[:, None]
    )
    bodies = np.stack([start - half, end - half, end + half, start + half], axis=1)
    for collection in (
        PolyCollection(list(bodies), color=style.TIMBER, linewidth=0.3),
        PolyCollection(
            list(points[shapes.faces]), color=style.SHEET, alpha=0.6, linewidth=0, antialiased=False
        ),
        LineCollection(list(points[shapes.edges]), color="0.3", linewidth=0.7),
        PolyCollection(
            list(points[shapes.panels]),
            facecolor=style.SHEET,
            edgecolor="0.3",
            alpha=0.8,
            linewidth=0.6,
        ),
    ):
        axes.add_collection(collection)
    if ADDED in fields.members.sets:
        added = list(bodies[shapes.is_added])
        axes.add_collection(
            PolyCollection(added, color=style.ADDED, linewidth=0.3, label="Added framing")
        )
    for name, nodes in shapes.bars.items():
        colour, width = _BARS[name]
        axes.add_collection(
            LineCollection(
                list(points[nodes]), color=colour, linewidth=width, label=name.capitalize()
            )
        )
    connectors = fields.connectors
    for name in (each for each in _HARDWARE if each in connectors.sets):
        at = points[connectors.nodes[connectors.sets[name], 1]]
        axes.plot(
            *at.T,
            _HARDWARE[name],
            color=style.STEEL,
            markersize=5,
            label=name.capitalize(),
            zorder=4,
        )
    axes.autoscale_view()
    axes.set(aspect="equal", xlabel=f"x ({unit.name})", ylabel=f"y ({unit.name})")
    return points
