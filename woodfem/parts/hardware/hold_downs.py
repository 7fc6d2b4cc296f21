"""Connectors that hold down the foot of a post."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from woodfem.core.description import OneOrMore
from woodfem.core.errors import InputError
from woodfem.core.units import Length
from woodfem.meshing.region import merge_close
from woodfem.parts.hardware.fitting import Fitting, Ports
from woodfem.parts.hardware.ties import Tensioned, Tie
from woodfem.parts.shapes import Ordinal, Positions


class OnPosts(Tensioned, Fitting):
    """A tension-only connector on the centre line of a post."""

    at: Positions
    """The post or stud at each x in this list has one."""

    def _add_between(self, wall: Ports, key: str, kind: str, ends: list[tuple[int, int]]) -> None:
        named = wall.laws.find(self.law, f"{key}.law")
        tie = Tie.of(named, key, self.slack, self.pretension)
        if len(merge_close(self.at)) < len(self.at):
            raise InputError("a position is listed twice. Remove one.", f"{key}.at")
        for nodes in ends:
            tie.add(wall.builder, wall.builder.next_name(kind), [f"{kind}s"], nodes)


class HoldDown(OnPosts):
    """A tension-only connector at the foot of a post."""

    to: Literal["foundation", "sill"] = "foundation"
    """This says what the hold-down is bolted to."""
    offset: OneOrMore[Annotated[Length, Field(ge=-300, le=300)]] = ()
    """This is the distance from the post's centre line to the bolt, one for each of `at`. To the
    right is positive. The post takes the moment. By default they lie on the centre line."""

    @model_validator(mode="after")
    def _has_an_offset_for_each(self) -> Self:
        if self.offset and len(self.offset) != len(self.at):
            raise InputError(
                f"give {len(self.at)}, one for each position. A pair inside the end posts is "
                "written like [70, -70].",
                "offset",
            )
        return self

    def _bolts(self) -> list[float]:
        return [x + by for x, by in zip_longest(self.at, self.offset, fillvalue=0.0)]

    def _on_beams(self) -> Iterator[tuple[int | None, float]]:
        return ((0, x) for x in self._bolts() if self.offset and self.to == "sill")

    def _add_to(self, wall: Ports, key: str) -> None:
        builder, bolts, feet = wall.builder, self._bolts(), [wall.foot(x, 1, key) for x in self.at]
        if self.offset:
            feet = [
                builder.arm(foot, (x, builder.point(foot)[1]))
                for foot, x in zip(feet, bolts, strict=True)
            ]
        bases = map(wall.sill, bolts) if self.to == "sill" else map(builder.ground, feet)
        self._add_between(wall, key, "hold-down", list(zip(bases, feet, strict=True)))


class PostTie(OnPosts):
    """A tension-only connector from the head of a post, past a floor beam, to the post above."""

    floor: Ordinal = 1
    """The ties pass this floor beam, counted from the lowest."""

    def _add_to(self, wall: Ports, key: str) -> None:
        feet = [wall.foot(x, self.floor + 1, key) for x in self.at]
        heads = [wall.head(x, self.floor, key) for x in self.at]
        self._add_between(wall, key, "post tie", list(zip(heads, feet, strict=True)))
