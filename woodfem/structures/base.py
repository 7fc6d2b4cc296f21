"""What every kind of model file has in common."""

import html
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, PrivateAttr

from woodfem.core.description import Description, files_beside, tables_within
from woodfem.core.errors import InputError, located
from woodfem.core.units import Length, Size
from woodfem.elements import catalogue
from woodfem.elements.laws.base import AnyLaw
from woodfem.loading.analyses import AnyAnalysis, Pushover
from woodfem.loading.plan import Plan
from woodfem.loading.steps import plan_for
from woodfem.meshing.region import TOLERANCE, Rectangle
from woodfem.model.mechanism import refuse_mechanism
from woodfem.model.model import Model
from woodfem.structures.text import as_toml, given_keys


def _check_format(value: Any) -> Any:
    if value != 1 or isinstance(value, bool):
        raise InputError(
            f"write format = 1, not {value!r}. If a later woodfem wrote the file, upgrade."
        )
    return 1


def _check_dimension(size: float) -> float:
    if not 100 <= size <= 1e6:
        raise InputError(
            f'{size:g} mm is no size for a structure. A bare number is in mm; write "2.44 m" or '
            '"8 ft" for other units.'
        )
    return size


def _check_span(span: tuple[float, float]) -> tuple[float, float]:
    if span[1] - span[0] <= TOLERANCE:
        raise InputError(f"give [from, to] in mm, the lower first, not [{span[0]:g}, {span[1]:g}].")
    return span


Format = Annotated[Literal[1], BeforeValidator(_check_format)]
Dimension = Annotated[Size, AfterValidator(_check_dimension)]
Span = Annotated[tuple[Length, Length], AfterValidator(_check_span)]


class Box(Description):
    """A rectangle on the elevation."""

    x: Span
    """[left, right]."""
    y: Span
    """[bottom, top]."""


def rectangle(box: Box) -> Rectangle:
    return Rectangle(*box.x, *box.y)


class Structure(Description):
    """Keys that every model file has."""

    format: Format = 1
    """The version of the file format. A file must give it."""
    kind: str
    """What the file describes. A file must give it."""
    name: str = ""
    """Shown in plots and the report. By default, the name of the file."""
    laws: dict[str, AnyLaw] = Field(default_factory=dict)
    """Spring laws of your own, by name. One that has a catalogue law's name takes its place, with
    a warning."""
    analysis: AnyAnalysis = Field(default_factory=Pushover)
    """By default, a pushover to 1/15 rad."""

    _file: str = PrivateAttr("")
    _warnings: tuple[str, ...] = PrivateAttr(())

    def replace(self, **changes: Any) -> Self:
        with files_beside(self._file), located(file=self._file):
            copy = super().replace(**changes)
        copy._file, copy._warnings = self._file, self._warnings
        return copy

    def _cautions(self) -> Iterator[str]:
        for name in self.laws:
            if name in catalogue.entries("laws"):
                yield f"[laws.{name}] is used in place of the catalogue's law of the same name."

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(as_toml(given_keys(self), longest_list=50))}</pre>"

    def _generate(self) -> Model:
        raise NotImplementedError


def build(structure: Structure) -> tuple[Model, Plan]:
    """The model and the steps of its analysis. All remaining bad input is refused here."""
    with located(file=structure._file):
        model = structure._generate()
        tables = list(tables_within(structure))
        cautions = dict.fromkeys(text for table in tables for text in table._cautions())
        warnings = (*structure._warnings, *cautions, *model.warnings)
        refuse_mechanism(model)
        with located("analysis"):
            plan = plan_for(structure.analysis, model)
        notes = plan.shaking.notes if plan.shaking else ()
        defaults = [text for table in tables for text in table._assumed()]
        assumptions = dict.fromkeys([*model.assumptions, *defaults, *notes])
        return replace(model, assumptions=tuple(assumptions), warnings=warnings), plan
