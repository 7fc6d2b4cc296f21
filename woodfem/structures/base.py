"""What every kind of model file has in common."""

import html
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, PrivateAttr, model_validator

from woodfem.core.description import Description, beside_the_model, files_beside
from woodfem.core.errors import InputError, located
from woodfem.core.toml import as_toml, given_keys
from woodfem.elements.catalogue import NamedLaw, including, law_entries
from woodfem.elements.laws import Elastic
from woodfem.elements.laws.base import AnyLaw
from woodfem.loading.analyses import AnyAnalysis, Pushover
from woodfem.loading.plan import Plan
from woodfem.model.model import Model
from woodfem.parts.walls.spring_wall import SpringWall
from woodfem.structures.own_catalogue import read_catalogue


def _check_format(value: Any) -> Any:
    if value != 1 or isinstance(value, bool):
        raise InputError(
            f"write format = 1, not {value!r}. If a later woodfem wrote the file, upgrade."
        )
    return 1


Format = Annotated[Literal[1], BeforeValidator(_check_format)]


class Structure(Description):
    """Keys that every model file has."""

    format: Format = 1
    """This is the version of the file format. A file must give it."""
    kind: str
    """This says what the file describes. A file must give it."""
    name: str = ""
    """This name is shown in plots and the report. By default it is the name of the file."""
    laws: dict[str, AnyLaw] = Field(default_factory=dict)
    """These are spring laws of your own, by name. One that has a catalogue law's name takes its
    place, with a warning."""
    catalogue: str | None = None
    """This names a file of your own timber, sheets and laws, beside this one. Its laws join
    `laws`."""
    analysis: AnyAnalysis = Field(default_factory=Pushover)
    """This table says how the structure is loaded. By default it is a pushover to 1/15 rad."""

    _lies_level: ClassVar[bool] = False
    """Whether the plane of its model is a plan, and not an elevation."""
    _file: str = PrivateAttr("")
    _warnings: tuple[str, ...] = PrivateAttr(())

    @model_validator(mode="wrap")
    @classmethod
    def _with_own_catalogue(cls, keys: Any, check: Callable[[Any], Self]) -> Self:
        if not isinstance(keys, Mapping) or not isinstance(file := keys.get("catalogue"), str):
            return check(keys)
        own, laws = read_catalogue(beside_the_model(file)), keys.get("laws", {})
        with including(own):
            return check({**keys, "laws": own.laws | laws} if isinstance(laws, dict) else keys)

    def replace(self, **changes: Any) -> Self:
        with files_beside(self._file), located(file=self._file):
            copy = super().replace(**changes)
        copy._file = self._file
        copy._warnings = tuple(dict.fromkeys([*self._warnings, *copy._warnings]))
        return copy

    def _cautions(self) -> Iterable[str]:
        for name in self.laws:
            if name in law_entries():
                yield f"[laws.{name}] is used in place of the catalogue's law of the same name."

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(as_toml(given_keys(self), longest_list=50))}</pre>"

    def _wall_models(self) -> dict[str, "WallModel"]:
        """The walls that have to be run and fitted before this can be, by their keys."""
        return {}


# These are functions, since every member of a structure without an underscore is promised to users.


def file_of(structure: Structure) -> str:
    """The file that a structure was read from. It is empty for one that was made in Python."""
    return structure._file


def reading_warnings(structure: Structure) -> tuple[str, ...]:
    """What the user should know of the file that a structure was read from."""
    return structure._warnings


def keys_as_run(structure: Structure) -> dict[str, Any]:
    """Every key, for the result to keep."""
    return structure.model_dump(mode="json", exclude_none=True)


@dataclass(frozen=True)
class WallModel:
    """A wall that is to stand in a storey as one spring."""

    wall: Structure
    method: str
    height: float
    """Of the storey."""
    drift: float
    """The most that the storey may reach."""

    def checked(self, key: str, build: Callable[[Structure], tuple[Model, Plan]]) -> Model:
        with located(key):
            model, _ = build(self.wall.replace(analysis=Pushover()))
            if len(model.floors) > 1 or abs(model.height / self.height - 1) > 0.15:
                problem = f"must be a wall of one storey, about {self.height:g} mm high."
                raise InputError(problem, "model")
        return model

    def stand_in(self, key: str, build: Callable[[Structure], tuple[Model, Plan]]) -> SpringWall:
        self.checked(key, build)
        note = f"{self.wall.name or key} is fitted with a spring when the model is run."
        return SpringWall(NamedLaw(Elastic(stiffness=1e3), "", key), notes=[note])


Springs = Mapping[str, SpringWall]
