"""The data behind the report's 3D view: a scene, and how it moves and is damaged at each frame."""

import base64
from typing import Any

import numpy as np

from woodfem.analysis.result import Fields, ModalResult, Result, TransientResult
from woodfem.output.plots import scenes as scene_plots
from woodfem.output.scene import damage, ground
from woodfem.output.scene.frames import drawing_scale, frame_label, peak_frame, roof_sways
from woodfem.output.scene.scene import Layer, Scene
from woodfem.output.units import Units

# Beyond this, frames are left out, so that the page stays under 10 MB.
_MOST_BYTES = 5_000_000
_MOST_POINTS = 3000


def _packed(values: Any, dtype: str) -> str:
    return base64.b64encode(np.asarray(values).astype(dtype).tobytes()).decode()


def _layer(layer: Layer, frames: list[int], shows_damage: bool) -> dict[str, Any]:
    shares = layer.damage[frames] if shows_damage and layer.damage is not None else np.zeros(0)
    return {
        **{key: getattr(layer, key) for key in ("switch", "shape", "radius", "lift")},
        "colours": [layer.colour, *layer.ramp],
        "points": _packed(layer.points, "<u4"),
        "storeys": _packed(layer.storeys, "<u2"),
        "sizes": _packed([] if layer.sizes is None else layer.sizes, "<f4"),
        "damage": _packed((255 * shares.clip(0, 1)).round(), "u1"),
    }


def _chosen_frames(scene: Scene, count: int, peak: int) -> list[int]:
    each = 6 * len(scene.position)
    each += sum(len(layer.points) for layer in scene.layers if layer.damage is not None)
    once = sum(26 * len(layer.points) for layer in scene.layers) + 12 * len(scene.position)
    room = max(2, (_MOST_BYTES - once) // each - 1)
    return sorted({peak, *np.linspace(0, count - 1, min(count, room)).round().astype(int).tolist()})


def _chart(result: Result, steps: list[int], units: Units) -> dict[str, Any] | None:
    """The curve beside the view, and the point of it that each frame is at."""
    if isinstance(result, ModalResult):
        return None
    curve = result.curve
    sway = f"Displacement ({units.length.name})"
    x = curve.displacement / units.length.size
    y = curve.force / units.force.size
    names = [sway, f"Force ({units.force.name})"]
    if isinstance(result, TransientResult):
        y = x
        x = result.time
        names = ["Time (s)", f"Roof sway ({units.length.name})"]
        if sways := roof_sways(result):
            axis = max(sways, key=lambda each: float(np.abs(sways[each]).max()))
            y = sways[axis] / units.length.size
            names[1] = f"Roof along {axis} ({units.length.name})"
    rows = np.union1d(np.arange(0, len(x), 1 + len(x) // _MOST_POINTS), steps)
    values = {"x": _packed(x[rows], "<f4"), "y": _packed(y[rows], "<f4")}
    return values | {"names": names, "rows": np.searchsorted(rows, steps).tolist()}


def viewer_data(result: Result, fields: Fields, scene: Scene, units: Units) -> dict[str, Any]:
    peak = peak_frame(result, fields)
    is_modal = isinstance(result, ModalResult)
    frames = _chosen_frames(scene, len(fields.steps), peak)
    moved = np.array([scene.displacement(frame) for frame in frames])
    # Each frame has its own step, so that a small movement is as exact as a large one.
    step = np.abs(moved).max(axis=(1, 2)).clip(min=1e-9) / 32767
    levels = [plan.level_mm for plan in scene.plans]
    under = ground.ground_under(scene.position, levels, units.plan)
    steps = fields.steps[frames]
    return {
        "position": _packed(scene.position, "<f4"),
        "moves": _packed((moved / step[:, None, None]).round(), "<i2"),
        "steps": step.tolist(),
        "layers": [_layer(layer, frames, not is_modal) for layer in scene.layers],
        "switches": list(dict.fromkeys(layer.switch for layer in scene.layers)),
        "storeys": len(levels),
        "ground": {key: np.asarray(value).tolist() for key, value in vars(under).items()}
        | {"colours": [ground.COLOUR, ground.GRID, ground.AXIS]},
        "look": {
            "turn": scene_plots.TURN,
            "tilt": scene_plots.TILT,
            "light": scene_plots.LIGHT,
            "sheen": scene_plots.SHEEN,
            "sheenDepth": scene_plots.SHEEN_DEPTH,
            "ramp": damage.RAMP,
        },
        "red": "" if is_modal else ", ".join(scene_plots.scale_words(scene, units)),
        "chart": _chart(result, steps.tolist(), units),
        "labels": [frame_label(result, each, units) for each in steps],
        "start": frames.index(peak),
        "scale": drawing_scale(result, moved),
        "stored": len(fields.steps),
    }
