"""A study file."""

import math
import re
from itertools import combinations
from os import PathLike
from pathlib import Path
from statistics import NormalDist
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PrivateAttr, SerializeAsAny, model_validator

from woodfem.core.description import (
    Description,
    OneOrMore,
    as_list,
    beside_the_model,
    files_beside,
    refuse_deep_keys,
)
from woodfem.core.errors import InputError, located
from woodfem.core.limits import within_limit
from woodfem.core.toml_files import read_keys
from woodfem.core.units import Duration, In, Ratio
from woodfem.loading.earthquakes import Earthquake, TimeHistory
from woodfem.structures.base import Format, Structure
from woodfem.structures.files import load

Acceleration = Annotated[float, BeforeValidator(In("mm/s^2")), Field(ge=10)]
Velocity = Annotated[float, BeforeValidator(In("mm/s")), Field(ge=1)]
_NEEDS = {"lognormal": {"mean", "cov"}, "normal": {"mean", "cov"}, "uniform": {"low", "high"}}


class Distribution(Description):
    """How a key is drawn. Its numbers are bare, in the key's own unit."""

    type: Literal["lognormal", "normal", "uniform"] = "lognormal"
    """The values are drawn from this kind of distribution."""
    mean: Ratio | None = None
    """This is the mean of a "lognormal" or a "normal" distribution."""
    cov: Annotated[Ratio, Field(ge=0, le=2)] | None = None
    """This is the coefficient of variation of a "lognormal" or a "normal" distribution."""
    low: Ratio | None = None
    """This is the lowest value of a "uniform" distribution."""
    high: Ratio | None = None
    """This is the highest value of a "uniform" distribution."""

    @model_validator(mode="after")
    def _has_its_parameters(self) -> Self:
        if self.model_fields_set - {"type"} != _NEEDS[self.type]:
            raise InputError(f"a {self.type} takes {' and '.join(sorted(_NEEDS[self.type]))}.")
        return self

    def quantile(self, share: float) -> float:
        if self.low is not None and self.high is not None:
            return self.low + share * (self.high - self.low)
        mean = self.mean or 0.0
        cov = self.cov or 0.0
        z = NormalDist().inv_cdf(share)
        if self.type == "normal":
            return mean * (1 + cov * z)
        sigma = math.sqrt(math.log(1 + cov**2))
        return mean * math.exp(sigma * z - sigma**2 / 2)


class MotionPair(Earthquake):
    """One earthquake of a suite. A motion on its own acts along x."""


def _parse_pair(value: Any) -> Any:
    is_pair = isinstance(value, dict) and {"x", "y", "z"} & set(value)
    return value if is_pair else {"x": value}


class Intensities(Description):
    """The levels of an incremental dynamic analysis. An earthquake's directions are scaled
    together, by the first. Any later ones, in the model's `then`, stay as they are."""

    pga: OneOrMore[Acceleration] = ()
    """The levels are these peak accelerations, such as "0.3 g". Give exactly one of `pga`, `pgv`
    and `sa`."""
    pgv: OneOrMore[Velocity] = ()
    """The levels are these peak velocities, such as "50 cm/s"."""
    sa: OneOrMore[Acceleration] = ()
    """The levels are these spectral accelerations at `period`, with 5 % damping."""
    period: Annotated[Duration, Field(ge=0.01)] | None = None
    """The spectral accelerations `sa` are taken at this period."""
    limit_drift: Annotated[float, BeforeValidator(In("rad")), Field(gt=0, le=0.5)] | None = None
    """The fragility curve is for reaching this drift. By default, it is for collapse."""

    @model_validator(mode="after")
    def _has_one_measure(self) -> Self:
        self._one_of("pga", "pgv", "sa")
        if bool(self.sa) != bool(self.period):
            raise InputError("give both `sa` and this, or neither.", "period")
        return self

    @property
    def column(self) -> str:
        return "pgv_m_per_s" if self.pgv else f"{'pga' if self.pga else 'sa'}_m_per_s2"

    @property
    def levels(self) -> list[float]:
        return [level / 1000 for level in self.pga or self.pgv or self.sa]


def _parse_model(value: Any) -> Any:
    return load(beside_the_model(str(value))) if isinstance(value, str | PathLike) else value


def _dotted(value: Any) -> Any:
    """TOML reads an unquoted `a.b = ...` as a table in a table."""
    if not isinstance(value, dict):
        return value
    refuse_deep_keys(value)
    flat: dict[str, Any] = {}
    for key, item in value.items():
        nested = isinstance(item, dict) and not {"mean", "cov", "low", "high"} & set(item)
        inner = _dotted(item) if nested and item else {"": item}
        flat |= {f"{key}.{name}".rstrip("."): each for name, each in inner.items()}
    return flat


def path_of(key: str) -> list[str]:
    return re.findall(r"[^.\[\]]+", key) or [key]


def _overlap(one: list[str], other: list[str]) -> bool:
    """Whether one path leads into the other. A list without an index stands for all its items."""
    if not one or not other:
        return True
    if one[0].isdigit() != other[0].isdigit():
        return _overlap(one[one[0].isdigit() :], other[other[0].isdigit() :])
    return one[0] == other[0] and _overlap(one[1:], other[1:])


Values = Annotated[tuple[Any, ...], BeforeValidator(as_list), Field(min_length=1)]


class Study(Description):
    """A study file. It runs every combination of grid values, samples, motions and intensities."""

    format: Format = 1
    """This is the version of the file format. A file must give it."""
    model: Annotated[SerializeAsAny[Structure], BeforeValidator(_parse_model)]
    """This names a model file, relative to the study file. In Python a description will do."""
    grid: Annotated[dict[str, Values], BeforeValidator(_dotted)] = Field(default_factory=dict)
    """Each entry is a key of the model, with a list of the values to run."""
    random: Annotated[dict[str, Distribution], BeforeValidator(_dotted)] = Field(
        default_factory=dict
    )
    """Each entry is a key of the model, with a distribution. They are drawn independently."""
    samples: Annotated[int, Field(ge=1, strict=True)] | None = None
    """This many draws are made. Each also gives a sheathed wall a new `seed` for its nails."""
    seed: Annotated[int, Field(ge=0, strict=True)] = 1
    """This seeds the random draws."""
    motions: OneOrMore[Annotated[MotionPair, BeforeValidator(_parse_pair)]] = ()
    """These motions replace those of the model's time history."""
    intensities: Intensities | None = None
    """Each motion is scaled to each of these levels."""

    _file: str = PrivateAttr("")

    @model_validator(mode="after")
    def _can_be_run(self) -> Self:
        if self.random and not self.samples:
            raise InputError("this is required with `random`. Add it.", "samples")
        keys = [*self.grid, *self.random]
        for key in keys:
            within_limit("levels of keys", len(path_of(key)), "Shorten it.", f"{key[:40]}…")
        within_limit("varied keys", len(keys), "Vary fewer.")
        for one, other in combinations(keys, 2):
            if _overlap(path_of(one), path_of(other)):
                raise InputError(f"changes what '{one}' changes too. Remove one.", other)
        for key in keys if self.motions or self.intensities else []:
            if any(_overlap(path_of(key), ["analysis", axis]) for axis in "xy"):
                remedy = "`motions` and `intensities` set the motions. List them there instead."
                raise InputError(remedy, key)
        if self.intensities and not (self.motions or isinstance(self.model.analysis, TimeHistory)):
            raise InputError("needs `motions`, or a model with a time history.", "intensities")
        levels = self.intensities.levels if self.intensities else ()
        count = math.prod(len(each) or 1 for each in (*self.grid.values(), self.motions, levels))
        within_limit("runs", count * (self.samples or 1), "Use fewer values or samples.")
        return self


def file_of_study(study: Study) -> str:
    """The file that a study was read from. It is empty for one that was made in Python."""
    return study._file


def load_study(path: Path) -> Study:
    with located(file=path), files_beside(path):
        keys, _ = read_keys(path)
        if "kind" in keys:
            raise InputError(f'this is a model. Write a study file with model = "{path.name}".')
        if "format" not in keys:
            raise InputError("this is required. Put format = 1 at the top.", "format")
        study = Study(**keys)
    study._file = str(path)
    return study
