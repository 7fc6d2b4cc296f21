"""A nail that is alike in every direction: elastic, inside a surface that has a capsule's shape.

The force may lie within `friction` of a segment along the slip. The segment runs from the pinched
branch up to what the timber can bear at that slip, which is the law's own backbone where the hole
is new, and a reloading line where it has been crushed. See docs/theory.md.
"""

import math

from woodfem.core.arrays import Floats
from woodfem.engines.native.compiling import entry, kernel
from woodfem.engines.native.materials import Laws
from woodfem.engines.native.springs import respond

# A law's loops are tabulated at amplitudes of FARTHEST·(row / (ROWS - 2))⁴ mm. The row after
# those holds its constants.
ROWS, FARTHEST = 130, 200.0
FRICTION, PINCHED_SLOPE, EDGE_FORCE, RELOADING_SLOPE = range(4)
STIFFNESS, ELASTIC_UP_TO, BREAKS_AT = range(3)
# REACHED and CRUSHED each hold the farthest point along eight directions. Unloading crushes.
SLIP, FORCE, LARGEST, IS_PENDING, REACHED, CRUSHED, MEMORY = 0, 2, 4, 5, 6, 22, 38
_COMPASS = tuple(math.cos(math.pi / 4 * index) for index in range(-2, 8))

Response = tuple[float, float, float, float, float]
"""The force along x and y, and the slopes xx, yy and xy."""


@kernel
def _look_up(table: Floats, amplitude: float, column: int) -> tuple[float, float]:
    place = min(math.sqrt(math.sqrt(amplitude / FARTHEST)), 1 - 1e-12) * (ROWS - 2)
    row = int(place)
    share, low, high = place - row, table[row], table[row + 1]
    first = low[column] + share * (high[column] - low[column])
    return first, low[column + 1] + share * (high[column + 1] - low[column + 1])


@kernel
def _remember(memory: Floats, x: float, y: float, is_on_backbone: bool, is_released: bool) -> None:
    if is_on_backbone:
        memory[IS_PENDING] = 1.0
        for index in range(8):
            sine, cosine, place = _COMPASS[index], _COMPASS[index + 2], REACHED + 2 * index
            if (x - memory[place]) * cosine + (y - memory[place + 1]) * sine > 0:
                memory[place], memory[place + 1] = x, y
    elif is_released and memory[IS_PENDING]:
        memory[IS_PENDING] = 0.0
        for index in range(16):
            memory[CRUSHED + index] = memory[REACHED + index]


@kernel
def isotropic(
    laws: Laws,
    law: int,
    table: Floats,
    new: Floats,
    memory: Floats,
    x: float,
    y: float,
    commit: bool,
) -> Response:
    """`new` is all zeros: the memory of a spring that has never moved, which gives the backbone."""
    constants, slip = table[ROWS - 1], math.sqrt(x * x + y * y)
    ex, ey = (x / slip, y / slip) if slip > 1e-14 else (1.0, 0.0)
    largest, slip = max(memory[LARGEST], slip), max(slip, 1e-14)
    along, slope = respond(laws, law, new, slip, commit and slip < 0)
    zx = zy = across = 0.0
    is_on_backbone = is_released = False
    if largest >= constants[BREAKS_AT]:
        along = slope = 0.0
    elif largest > constants[ELASTIC_UP_TO]:
        (friction, pinched), stiffness = _look_up(table, largest, FRICTION), constants[STIFFNESS]
        edge = 0.0
        for place in range(CRUSHED, MEMORY, 2):
            edge = max(edge, memory[place] * ex + memory[place + 1] * ey)
        at_edge, reloading = _look_up(table, edge, EDGE_FORCE)
        is_on_backbone = along <= at_edge + reloading * (slip - edge)
        if not is_on_backbone:
            along, slope = at_edge + reloading * (slip - edge), reloading
        if slip == largest > memory[LARGEST]:  # Tables are interpolated, and the backbone is not.
            pinched = min(pinched, along / slip)
            friction = max(min(friction, along - pinched * slip), 0.0)
        low, high = pinched * slip, along - friction
        zx = memory[FORCE] + stiffness * (x - memory[SLIP])
        zy = memory[FORCE + 1] + stiffness * (y - memory[SLIP + 1])
        along = zx * ex + zy * ey
        is_released, is_on_backbone = along <= low, is_on_backbone and along >= high
        if is_released or high <= low:
            along, slope = low, pinched
        elif along >= high:
            along = high
        else:
            slope = stiffness
        zx, zy = zx - along * ex, zy - along * ey
        excess = math.sqrt(zx * zx + zy * zy)
        if excess <= friction:
            slope, across, is_on_backbone = stiffness, stiffness - along / slip, False
        else:
            zx, zy = zx * friction / excess, zy * friction / excess
            across = friction / excess * max(stiffness - along / slip, 0.0)
    fx, fy, turning = along * ex + zx, along * ey + zy, along / slip + across
    if commit:
        memory[SLIP], memory[SLIP + 1], memory[FORCE], memory[FORCE + 1] = x, y, fx, fy
        memory[LARGEST] = largest
        _remember(memory, x, y, is_on_backbone, is_released)
    more = slope - turning
    return fx, fy, turning + more * ex * ex, turning + more * ey * ey, more * ex * ey


@entry
def follow_in_plane(
    laws: Laws,
    table: Floats,
    new: Floats,
    memory: Floats,
    path: Floats,
    commit: bool,
    force: Floats,
) -> None:
    """The force of a nail of the last law, along a path of (x, y)."""
    for index in range(len(path)):
        x, y = path[index, 0], path[index, 1]
        response = isotropic(laws, len(laws.memory) - 1, table, new, memory, x, y, commit)
        force[index, 0], force[index, 1] = response[0], response[1]
