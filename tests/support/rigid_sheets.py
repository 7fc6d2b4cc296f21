"""Walls of one rigid sheet, and the closed form of their stiffness."""

import numpy as np

from support.tools import changed
from support.walls import PANEL

LENGTH, HEIGHT, NAIL = 900, 1800, 500
STIFF_FRAME = changed(PANEL, frame__E=1e9)
RIGID = changed(STIFF_FRAME, sheathing__E=1e9, sheathing__G=1e9)
SPRING = {"type": "elastic", "stiffness": 1e7}


def perimeter(across=7, up=13, inset=0):
    xs = np.linspace(inset, LENGTH - inset, across) - LENGTH / 2
    ys = np.linspace(inset, HEIGHT - inset, up) - HEIGHT / 2
    return np.array([(x, y) for x in xs for y in ys if x in xs[[0, -1]] or y in ys[[0, -1]]])


def array_stiffness(nails):
    """Murakami and Inayama: a rigid sheet on a pinned frame."""
    about_y, about_x = ((nails - nails.mean(axis=0)) ** 2).sum(axis=0)
    return NAIL * about_x * about_y / (about_x + about_y) / HEIGHT**2


# Only the feet of the posts can move: nothing is nailed to the sill, and the nails are stiff.
BLOCK = changed(
    RIGID,
    sheathing__fastener=SPRING,
    sheathing__spacing={"edge": 150, "field": "none", "bottom": "none"},
    frame__posts__foot={"bearing": {"type": "bearing", "stiffness": 1e8}},
)
