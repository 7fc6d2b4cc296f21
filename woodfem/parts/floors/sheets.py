"""Lays out the sheets of a floor and their nails, in the floor's own axes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.meshing import joists
from woodfem.meshing.joists import Bar
from woodfem.meshing.region import TOLERANCE, Rectangle, Region, cuts
from woodfem.meshing.skew import region_of, stretch_of
from woodfem.model.builder import ModelBuilder
from woodfem.parts.floors.keys import Joisted
from woodfem.parts.layers.sheathing import Sheathing
from woodfem.parts.layers.sheet_layout import Sheet, bare_sheets, refuse_overlaps, with_nails
from woodfem.parts.layers.tiling import Tiling, narrowest_piece

# No member that is farther than this from a sheet, in mm, can take its nails.
_REACH = 200.0
# An offcut that is smaller than this, in mm², is left out without a word if it cannot be nailed.
_OFFCUT = 1e5


class FloorSheets:
    """The sheets of a floor. They are set out first, as the joists and the blocking follow them.

    Args:
        keys: The floor's description.
        outline: Its outer edge, whose smallest x and y are 0.
        shape: The same without its holes.
        overhang: How far a sheet may reach past the rectangle around it, in mm.
    """

    def __init__(
        self, keys: Joisted, outline: shapely.Polygon, shape: shapely.Geometry, overhang: float
    ) -> None:
        _, _, length, width = outline.bounds
        self._bounds = Rectangle(0.0, length, 0.0, width)
        self._waste = outline.envelope.difference(shape)
        self._holes = outline.difference(shape.buffer(TOLERANCE / 10, join_style="mitre"))
        self._holes = self._holes.buffer(TOLERANCE / 10, join_style="mitre")
        self._tables = keys._layers()
        self._tiles: dict[str, list[Rectangle]] = {}
        self.nail_rows: set[float] = set()
        """The x of the nails along the sheets' edges."""
        for number, table in enumerate(self._tables, start=1):
            key = f"sheathing[{number}]"
            self._tiles[key] = list(Tiling(table, key, "floor", self._bounds, overhang).tiles())
            for tile in self._tiles[key]:
                inner = tile.grown(-table.edge_distance)
                self.nail_rows |= {inner.left, inner.right}

    def joints_across(self) -> list[float]:
        """The y of each edge of a sheet that runs across the joists, inside the floor."""
        edges = {y for own in self._tiles.values() for tile in own for y in (tile.bottom, tile.top)}
        return list(cuts(0.0, self._bounds.top, edges)[1:-1].tolist())

    def nailed(self, builder: ModelBuilder, bars: Sequence[Bar]) -> list[Sheet]:
        """Each sheet, cut to fit, with its nails into some members."""
        sheets = self._bare(builder, bars)
        tree = shapely.STRtree([shapely.LineString(stretch_of(bar.line).ends) for bar in bars])
        kept: list[Sheet] = []
        count = builder.connector_count
        for bare in sheets:
            left, right, bottom, top = bare.region.bounds
            near = tree.query(shapely.box(left, bottom, right, top), "dwithin", _REACH)
            try:
                sheet = with_nails(bare, [bars[index] for index in sorted(near)])
            except InputError as error:
                raise InputError(re.sub(r"\bstud\b", "joist", error.problem), error.key) from None
            count += len(sheet.nails)
            within_limit("building connectors", count, "Check the spacing.", sheet.key)
            if len(sheet.nails) >= 2:
                kept.append(replace(sheet, name=builder.next_name("sheet")))
            elif (right - left) * (top - bottom) > _OFFCUT:
                builder.warn(
                    "Floor sheets that have fewer than two nails are left out. Such offcuts "
                    "carry nothing, so the answer is not affected."
                )
        for key in self._tiles:
            if not any(sheet.key == key for sheet in kept):
                problem = "no sheet has two nails. Check its spacing, nails and omit keys."
                raise InputError(problem, key)
        return kept

    def _bare(self, builder: ModelBuilder, bars: Sequence[Bar]) -> list[Sheet]:
        along = [bar for bar in bars if bar.line.upright]

        def regions(table: Sheathing, key: str) -> Iterator[Region]:
            holes = self._holes if table.at_openings == "end" else shapely.Polygon()
            for tile in self._tiles[key]:
                pieces = joists.cut_to_fit(tile, self._waste, holes, along, narrowest_piece(table))
                yield from map(region_of, pieces)

        sheets = bare_sheets(self._tables, regions)
        if any(table.area or table.sheets for table in self._tables):
            refuse_overlaps(sheets)
        elif len({(each.key, each.face) for each in sheets}) > len({each.face for each in sheets}):
            builder.assume("Layers on one face of a floor are each nailed as if they lay alone.")
        return sheets
