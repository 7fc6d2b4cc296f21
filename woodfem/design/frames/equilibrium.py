"""The equilibrium and the capacities of a frame, as a linear program in N and mm.

A pier's end moment is its width times the force in its posts, so the equivalent frame is written
post by post. That also serves for piers that do not stand over each other.
"""

import math
from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np

from woodfem.design.components import timber
from woodfem.design.components.laws import in_tension, pull_out_strength
from woodfem.design.components.panels import LaidOut, buckling_force, pulled_brace
from woodfem.design.frames.program import Program
from woodfem.elements.catalogue import LawBook
from woodfem.meshing.framing import BEAMS, Member, tributary_lengths
from woodfem.meshing.region import TOLERANCE, Rectangle, merge_close
from woodfem.parts.framing.keys import Brace
from woodfem.parts.framing.members import joint_of
from woodfem.parts.hardware.tie_rods import TieRod
from woodfem.structures.sheathed_wall import SheathedWall


class EquivalentFrame:
    """Under a load towards higher x if `sense` is 1, and towards lower x if it is -1."""

    def __init__(self, wall: SheathedWall, panel: LaidOut, laws: LawBook, sense: int) -> None:
        self.wall = wall
        self.panel = panel
        self.laws = laws
        self.sense = sense
        self.program = Program()
        self.beams = [m for m in panel.members if m.kind in BEAMS]
        self.levels = [beam.line.at for beam in self.beams]
        self.posts = [self._posts(*ends) for ends in pairwise(self.levels)]
        places = [post.line.at for posts in self.posts for post in posts]
        places += [x for rod in wall.tie_rods for x in rod.at]
        places += [x for rod in wall.continuous_rods for x in rod.at]
        places += [x for load in wall.vertical_load for x, _ in load.points]
        self.stations = merge_close(places)
        self.shears = [self.program.unknown(0.0, math.inf) for _ in self.posts]
        for storey in range(1, len(self.levels)):
            self.program.add(("shear", storey), self.shears[storey - 1], -1.0)
            self._add_posts(storey)
            self._add_beam(storey)
            for number, brace in enumerate(wall.braces, start=1):
                if brace.storey == storey:
                    self._add_brace(brace, f"braces[{number}]")
            self._add_sheets(storey)
        self._add_ties()
        self._add_continuous_rods()
        self._add_weights()

    def _posts(self, foot: float, head: float) -> list[Member]:
        """Posts, and the studs that end a wall, an opening or a brace, or that have a tie."""
        wall = self.wall
        whole = [m for m in self.panel.members if m.line.upright]
        whole = [m for m in whole if m.line.spans(foot) and m.line.spans(head)]
        whole.sort(key=lambda member: member.line.at)
        marks = [x for box in self.panel.openings for x in box[:2]]
        marks += [x for brace in wall.braces for x in brace.x]
        marks += [x for tie in (*wall.hold_downs, *wall.post_ties) for _, x in tie._on_posts()]
        marks += [member.line.at for member in (*whole[:1], *whole[-1:])]
        is_marked = [any(abs(m.line.at - x) <= TOLERANCE for x in marks) for m in whole]
        return [m for m, marked in zip(whole, is_marked, strict=True) if marked or m.kind == "post"]

    def _at(self, kind: str, storey: int, x: float) -> tuple[str, int, int]:
        """The equation of upward forces on a post, or on a point of the beam over a storey."""
        return kind, storey, int(np.abs(self.stations - x).argmin())

    def _add_posts(self, storey: int) -> None:
        for post in self.posts[storey - 1]:
            origin = self.panel.members[post]
            x = post.line.at
            for end, sign, beam in (("foot", -1.0, storey - 1), ("head", 1.0, storey)):
                joint, _ = joint_of(self.wall.frame, origin, end)
                stress = math.inf if isinstance(joint, str) else joint.crushing or timber.CRUSHING
                name = f"storey {storey}: the {end} of the post at x = {x:g}"
                tension = self.program.unknown(
                    -stress * math.prod(origin.table.section),
                    pull_out_strength(self.laws, joint, f"{origin.key}.joints"),
                    f"{name} crushes",
                    f"{name} pulls out",
                )
                self.program.add(self._at("post", storey, x), tension, sign)
                if beam:
                    self.program.add(self._at("beam", beam, x), tension, -sign)

    def _add_beam(self, storey: int) -> None:
        """Its sagging moment at each station holds that station up, and bears on its neighbours."""
        most = timber.bending_capacity(self.panel.members[self.beams[storey]].table.section)
        for index, x in list(enumerate(self.stations.tolist()))[1:-1]:
            words = f"the beam over storey {storey} yields at x = {x:g}"
            moment = self.program.unknown(-most, most, words, words)
            for other in (index - 1, index + 1):
                factor = 1 / abs(float(self.stations[other]) - x)
                self.program.add(("beam", storey, index), moment, factor)
                self.program.add(("beam", storey, other), moment, -factor)

    def _overturn(self, storey: int, span: tuple[float, float], force: int, lever: float) -> None:
        """A panel with a moment of `force` times `lever` lifts one post and presses the other."""
        for x, sign in zip(span, (self.sense, -self.sense), strict=True):
            self.program.add(self._at("post", storey, x), force, sign * lever / (span[1] - span[0]))

    def _add_pier(self, storey: int, span: tuple[float, float], most: float, words: str) -> None:
        name = f"storey {storey}: {words.format(f'from x = {span[0]:g} to {span[1]:g}')}"
        shear = self.program.unknown(0.0, most, "", name)
        self.program.add(("shear", storey), shear, 1.0)
        self._overturn(storey, span, shear, self.levels[storey] - self.levels[storey - 1])

    def _add_brace(self, brace: Brace, key: str) -> None:
        height = self.levels[brace.storey] - self.levels[brace.storey - 1]
        run = brace.x[1] - brace.x[0]
        pulled = "rising" if self.sense > 0 else "falling"
        limits = []
        if brace.direction in (pulled, "crossed"):
            tie = pulled_brace(self.laws, self.wall.frame, brace, key)
            limits.append(
                (min(tie.strength, timber.TENSION * math.prod(brace.section)), "pulls out")
            )
        if brace.direction != pulled:
            buckles = buckling_force(self.wall.frame, brace, height), "buckles"
            limits.append(min(buckles, (timber.CRUSHING * math.prod(brace.section), "crushes")))
        for force, what in limits:
            most = force * run / math.hypot(run, height)
            self._add_pier(brace.storey, brace.x, most, f"the brace {{}} {what}")

    def _bays(self, storey: int) -> Iterator[tuple[Rectangle, list[Rectangle]]]:
        for left, right in pairwise(post.line.at for post in self.posts[storey - 1]):
            bay = Rectangle(left, right, *self.levels[storey - 1 : storey + 1])
            yield bay, [box for box in self.panel.openings if box.overlaps(bay)]

    def _add_sheets(self, storey: int) -> None:
        bays = list(self._bays(storey))
        flows = [0.0 if boxes else self.panel.shear_flow(bay) for bay, boxes in bays]
        for index, (bay, boxes) in enumerate(bays):
            if flows[index]:
                most = flows[index] * (bay.right - bay.left)
                self._add_pier(storey, bay[:2], most, "the sheets {} yield")
            piers = [bays[n][0] for n in (index - 1, index + 1) if 0 <= n < len(bays) and flows[n]]
            if boxes and piers:
                top = max(box.top for box in boxes)
                bottom = min(box.bottom for box in boxes)
                self._add_coupling(storey, bay._replace(bottom=top), piers, "hanging")
                self._add_coupling(storey, bay._replace(top=bottom), piers, "spandrel")

    def _add_coupling(
        self, storey: int, part: Rectangle, piers: list[Rectangle], kind: str
    ) -> None:
        """Sheets over or under an opening are a beam. It takes moment from the piers beside it."""
        depth = part.top - part.bottom
        length = part.right - part.left
        if depth <= TOLERANCE or not (flow := self.panel.shear_flow(part)):
            return
        name = f"storey {storey}: the {kind} wall from x = {part.left:g} to {part.right:g} yields"
        shear = self.program.unknown(0.0, flow * depth, "", name)
        self._overturn(storey, part[:2], shear, length)
        for pier in piers:
            self._overturn(storey, pier[:2], shear, -length / len(piers))

    def _add_ties(self) -> None:
        wall = self.wall
        add = self.program.add
        for kind, tables in (("hold_downs", wall.hold_downs), ("post_ties", wall.post_ties)):
            for number, table in enumerate(tables, start=1):
                strength = in_tension(self.laws, table.law, f"{kind}[{number}].law").strength
                below = getattr(table, "floor", 0)
                for x in dict.fromkeys(x for _, x in table._on_posts()):
                    name = (
                        f"storey {below + 1}: the tie at the foot of the post at x = {x:g} yields"
                    )
                    tension = self.program.unknown(0.0, strength, "", name)
                    add(self._at("post", below + 1, x), tension, -1.0)
                    if below:
                        add(self._at("post", below, x), tension, 1.0)
        for rod in wall.tie_rods:
            for x in rod.at:
                name = f"the tie-rod at x = {x:g} yields"
                tension = self.program.unknown(0.0, timber.rod_strength(rod), "", name)
                add(self._at("beam", rod.floor or len(self.posts), x), tension, -1.0)

    def _add_continuous_rods(self) -> None:
        """The plate on each beam pulls it down, and every storey of rod below carries that."""
        count = len(self.posts)
        add = self.program.add
        for number, rod in enumerate(self.wall.continuous_rods):
            diameters = list(rod.diameter) * (count // len(rod.diameter))
            for x, storey in product(rod.at, range(1, count + 1)):
                steel = TieRod(
                    at=(x,), diameter=diameters[storey - 1], yield_stress=rod.yield_stress
                )
                name = f"storey {storey}: the continuous rod at x = {x:g} yields"
                tension = self.program.unknown(0.0, timber.rod_strength(steel), "", name)
                add(("rod", number, x, storey), tension, -1.0)
                add(self._at("beam", storey, x), plate := self.program.unknown(0.0, math.inf), -1.0)
                for lower in range(1, storey + 1):
                    add(("rod", number, x, lower), plate, 1.0)

    def _add_weights(self) -> None:
        """A spread load goes to the posts under it."""
        for load in self.wall.vertical_load:
            storey = load.floor or len(self.posts)
            places = np.array([post.line.at for post in self.posts[storey - 1]])
            lengths = tributary_lengths(places)
            whole = load.total + load.per_length * self.wall.length
            spread = zip(places.tolist(), (whole * lengths / lengths.sum()).tolist(), strict=True)
            for x, force in (*spread, *load.points):
                self.program.add_constant(self._at("beam", storey, x), -force)
