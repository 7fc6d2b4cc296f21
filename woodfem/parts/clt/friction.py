"""Friction at the foot and the head of a panel."""

from dataclasses import replace

from woodfem.model.behaviour import Behaviour
from woodfem.model.builder import ModelBuilder
from woodfem.model.roles import Role
from woodfem.parts.hardware.fitting import UP

# The slip at which friction is fully developed.
_STICK = 0.1


def add_friction(
    builder: ModelBuilder, name: str, ends: tuple[int, int], coefficient: float, pressed: float
) -> None:
    """It follows the bearing that was added last. `pressed` is that bearing's force at rest."""
    pressed = max(pressed, 1.0)  # The engines scale from this, so it cannot be nothing.
    stiffness = coefficient * pressed / _STICK
    law = Behaviour(("ElasticPP", stiffness, _STICK), stiffness, stiffness)
    builder.assume(
        "Friction follows the contact force of the step before. Periods and damping are those "
        "before it slips; once it has, the period is longer, and the viscous damping may fall to a "
        "quarter of that asked for."
    )
    springs = {"shear": replace(law, contact_force=pressed)}
    builder.connector(name, ["friction"], ends, UP, springs, role=Role.FRICTION)
