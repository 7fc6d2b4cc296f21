"""Connectors that hold down the foot of a post."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import BeforeValidator, Field, model_validator

from woodfem.core.description import OneOrMore, as_list, shorthand
from woodfem.core.errors import InputError
from woodfem.core.units import Length, convert
from woodfem.meshing.region import merge_close
from woodfem.parts.hardware.fitting import Fitting, Ports
from woodfem.parts.hardware.ties import Tensioned, Tie
from woodfem.parts.shapes import Ordinal, Positions

_WORDS = ("ends", "pier ends")


@shorthand("string", "number", "array")
def _parse_feet(value: Any) -> Any:
    if isinstance(value, str) and not any(map(str.isdigit, value)):
        if value not in _WORDS:
            raise InputError('write "ends", "pier ends", or positions such as [0, 1820].')
        return value
    if not (positions := tuple(convert(each, "mm") for each in as_list(value))):
        raise InputError("expected at least 1 values in the list, not 0.")
    return positions


Feet = Annotated[Literal["ends", "pier ends"] | tuple[Length, ...], BeforeValidator(_parse_feet)]
Offset = Annotated[Length, Field(ge=-300, le=300)]


class Foot(NamedTuple):
    """Where a hold-down is, along its wall."""

    x: float
    """That of the post."""
    offset: float
    """From there to the bolt."""


class OnPosts(Tensioned, Fitting):
    """A tension-only connector on the centre line of a post."""

    def _add_between(self, wall: Ports, key: str, kind: str, ends: list[tuple[int, int]]) -> None:
        named = wall.laws.find(self.law, f"{key}.law")
        tie = Tie.of(named, key, self.slack, self.pretension)
        if len(merge_close(x for _, x in self._on_posts())) < len(ends):
            raise InputError("a position is listed twice. Remove one.", f"{key}.at")
        for nodes in ends:
            tie.add(wall.builder, wall.builder.next_name(kind), [f"{kind}s"], nodes)


class HoldDown(OnPosts):
    """A tension-only connector at the foot of a post."""

    at: Feet
    """The post or stud at each x in this list has one. With "ends" there is one at each end of the
    wall, and with "pier ends" at each end of every stretch that has no opening."""
    to: Literal["foundation", "sill"] = "foundation"
    """This says what the hold-down is bolted to."""
    offset: OneOrMore[Offset] = ()
    """This is the distance from the post's centre line to the bolt, one for each of `at`. To the
    right is positive. With "ends" or "pier ends" give one, and inwards is positive. The post takes
    the moment. By default they lie on the centre line."""

    @model_validator(mode="after")
    def _has_an_offset_for_each(self) -> Self:
        if isinstance(self.at, str):
            if len(self.offset) > 1:
                raise InputError(f'give one for "{self.at}". Inwards is positive.', "offset")
        elif self.offset and len(self.offset) != len(self.at):
            raise InputError(
                f"give {len(self.at)}, one for each position. A pair inside the end posts is "
                "written like [70, -70].",
                "offset",
            )
        return self

    def _feet(
        self, ends: Sequence[tuple[float, float]] = (), piers: Sequence[tuple[float, float]] = ()
    ) -> list[Foot]:
        """Words are placed on the stretches that they name: `ends` or `piers`."""
        if not isinstance(self.at, str):
            return [Foot(*each) for each in zip_longest(self.at, self.offset, fillvalue=0.0)]
        inwards = sum(self.offset)
        feet = []
        for left, right in ends if self.at == "ends" else piers:
            feet += [Foot(left, inwards), Foot(right, -inwards)]
        return feet

    def _on_posts(self) -> Iterator[tuple[int, float]]:
        return ((1, foot.x) for foot in self._feet())

    def _on_beams(self) -> Iterator[tuple[int | None, float]]:
        return ((0, sum(foot)) for foot in self._feet() if self.offset and self.to == "sill")

    def _add_to(self, wall: Ports, key: str) -> None:
        builder = wall.builder
        ends = []
        for x, offset in self._feet():
            foot = wall.foot(x, 1, key)
            if offset:
                foot = builder.arm(foot, (x + offset, builder.point(foot)[1]))
            base = wall.sill(x + offset) if self.to == "sill" else builder.ground(foot)
            ends.append((base, foot))
        self._add_between(wall, key, "hold-down", ends)


class PostTie(OnPosts):
    """A tension-only connector from the head of a post, past a floor beam, to the post above."""

    at: Positions
    """The post or stud at each x in this list has one."""
    floor: Ordinal = 1
    """The ties pass this floor beam, counted from the lowest."""

    def _on_posts(self) -> Iterator[tuple[int, float]]:
        return ((storey, x) for storey in (self.floor + 1, self.floor) for x in self.at)

    def _add_to(self, wall: Ports, key: str) -> None:
        feet = [wall.foot(x, self.floor + 1, key) for x in self.at]
        heads = [wall.head(x, self.floor, key) for x in self.at]
        self._add_between(wall, key, "post tie", list(zip(heads, feet, strict=True)))
