"""The strip of CLT floor that bends over a line of wall, and the hinges at which it breaks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from woodfem.elements.laws import Multilinear
from woodfem.elements.laws.base import breaking
from woodfem.meshing.plan import SNAP, joined
from woodfem.meshing.region import TOLERANCE, Places
from woodfem.model.behaviour import RIGID, elastic
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIXED
from woodfem.parts.clt.keys import CltFloor
from woodfem.parts.floors.decks import Deck
from woodfem.parts.framing.timbers import Profile, Section, Timberline

# The study's strengths for an Mx60-5-7 floor, out of its plane.
_BENDING_STRENGTH = 11.0
_SHEAR_STRENGTH = 1.5
# Assumed: a mean strength of about twice that, as a strain, and the turn that takes it all away.
_BREAKING_STRAIN = 0.004
_BROKEN_AT = 0.05
# Until then, a hinge is as flexible as this length of floor.
_HINGE_LENGTH = 2.0
# CLT is so stiff that the usual rigid link would show in its sway.
_ON_THE_DECK = elastic(1e10)
# E and G of a floor that does not bend.
_RIGID_MODULI = (1e11, 1e8)
# E times area of a floor that does not stretch. Any more would spoil the matrix.
_UNSTRETCHED = 1e12


@dataclass(frozen=True)
class StripProfile(Profile):
    """The section of a strip of CLT floor."""

    can_break: bool = True

    def section(self, share: float = 1.0) -> Section:
        modulus, shear_modulus, area, inertia, shear_area = super().section(share)
        return modulus, shear_modulus, min(area, _UNSTRETCHED / modulus), inertia, shear_area


@dataclass(frozen=True)
class FloorStrip:
    """A floor, as one line of wall meets it."""

    keys: CltFloor
    is_strong: bool
    """Whether its outer grain runs along the wall."""

    @staticmethod
    def along(keys: CltFloor, direction: Sequence[float]) -> "FloorStrip":
        """For a wall with this direction in plan. One at an angle counts by the nearer axis."""
        if not keys.strong_axis:
            return FloorStrip(keys, is_strong=True)
        cosine = direction["xy".index(keys.strong_axis)]
        return FloorStrip(keys, is_strong=cosine**2 > 0.499)

    @property
    def profile(self) -> StripProfile:
        keys = self.keys
        bending = keys.layup.out_of_plane("strong" if self.is_strong else "weak")
        moduli = _RIGID_MODULI if keys.rigid else (bending.E, bending.G)
        return StripProfile(moduli, keys.layup.thickness, keys.width, can_break=not keys.rigid)


def _add_hinge(builder: ModelBuilder, name: str, ends: tuple[int, int], profile: Profile) -> None:
    """Joins two nodes at one place, until the floor breaks in bending there."""
    modulus, _, _, inertia, _ = profile.section()
    rigidity = modulus * inertia
    moment = rigidity * _BREAKING_STRAIN / (profile.depth / 2)
    points = (moment * _HINGE_LENGTH / rigidity, moment), (_BROKEN_AT, 0.0)
    law = breaking(Multilinear(motion="rotation", points=points).behaviour())
    springs = {"axial": _ON_THE_DECK, "shear": RIGID}
    springs["rotation"] = replace(law, name="floor in bending")
    builder.connector(name, ["floor hinges"], ends, (1.0, 0.0), springs)
    builder.assume(
        f"A floor between panels breaks at a bending strain of {_BREAKING_STRAIN:.1%}"
        f", and has lost all its moment after turning {_BROKEN_AT:g} rad more."
    )


def add_floor_hinges(beam: Timberline, profile_at: Callable[[float], Profile]) -> None:
    """Lets a building's beam break wherever it is a CLT floor that spans from a panel's edge."""
    for left, right in joined(beam.clamped):
        for x, side in ((left, -1), (right, 1)):
            beyond = x + side * SNAP
            if not beam.stretch.spans(beyond, 0.0):
                continue
            profile = profile_at(beyond)
            can_break = isinstance(profile, StripProfile) and profile.can_break
            if can_break and (ends := beam.cut(x, side)):
                with beam.builder.on(beam.plane):
                    _add_hinge(beam.builder, f"{beam.name} at {x:g}", ends, profile)


class FloorBeam:
    """The base or a floor of the two CLT kinds, with a node wherever one is asked for."""

    def __init__(
        self, builder: ModelBuilder, name: str, level: float, deck: Deck | None = None
    ) -> None:
        """In a building, its nodes move along the wall with a deck."""
        self.builder = builder
        self.name = name
        self.level = level
        self._deck = deck
        self._nodes: dict[float, int] = {}
        self._places = Places()
        self.clamped: list[tuple[float, float]] = []

    def node(self, x: float) -> int:
        builder = self.builder
        x, _ = self._places.snap((x, self.level))
        if x not in self._nodes:
            held = FIXED if self.level == 0 else ()
            self._nodes[x] = builder.node((x, self.level), self.name, held=held)
            if self._deck:
                on_deck = self._deck.node(self._deck.plane.point(builder.position(self._nodes[x])))
                builder.link((on_deck, self._nodes[x]), (1, 0), axial=_ON_THE_DECK)
        return self._nodes[x]

    def _hinged(self, x: float, profile: Profile) -> int:
        """A node beside that at x, on the far side of a hinge."""
        beside = self.builder.node((x, self.level), self.name)
        _add_hinge(self.builder, f"{self.name} at {x:g}", (self._nodes[x], beside), profile)
        return beside

    def finish(self, strip: FloorStrip) -> None:
        """Adds its elements. It can break where it spans from a stretch that panels hold."""
        if not self._nodes:
            return
        builder = self.builder
        profile = strip.profile
        modulus, shear_modulus, _, inertia, shear_area = profile.section()
        # The whole floor, not its effective width, resists stretching.
        section = (modulus, shear_modulus, _UNSTRETCHED / modulus, inertia, shear_area)

        def is_clamped(x: float) -> bool:
            return any(left - TOLERANCE <= x <= right + TOLERANCE for left, right in self.clamped)

        places = sorted(self._nodes)
        for xs in pairwise(places):
            can_break = profile.can_break and not is_clamped(sum(xs) / 2)
            start, end = (
                self._hinged(x, profile) if can_break and is_clamped(x) else self._nodes[x]
                for x in xs
            )
            builder.beam(start, end, section, ["floors", self.name])
        builder.names[f"{self.name} left"] = self._nodes[places[0]]
        builder.names[f"{self.name} right"] = self._nodes[places[-1]]
        if strip.is_strong and profile.can_break:
            size = {"name": self.name, "depth": profile.depth, "thickness": profile.width}
            limits = {"bending_strength": _BENDING_STRENGTH, "shear_strength": _SHEAR_STRENGTH}
            builder.facts.setdefault("floors", []).append(size | limits)
