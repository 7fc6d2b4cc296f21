"""CLT pressed on its edge, and CLT pressed on its face."""

import math

from woodfem.core.errors import require_positive
from woodfem.elements.clt.calculated import Capacity
from woodfem.elements.clt.layups import Axis, Layup, Ply, as_layup
from woodfem.elements.joints import ACROSS_THE_GRAIN

ALONG_STRENGTH = 16.9
ACROSS_STRENGTH = 6.0
_SPECIES_FACTOR = 5


def bearing_moduli(plies: list[Ply]) -> tuple[float, float]:
    """The pressure per mm that the end of a ply takes, along and across its grain."""
    along = max(ply.E / (31.6 + 10.9 * ply.thickness) for ply in plies)
    return along, along / 3.7


def edge_bearing(layup: Layup | str, length: float, axis: Axis = "strong") -> Capacity:
    """Work out the bearing of a CLT panel's edge on something rigid.

    Halve the stiffness for two panels that press on each other.

    Args:
        layup: The panel's layup, or its name, such as "S60-5-5".
        length: The length of edge that is pressed, in mm.
        axis: The panel's axis along which it is pressed, "strong" or "weak".

    Returns:
        Its stiffness in N/mm, and the force in N at which it crushes.

    Source:
        The FY2014 CLT trial design study (Japan), section 2.5.
    """
    require_positive(length=length)
    layup = as_layup(layup)
    assert isinstance(layup, Layup)
    stiffness = strength = 0.0
    for ply in layup.plies:
        is_across = ply not in layup.along(axis)
        area = layup.leaves * ply.thickness * length
        stiffness += area * bearing_moduli([ply])[is_across]
        strength += area * (ACROSS_STRENGTH if is_across else ALONG_STRENGTH)
    mode = "edge crushes"
    return Capacity(
        stiffness, strength, strength, mode, mode, {mode: strength}, tuple(layup.unconfirmed())
    )


def embedment(
    floor: Layup | str,
    along: float,
    across: float,
    *,
    depth: float | None = None,
    overhangs: tuple[float, float, float, float] = (math.inf, 0, math.inf, 0),
) -> Capacity:
    """Work out the embedment of a patch into the face of a CLT floor.

    Args:
        floor: The floor's layup, or its name, such as "Mx60-5-7".
        along: The size of the patch along the floor's strong axis, in mm.
        across: The size of the patch across that axis, in mm.
        depth: The depth that is pressed, in mm. By default it is the floor's thickness. Give half
            of that if walls press on both faces.
        overhangs: The free lengths of floor beyond the patch in mm, two along and two across. By
            default there is one unlimited overhang each way, as the study gives a wall.

    Returns:
        Its stiffness in N/mm, and the force in N at which the floor crushes across the grain.

    Source:
        Inayama's theory of embedment, as the FY2014 CLT trial design study gives it.

    Example:
        >>> patch = design.embedment("Mx60-5-7", along=1000, across=150)
        >>> print(f"{patch.stiffness / 1000:.0f} kN/mm, {patch.strength / 1000:.0f} kN")
        93 kN/mm, 606 kN
    """
    floor = as_layup(floor)
    assert isinstance(floor, Layup)
    depth = floor.thickness if depth is None else depth
    require_positive(along=along, across=across, depth=depth)
    strong, weak = (len(floor.along(axis)) for axis in ("strong", "weak"))
    spreads = [
        (strong + weak) / (a + b / _SPECIES_FACTOR) for a, b in ((strong, weak), (weak, strong))
    ]
    actual = unlimited = 1.0
    for size, spread, free in zip(
        (along, across), spreads, (overhangs[:2], overhangs[2:]), strict=True
    ):
        reach = 2 * depth / (3 * spread)
        actual *= 1 + reach / size * sum(-math.expm1(-length / reach) for length in free)
        unlimited *= 1 + 2 * reach / size
    modulus = len(floor.plies) / sum(1 / ply.E for ply in floor.plies) / ACROSS_THE_GRAIN
    strength = along * across * 0.8 * ACROSS_STRENGTH * math.sqrt(actual / unlimited)
    warnings = floor.unconfirmed()
    if any(0 < length < math.inf for length in overhangs):
        warnings.append(
            "Embedment into CLT is confirmed only for overhangs that are nil or unlimited, so "
            "this bearing may be too strong or too weak. Check it against a test."
        )
    mode = "floor crushes across the grain"
    stiffness = along * across * actual * modulus / depth
    return Capacity(stiffness, strength, strength, mode, mode, {mode: strength}, tuple(warnings))
