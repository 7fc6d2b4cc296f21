"""Laws, fasteners, hardware, sheets, timber and CLT grades that can be picked by name."""

import math
import tomllib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import cache, partial
from importlib.resources import files
from typing import Annotated, Any

from pydantic import WrapValidator

from woodfem.core.errors import InputError, located, suggest
from woodfem.elements.entries import CatalogueFile
from woodfem.elements.laws.base import Law, parse_law
from woodfem.elements.laws.one_sided import Slip
from woodfem.model.behaviour import Behaviour

KINDS = ("laws", "fasteners", "hardware", "sheets", "timber", "grades")
_OWN: ContextVar[CatalogueFile | None] = ContextVar("own", default=None)


@cache
def entries(kind: str) -> dict[str, dict[str, Any]]:
    """The entries of one kind, by name. Each has a `source`."""
    return tomllib.loads(files(__package__).joinpath(f"data/{kind}.toml").read_text("utf-8"))


class _OwnName(str):
    """A name from a user's file. It carries its entry, which is needed long after the reading."""

    kind: str
    entry: dict[str, Any]


@contextmanager
def including(own: CatalogueFile) -> Iterator[None]:
    """Inside the block, the timber and sheets of a user's file have names too."""
    token = _OWN.set(own)
    try:
        yield
    finally:
        _OWN.reset(token)


def _checked(kinds: tuple[str, ...], name: str, more: tuple[str, ...] = ()) -> str:
    choices = [*more, *(each for kind in kinds for each in entries(kind))]
    own = _OWN.get()
    if name in choices:
        return name
    for kind in kinds if own else ():
        assert own
        if name in (added := own.entries(kind)):
            name = _OwnName(name)
            name.kind = kind
            name.entry = added[name]
        choices += added
    if isinstance(name, _OwnName) and name.kind in kinds:
        return name
    raise InputError(f"'{name}' is not in the catalogue. {suggest(name, choices)}")


def entry(kind: str, name: str) -> dict[str, Any]:
    name = _checked((kind,), name)
    return name.entry if isinstance(name, _OwnName) else entries(kind)[name]


def known(kind: str) -> Callable[[str], str]:
    """A check that a name is in the catalogue."""
    return partial(_checked, (kind,))


def _name_among(*kinds: str, more: tuple[str, ...] = ()) -> WrapValidator:
    def check(value: Any, as_text: Callable[[Any], str]) -> str:
        return _checked(kinds, value if isinstance(value, _OwnName) else as_text(value), more)

    return WrapValidator(check)


TimberName = Annotated[str, _name_among("timber")]
SheetName = Annotated[str, _name_among("sheets")]
HeadSideName = Annotated[str, _name_among("sheets", "timber", more=("steel",))]


def density(kind: str, name: str) -> float:
    """The mean, in kg/m³."""
    if "density" not in (found := entry(kind, name)):
        raise InputError(f"'{name}' has no density. Add one to its entry in your catalogue file.")
    return float(found["density"])


def head_side(name: str) -> tuple[str, float]:
    """The family and the density of what lies under the head of a fastener."""
    if name == "steel":
        return name, 7850.0
    kind = "timber" if name in entries("timber") else getattr(name, "kind", "sheets")
    return entry(kind, name).get("family", "timber"), density(kind, name)


@cache
def law_entries() -> dict[str, dict[str, Any]]:
    """Every entry that can stand where a law is expected."""
    return {name: each for kind in KINDS[:3] for name, each in entries(kind).items()}


@dataclass(frozen=True)
class NamedLaw:
    """A law as a model uses it: its springs carry its name, and the range in which it holds."""

    law: Law
    name: str
    key: str

    def _spring(self, make: Callable[[], Behaviour], slack: float = 0.0) -> Behaviour:
        with located(self.key):
            spring = replace(make(), name=self.name)
        if (valid_to := self.law.valid_to or self.law._usual_range()) is None:
            return spring
        end = valid_to + slack
        if spring.breaks and spring.limit <= end:
            return spring
        lowest = math.inf if spring.opens and spring.elastic_range[0] == -math.inf else end
        return replace(spring, limit=end, crushing_limit=lowest, breaks=False)

    def behaviour(self) -> Behaviour:
        return self._spring(self.law.behaviour)

    def in_tension(self, slack: float = 0.0) -> Behaviour:
        return self._spring(partial(self.law.in_tension, slack), slack)

    def in_compression(self) -> Behaviour:
        return replace(self._spring(self.law.in_compression), limit=math.inf)

    def pull_out(self) -> Behaviour:
        """The tension side of a law. One with loops of its own also resists being pushed back."""
        law = self.law
        has_one_side = type(law).in_tension is not Law.in_tension
        return self.in_tension() if has_one_side else self.behaviour()


@dataclass(frozen=True)
class LawBook:
    """Finds laws among a model's own and in the catalogue, and reports the source of each."""

    own: Mapping[str, Law]
    report: Callable[[str], None]

    def find(self, given: Law | str, key: str, motion: str = "translation") -> NamedLaw:
        law = self._named(given, key) if isinstance(given, str) else given
        name = given if isinstance(given, str) else key
        if law.motion != motion:
            raise InputError(
                f"this needs a law for {motion}, and the one given is for {law.motion}. "
                f'Choose another, or set motion = "{motion}" in it.',
                key,
            )
        if law.source:
            self.report(f"Law '{name}': {law.source}")
        return NamedLaw(self._ending(law, name), name, key)

    def _ending(self, law: Law, name: str) -> Law:
        """Hardware that yields breaks where its law ends. Extrapolated, it would hold for ever."""
        if not isinstance(law, Slip) or law.motion != "translation":
            return law
        if law.ultimate or not law.valid_to:
            return law
        ultimate = law.valid_to - law.slack
        if ultimate < law.yield_force / law.stiffness:
            return law
        self.report(f"Law '{name}' has no `ultimate`, and breaks at {law.valid_to:g} mm.")
        return law.replace(ultimate=ultimate)

    def _named(self, name: str, key: str) -> Law:
        if name in self.own:
            return self.own[name]
        if name not in law_entries():
            hint = suggest(name, [*self.own, *law_entries()])
            raise InputError(f"there is no [laws.{name}] and no such catalogue law. {hint}", key)
        law: Law = parse_law(law_entries()[name])
        return law
