"""The four-point pinching law of Lowes, Mitra and Altoontash (2003)."""

import math
from collections.abc import Iterable, Sequence
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from woodfem.core.errors import InputError
from woodfem.core.units import Ratio
from woodfem.elements.laws.base import Backbone, Law
from woodfem.model.behaviour import Behaviour, Material

Points = Sequence[tuple[float, float]]
# An energy capacity this large is never used up, which would set the damage to its limit at once.
_CAPACITY = 1e4
# The multiple of the first point's deformation at which `damage` has set in.
_FULL_DAMAGE = 1.25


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


def _reloading_damage(points: Points, negative: Points, damage: float) -> tuple[float, ...]:
    """gD1 to gD4 and their limit, for a damage that is nil on the first branch and then constant.

    OpenSees counts the first point as reached from the start, so a constant would pinch elastic
    cycles too. A steep power of the largest deformation, cut off at `damage`, does not.
    """
    first, last = (max(points[index][0], negative[index][0]) for index in (0, -1))
    ratio = last / (_FULL_DAMAGE * first)
    exponent = min(60.0, 250 / math.log10(max(ratio, 10)))  # Any higher would overflow.
    return damage * ratio**exponent, 0.0, exponent, 1.0, damage


def pinching4_material(
    points: Points,
    negative_points: Points,
    pinching: tuple[float, float, float],
    damage: float = 0.0,
    energy_damage: float = 0.0,
) -> Material:
    def material(reloading: tuple[float, ...]) -> Material:
        # The strength and unloading damage of OpenSees (gF, gK) are left off: trial iterations
        # switch them on, so their result depends on the step and on the solver.
        off = (0.0,) * 5
        envelopes = (*_envelope(points, 1), *_envelope(negative_points, -1))
        rules = (*pinching, *pinching, *off, *reloading, *off)
        return ("Pinching4", *envelopes, *rules, _CAPACITY, "energy")

    both = damage + energy_damage
    by_deformation = material(_reloading_damage(points, negative_points, both))
    by_energy = material((0.0, both * _CAPACITY, 1.0, 1.0, 1.0))
    if not (damage and energy_damage):
        return by_energy if energy_damage else by_deformation
    # One material has one limit for both kinds of damage, so each kind gets a share of the law.
    return ("Parallel", by_deformation, by_energy, "-factors", damage / both, energy_damage / both)


class Pinched(Law):
    """The keys that shape pinched loops."""

    reload_deformation: Annotated[Ratio, Field(ge=0, lt=1)] = 0.6
    """The pinched branch ends at this share of the largest earlier deformation (rDisp)."""
    reload_force: Annotated[Ratio, Field(ge=0.001, lt=1)] = 0.25
    """The pinched branch ends at this share of the force at the largest earlier deformation
    (rForce)."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(
            reload_force=getattr(self, "unloading", "") != "elastic"
            and "Laws that give no reload_force have pinched loops, which reach a quarter of "
            "their force at 0.6 of their deformation."
        )


FourPoints = Annotated[Backbone, AfterValidator(_check_four_points)]


class Pinching4(Pinched):
    """A four-point backbone with pinched loops that lose strength when repeated.

    Source:
        Lowes, Mitra and Altoontash (2003).

    Example:
        >>> nail = woodfem.Pinching4(points=[[0.5, 400], [3, 800], [12, 1100], [30, 200]])
        >>> nail.behaviour().stiffness
        800.0
    """

    type: Literal["pinching4"] = "pinching4"
    points: FourPoints
    """The backbone passes through these four [deformation, force] points. Beyond the last, a fallen
    force stays level."""
    negative_points: FourPoints | None = None
    """These points give the other direction, as magnitudes. By default it is the same."""
    unload_force: Annotated[Ratio, Field(gt=-1, lt=1)] = 0.0
    """Unloading ends at this share of the third point's force (uForce)."""
    damage: Annotated[Ratio, Field(ge=0, le=1)] = 0.1
    """Reloading meets the backbone this fraction beyond the largest earlier deformation (gD1).
    It sets in once a cycle has passed the first point by a quarter."""
    energy_damage: Annotated[Ratio, Field(ge=0, le=1)] = 0.0
    """This is added to `damage` for each monotonic backbone's worth of energy dissipated, up to
    1."""

    @model_validator(mode="after")
    def _unloads_below_reloading(self) -> Self:
        if self.unload_force >= self.reload_force - 1e-6:
            raise InputError(f"must be below reload_force, {self.reload_force:g}.", "unload_force")
        return self

    def _cautions(self) -> Iterable[str]:
        """Cases in which the rules of OpenSees leave the first branch before it has ended."""
        sides = (self.points, self.negative_points or self.points)
        slopes = [points[0][1] / points[0][0] for points in sides]
        is_bulging = self.reload_force > self.reload_deformation
        unloads_past = any(
            self.unload_force * points[2][1] > self.reload_deformation * points[0][1]
            for points in sides
        )
        if (is_bulging and unloads_past) or max(slopes) > 1.05 * min(slopes):
            yield (
                "A pinching4 law makes loops even on its first branch, which changes the damping "
                "of small motions. To avoid that, give both sides the same first slope, and keep "
                "reload_force below reload_deformation."
            )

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
