"""The four-point pinching law of Lowes, Mitra and Altoontash (2003)."""

from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from woodfem.core.errors import InputError
from woodfem.core.units import Ratio
from woodfem.elements.laws.base import Backbone, Law
from woodfem.model.behaviour import Behaviour, Material

Points = Sequence[tuple[float, float]]
# An energy capacity this large is never used up, which would set the damage to its limit at once.
_CAPACITY = 1e4


def _check_four_points(points: Points) -> Points:
    if len(points) != 4:
        raise InputError(f'give four points, not {len(points)}, or use type = "multilinear".')
    if not all(force for _, force in points):
        raise InputError("every force must be above zero. End on a small residual force.")
    secants = [force / deformation for deformation, force in points]
    if max(secants) > secants[0] * (1 + 1e-9):
        raise InputError("the first point must give the steepest line from the origin. Raise it.")
    return points


def _envelope(points: Points, sign: int) -> list[float]:
    values: list[float] = []
    previous = 0.0
    for deformation, force in points:
        # OpenSees skips an exactly level segment, and extends the next one backwards instead.
        previous = previous * (1 - 1e-9) if abs(force - previous) < 1e-8 * force else force
        values += [sign * previous, sign * deformation]
    return values


def pinching4_material(
    points: Points,
    negative_points: Points,
    pinching: tuple[float, float, float],
    damage: float = 0.0,
    energy_damage: float = 0.0,
) -> Material:
    # The strength and unloading damage of OpenSees (gF, gK) are left off: trial iterations switch
    # them on, so their result depends on the step and on the solver.
    off = (0.0,) * 5
    reloading = (damage, energy_damage * _CAPACITY, 0.0, 1.0, 1.0)
    envelopes = (*_envelope(points, 1), *_envelope(negative_points, -1))
    return (
        "Pinching4",
        *envelopes,
        *pinching,
        *pinching,
        *off,
        *reloading,
        *off,
        _CAPACITY,
        "energy",
    )


class Pinched(Law):
    """The keys that shape pinched loops."""

    reload_deformation: Annotated[Ratio, Field(ge=0, lt=1)] = 0.6
    """Where the pinched branch ends, over the largest earlier deformation (rDisp)."""
    reload_force: Annotated[Ratio, Field(ge=0.001, lt=1)] = 0.25
    """The force there, over the force at that deformation (rForce)."""


FourPoints = Annotated[Backbone, AfterValidator(_check_four_points)]


class Pinching4(Pinched):
    """A four-point backbone with pinched loops that lose strength when repeated."""

    type: Literal["pinching4"] = "pinching4"
    points: FourPoints
    """Four [deformation, force] points. Beyond the last, a fallen force stays level."""
    negative_points: FourPoints | None = None
    """The other direction, as magnitudes. By default it is the same."""
    unload_force: Annotated[Ratio, Field(gt=-1, lt=1)] = 0.0
    """The force at which unloading ends, over the third point's force (uForce)."""
    damage: Annotated[Ratio, Field(ge=0, le=1)] = 0.1
    """Reloading meets the backbone this fraction beyond the largest earlier deformation (gD1)."""
    energy_damage: Annotated[Ratio, Field(ge=0, le=1)] = 0.0
    """Added to `damage` for each monotonic backbone's worth of energy dissipated, up to 1."""

    @model_validator(mode="after")
    def _unloads_below_reloading(self) -> Self:
        if self.unload_force >= self.reload_force - 1e-6:
            raise InputError(f"must be below reload_force, {self.reload_force:g}.", "unload_force")
        return self

    def behaviour(self) -> Behaviour:
        negative = self.negative_points or self.points
        pinching = (self.reload_deformation, self.reload_force, self.unload_force)
        material = pinching4_material(
            self.points, negative, pinching, self.damage, self.energy_damage
        )
        stiffness = self.points[0][1] / self.points[0][0]
        return Behaviour(
            material,
            stiffness,
            unloading_stiffness=stiffness,
            limit=self.points[-1][0],
            crushing_limit=negative[-1][0],
            symmetric=negative == self.points,
            elastic_range=(-negative[0][0], self.points[0][0]),
            strength=max(force for _, force in self.points),
        )
