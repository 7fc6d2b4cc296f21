"""The four-point pinching law of Lowes, Mitra and Altoontash (2003)."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from woodfem.core.errors import InputError
from woodfem.core.units import Ratio
from woodfem.elements.laws.base import Backbone, Law
from woodfem.model.behaviour import Behaviour

Points = tuple[tuple[float, float], ...]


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
        previous = previous * (1 - 1e-9) if abs(force / (previous or -1) - 1) < 1e-8 else force
        values += [sign * previous, sign * deformation]
    return values


FourPoints = Annotated[Backbone, AfterValidator(_check_four_points)]


class Pinching4(Law):
    """A four-point backbone with pinched loops that lose strength when repeated."""

    type: Literal["pinching4"] = "pinching4"
    points: FourPoints
    """Four [deformation, force] points. Beyond the last, a fallen force stays level."""
    negative_points: FourPoints | None = None
    """The other direction, as magnitudes. By default it is the same."""
    reload_deformation: Annotated[Ratio, Field(ge=0, lt=1)] = 0.6
    """Where the pinched branch ends, over the largest earlier deformation (rDisp)."""
    reload_force: Annotated[Ratio, Field(gt=0, lt=1)] = 0.25
    """The force there, over the force at that deformation (rForce)."""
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
        # The strength and unloading damage of OpenSees (gF, gK) are left off: trial iterations
        # switch them on, so their result depends on the step and the solver.
        off = (0.0,) * 5
        # A capacity this large is never used up, which would set the damage to its limit at once.
        capacity = 1e4
        reloading = (self.damage, self.energy_damage * capacity, 0.0, 1.0, 1.0)
        material = (
            "Pinching4",
            *_envelope(self.points, 1),
            *_envelope(negative, -1),
            *(pinching + pinching + off + reloading + off),
            capacity,
            "energy",
        )
        stiffness = self.points[0][1] / self.points[0][0]
        limit = min(self.points[-1][0], negative[-1][0])
        return Behaviour(material, stiffness, stiffness, limit, symmetric=negative == self.points)
