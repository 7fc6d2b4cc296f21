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
    """Find the section of a cantilever that moves as one storey of a wall does, for a `Stick`.

    Args:
        force: The lateral force at the top of the storey, in N.
        sway: The displacement of its top under that force, in mm.
        rotation: The rotation of its top under that force, in rad.
        height: The height of the storey, in mm.
        E: Young's modulus of the cantilever, in MPa.
        G: The shear modulus of the cantilever, in MPa.
        slip_stiffness: The stiffness of the shear connectors in N/mm. Their slip is left out of the
            section.

    Returns:
        The second moment of area in mm⁴, and the area in mm², for a shape factor of 1.2.
    """
    require_positive(**locals())
    inertia = force * height**2 / (2 * E * rotation)
    in_shear = sway - 2 / 3 * rotation * height - force / slip_stiffness
    if in_shear <= 0:
        raise InputError("is less than bending and slip alone would give.", "sway")
    return inertia, 1.2 * force * height / (G * in_shear)
