"""A floor of sheets nailed to joists and beams, over an outline of any shape."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from woodfem.core.arrays import Floats
from woodfem.core.errors import located
from woodfem.core.limits import within_limit
from woodfem.elements.catalogue import LawBook
from woodfem.elements.joints import Contact, joint_springs
from woodfem.meshing import joists
from woodfem.meshing.framing import Member
from woodfem.meshing.joists import Bar
from woodfem.meshing.nailing import Nail
from woodfem.meshing.plan import SNAP, Point, Stretch, crossings
from woodfem.meshing.region import Line, Rectangle, Region, subdivide
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIRST, SECOND
from woodfem.parts.floors.keys import FloorType
from woodfem.parts.floors.rigid import Mass, PointWeights
from woodfem.parts.framing.keys import Beam, Timber
from woodfem.parts.framing.timbers import Profile, Timberline
from woodfem.parts.layers.keys import Nailed
from woodfem.parts.layers.sheathing import Sheathing
from woodfem.parts.layers.sheet_layout import Sheet
from woodfem.parts.layers.sheet_model import add_nails, sheet_section

# A beam stretches in its upright plane. In the floor's it only has to pass the nails' forces on.
_SHARE_IN_PLAN = 0.1
_MASS_SPACING, _LOAD_SPACING, _SAMPLES = 920.0, 850.0, 115.0


@dataclass(frozen=True)
class PlanBeam:
    """A beam where it lies in a floor. Its points are those of the plan."""

    name: str
    stations: Sequence[Point]
    profile: Profile
    """As it bends in plan."""


def _lever_rule(nodes: Floats, points: Floats, weights: Floats) -> Floats:
    """Shares weights among the nodes around them, so that their centre stays where it is."""
    from scipy.spatial import Delaunay, KDTree

    mesh = Delaunay(nodes)
    cell = mesh.find_simplex(points, tol=1e-6)
    maps = mesh.transform[cell]
    shares = np.einsum("pij,pj->pi", maps[:, :2], points - maps[:, 2])
    shares, corners = np.c_[shares, 1 - shares.sum(axis=1)].clip(0, 1), mesh.simplices[cell]
    shares[cell < 0], corners[cell < 0] = 1 / 3, KDTree(nodes).query(points[cell < 0])[1][:, None]
    shares *= (weights / shares.sum(axis=1))[:, None]
    return np.bincount(corners.ravel(), shares.ravel(), len(nodes)).astype(float)


class NailedFloor:
    """It lies in the builder's current plane, with its joists along that plane's second axis."""

    def __init__(
        self,
        builder: ModelBuilder,
        laws: LawBook,
        name: str,
        keys: FloorType,
        shape: shapely.Polygon,
        beams: Sequence[PlanBeam],
    ) -> None:
        self.builder, self.laws, self.plane = builder, laws, builder.plane
        self._name, self._keys = name, keys
        self._shape = shapely.transform(shape, lambda points: self._own(points))
        self._timber, self.masses = Timber(**keys._timber()), list[Mass]()
        self._bars: dict[Bar, tuple[Timberline, Profile, Member]] = {}
        self._timbers: dict[Member, tuple[str | None, float]] = {}
        self._lines: dict[Member, Timberline] = {}
        self._beams: dict[str, list[Bar]] = {}
        self._stations: dict[Bar, list[float]] = {}
        joist = Beam(section=keys.joists.section)
        for beam in beams:
            points = [tuple(point) for point in self._own(beam.stations).tolist()]
            bar = self._add("beam", Stretch.between(points[0], points[-1]), beam.profile)
            self._beams.setdefault(beam.name, []).append(bar)
            self._stations[bar] = list(map(bar.stretch.axis.along, points))
        profile = Profile.of(builder, self._timber, joist, joist.section)
        for stretch in list(joists.joists(self._shape, list(self._bars), keys.joists.spacing)):
            bar = self._add("joist", stretch, profile)
            self._stations[bar] = stretch.stations((), _MASS_SPACING)
        if keys.blocking:
            self._add_blocking(keys.blocking)
        for bar, stations in self._stations.items():
            for along in stations:
                self._bars[bar][0].node(along)
        self._join()

    def _own(self, points: Sequence[Point] | Floats) -> Floats:
        """From the plan to its own axes. Rounding lays it out alike however the plan is turned."""
        moved = np.reshape(points, (-1, 2)) - self.plane.origin[:2]
        return np.asarray((moved @ self.plane.axes[:2, :2].T).round(3) + 0.0)

    def _add(self, kind: str, stretch: Stretch, profile: Profile) -> Bar:
        name, bar = self.builder.next_name(kind), Bar(kind, stretch, profile.depth)
        member = Member(name, "stud", Line(True, 0.0, stretch.low, stretch.high), bar.width)
        self._bars[bar] = Timberline(self.builder, name, stretch), profile, member
        self._lines[member] = self._bars[bar][0]
        self._timbers[member] = profile.timber, profile.width
        return bar

    def _layers(self) -> Iterator[tuple[Sheathing, Point, float]]:
        """Each sheathing, the size of its sheets along x and y, and the narrowest strip."""
        for each in self._keys.sheathing:
            each = each if "laid" in each.model_fields_set else each.replace(laid="lying")
            assert each.sheet
            size = each.sheet[::-1] if each.laid == "lying" else each.sheet
            within_limit("building sheets", self._shape.area / math.prod(size), "", "sheathing")
            yield each, size, 2 * each.edge_distance + 10

    def _add_blocking(self, table: Beam) -> None:
        rows = {
            y
            for _, size, sliver in self._layers()
            for y in joists.sheet_rows(self._shape, size[1], sliver)
        }
        profile, bars = (
            Profile.of(self.builder, self._timber, table, table.section),
            list(self._bars),
        )
        for y in sorted(rows):
            for stretch in joists.blocking(self._shape, bars, y):
                self._add("blocking", stretch, profile)

    def _join(self) -> None:
        bars = list(self._bars)
        for first, second, point in crossings([bar.stretch for bar in bars]):
            (host, bearing, _), (line, profile, _) = (
                self._bars[bars[first]],
                self._bars[bars[second]],
            )
            along, stretch = line.stretch.axis.along(point), line.stretch
            is_end = bars[second].kind != "beam" and not stretch.spans(along, -SNAP)
            joint = self._keys.joints if is_end else "pinned"
            contact = Contact(profile.depth, profile.width, bearing.depth, bearing.moduli[0])
            inward = 1 if along < (stretch.low + stretch.high) / 2 else -1
            self.builder.connector(
                f"{line.name} on {host.name.removeprefix(self._name).strip()}",
                ["floor joints"],
                (host.near(point), line.near(point)),
                (inward * stretch.axis.direction[0], inward * stretch.axis.direction[1]),
                joint_springs(joint, contact, self.laws, "joints"),
            )

    def node(self, member: Member, point: Point) -> int:
        return self._lines[member].near(point)

    def timber(self, member: Member) -> tuple[str | None, float]:
        return self._timbers[member]

    def add_sheets(self, nailed: Nailed, random: np.random.Generator) -> None:
        bars = list(self._bars)
        tree = shapely.STRtree([shapely.LineString(bar.stretch.ends) for bar in bars])
        for number, (sheathing, size, sliver) in enumerate(self._layers(), start=1):
            key, given = f"sheathing[{number}]", sheathing.spacing
            assert given
            sides = ("left", "right", "top", "bottom", "field", "edge")
            pitches = {side: getattr(given, side) or given.edge for side in sides}
            spacing = {side: None if at == "none" else float(at) for side, at in pitches.items()}
            for shape in joists.sheets(self._shape, size, sheathing.stagger, sliver):
                near = [bars[index] for index in sorted(tree.query(shape, "dwithin", 200))]
                with located(key):
                    nails = joists.nails(shape, near, spacing, sheathing.edge_distance)
                for face in ("front", "back") if sheathing.face == "both" else (sheathing.face,):
                    if len(nails) > 2:
                        self._add_sheet(shape, nails, face, sheathing, key, nailed, random)

    def _add_sheet(
        self,
        shape: shapely.Polygon,
        placed: Sequence[tuple[Point, Bar, str]],
        face: str,
        sheathing: Sheathing,
        key: str,
        nailed: Nailed,
        random: np.random.Generator,
    ) -> None:
        builder, name = self.builder, self.builder.next_name("sheet")
        nails = tuple(Nail(point, self._bars[bar][2], side) for point, bar, side in placed)
        region = Region.of(Rectangle(*shape.bounds[::2], *shape.bounds[1::2]))
        sheet = Sheet(name, face, region, sheathing, key, nails)
        with located(key):
            mesh, section = (
                joists.mesh(shape, placed, nailed.mesh_size),
                sheet_section(sheathing, builder),
            )
        z = self.plane.axes[2, 2] * (50 if face == "front" else -50)
        nodes = np.array([builder.node(p, name, rotates=False, depth=z) for p in mesh.points])
        for corners in nodes[mesh.cells].tolist():
            builder.membrane(corners, section, [name, face])
        add_nails(self, sheet, nodes[mesh.nodes].tolist(), random)

    def add_mass(self, weight: float, walls: PointWeights) -> None:
        """Its own weight lies evenly, and that of the walls where they are."""
        places: Mapping[Point, int] = {
            tuple(np.round(bar.stretch.axis.point(along), 1).tolist()): self._bars[bar][0].node(
                along
            )
            for bar, stations in reversed(self._stations.items())
            for along in stations
        }
        self._points, self._nodes = np.array(list(places)), list(places.values())
        left, bottom, right, top = self._shape.bounds
        xs, ys = (subdivide(np.array(ends), _SAMPLES) for ends in ((left, right), (bottom, top)))
        cells = shapely.box(xs[:-1, None], ys[:-1], xs[1:, None], ys[1:]).ravel()
        shapely.prepare(self._shape)
        is_cut = ~shapely.contains(self._shape, cells)
        cells[is_cut] = shapely.intersection(cells[is_cut], self._shape)
        cells = cells[shapely.area(cells) > 1]
        points = shapely.get_coordinates(shapely.centroid(cells))
        points = np.vstack([points, self._own([point for point, _ in walls])])
        area = shapely.area(cells) / shapely.area(cells).sum()
        self._samples = points, np.r_[(weight or 1e-9) * area, [each for _, each in walls]]
        self.masses = self._lumped(list(range(len(self._nodes))))
        for mass in self.masses if weight or walls else ():
            self.builder.add_mass(mass.node, mass.weight, [FIRST, SECOND])

    def _lumped(self, chosen: list[int]) -> list[Mass]:
        weights = _lever_rule(self._points[chosen], *self._samples)
        return [
            Mass(
                self._nodes[index],
                tuple(self.plane.position(self._points[index])[:2].tolist()),
                weight,
            )
            for index, weight in zip(chosen, weights.tolist(), strict=True)
            if weight > 1e-7 * weights.sum()
        ]

    def _nearest(self, point: Floats) -> int:
        return int(np.linalg.norm(self._points - point, axis=1).round(1).argmin())

    def loaded(self) -> list[Mass]:
        chosen = list(dict.fromkeys(map(self._nearest, shapely.get_coordinates(self._shape))))
        for index in reversed(range(len(self._points))):
            if (
                np.linalg.norm(self._points[chosen] - self._points[index], axis=1).min()
                > _LOAD_SPACING
            ):
                chosen.append(index)
        return self._lumped(chosen)

    def on_beam(self, beam: str, point: Point) -> int:
        x, y = self._own([point])[0].tolist()
        bars = [*self._beams.get(beam, []), *(bar for each in self._beams.values() for bar in each)]
        bar = next(bar for bar in bars if bar.stretch.holds((x, y), 3 * SNAP))
        return self._bars[bar][0].near((x, y))

    def near(self, point: Point) -> int:
        return self._nodes[self._nearest(self._own([point])[0])]

    def finish(self) -> None:
        for bar, (line, profile, _) in self._bars.items():
            section = profile.section(_SHARE_IN_PLAN if bar.kind == "beam" else 1.0)
            group = {"beam": "beams in plan", "joist": "joists"}.get(bar.kind, bar.kind)
            line.finish(group, lambda _, section=section: section)  # type: ignore[misc]
