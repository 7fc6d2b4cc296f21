"""The surroundings of a single wall: a foundation, and nothing else."""

from collections import defaultdict
from collections.abc import Sequence

from woodfem.meshing.framing import BEAMS, Junction, Member
from woodfem.model.model import Column, Watch
from woodfem.parts.framing.frame_model import Place
from woodfem.parts.hardware.anchor_bolts import AnchorBolts, spread_bolts
from woodfem.parts.walls.framed_wall import FramedWall
from woodfem.parts.walls.layout import WallLayout
from woodfem.parts.walls.placement import Placement

_HELD_FEET = (
    "Pinned or rigid feet cannot lift, and act as hold-downs that never break. They carry up to "
    "{force} of uplift, at {name}. Unless the wall is held down that well, it is weaker than this: "
    "let the feet lift with foot = {{}}, and add its hardware."
)


def _listed(positions: Sequence[float]) -> str:
    return ", ".join(f"{x:g}" for x in positions)


class Alone:
    """`loaded` are the places at which the wall will be loaded."""

    def __init__(self, layout: WallLayout, loaded: Sequence[Place]) -> None:
        self.placement = Placement()
        self._layout = layout
        self._loaded = loaded
        anchorage = layout.keys.frame.sill.anchorage
        self.is_sill_fixed = anchorage == "fixed"
        given = anchorage.bolts if isinstance(anchorage, AnchorBolts) else ()
        self._kept_bolts = [x for x in given if not layout.is_in_doorway(x)]
        self._lost_bolts = [x for x in given if layout.is_in_doorway(x)]
        self._added_bolts: list[float] = []
        for low, high in layout.plates() if given else ():
            if not any(low - 1 <= x <= high + 1 for x in given):
                self._added_bolts += spread_bolts(low, high)
        self._held_feet: dict[bool, list[int]] = defaultdict(list)
        """The joints of feet that cannot lift, by whether that was left to the default."""

    def line_of(self, member: Member) -> None:
        """All its members are its own."""

    def places(self) -> list[Place]:
        sill = self._layout.beams[0]
        bolts = [(sill, (x, 0.0)) for x in (*self._kept_bolts, *self._added_bolts)]
        return [*self._loaded, *bolts]

    def join(self, wall: FramedWall, junction: Junction) -> None:
        connector = wall.add_joint(junction)
        if junction.end == 0 and junction.member.line.upright and junction.host.kind in BEAMS:
            joint, key = wall.joint_at(junction.member, 0)
            if isinstance(joint, str):
                is_default = key == "frame.joints" and "joints" not in wall.frame.model_fields_set
                self._held_feet[is_default].append(connector)

    def takes_column(self, member: Member, column: Column, in_plane: float) -> bool:
        return False

    def seat(self, wall: FramedWall) -> None:
        builder = wall.builder
        nailed = {nail.member for sheet in self._layout.sheets for nail in sheet.nails}
        if self._layout.sheets and not {self._layout.beams[0], self._layout.beams[-1]} <= nailed:
            builder.assume("No nail is driven into the sill, or none into the top beam.")
        if isinstance(anchorage := wall.frame.sill.anchorage, AnchorBolts):
            self._bolt_down(wall, anchorage)
        for is_default, feet in self._held_feet.items():
            builder.watches.append(Watch(tuple(feet), "held_feet_uplift_N", _HELD_FEET, is_default))
        self._warn_of_pinned_feet(wall)

    def _bolt_down(self, wall: FramedWall, anchorage: AnchorBolts) -> None:
        builder = wall.builder
        sill = wall.frame.sill
        if self._lost_bolts:
            builder.warn(
                "The sill of a light frame stops at a doorway, so there is no anchor bolt at x = "
                f"{_listed(self._lost_bolts)}. Remove it, or move it out of the doorway."
            )
        if self._added_bolts:
            builder.warn(
                "A piece of the sill beside a doorway has no anchor bolt, so bolts are added at x "
                f"= {_listed(self._added_bolts)}. List them where they really are."
            )
        plates = wall.plates()
        bolts = [wall.sill(x) for x in (*self._kept_bolts, *self._added_bolts)]
        timber = sill.section, wall.moduli(sill)[0]
        anchorage._add_to(wall, "frame.sill.anchorage", plates, bolts, *timber, builder.ground)

    def _warn_of_pinned_feet(self, wall: FramedWall) -> None:
        keys = self._layout.keys
        standing = wall.standing()
        pinned = [each.name for each in standing if isinstance(wall.joint_at(each, 0)[0], str)]
        has_hardware = keys.hold_downs or keys.tie_rods or keys.continuous_rods
        if pinned and ((has_hardware and self.is_sill_fixed) or len(pinned) < len(standing)):
            wall.builder.warn(
                f"A pinned or rigid foot cannot lift, and so acts as an unbreakable hold-down: "
                f"{', '.join(pinned)}. To let it lift, give it springs, such as foot = {{}}."
            )
