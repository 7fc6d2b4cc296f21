"""Puts masses into a model, and says how they move."""

from collections.abc import Iterable, Sequence

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.meshing.plan import Point
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import ROTATION, Terms, scaled
from woodfem.parts.weights import WEIGHTLESS, Mass

_X, _Y, _ = np.eye(3)


def add_masses(builder: ModelBuilder, masses: Iterable[Mass]) -> None:
    """Gives the model the masses that its parts have reported."""
    for mass in masses:
        if mass.weight > WEIGHTLESS:
            builder.add_mass(mass.node, mass.weight, mass.freedoms, mass.gyration)


def _motion(builder: ModelBuilder, mass: Mass, vector: Floats) -> Terms:
    """The motion of a mass along a vector in space, times the vector's length."""
    factors = (builder.plane_of(mass.node).axes @ vector).tolist()
    return [(mass.node, freedom, factors[freedom]) for freedom in mass.freedoms if factors[freedom]]


def shares_along(
    builder: ModelBuilder, masses: Sequence[Mass], vector: Floats
) -> list[tuple[Mass, float]]:
    """The masses that shake along a unit vector, each with its share of their weight."""
    moving = [mass for mass in masses if _motion(builder, mass, vector)]
    total = sum(mass.weight or WEIGHTLESS for mass in moving)
    return [(mass, (mass.weight or WEIGHTLESS) / total) for mass in moving]


def mean_sway(builder: ModelBuilder, masses: Sequence[Mass]) -> tuple[Terms, Terms]:
    """The motion of the centre of some masses, along x and along y."""

    def along(vector: Floats) -> Terms:
        shares = shares_along(builder, masses, vector)
        return [term for mass, share in shares for term in _motion(builder, mass, share * vector)]

    return along(_X), along(_Y)


def centre_in_plan(builder: ModelBuilder, masses: Sequence[Mass]) -> Point:
    """The point through which a force moves some masses alike."""

    def coordinate(axis: Floats, across: Floats) -> float:
        shares = shares_along(builder, masses, across) or shares_along(builder, masses, axis)
        return float(sum(share * builder.position(mass.node) @ axis for mass, share in shares))

    return coordinate(_X, _Y), coordinate(_Y, _X)


def mean_twist(builder: ModelBuilder, masses: Sequence[Mass], centre: Point) -> Terms:
    """The rotation of a rigid body that has the same angular momentum about the vertical."""
    terms: Terms = []
    inertia = 0.0
    for mass in masses:
        weight = mass.weight or WEIGHTLESS
        x, y = builder.position(mass.node)[:2] - centre
        for node, freedom, lever in _motion(builder, mass, np.array([-y, x, 0.0])):
            # A mass at the centre has no lever but that of rounding.
            if abs(lever) > 1e-3:
                terms.append((node, freedom, weight * lever))
                inertia += weight * lever**2
        if mass.gyration:
            terms.append((mass.node, ROTATION, weight * mass.gyration**2))
            inertia += weight * mass.gyration**2
    return scaled(1 / inertia, terms) if inertia else []
