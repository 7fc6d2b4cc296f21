"""Lays out a framed wall: its members, sheets, nails, mud and nuki. No model is needed for this.

A wall that can be built just as its tables stand is built so. Any other goes to the carpenter.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product

from woodfem.core.errors import InputError, located
from woodfem.core.limits import within_limit
from woodfem.meshing.framing import BEAMS, Member, beam_at, junctions
from woodfem.meshing.region import TOLERANCE, Line, Rectangle, without
from woodfem.parts.framing.carpentry import Carpenter
from woodfem.parts.framing.faults import Elevation, FramingError
from woodfem.parts.framing.frame_model import Place
from woodfem.parts.framing.members import Origin, Skeleton, Stand, same
from woodfem.parts.framing.openings import Moved, check_openings, is_inside, refuse_outside
from woodfem.parts.hardware.anchor_bolts import AnchorBolts
from woodfem.parts.hardware.fitting import fittings
from woodfem.parts.hardware.hold_downs import HoldDown
from woodfem.parts.layers.sheet_layout import Sheet, refuse_overlaps, with_nails
from woodfem.parts.layers.tiling import narrowest_piece
from woodfem.parts.layers.traditional_layout import Traditional, lay_out_traditional
from woodfem.parts.layers.wall_sheets import cut_sheets
from woodfem.parts.shapes import rectangle
from woodfem.parts.walls.keys import Panel
from woodfem.parts.walls.ties import Strap


def places_on(member: Member, positions: Sequence[float], key: str) -> Iterator[Place]:
    for along in positions:
        refuse_outside(along, member.line.start, member.line.end, f"the {member.name}", key)
        yield member, member.line.point(along)


def piers_between(length: float, openings: Sequence[Rectangle]) -> list[tuple[float, float]]:
    """The stretches of a wall that have no opening."""
    piers = without(Line(False, 0.0, 0.0, length), [each[:2] for each in openings])
    return [(each.start, each.end) for each in piers]


@dataclass
class WallLayout:
    """Positions are in mm, from the foot of the wall's left end."""

    keys: Panel
    """With positions for any hold-downs that were placed by a word."""
    openings: list[Rectangle]
    """As they are built."""
    doorways: list[Rectangle]
    """Those through which no sill runs."""
    members: Mapping[Member, Origin]
    is_as_written: bool
    moved: Sequence[Moved] = ()
    left_out: Sequence[Stand] = ()
    """The spaced posts that gave way to jambs."""
    sheets: list[Sheet] = field(default_factory=list)
    traditional: Traditional = field(default_factory=Traditional)

    @property
    def beams(self) -> list[Member]:
        """From the sill up."""
        return [member for member in self.members if member.kind in BEAMS]

    def built(self, given: float, *, is_jamb: bool = True) -> float:
        """Where the edge of an opening went. Any other position stays as it is."""
        moves = (each for each in self.moved if each.is_jamb == is_jamb and same(each.given, given))
        return next((each.built for each in moves), given)

    def whole_uprights(self, storey: int = 1) -> list[Member]:
        """The posts and studs that run through the whole of a storey, from the left."""
        ends = [beam.line.at for beam in self.beams[storey - 1 : storey + 1]]
        return [m for m in self.members if m.line.upright and all(map(m.line.spans, ends))]

    def upright(self, x: float, storey: int, key: str, storey_key: str = "") -> Member:
        """The post or stud that runs through the whole of a storey at x."""
        if storey >= len(self.beams):
            raise InputError(f"there is no storey {storey}. Add frame.floor_beams.", storey_key)
        whole = self.whole_uprights(storey)
        for at in (x, self.built(x)):
            for member in whole:
                if same(member.line.at, at):
                    return member
        problem = f"no post or stud stands at x = {x:g}."
        if whole:
            nearest = min(whole, key=lambda member: abs(member.line.at - x))
            problem += f" The nearest is at {nearest.line}."
        raise InputError(problem, key)

    def plates(self) -> list[tuple[float, float]]:
        """The pieces of the sill. One that lies under a lone jamb has no length."""
        sill = self.beams[0].line
        edges = [sill.start, *(x for each in sorted(self.doorways) for x in each[:2]), sill.end]
        return list(zip(edges[::2], edges[1::2], strict=True))

    def is_in_doorway(self, x: float) -> bool:
        return any(is_inside(x, each) for each in self.doorways)

    def splices(self, strap: Strap, y: float) -> list[tuple[Member, Member]]:
        """The level members that meet end to end under a strap, from the left."""
        level = self.built(y, is_jamb=False)
        row = [m for m in self.members if not m.line.upright and m.kind not in BEAMS]
        row = sorted((m for m in row if same(m.line.at, level)), key=lambda m: m.line.start)
        low, high = strap.x or (-float("inf"), float("inf"))
        return [
            (left, right)
            for left, right in product(row, row)
            if same(left.line.end, right.line.start) and low < left.line.end < high
        ]

    def hardware_places(self) -> Iterator[Place]:
        """Where rods and bolts need nodes on the beams."""
        for fitting, key in fittings(self.keys):
            for floor, x in fitting._on_beams():
                yield from places_on(beam_at(self.beams, floor, f"{key}.floor"), [x], f"{key}.at")
                if floor == 0 and self.is_in_doorway(x):
                    problem = f"its bolt at x = {x:g} is in a doorway, where there is no sill."
                    raise InputError(f"{problem} Put it on the other side.", f"{key}.offset")
        for number, rod in enumerate(self.keys.continuous_rods, start=1):
            for beam in self.beams[1:]:
                yield from places_on(beam, rod.at, f"continuous_rods[{number}].at")


def _relied_on(keys: Panel) -> list[float]:
    """The x of the uprights that braces, mud or hardware are fixed to."""
    xs = [x for brace in keys.braces for x in brace.x]
    xs += [x for mud in keys.mud for x in mud.x or ()]
    return xs + [x for fitting, _ in fittings(keys) for _, x in fitting._on_posts()]


def _block_straps(carpenter: Carpenter, straps: Sequence[Strap]) -> None:
    """A strap that is level with the top or bottom of an opening needs blocking beside that."""
    for strap in straps:
        low, high = strap.x or (0.0, carpenter.wall.length)
        levels = {
            built
            for given, opening in zip(carpenter.elevation.openings, carpenter.openings, strict=True)
            for edge, built in zip(given[2:], opening[2:], strict=True)
            if any(same(edge, y) for y in strap.y) and given.left < high and given.right > low
        }
        for y in sorted(levels):
            carpenter.back_level(Line(False, y, low, high), y, 0.0, "under a strap")


def _placed(table: HoldDown, layout: WallLayout) -> HoldDown:
    """With positions in place of "ends" or "pier ends"."""
    whole = layout.whole_uprights()
    if not isinstance(table.at, str) or not whole:
        return table
    left = whole[0].line.at
    right = whole[-1].line.at
    lowest = [each for each in layout.openings if each.bottom < layout.beams[1].line.at - TOLERANCE]
    piers = piers_between(layout.keys.length, lowest)
    piers = [(max(low, left), min(high, right)) for low, high in piers]
    if not (feet := table._feet([(left, right)], [each for each in piers if each[0] < each[1]])):
        raise InputError("the wall has no stretch without an opening. Remove them.", "hold_downs")
    offsets = [foot.offset for foot in feet] if table.offset else []
    return table.replace(at=[foot.x for foot in feet], offset=offsets)


def _check_hardware(layout: WallLayout, elevation: Elevation) -> None:
    """Notes each brace, strap and piece of hardware that has nothing to be fixed to."""
    keys = layout.keys
    for number, brace in enumerate(keys.braces, start=1):
        for x in brace.x:
            with elevation.noting(Rectangle(x, x, 0.0, keys.height)):
                layout.upright(x, brace.storey, f"braces[{number}].x", f"braces[{number}].storey")
    for fitting, key in fittings(keys):
        for storey, x in fitting._on_posts():
            with elevation.noting(Rectangle(x, x, 0.0, keys.height)):
                layout.upright(x, storey, f"{key}.at", f"{key}.floor")
    for number, strap in enumerate(keys.straps, start=1):
        for y in strap.y:
            if not layout.splices(strap, y):
                problem = (
                    f"no level members meet under it at y = {y:g}. Put it level with the top or "
                    "the bottom of an opening, where it gets blocking, and let `x` run past the "
                    "jambs."
                )
                elevation.fault(problem, f"straps[{number}].y", Rectangle(0.0, keys.length, y, y))
    with elevation.noting():
        list(layout.hardware_places())
    if isinstance(anchorage := keys.frame.sill.anchorage, AnchorBolts):
        with elevation.noting():
            list(places_on(layout.beams[0], anchorage.bolts, "frame.sill.anchorage.bolts"))


def _nail(layout: WallLayout, sheets: Sequence[Sheet], elevation: Elevation) -> None:
    members = list(layout.members)
    count = 0
    for sheet in sheets:
        with elevation.noting(sheet.region.bounds):
            layout.sheets.append(with_nails(sheet, members))
            count += len(layout.sheets[-1].nails)
        within_limit("nails", count, "Check the spacing and its unit.", sheet.key)
        if elevation.faults and layout.is_as_written:
            return  # The carpenter will start afresh.


def _attempt(keys: Panel, frame: Skeleton) -> WallLayout:
    """Fills in a frame whose uprights stand. Its faults go to the frame's elevation."""
    elevation = frame.elevation
    sheets: list[Sheet] = []
    with elevation.noting():
        sheets = cut_sheets(keys.sheathing, frame)
        refuse_overlaps(sheets)
    is_as_written = not isinstance(frame, Carpenter)
    layout = WallLayout(keys, frame.openings, frame.doorways(), frame.members(), is_as_written)
    if isinstance(frame, Carpenter):
        layout.moved = frame.moved
        layout.left_out = frame.left_out
    elevation.members = list(layout.members)
    elevation.sheets = [cell for sheet in sheets for cell in sheet.region.cells()]
    if not elevation.faults:
        with elevation.noting(), located("frame"):
            list(junctions(elevation.members))
    _nail(layout, sheets, elevation)
    with elevation.noting():
        layout.traditional = lay_out_traditional(keys, layout.openings, layout.members)
    with elevation.noting():
        tables = tuple(_placed(table, layout) for table in keys.hold_downs)
        layout.keys = keys.model_copy(update={"hold_downs": tables})
    _check_hardware(layout, elevation)
    return layout


def _elevation(keys: Panel) -> Elevation:
    return Elevation(keys.length, keys.height, openings=[rectangle(box) for box in keys.openings])


def as_written(keys: Panel) -> WallLayout | None:
    """The wall just as its tables stand, if it can be built so."""
    frame = Skeleton(keys, _elevation(keys))
    check_openings(frame.elevation, frame.levels)
    frame.stand_as_written()
    if frame.elevation.faults:
        return None
    layout = _attempt(keys, frame)
    return None if frame.elevation.faults else layout


def by_carpenter(keys: Panel, relied_on: Sequence[float] = ()) -> WallLayout:
    """The wall with whatever timber it lacks. Raises a FramingError if that is not enough.

    Args:
        keys: The wall.
        relied_on: The x of any uprights that hardware from outside the wall is fixed to.
    """
    elevation = _elevation(keys)
    carpenter = Carpenter(keys, elevation)
    check_openings(elevation, carpenter.levels)
    # The rest is laid out round the sound openings, so that its own faults are found too.
    faulty = [fault.place for fault in elevation.faults]
    carpenter.openings = [each for each in carpenter.openings if each not in faulty]
    narrowest = max(map(narrowest_piece, keys.sheathing), default=0.0)
    carpenter.stand([*_relied_on(keys), *relied_on], narrowest)
    if not faulty:
        _block_straps(carpenter, keys.straps)
    layout = _attempt(keys, carpenter)
    if elevation.faults:
        raise FramingError.of([elevation])
    return layout


def lay_out_wall(keys: Panel) -> WallLayout:
    """Raises a FramingError, with every fault, if the wall cannot be built."""
    return as_written(keys) or by_carpenter(keys)
