"""A wall of many panels as one beam."""

from woodfem.core.errors import InputError, require_positive


def equivalent_section(
    *,
    force: float,
    sway: float,
    rotation: float,
    height: float,
    E: float,
    G: float,
    slip_stiffness: float,
) -> tuple[float, float]:
    """The second moment of area and the area of a cantilever that moves as one storey does.

    `sway` and `rotation` are those of its top under `force`. `slip_stiffness` is that of its shear
    connectors, whose slip is left out of the section.
    """
    require_positive(**locals())
    inertia = force * height**2 / (2 * E * rotation)
    in_shear = sway - 2 / 3 * rotation * height - force / slip_stiffness
    if in_shear <= 0:
        raise InputError("is less than bending and slip alone would give.", "sway")
    return inertia, 1.2 * force * height / (G * in_shear)
