"""The `[analysis]` tables for modes and time histories."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import combinations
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
from woodfem.loading.motions.reading import Component, read_component

_artificial = lru_cache(maxsize=64)(artificial_motion)


class GroundMotion(Description):
    """A recorded or artificial motion, and its scaling. In Python a Motion will do."""

    file: str | None = None
    """This names a file, relative to the model file. Give this or `spectrum`."""
    component: str | None = None
    """This picks a component, as the file names it. By default it is the first horizontal one."""
    unit: str | None = None
    """This is the unit of a plain file, or of `values`: g, gal or m/s2."""
    dt: Duration | None = None
    """This is the time step of a plain file, or of `values`."""
    sheet: str | None = None
    """This picks the sheet of a workbook, where several hold numbers."""
    values: tuple[float, ...] = ()
    """These accelerations take the place of a file. By default they are in m/s²."""
    name: str = "given values"
    """The report calls `values` by this name."""
    spectrum: Literal[*SPECTRA] | tuple[tuple[float, float], ...] | None = None  # type: ignore[valid-type]
    """An artificial motion is made to match this: a standard's spectrum, or [period, m/s²]
    points."""
    seed: Annotated[int, Field(ge=0, strict=True)] = 1
    """This seeds the random phases of the artificial motion."""
    duration: Duration = 60.0
    """The artificial motion lasts this long."""
    scale: Ratio | None = None
    """The motion is multiplied by this factor. Give at most one of `scale`, `pga` and `pgv`."""
    pga: Annotated[float, BeforeValidator(In("mm/s^2")), Field(ge=10)] | None = None
    """The motion is scaled to this peak acceleration, such as "0.3 g" or "300 gal"."""
    pgv: Annotated[float, BeforeValidator(In("mm/s")), Field(ge=1)] | None = None
    """The motion is scaled to this peak velocity, such as "50 cm/s"."""

    _motion: Motion = PrivateAttr()
    _read: Component | None = PrivateAttr(None)

    @model_validator(mode="after")
    def _load(self) -> Self:
        self._one_of("file", "spectrum", "values")
        if "_motion" in (self.__pydantic_private__ or {}):
            return self  # It is being checked again as part of another table.
        if self.file:
            path = beside_the_model(self.file)
            self._read = read_component(path, self.component, self.unit, self.dt, self.sheet)
            motion = self._read.motion
        elif self.spectrum:
            motion = _artificial(self.spectrum, seed=self.seed, duration=self.duration)
        else:
            values = np.array(self.values) * unit_size(self.unit or "m/s2")
            motion = Motion(values, self.dt or 0.0, self.name)
        self._motion = motion.scaled(
            self.scale, pga=self.pga and self.pga / 1000, pgv=self.pgv and self.pgv / 1000
        )
        return self

    @property
    def motion(self) -> Motion:
        """As it was read or made, and scaled."""
        return self._motion

    def scaled(self, factor: float) -> Self:
        """The same table, with its motion multiplied by a further factor."""
        copy = self.model_copy()
        copy._motion = self._motion.scaled(factor)
        return copy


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
    """No more than this many modes are given."""

    _is_static: ClassVar[bool] = False


class Earthquake(Description):
    """The ground's motion in up to three directions."""

    x: AnyMotion | None = None
    """This motion acts along x. Give a table, or a file name."""
    y: AnyMotion | None = None
    """This motion acts along y, on a structure in space."""
    z: AnyMotion | None = None
    """This motion acts upwards, on the kind "building"."""

    @model_validator(mode="after")
    def _has_a_motion(self) -> Self:
        if not components_of(self):
            raise InputError('this or y is required, such as { spectrum = "level-2" }.', "x")
        if self.z and self.z._read and not self.z.component:
            is_shared = any(each and each.file == self.z.file for each in (self.x, self.y))
            if is_shared or len(self.z._read.names) > 1:
                raise InputError("the default is a level one. Name the vertical.", "z.component")
        for first, second in combinations(components_of(self).items(), 2):
            _refuse_a_default_twice(dict([first, second]))
        return self


def _refuse_a_default_twice(tables: dict[str, GroundMotion]) -> None:
    """A file with several components gives one of them to two axes only where both name it."""
    one, other = (table._read for table in tables.values())
    unnamed = [axis for axis, table in tables.items() if not table.component]
    if not (one and other and unnamed) or len(one.names) == 1:
        return
    # The values show the same file, however its path is written.
    if np.array_equal(one.motion.acceleration, other.motion.acceleration):
        raise InputError(
            f"by default {' and '.join(tables)} would both be {one.names[one.place]}. Name the one "
            f"for {unnamed[-1]}, from: {', '.join(one.names)}.",
            f"{unnamed[-1]}.component",
        )


def components_of(earthquake: Earthquake) -> dict[str, GroundMotion]:
    """The motions that it gives, by their axes."""
    return {axis: table for axis in "xyz" if (table := getattr(earthquake, axis))}


@shorthand("string")
def _parse_percentage(value: Any) -> Any:
    if isinstance(value, str) and (found := re.fullmatch(r"\s*(\d+(?:\.\d*)?)\s*[%％]\s*", value)):
        return float(found[1]) / 100
    return value


class TimeHistory(Earthquake, Analysis):
    """Nonlinear response to ground motion, or to several in turn.

    Source:
        Time is integrated by Newmark's average acceleration.

    Example:
        >>> shaking = woodfem.TimeHistory(x=woodfem.artificial_motion("level-1", duration=15))
        >>> house = woodfem.load("examples/shear-house.toml")
        >>> woodfem.run(house.replace(analysis=shaking)).response["damage"]
        'none or slight'
    """

    type: Literal["time-history"] = "time-history"
    then: Annotated[OneOrMore[Earthquake], Field(max_length=LIMITS["motions"])] = ()
    """Each of these earthquakes follows the `rest` of the one before. The damage carries on."""
    damping: Annotated[Ratio, BeforeValidator(_parse_percentage), Field(ge=0, lt=1)] = 0.05
    """This is the damping ratio in the main modes, such as 0.05 or "5 %". Those are the modes that
    move most mass along each direction."""
    damping_type: Literal["stiffness", "mass", "rayleigh"] = "stiffness"
    """Damping is in proportion to this. With "rayleigh" it is both, and has the same ratio at a
    fifth of the main period."""
    damping_periods: tuple[Duration, Duration] | None = None
    """This sets Rayleigh damping that has the ratio at both of these periods."""
    damping_on: Literal["tangent", "initial"] = "tangent"
    """Damping follows this stiffness. Either way, a joint that can open follows its
    tangent, and so has none while it is open."""
    time_step: Duration | None = None
    """This is the step of the integration. By default it is that of the motion, divided until it is
    small against the main period."""
    rest: Annotated[float, BeforeValidator(In("s")), Field(ge=0)] = 5.0
    """The structure vibrates freely for this long after the motion, and the residual drift is read
    from that."""
    collapse_drift: Annotated[float, BeforeValidator(In("rad")), Field(gt=0, le=0.5)] = 0.125
    """This drift of a storey or wall line counts as collapse, and ends the run."""

    _is_static: ClassVar[bool] = False

    def _assumed(self) -> Iterable[str]:
        yield from self._defaulted(collapse_drift="A drift of 1/8 rad counts as collapse.")
        level = [each.motion.acceleration for each in (self.x, self.y) if each]
        if len(level) == 2 and np.array_equal(level[0], level[1]):
            yield (
                "The axes x and y have the same motion, so the ground moves along their diagonal, "
                "1.41 times as strongly."
            )

    @model_validator(mode="before")
    @classmethod
    def _take_periods_as_rayleigh(cls, keys: Any) -> Any:
        if not isinstance(keys, Mapping) or keys.get("damping_periods") is None:
            return keys
        if keys.get("damping_type", "rayleigh") != "rayleigh":
            raise InputError("damping_periods sets Rayleigh damping. Remove this.", "damping_type")
        return {**keys, "damping_type": "rayleigh"}

    @model_validator(mode="after")
    def _has_no_step(self) -> Self:
        if self.step is not None:
            raise InputError("has no meaning in a time history. Use time_step.", "step")
        return self


ANALYSES.update({"modes": Modes, "time-history": TimeHistory})
