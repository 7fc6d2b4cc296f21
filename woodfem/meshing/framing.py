"""Framing members: where they meet, and where they need nodes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError
from woodfem.meshing.region import TOLERANCE, Line, cuts, merge_close, subdivide

# Where two members meet, the one listed first runs through, and takes a nail in the corner.
KINDS = ("sill", "top beam", "floor beam", "post", "lintel", "stud", "blocking")
BEAMS = KINDS[:3]
# Nails closer than this along a member share a node, since very short beams spoil the matrix.
_SHORTEST_BEAM = 5.0
_LONGEST_BEAM = 400.0


@dataclass(frozen=True)
class Member:
    name: str
    kind: str
    line: Line
    width: float
    """Its size in the plane of the wall."""
    group: str = ""
    """The set that it shares with its like, such as "posts"."""

    @property
    def rank(self) -> int:
        return KINDS.index(self.kind)

    @property
    def end_names(self) -> tuple[str, str]:
        return ("foot", "head") if self.line.upright else ("left", "right")

    def covers(self, point: tuple[float, float]) -> bool:
        along, distance = self.line.local(point)
        # The sill and the beams run out to the face of the end uprights.
        reach = self.width / 2 if self.kind in BEAMS else 0.0
        return self.line.spans(along, reach + TOLERANCE) and distance <= self.width / 2 + TOLERANCE


@dataclass(frozen=True)
class Junction:
    member: Member
    host: Member
    end: int | None
    """Which end of `member` butts on `host`: 0 or 1. None where the two cross."""

    @property
    def point(self) -> tuple[float, float]:
        return self.member.line.point(self.host.line.at)


def _runs_past(member: Member, other: Member) -> bool:
    return member.line.spans(other.line.at, -TOLERANCE)


def junctions(members: Sequence[Member]) -> Iterator[Junction]:
    for member in members:
        if member.kind in BEAMS:
            continue
        line = member.line
        met = [
            other
            for other in members
            if other.line.upright != line.upright and other.line.spans(line.at)
        ]
        for end, along in enumerate((line.start, line.end)):
            hosts = [
                other
                for other in met
                if abs(other.line.at - along) <= TOLERANCE
                and (other.rank < member.rank or _runs_past(other, member))
            ]
            if not hosts:
                x, y = line.point(along)
                raise InputError(
                    f"the {member.end_names[end]} end of {member.name}, at x = {x:g}, y = {y:g}, "
                    "meets no member. Put a post, stud or beam there."
                )
            host = min(hosts, key=lambda other: (not _runs_past(other, member), other.rank))
            yield Junction(member, host, end)
        for other in met:
            if other.rank < member.rank and _runs_past(member, other) and _runs_past(other, member):
                yield Junction(member, other, None)


def stations(line: Line, joints: Iterable[float], nails: Iterable[float]) -> Floats:
    """Node positions along a member: at its joints, at its nails, and never far apart."""
    exact = cuts(line.start, line.end, joints)
    clear = (along for along in nails if np.abs(exact - along).min() > _SHORTEST_BEAM)
    return subdivide(np.union1d(exact, merge_close(clear, _SHORTEST_BEAM)), _LONGEST_BEAM)


def tributary_lengths(positions: Floats) -> Floats:
    return np.diff([positions[0], *(positions[1:] + positions[:-1]) / 2, positions[-1]])


def beam_at(members: Iterable[Member], floor: int | None, key: str) -> Member:
    """A floor beam by its number, or the top beam."""
    beams = [member for member in members if member.kind in BEAMS]
    if floor is not None and floor > len(beams) - 2:
        raise InputError(f"there is no floor beam {floor}. Add it to frame.floor_beams.", key)
    return beams[-1 if floor is None else floor]
