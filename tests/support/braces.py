"""A stiff bare frame, and a brace for it."""

import math

from support.tools import changed
from support.walls import PANEL

FRAME = changed(PANEL, sheathing=None, frame__E=1e8)
BRACE = {"x": [0, 900], "section": [90, 30], "E": 10_000, "direction": "rising"}
DIAGONAL = math.hypot(900, 1800)
COSINE = 900 / DIAGONAL
