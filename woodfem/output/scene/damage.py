"""How damage is measured and coloured in the pictures of a building."""

import numpy as np
from matplotlib.colors import to_rgb

from woodfem.analysis.result import ConnectorResults, Fields
from woodfem.core.arrays import Floats, Indices

# The ends of the colour scale are fixed, so that the pictures of two runs can be compared.
FULL_SLIP = 15.0
FULL_DRIFT = 1 / 20
RAMP = ("#f2c230", "#ee7d1f", "#c81e1e")
# The same scale, paler for sheets and darker for the nails on them.
PALE = ("#f6dc86", "#f3a559", "#dc5440")
DARK = ("#b98a00", "#c8500a", "#9b0f14")
# For the four levels of a scale of damage, and for a collapse.
LEVELS = ("#5b9aa0", *RAMP)
COLLAPSED = "#4a0d2e"
# Where panels and connectors have each colour of the scale, so that they match the plans.
_DRIFTS = (1 / 160, 1 / 85, 1 / 42, FULL_DRIFT)
_RATIOS = (0.4, 0.65, 0.9, 1.0)
_STOPS = np.linspace(0, 1, len(RAMP) + 1)


def colours(undamaged: str, shares: Floats, ramp: tuple[str, ...] = RAMP) -> Floats:
    """Red, green and blue for each share of the scale. It starts from a part's own colour."""
    stops = np.array([to_rgb(colour) for colour in (undamaged, *ramp)])
    return np.stack([np.interp(shares, _STOPS, channel) for channel in stops.T], axis=-1)


def _so_far(values: Floats) -> Floats:
    """The most that each has reached by each frame."""
    return np.maximum.accumulate(values, axis=0)


def of_nails(fields: Fields) -> Floats:
    slip = fields.nails.slip
    return _so_far(np.hypot(slip[..., 0], slip[..., 1]) / FULL_SLIP)


def of_connectors(connectors: ConnectorResults, rows: Indices) -> Floats:
    """Force over strength, in whichever direction that is highest."""
    force = connectors.force[:, rows]
    strength = connectors.strength[rows]
    demand = np.concatenate([force[..., :1], -force[..., :1], np.abs(force[..., 1:])], axis=-1)
    ratios = (demand / np.where(strength > 0, strength, np.inf)).max(axis=-1)
    # It may have broken between two frames, but the energy that this took remains.
    spent = connectors.energy[:, rows] / (strength[:, :3].min(axis=1).clip(min=1) * FULL_SLIP)
    return _so_far(np.maximum(np.interp(ratios, _RATIOS, _STOPS), spent))


def of_panels(drifts: Floats) -> Floats:
    return _so_far(np.interp(drifts, _DRIFTS, _STOPS))


def panel_drifts(fields: Fields, corners: Indices) -> Floats:
    """(frames, panels): how far the head of each upright panel has moved along its foot, in rad."""
    position = fields.nodes.position
    corners = np.take_along_axis(corners, position[corners, 2].argsort(axis=1), axis=1)
    along = position[corners[:, 1]] - position[corners[:, 0]]
    along /= np.linalg.norm(along, axis=1, keepdims=True)
    moved = fields.nodes.displacement[:, corners]
    sway = ((moved[:, :, 2:] - moved[:, :, :2]).mean(axis=2) * along).sum(axis=-1)
    return np.asarray(np.abs(sway) / np.ptp(position[corners, 2], axis=1))
