"""The data behind a plane structure's slider: shapes, and where their nodes are at each frame."""

import base64
from typing import Any

import numpy as np

from woodfem.analysis.result import Fields, ModalResult, Result
from woodfem.core.arrays import Floats
from woodfem.output.plots.drawing import shapes_of
from woodfem.output.scene.frames import drawing_scale, frame_label, peak_frame
from woodfem.output.units import Units

_MOST_VALUES = 500_000
_MOST_POINTS = 4000


def _packed(values: Floats, dtype: str) -> str:
    return base64.b64encode(values.round().astype(dtype).tobytes()).decode()


def _damage(energy: Floats) -> Floats:
    """Dissipated energy, over the most that any of its kind has by the end."""
    return energy / max(float(energy.max(initial=0)), 1.0)


def player_data(result: Result, fields: Fields, units: Units) -> dict[str, Any]:
    shapes = shapes_of(fields)
    connectors = fields.connectors
    hurt = np.flatnonzero(connectors.energy[-1] > 1e-3 * max(connectors.energy.max(initial=0), 1))
    groups = {
        "members": shapes.members,
        "faces": shapes.faces,
        "edges": shapes.edges,
        "panels": shapes.panels,
    }
    groups["bars"] = np.vstack([np.zeros((0, 2), int), *shapes.bars.values()])
    groups["dots"] = np.r_[fields.nails.nodes[:, 1], connectors.nodes[hurt, 1]]
    used = np.unique(np.concatenate([each.ravel() for each in groups.values()]))
    every = 1 + 2 * len(used) * len(fields.steps) // _MOST_VALUES
    peak = peak_frame(result, fields)
    frames = np.union1d(np.arange(0, len(fields.steps), every), [peak, len(fields.steps) - 1])
    scale = drawing_scale(result, fields.nodes.displacement)
    points = (fields.nodes.position[used] + scale * fields.nodes.displacement[frames][:, used])[
        ..., :2
    ]
    low = points.min(axis=(0, 1))
    size = float((points - low).max())
    damage = np.hstack([_damage(fields.nails.energy), _damage(connectors.energy)[:, hurt]])[frames]
    curve = result.curve
    steps = fields.steps[frames]
    x = curve.displacement / units.length.size
    force = curve.force / units.force.size
    rows = np.union1d(np.arange(0, len(x), 1 + len(x) // _MOST_POINTS), steps)
    return {
        **{name: np.searchsorted(used, nodes).tolist() for name, nodes in groups.items()},
        "widths": (shapes.widths / size * 65535).round().tolist(),
        "nails": len(fields.nails.nodes),
        "nodes": len(used),
        "extent": ((points - low).max(axis=(0, 1)) / size * 65535).tolist(),
        "points": _packed((points - low) / size * 65535, "<u2"),
        "damage": _packed(255 * damage, "u1"),
        "curve": []
        if isinstance(result, ModalResult)
        else [[float(f"{v:.5g}") for v in pair] for pair in zip(x[rows], force[rows], strict=True)],
        "rows": np.searchsorted(rows, steps).tolist(),
        "labels": [frame_label(result, step, units) for step in steps],
        "axes": [units.length.name, units.force.name],
        "start": int(np.searchsorted(frames, peak)),
        "scale": scale,
    }
