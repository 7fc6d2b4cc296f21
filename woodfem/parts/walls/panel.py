"""Adds a sheathed panel to a model: its frame, sheets, nails, braces and hardware."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from woodfem.elements.catalogue import LawBook
from woodfem.meshing.framing import BEAMS, Member, beam_at
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import Watch
from woodfem.parts.framing.frame_model import FrameModel, Place
from woodfem.parts.framing.members import lay_out_members, opening_rectangles, refuse_outside
from woodfem.parts.hardware.anchor_bolts import AnchorBolts
from woodfem.parts.hardware.fitting import fittings
from woodfem.parts.layers.bracing import add_brace
from woodfem.parts.layers.sheet_layout import lay_out_sheets
from woodfem.parts.layers.sheet_model import add_sheets
from woodfem.parts.layers.traditional_layout import lay_out_traditional
from woodfem.parts.layers.traditional_model import add_traditional
from woodfem.parts.walls.continuous_rods import add_continuous_rod
from woodfem.parts.walls.keys import Panel
from woodfem.parts.walls.straps import add_strap

_HELD_FEET = (
    "Pinned or rigid feet cannot lift, and act as hold-downs that never break. They carry up to "
    "{force} of uplift, at {name}. Unless the wall is held down that well, it is weaker than this: "
    "let the feet lift with foot = {{}}, and add its hardware."
)


def places_on(member: Member, positions: Iterable[float], key: str) -> Iterator[Place]:
    for along in positions:
        refuse_outside(along, member.line.start, member.line.end, f"the {member.name}", key)
        yield member, member.line.point(along)


class SheathedPanel:
    """It is laid out first, so that a structure can choose the places at which it will join it."""

    def __init__(
        self, builder: ModelBuilder, keys: Panel, words: Mapping[str, str] | None = None
    ) -> None:
        self.builder, self.keys, openings = builder, keys, opening_rectangles(keys)
        self._origins = lay_out_members(keys, openings, builder, words or {})
        self.members = list(self._origins)
        self.beams = [member for member in self.members if member.kind in BEAMS]
        self._sheets = lay_out_sheets(keys, openings, self.members)
        self._traditional = lay_out_traditional(keys, openings, self._origins)

    def _hardware_places(self) -> Iterator[Place]:
        if isinstance(anchorage := self.keys.frame.sill.anchorage, AnchorBolts):
            yield from places_on(self.beams[0], anchorage.bolts, "frame.sill.anchorage.bolts")
        for fitting, key in fittings(self.keys):
            for floor, x in fitting._on_beams():
                yield from places_on(beam_at(self.beams, floor, f"{key}.floor"), [x], f"{key}.at")
        for number, rod in enumerate(self.keys.continuous_rods, start=1):
            for beam in self.beams[1:]:
                yield from places_on(beam, rod.at, f"continuous_rods[{number}].at")

    def add(self, laws: LawBook, places: Sequence[Place], *, is_grounded: bool) -> FrameModel:
        """Returns its ports, which include a node at each of the `places`. A grounded panel has
        the supports of its sill's `anchorage`."""
        builder, keys = self.builder, self.keys
        nails = [(nail.member, nail.point) for sheet in self._sheets for nail in sheet.nails]
        is_fixed = is_grounded and keys.frame.sill.anchorage == "fixed"
        places = [*places, *self._hardware_places(), *self._traditional.places()]
        cuts = self._traditional.cuts()
        frame = FrameModel(builder, laws, keys.frame, self._origins, places, nails, is_fixed, cuts)
        add_sheets(frame, self._sheets, keys.mesh_size, keys.seed)
        for number, brace in enumerate(keys.braces, start=1):
            add_brace(frame, brace, f"braces[{number}]")
        add_traditional(frame, self._traditional)
        if is_grounded:
            self._ground(frame, {member for member, _ in nails})
        for fitting, key in fittings(keys):
            fitting._add_to(frame, key)
        for number, strap in enumerate(keys.straps, start=1):
            add_strap(frame, strap, f"straps[{number}]")
        for number, rod in enumerate(keys.continuous_rods, start=1):
            add_continuous_rod(frame, rod, f"continuous_rods[{number}]")
        return frame

    def _ground(self, frame: FrameModel, nailed: set[Member]) -> None:
        builder, keys, sill = self.builder, self.keys, self.keys.frame.sill
        if keys.sheathing and not {self.beams[0], self.beams[-1]} <= nailed:
            builder.assume("No nail is driven into the sill, or none into the top beam.")
        if isinstance(sill.anchorage, AnchorBolts):
            nodes, modulus = frame.nodes[self.beams[0]], frame.moduli(sill)[0]
            sill.anchorage._add_to(frame, "frame.sill.anchorage", nodes, sill.section, modulus)
        for is_default, feet in frame.held_feet.items():
            builder.watches.append(Watch(tuple(feet), "held_feet_uplift_N", _HELD_FEET, is_default))
        standing = frame.standing()
        pinned = [each.name for each in standing if isinstance(frame.joint_at(each, 0)[0], str)]
        hardware = keys.hold_downs or keys.tie_rods or keys.continuous_rods
        relies_on_hardware = hardware and sill.anchorage == "fixed"
        if pinned and (relies_on_hardware or len(pinned) < len(standing)):
            builder.warn(
                f"A pinned or rigid foot cannot lift, and so acts as an unbreakable hold-down: "
                f"{', '.join(pinned)}. To let it lift, give it springs, such as foot = {{}}."
            )
