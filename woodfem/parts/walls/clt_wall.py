"""Stands a CLT wall between two beams of a building, and gives the building its ports."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from woodfem.core.errors import InputError
from woodfem.elements.catalogue import LawBook, NamedLaw
from woodfem.elements.laws import Law
from woodfem.meshing.plan import SNAP, Stretch
from woodfem.meshing.region import TOLERANCE, Line, Rectangle
from woodfem.model.builder import ModelBuilder, Point
from woodfem.parts.clt.floors import FloorStrip
from woodfem.parts.clt.line import Setting, WallLine
from woodfem.parts.clt.meshes import placeless_mesh
from woodfem.parts.clt.panels import CltPanel, detailed_panels, frame_panels
from woodfem.parts.clt.shapes import panel_shapes
from woodfem.parts.clt.wall import connect
from woodfem.parts.framing.posts import Upright
from woodfem.parts.hardware.fitting import UP
from woodfem.parts.walls.clt_layout import as_single_wall
from woodfem.parts.walls.clt_type import CltPanels
from woodfem.parts.walls.site import Site

# Half the length of the lever that shares a force between two panels. Any length would do.
_LEVER = 50.0


class PointLoad(NamedTuple):
    """A weight that a wall carries."""

    x: float
    """From the wall's start."""
    force: float


class CltWallPorts:
    """The places at which a building's hardware grips a CLT wall."""

    def __init__(self, site: Site, line: WallLine | None) -> None:
        self._site = site
        self._line = line
        self._uprights: dict[float, Upright] = {}
        self._nodes: dict[Point, int] = {}

    def _feet(self) -> list[tuple[CltPanel, Line]]:
        """Each solid stretch of foot, with its panel. Those of panels that span the storey lead."""
        panels = self._line.panels if self._line else []
        panels = sorted(panels, key=lambda panel: not panel.shape.spans_storey)
        return [(panel, foot) for panel in panels for foot in panel.shape.solid("foot")]

    def has_foot(self, x: float) -> bool:
        """Whether a panel stands on the floor at x from the wall's start."""
        return any(foot.spans(self._site.x(x)) for _, foot in self._feet())

    def panel_edges(self) -> list[float]:
        """The ends of the feet of the panels that span the storey, from the wall's start."""
        site = self._site
        feet = [foot for panel, foot in self._feet() if panel.shape.spans_storey]
        places = {at for foot in feet for at in (foot.start, foot.end)}
        return sorted(site.sign * (at - site.x(0.0)) for at in places)

    def upright(self, x: float, key: str) -> Upright:
        """The place at which a hold-down grips a panel's foot, at x from the wall's start."""
        for known, upright in self._uprights.items():
            if abs(known - x) <= SNAP:
                return upright
        site = self._site
        line = self._line
        if not line or not self.has_foot(x):
            raise InputError(f"no panel has its foot at x = {x:g}. Move it.", key)
        panel, foot = next(each for each in self._feet() if each[1].spans(site.x(x)))
        at = min(max(site.x(x), foot.start), foot.end)
        self._uprights[x] = Upright(
            site.axis.point(at),
            line.plane,
            partial(self.node, at),
            partial(_hold_down_law, line, panel),
            site.below.node(at),
            panel.name,
        )
        return site.uprights.add(self._uprights[x])

    def node(self, at: float, height: float) -> int:
        """Where hardware grips the wall, at a place on its axis. In an opening, it is the nearest
        timber above or below."""
        assert self._line
        if (at, height) not in self._nodes:
            with self._line.builder.on(self._line.plane):
                self._nodes[at, height] = _grip(self._line, (at, height))
        return self._nodes[at, height]


def _hold_down_law(
    line: WallLine, panel: CltPanel, law: Law | str, key: str, reaches_below: bool
) -> NamedLaw:
    if line.setting.is_on_foundation:
        return line.law(law, key, panel, position="foundation")
    return line.law(law, key, panel, position="storey" if reaches_below else "roof")


def _grip(line: WallLine, point: Point) -> int:
    x, height = point
    nearest: dict[CltPanel, Point] = {}
    for panel in line.panels:
        if (found := panel.shape.timber_near(x, height)) is not None:
            nearest[panel] = found

    def rank(panel: CltPanel) -> tuple[bool, int]:
        return not panel.shape.spans_storey, round(abs(nearest[panel][1] - height))

    best = min(map(rank, nearest))
    is_at_floor = any(abs(height - level) <= TOLERANCE for level in line.levels)
    grips = [
        panel.grip(found, upright=not is_at_floor)
        for panel, found in nearest.items()
        if rank(panel) == best
    ]
    return grips[0] if len(grips) == 1 else _astride(line.builder, point, grips[0], grips[1])


def _astride(builder: ModelBuilder, point: Point, left: int, right: int) -> int:
    """A node on the joint between two panels. They share its upright force equally, and still slip
    past each other freely. To choose one of them would hang on how the wall is drawn."""
    x, y = point
    lever = builder.node(point)
    for side, grip in ((-1, left), (1, right)):
        builder.link((builder.arm(lever, (x + side * _LEVER, y)), grip), UP)
    builder.link((lever, left), (1.0, 0.0))
    return lever


def _pressed(line: WallLine, loads: Sequence[PointLoad], panel: CltPanel) -> float:
    """A panel's share of what the wall carries, by the length of those that span the storey."""
    if not panel.shape.spans_storey:
        return 0.0
    length = sum(each.width for each in line.panels if each.shape.spans_storey)
    return sum(load.force for load in loads) * panel.width / length


def _add_ports(site: Site, line: WallLine, jambs: Sequence[float]) -> CltWallPorts:
    ports = CltWallPorts(site, line)
    for panel in line.panels:
        for head in panel.shape.solid("head"):
            site.uprights.panels.append((Stretch(site.axis, head.start, head.end), ports.node))
    for x in filter(ports.has_foot, [*jambs, *site.joins, *ports.panel_edges()]):
        ports.upright(x, "")
    return ports


def add_clt_wall(
    builder: ModelBuilder,
    laws: LawBook,
    keys: CltPanels,
    site: Site,
    length: float,
    openings: Sequence[Rectangle],
    seams: Sequence[float],
    loads: Sequence[PointLoad],
    is_top: bool,
) -> CltWallPorts:
    """Adds a wall in the plane of its axis, which must be the builder's current one.

    Args:
        builder: The building's model.
        laws: The building's laws.
        keys: The wall's type.
        site: Where it stands. The other positions are in mm from its start and its foot.
        length: Its length.
        openings: Its doors and windows.
        seams: A panel has an edge at each of these x.
        loads: What it carries at rest, in N, which its friction starts from.
        is_top: Whether it is in the top storey.
    """

    def placed(box: Rectangle) -> Rectangle:
        left, right = sorted((site.x(box.left), site.x(box.right)))
        return Rectangle(left, right, levels[0] + box.bottom, levels[0] + box.top)

    levels = [site.uprights.foot, site.uprights.level]
    outline = placed(Rectangle(0.0, length, 0.0, levels[1] - levels[0]))
    holes = [placed(opening) for opening in openings]
    tables = as_single_wall(keys, outline, holes, [site.x(x) for x in seams], builder.assume)
    if tables is None:
        return CltWallPorts(site, None)
    cut_out = holes if keys._cuts_openings else []
    shapes = panel_shapes(tables, levels, cut_out, may_part=True)
    if cut_out or keys.model == "detailed":
        make_panel = detailed_panels(shapes, keys.mesh_size, placeless_mesh)
    else:
        make_panel = frame_panels(keys.bed)
    floor = keys.floor.replace(is_roof=is_top and keys.floor.is_roof)
    setting = Setting(
        laws,
        levels,
        bearers=[site.below, site.above],
        strip=FloorStrip.along(floor, site.axis.direction),
        is_on_foundation=not levels[0],
        prefix=f"{site.name} ",
    )
    line = WallLine(builder, setting, tables, shapes, make_panel)
    connect(line, partial(_pressed, line, loads))
    site.uprights.last_steps.append(line.finish)
    return _add_ports(site, line, [x for each in openings for x in (each.left, each.right)])
