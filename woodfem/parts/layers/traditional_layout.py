"""Where the mud panels and the nuki of a frame lie, and where its posts may break."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from woodfem.core.errors import InputError
from woodfem.elements import catalogue
from woodfem.elements.laws import Multilinear
from woodfem.elements.traditional.embedment import Mortised
from woodfem.elements.traditional.mud import coat_law, shape_factor
from woodfem.meshing.framing import Member
from woodfem.meshing.region import TOLERANCE, Line, Rectangle, without
from woodfem.parts.framing.frame_model import Place
from woodfem.parts.framing.keys import Uprights
from woodfem.parts.framing.members import Origin, levels
from woodfem.parts.layers.keys import Layered
from woodfem.parts.layers.traditional import Mud, Nuki

# Assumed for the posts of a mud wall, in MPa.
POST_STRENGTH = 40.0
Members = Mapping[Member, Origin]


@dataclass(frozen=True)
class MudPanel:
    mud: Mud
    posts: tuple[Member, Member]
    bottom: float
    top: float
    clear: tuple[float, float]
    """Its width and its height between the faces of the timber."""

    def coats(self) -> dict[str, Multilinear]:
        """Force against the sway of its top over its bottom."""
        width = self.clear[0] * shape_factor(*self.clear) * self.mud.strength_factor
        return {
            name: coat_law(catalogue.entry("mud", name), width * thickness, self.top - self.bottom)
            for name, thickness in (("base", self.mud.base_coat), ("middle", self.mud.middle_coat))
            if thickness
        }


@dataclass(frozen=True)
class NukiRun:
    nuki: Nuki
    posts: tuple[Member, ...]
    y: float

    def joint(self, post: Member, modulus: float) -> Mortised:
        is_through = post in self.posts[1:-1]
        return Mortised(*self.nuki.section, post.width, modulus, is_through, self.nuki.crushing)


@dataclass(frozen=True)
class Break:
    post: Member
    y: float
    side: int
    """Whether the free length of the post lies above (1) or below (-1)."""
    strength: float | None
    """In MPa, if it is given."""


@dataclass(frozen=True)
class Traditional:
    panels: Sequence[MudPanel] = ()
    runs: Sequence[NukiRun] = ()
    breaks: Sequence[Break] = ()
    posts: Sequence[Sequence[Member]] = ()
    """Those of each storey, from the left, between which the bays lie."""

    def places(self) -> list[Place]:
        """Where the posts need nodes."""
        found = [(post, y) for e in self.panels for post in e.posts for y in (e.bottom, e.top)]
        found += [(post, run.y) for run in self.runs for post in run.posts]
        found += [(each.post, each.y) for each in self.breaks]
        return [(post, post.line.point(y)) for post, y in found]

    def moved(self, members: Mapping[Member, Member], up: float) -> "Traditional":
        """On the same members, in their places in a building."""
        panels = [
            replace(e, posts=(members[e.posts[0]], members[e.posts[1]]))
            for e in (replace(e, bottom=e.bottom + up, top=e.top + up) for e in self.panels)
        ]
        runs = [replace(e, posts=tuple(members[p] for p in e.posts), y=e.y + up) for e in self.runs]
        breaks = [replace(e, post=members[e.post], y=e.y + up) for e in self.breaks]
        return Traditional(panels, runs, breaks, [[members[p] for p in e] for e in self.posts])


def _posts(keys: Layered, holes: list[Rectangle], members: Members, span: Line) -> list[Member]:
    """Those of one storey from the left, with any stud that ends the wall or is a jamb."""
    inside = [each for each in holes if each.bottom < span.end and each.top > span.start]
    edges = [0.0, keys.length, *(x for each in inside for x in each[:2])]
    found = [
        each
        for each in members
        if each.line.upright and each.line.spans(span.start) and each.line.spans(span.end)
        if each.kind == "post" or any(abs(each.line.at - x) <= TOLERANCE for x in edges)
    ]
    return sorted(found, key=lambda each: each.line.at)


def _solid(posts: tuple[Member, Member], holes: list[Rectangle]) -> list[Line]:
    """The heights of a bay that no opening takes."""
    left, right = (post.line for post in posts)
    bay = Rectangle(left.at, right.at, left.start, left.end)
    return list(without(left, [(each.bottom, each.top) for each in holes if each.overlaps(bay)]))


def _half_depth(members: Members, x: float, y: float) -> float:
    level = (m for m in members if not m.line.upright and abs(m.line.at - y) <= TOLERANCE)
    return max((each.width / 2 for each in level if each.line.spans(x)), default=0.0)


def _panels(
    keys: Layered, holes: list[Rectangle], members: Members, storeys: list[list[Member]]
) -> Iterator[MudPanel]:
    taken: set[Member] = set()
    for number, mud in enumerate(keys.mud, start=1):
        key = "mud" + f"[{number}]" * (len(keys.mud) > 1)
        if max(mud.storeys, default=1) > len(storeys):
            raise InputError("there is no such storey. Remove it.", f"{key}.storeys")
        low, high = sorted(mud.x or (0.0, keys.length))
        for posts in (storeys[n - 1] for n in mud.storeys or range(1, len(storeys) + 1)):
            for x in mud.x or ():
                if all(abs(post.line.at - x) > TOLERANCE for post in posts):
                    raise InputError(f"no post stands at x = {x:g}. Move it to one.", f"{key}.x")
            within = (p for p in posts if low - TOLERANCE <= p.line.at <= high + TOLERANCE)
            for left, right in pairwise(within):
                if left in taken:
                    raise InputError("it fills a bay that has mud already. Trim its `x`.", key)
                taken.add(left)
                width = right.line.at - left.line.at - (left.width + right.width) / 2
                middle = (left.line.at + right.line.at) / 2
                for line in _solid((left, right), holes):
                    timber = sum(_half_depth(members, middle, y) for y in (line.start, line.end))
                    if min(clear := (width, line.end - line.start - timber)) > TOLERANCE:
                        yield MudPanel(mud, (left, right), line.start, line.end, clear)


def _runs(keys: Layered, holes: list[Rectangle], storeys: list[list[Member]]) -> Iterator[NukiRun]:
    taken = [(y, 0.0) for y in levels(keys)]
    for number, nuki in enumerate(keys.nuki, start=1):
        key, half = "nuki" + f"[{number}]" * (len(keys.nuki) > 1), nuki.section[0] / 2
        for y in nuki.at:
            if not 0 < y < keys.height or any(abs(y - at) < half + its for at, its in taken):
                problem = f"y = {y:g} is outside the wall, or on a beam or another nuki. Move it."
                raise InputError(problem, f"{key}.at")
            taken.append((y, half))
            posts = storeys[sum(level < y for level in levels(keys)) - 1]
            if nuki.section[1] >= min(keys.frame.top_beam.section[1], keys.frame.sill.section[1]):
                raise InputError("is as thick as the frame. Make it thinner.", f"{key}.section")
            is_solid = {
                bay: any(line.spans(y, -half) for line in _solid(bay, holes))
                for bay in pairwise(posts)
            }
            for is_there, group in groupby(is_solid, key=is_solid.__getitem__):
                if is_there:
                    first, *others = group
                    yield NukiRun(nuki, (*first, *(right for _, right in others)), y)


def _breaks(keys: Layered, holes: list[Rectangle], members: Members) -> Iterator[Break]:
    for post, origin in members.items():
        if not isinstance(table := origin.table, Uprights):
            continue
        beside = [h for h in holes if min(abs(x - post.line.at) for x in h[:2]) <= TOLERANCE]
        ends = {end for each in beside for end in ((each.bottom, 1), (each.top, -1))}
        for y, side in sorted(ends) if table.bending_strength or keys.mud else ():
            if post.line.spans(y, -TOLERANCE):
                yield Break(post, y, side, table.bending_strength)


def lay_out_traditional(keys: Layered, openings: list[Rectangle], members: Members) -> Traditional:
    for name in ("mud", "nuki"):
        if getattr(keys, name) and keys.frame.construction != "post-and-beam":
            raise InputError("needs a post-and-beam frame. Remove it, or change the frame.", name)
    spans = [Line(True, 0.0, *each) for each in pairwise(levels(keys))]
    storeys = [_posts(keys, openings, members, span) for span in spans]
    return Traditional(
        list(_panels(keys, openings, members, storeys)),
        list(_runs(keys, openings, storeys)),
        list(_breaks(keys, openings, members)),
        storeys,
    )
