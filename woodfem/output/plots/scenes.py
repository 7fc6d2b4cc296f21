"""A structure in space as a picture. templates/viewer.js paints the same scene in the same way."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, to_rgb
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import NDArray

from woodfem.core.arrays import Floats
from woodfem.output.plots.raster import Raster
from woodfem.output.scene import damage, ground
from woodfem.output.scene.scene import Layer, Scene
from woodfem.output.units import Units

TURN = 0.56
TILT = 0.40
LIGHT = (-0.25, 0.62, 0.74)
# A sheet lets this much show through of the frame just behind it, fading to none at this depth.
SHEEN = 0.38
SHEEN_DEPTH = 300.0
_PIXELS = 1700
# The corners of each side of a bar, as its end and the signs of its two half-sides.
_RING = ((-1, -1), (1, -1), (1, 1), (-1, 1))
_SIDES = np.array(
    [[(end, *signs) for signs in _RING] for end in (0, 1)]
    + [[(0, *_RING[i - 1]), (0, *_RING[i]), (1, *_RING[i]), (1, *_RING[i - 1])] for i in range(4)]
)


def _view() -> Floats:
    """Rows give the picture's right, its up, and the direction towards the viewer."""
    right = np.array([np.cos(TURN), np.sin(TURN), 0])
    towards = np.array([np.sin(TURN) * np.cos(TILT), -np.cos(TURN) * np.cos(TILT), np.sin(TILT)])
    return np.array([right, np.cross(towards, right), towards])


class _Painter:
    def __init__(self, extent: Floats) -> None:
        seen = extent @ _view()[:2].T
        self._zoom = _PIXELS / (1.06 * np.ptp(seen, axis=0).max())
        margin = 0.03 * _PIXELS / self._zoom
        self._origin = np.array([seen[:, 0].min() - margin, seen[:, 1].max() + margin, 0])
        width, height = ((np.ptp(seen, axis=0) + 2 * margin) * self._zoom).astype(int).tolist()
        self.solid = Raster(width, height)
        self.skin = Raster(width, height)

    def place(self, points: Floats, lift: float = 0.0) -> Floats:
        scale = [self._zoom, -self._zoom, 1]
        return np.asarray((points @ _view().T - self._origin) * scale + [0, 0, lift])

    def _faces(self, raster: Raster, corners: Floats, colours: Floats, ambient: float) -> None:
        normal = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) @ _view().T
        normal /= np.linalg.norm(normal, axis=1, keepdims=True).clip(min=1e-9)
        lit = (np.sign(normal[:, 2]) * (normal @ LIGHT)).clip(min=0)
        raster.polygons(self.place(corners), colours * (ambient + (1.04 - ambient) * lit)[:, None])

    def layer(self, layer: Layer, points: Floats, shares: Floats) -> None:
        colours = damage.colours(layer.colour, shares, layer.ramp)
        own = points[layer.points]
        radius = layer.radius * _PIXELS / 1000
        if layer.shape == "faces":
            self._faces(self.skin, own, colours, 0.86)
        elif layer.shape == "lines":
            self.solid.lines(self.place(own, layer.lift), colours, radius)
        elif layer.shape == "bars":
            assert layer.sizes is not None
            own = own + layer.lift * _view()[2]
            corners = own[:, _SIDES[..., 0]] + _SIDES[..., 1:] @ layer.sizes.reshape(-1, 1, 2, 3)
            self._faces(self.solid, corners.reshape(-1, 4, 3), colours.repeat(6, axis=0), 0.66)
        else:
            assert layer.sizes is not None
            centres = self.place((own * layer.sizes[..., None]).sum(axis=1), layer.lift)
            radii = radius + shares.clip(max=1) * 1.3 * _PIXELS / 1000
            if layer.switch != "Nails":  # A dark rim tells hardware from nails.
                rim = np.array(to_rgb(layer.colour))
                self.solid.dots(centres - [0, 0, 1], rim, radii + 0.8 * _PIXELS / 1000)
            self.solid.dots(centres, colours, radii)

    def image(self) -> NDArray[np.uint8]:
        behind = self.skin.depth() - self.solid.depth()
        image = self.solid.colours().copy()
        skin = self.skin.colours()
        near = (behind > 0) & (behind < SHEEN_DEPTH)
        far = behind >= SHEEN_DEPTH
        share = SHEEN * (2 - 2 * behind[near, None] / SHEEN_DEPTH).clip(max=1)
        image[near] = share * image[near] + (1 - share) * skin[near]
        image[far] = skin[far]
        return image


def scale_words(scene: Scene, units: Units) -> list[str]:
    """What the end of the colour scale means, for each kind of part that the scene has."""
    unit = units.length
    switches = {layer.switch for layer in scene.layers}
    words = {
        f"nails slip {damage.FULL_SLIP / unit.size:.2g} {unit.name}": {"Nails"},
        f"panels drift {units.angle(damage.FULL_DRIFT)}": {"Panels"},
        "connectors reach their strength": {"Braces", "Hold-downs", "Tie-rods", "Connectors"},
    }
    return [text for text, needed in words.items() if needed & switches]


def _key(axes: Axes, scene: Scene) -> None:
    handles: dict[str, Line2D | Patch] = {}
    for layer in scene.layers:
        mark = {"dots": "o", "lines": "_"}.get(layer.shape)
        handles.setdefault(
            layer.switch,
            Line2D(
                [],
                [],
                color=layer.colour,
                marker=mark,
                ls="",
                ms=8 if mark == "_" else 1 + 1.4 * layer.radius,
            )
            if mark
            else Patch(facecolor=layer.colour, edgecolor="0.5", linewidth=0.4),
        )
    axes.legend(
        handles.values(),
        handles,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        ncols=5,
        frameon=False,
        fontsize=9,
    )


def _colour_scale(axes: Axes, scene: Scene, units: Units) -> None:
    ramp = ListedColormap(damage.colours("#d6d3d1", np.linspace(0, 1, 64)))
    place = axes.inset_axes((0.3, -0.02, 0.4, 0.018))
    bar = axes.figure.colorbar(ScalarMappable(cmap=ramp), cax=place, orientation="horizontal")
    bar.set_ticks([])
    place.spines[:].set_visible(False)
    words = ", ".join(scale_words(scene, units))
    bar.set_label(f"Damage so far. At red, {words}.", fontsize=8.5, color=ground.AXIS)


def draw_scene(
    axes: Axes,
    scene: Scene,
    units: Units,
    frame: int | None = None,
    scale: float = 1.0,
    *,
    shows_damage: bool = False,
) -> None:
    """At rest, or as it is at a frame."""
    points = scene.position + (0 if frame is None else scale * scene.displacement(frame))
    under = ground.ground_under(scene.position, [plan.level_mm for plan in scene.plans], units.plan)
    painter = _Painter(np.vstack([points, under.corners, under.places]))
    # The ground is far behind, so that it hides no post that sinks and shows through no sheet.
    painter.solid.polygons(
        painter.place(under.corners[None], -2000), np.array(to_rgb(ground.COLOUR))
    )
    painter.solid.lines(painter.place(under.grid, -1900), np.array(to_rgb(ground.GRID)), 0.9)
    painter.solid.lines(painter.place(under.axes), np.array(to_rgb(ground.AXIS)), 0.9)
    for layer in scene.layers:
        shares = np.zeros(len(layer.points))
        if shows_damage and layer.damage is not None:
            shares = layer.damage[frame]
        painter.layer(layer, points, shares)
    axes.imshow(painter.image(), interpolation="antialiased")
    for (x, y, _), text in zip(painter.place(under.places), under.labels, strict=True):
        axes.text(x, y, text, ha="center", va="center", fontsize=8.5, color=ground.AXIS)
    axes.set_axis_off()
    if shows_damage:
        _colour_scale(axes, scene, units)
    else:
        _key(axes, scene)
