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
    """Work out the racking stiffness of one sheet that is nailed round its edges.

    Args:
        length: The level side of the sheet, in mm.
        height: The upright side of the sheet, in mm.
        nails_across: The number of nails on one level edge.
        nails_up: The number of nails on one upright edge.
        nail_stiffness: The stiffness of one nail, in N/mm.
        shear_rigidity: The sheet's G times its thickness, in N/mm. By default the sheet is rigid.
        kamiya: With True the nails are counted, as Kamiya does, and not the spaces between them.

    Returns:
        The force at the top of the sheet over its sway, in N/mm.

    Source:
        Yasumura's method, as HOWTEC (1999) gives it.

    Example:
        >>> sheet = {"length": 910, "height": 2730, "nails_across": 7, "nails_up": 19}
        >>> round(design.sheet_stiffness(**sheet, nail_stiffness=500, shear_rigidity=3600))
        286
    """
    across, up = (nails - (not kamiya) for nails in (nails_across, nails_up))
    require_positive(length=length, height=height, nails_across=across, nails_up=up)
    require_positive(nail_stiffness=nail_stiffness, shear_rigidity=shear_rigidity)
    slip = 2 / nail_stiffness * (1 / across + (height / length) ** 2 / up)
    return 1 / (slip + height / (shear_rigidity * length))


def sheet_yield(
    *, length: float, height: float, nails_across: int, nails_up: int, nail_yield: float
) -> float:
    """Work out the racking force at which the nails of a sheet's weaker edge have all yielded.

    Args:
        length: The level side of the sheet, in mm.
        height: The upright side of the sheet, in mm.
        nails_across: The number of nails on one level edge.
        nails_up: The number of nails on one upright edge.
        nail_yield: The yield force of one nail, in N.

    Returns:
        The force at the top of the sheet, in N.

    Source:
        HOWTEC (1999).

    Example:
        >>> sheet = {"length": 910, "height": 2730, "nails_across": 7, "nails_up": 19}
        >>> design.sheet_yield(**sheet, nail_yield=800.0)
        4800.0
    """
    require_positive(length=length, height=height, nail_yield=nail_yield)
    require_positive(nails_across=nails_across - 1, nails_up=nails_up - 1)
    return nail_yield * min(nails_across - 1, (nails_up - 1) * length / height)


@dataclass(frozen=True)
class NailArray:
    """The constants of a pattern of nails, about its centroid."""

    ix: float
    """The sum of the nails' y², in mm²."""
    iy: float
    """The sum of the nails' x², in mm²."""
    zx: float
    """`ix` over the largest y, in mm."""
    zy: float
    """`iy` over the largest x, in mm."""
    rotational_stiffness: float
    """Moment per drift, in N·mm/rad. Divide by the height squared for a racking stiffness."""
    yield_moment: float
    """The moment at which a corner nail yields, in N·mm. Divide by the height for a force."""


def nail_array(
    nails: ArrayLike, *, nail_stiffness: float, nail_yield: float, shear_rigidity: float = math.inf
) -> NailArray:
    """Work out the stiffness and the yield moment of a sheet with any pattern of nails.

    The frame is taken as rigid members with pinned joints.

    Args:
        nails: The [x, y] of each nail, in mm.
        nail_stiffness: The stiffness of one nail, in N/mm.
        nail_yield: The yield force of one nail, in N.
        shear_rigidity: The sheet's G times its thickness, in N/mm. It acts over the rectangle that
            the nails span. By default the sheet is rigid.

    Returns:
        The constants of the pattern, with its stiffness in N·mm/rad and its yield moment in N·mm.

    Source:
        Murakami and Inayama's method, as HOWTEC (1999) gives it.

    Example:
        >>> nails = [[x, y] for x in (0, 900) for y in range(0, 1801, 150)]
        >>> array = design.nail_array(nails, nail_stiffness=500, nail_yield=800)
        >>> print(f"It yields at {array.yield_moment / 1800:.0f} N.")
        It yields at 3192 N.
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
    """Work out the strength of a wall with openings, over that of the same wall without them.

    Args:
        opening_share: The area of the openings, over that of the wall.
        full_height_share: The length that is sheathed over its full height, over that of the wall.
        drift: The drift in rad. The method holds at 1/300, and from 1/100 to 1/60.

    Returns:
        The ratio of the two strengths at that drift, which is at most 1.

    Source:
        Sugiyama's method, as HOWTEC (1999) gives it.

    Example:
        >>> shares = {"opening_share": 0.2, "full_height_share": 0.6}
        >>> round(design.opening_factor(**shares, drift=1 / 100), 2)
        0.6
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
    """The stiffness of a wall with a door, and the shear in its sheets."""

    stiffness: float
    """The racking stiffness of the wall, in N/mm."""
    share_below: float
    """The shear in the sheets below the lintel, over the racking force."""
    share_above: float
    """The shear in the sheets above the lintel, over the racking force."""


def sheets_and_posts(
    *,
    sheets_below: float,
    sheets_above: float,
    height_below: float,
    height_above: float,
    post_rigidity: float,
) -> SheetsAndPosts:
    """Work out the stiffness of a wall with a door, whose posts bend at the lintel.

    The wall yields at the lower sheets' yield force over `share_below`.

    Args:
        sheets_below: The summed stiffness of the sheets below the lintel, in N/mm.
        sheets_above: The summed stiffness of the sheets above the lintel, in N/mm.
        height_below: The height of the wall below the lintel, in mm.
        height_above: The height of the wall above the lintel, in mm.
        post_rigidity: The summed EI of the posts, in N·mm².

    Returns:
        The wall's stiffness in N/mm, and the shares of the force that the sheets carry.

    Source:
        Miyazawa's method, in HOWTEC (1999).
    """
    require_positive(**locals())
    height = height_below + height_above
    ratio = height_below / height_above
    posts = 3 * post_rigidity * height / (height_below**3 * height_above)
    lower = height_above / height / sheets_below
    upper = height_below / height / sheets_above
    in_posts = (lower - upper) / (1 / posts + lower + ratio * upper)
    below = 1 - in_posts
    above = 1 + ratio * in_posts
    return SheetsAndPosts(1 / (below / sheets_below + above / sheets_above), below, above)
