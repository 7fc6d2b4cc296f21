"""The `[analysis]` tables for modes and time histories."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, PrivateAttr, model_validator

from woodfem.codes.registry import SPECTRA
from woodfem.core.description import Description, OneOrMore, beside_the_model, shorthand
from woodfem.core.errors import InputError
from woodfem.core.limits import LIMITS, at_most
from woodfem.core.units import Duration, In, Ratio
from woodfem.loading.analyses import ANALYSES, Analysis
from woodfem.loading.motions.artificial import artificial_motion
from woodfem.loading.motions.channels import unit_size
from woodfem.loading.motions.motion import Motion
from woodfem.loading.motions.reading import read_motion

_artificial = lru_cache(maxsize=64)(artificial_motion)


class GroundMotion(Description):
    """A recorded or artificial motion, and its scaling. In Python a Motion will do."""

    file: str | None = None
    """A file, relative to the model file. Give this or `spectrum`."""
    component: str | None = None
    """As the file names it. By default, the first horizontal one."""
    unit: str | None = None
    """For a plain file, or for `values`: g, gal or m/s2."""
    dt: Duration | None = None
    """For a plain file, or for `values`."""
    values: tuple[float, ...] = ()
    """Or the accelerations themselves, by default in m/s²."""
    name: str = "given values"
    """What to call `values` in the report."""
    spectrum: Literal[*SPECTRA] | tuple[tuple[float, float], ...] | None = None  # type: ignore[valid-type]
    """A standard's spectrum, or [period, m/s²] points, for an artificial motion to match."""
    seed: Annotated[int, Field(ge=0, strict=True)] = 1
    """Of the artificial motion."""
    duration: Duration = 60.0
    """Of the artificial motion."""
    scale: Ratio | None = None
    """A factor."""
    pga: Annotated[float, BeforeValidator(In("mm/s^2")), Field(ge=10)] | None = None
    """Or a peak acceleration, such as "0.3 g" or "300 gal"."""
    pgv: Annotated[float, BeforeValidator(In("mm/s")), Field(ge=1)] | None = None
    """Or a peak velocity, such as "50 cm/s"."""

    _motion: Motion = PrivateAttr()

    @model_validator(mode="after")
    def _load(self) -> Self:
        self._one_of("file", "spectrum", "values")
        if "_motion" in (self.__pydantic_private__ or {}):
            return self  # It is being checked again as part of another table.
        if self.file:
            motion = read_motion(
                beside_the_model(self.file), component=self.component, unit=self.unit, dt=self.dt
            )
        elif self.spectrum:
            motion = _artificial(self.spectrum, seed=self.seed, duration=self.duration)
        else:
            values = np.array(self.values) * unit_size(self.unit or "m/s2")
            motion = Motion(values, self.dt or 0.0, self.name)
        self._motion = motion.scaled(
            self.scale, pga=self.pga and self.pga / 1000, pgv=self.pgv and self.pgv / 1000
        )
        return self


@shorthand("string")
def _parse_motion(value: Any) -> Any:
    if isinstance(value, Motion):
        name = {"name": value.name} if value.name else {}
        return {"values": value.acceleration.tolist(), "dt": value.dt} | name
    return {"file": value} if isinstance(value, str) else value


AnyMotion = Annotated[GroundMotion, BeforeValidator(_parse_motion)]


class Modes(Analysis):
    """Natural periods and mode shapes, with every gap closed."""

    type: Literal["modes"] = "modes"
    count: Annotated[int, Field(ge=1, strict=True), AfterValidator(at_most("modes"))] = 6
    """The most modes to give."""

    _is_static: ClassVar[bool] = False


class Earthquake(Description):
    """The ground's motion in up to three directions."""

    x: AnyMotion | None = None
    """The motion along x: a table, or a file name."""
    y: AnyMotion | None = None
    """The motion along y, for a structure in space."""
    z: AnyMotion | None = None
    """The motion upwards, for the kind "building"."""

    @property
    def _components(self) -> dict[str, GroundMotion]:
        return {axis: table for axis in "xyz" if (table := getattr(self, axis))}

    @model_validator(mode="after")
    def _has_a_motion(self) -> Self:
        if not self._components:
            raise InputError('this or y is required, such as { spectrum = "level-2" }.', "x")
        if self.z and self.z.file and not self.z.component:
            level = (each for each in (self.x, self.y) if each and each.file == self.z.file)
            if any(level):
                raise InputError("the default is a level one. Name the vertical.", "z.component")
        return self


class TimeHistory(Earthquake, Analysis):
    """Nonlinear response to ground motion, or to several in turn."""

    type: Literal["time-history"] = "time-history"
    then: Annotated[OneOrMore[Earthquake], Field(max_length=LIMITS["motions"])] = ()
    """Later earthquakes, each after the `rest` of the one before. The damage carries on."""
    damping: Annotated[Ratio, Field(ge=0, lt=1)] = 0.05
    """The ratio in the first mode."""
    damping_type: Literal["stiffness", "mass", "rayleigh"] = "stiffness"
    """What damping is in proportion to. With "rayleigh" it is both, and has the same ratio at a
    fifth of the first period."""
    damping_on: Literal["tangent", "initial"] = "tangent"
    """The stiffness that it follows. Either way, contacts and ties that can open have none."""
    time_step: Duration | None = None
    """By default, that of the motion, divided until it is small against the first period."""
    rest: Annotated[float, BeforeValidator(In("s")), Field(ge=0)] = 5.0
    """Free vibration after the motion, from which the residual drift is read."""
    collapse_drift: Annotated[float, BeforeValidator(In("rad")), Field(gt=0, le=0.5)] = 0.125
    """The drift of a storey or wall line that counts as collapse, and ends the run."""

    _is_static: ClassVar[bool] = False

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(collapse_drift="A drift of 1/8 rad counts as collapse.")

    @model_validator(mode="after")
    def _has_no_step(self) -> Self:
        if self.step is not None:
            raise InputError("has no meaning in a time history. Use time_step.", "step")
        return self


ANALYSES.update({"modes": Modes, "time-history": TimeHistory})
