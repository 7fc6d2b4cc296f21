"""Hand methods for sheathed walls, as given by HOWTEC (1999). Any consistent units will do."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from woodfem.core.errors import InputError, require_positive


def sheet_stiffness(
    *,
    length: float,
    height: float,
    nails_across: int,
    nails_up: int,
    nail_stiffness: float,
    shear_rigidity: float = math.inf,
    kamiya: bool = False,
) -> float:
    """Yasumura's racking stiffness of one sheet, from the nails on one level and one upright edge.

    `shear_rigidity` is G times the thickness. Kamiya counts the nails instead of their spaces.
    """
    across, up = (nails - (not kamiya) for nails in (nails_across, nails_up))
    require_positive(length=length, height=height, nails_across=across, nails_up=up)
    require_positive(nail_stiffness=nail_stiffness, shear_rigidity=shear_rigidity)
    slip = 2 / nail_stiffness * (1 / across + (height / length) ** 2 / up)
    return 1 / (slip + height / (shear_rigidity * length))


def sheet_yield(
    *, length: float, height: float, nails_across: int, nails_up: int, nail_yield: float
) -> float:
    """The racking force at which the nails of the weaker edge have all yielded."""
    require_positive(length=length, height=height, nail_yield=nail_yield)
    require_positive(nails_across=nails_across - 1, nails_up=nails_up - 1)
    return nail_yield * min(nails_across - 1, (nails_up - 1) * length / height)


@dataclass(frozen=True)
class NailArray:
    ix: float
    iy: float
    zx: float
    zy: float
    rotational_stiffness: float
    """Moment per drift angle. Divide by the height squared for a racking stiffness."""
    yield_moment: float
    """When a corner nail yields. Divide by the height for a force."""


def nail_array(
    nails: ArrayLike, *, nail_stiffness: float, nail_yield: float, shear_rigidity: float = math.inf
) -> NailArray:
    """Murakami and Inayama's method for any pattern of [x, y] nails on a pinned, rigid frame.

    `shear_rigidity` is G times the thickness; it acts over the rectangle that the nails span.
    """
    require_positive(nail_stiffness=nail_stiffness, nail_yield=nail_yield)
    points = np.asarray(nails, dtype=float)
    if points.ndim != 2 or points.shape[1] != 2 or not np.ptp(points, axis=0).all():
        raise InputError("give [x, y] of nails that spread in both directions.", "nails")
    offsets = points - points.mean(axis=0)
    iy, ix = (offsets**2).sum(axis=0).tolist()
    zy, zx = ([iy, ix] / np.abs(offsets).max(axis=0)).tolist()
    shear = 1 / (shear_rigidity * float(np.ptp(points, axis=0).prod()))
    stiffness = 1 / ((ix + iy) / (nail_stiffness * ix * iy) + shear)
    return NailArray(ix, iy, zx, zy, stiffness, nail_yield / math.hypot(1 / zx, 1 / zy))


def opening_factor(*, opening_share: float, full_height_share: float, drift: float) -> float:
    """Sugiyama's strength of a wall with openings, over that of the same wall without.

    The shares are of the wall's area and of its length. It holds at a drift of 1/300, and from
    1/100 to 1/60.
    """
    if not (0 <= opening_share < 1 and 0 < full_height_share <= 1):
        raise InputError("the two shares must lie between 0 and 1.")
    ratio = 1 / (1 + opening_share / full_height_share)
    if math.isclose(drift, 1 / 300, rel_tol=0.02):
        return 3 * ratio / (8 - 5 * ratio)
    if 0.99 / 100 <= drift <= 1.01 / 60:
        return ratio / (2 - ratio)
    raise InputError("the method is given for 1/300, and from 1/100 to 1/60.", "drift")


@dataclass(frozen=True)
class SheetsAndPosts:
    stiffness: float
    share_below: float
    """The shear in the sheets below the lintel, over the racking force."""
    share_above: float


def sheets_and_posts(
    *,
    sheets_below: float,
    sheets_above: float,
    height_below: float,
    height_above: float,
    post_rigidity: float,
) -> SheetsAndPosts:
    """Miyazawa's method for a wall with a door, whose posts bend at the lintel.

    Give the summed stiffness of the sheets below and above the lintel, and the summed EI of the
    posts. The wall yields at the lower sheets' yield force over `share_below`.
    """
    require_positive(**locals())
    height, ratio = height_below + height_above, height_below / height_above
    posts = 3 * post_rigidity * height / (height_below**3 * height_above)
    lower, upper = height_above / height / sheets_below, height_below / height / sheets_above
    in_posts = (lower - upper) / (1 / posts + lower + ratio * upper)
    below, above = 1 - in_posts, 1 + ratio * in_posts
    return SheetsAndPosts(1 / (below / sheets_below + above / sheets_above), below, above)
