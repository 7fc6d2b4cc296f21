"""Model files for the walls that design codes and their worked examples describe."""

from itertools import accumulate, pairwise
from typing import Any

from woodfem.codes.sdpws.unit_shear import FOOT, INCH, TableRow
from woodfem.structures.sheathed_wall import SheathedWall


def _light_frame(length: float, height: float, **more: Any) -> dict[str, Any]:
    """Douglas fir at 16 in, with hold-downs that outlast any of these sheathings."""
    frame = {
        "construction": "light-frame",
        "timber": "DF-L",
        "joints": {},
        "sill": {"section": "2x4"},
        "top_beam": {"section": "2-2x4"},
        "posts": {"section": "2-2x4", "at": [0, length]},
        "studs": {"section": "2x4", "spacing": 16 * INCH},
    }
    hold_downs = {"at": [0, length], "law": "HDU14"}
    return {"length": length, "height": height, "frame": frame | more, "hold_downs": hold_downs}


def table_wall(name: str, row: TableRow) -> SheathedWall:
    """An 8 ft square wall of OSB, built to a row of SDPWS table 4.3A."""
    sheathing = {
        "material": "OSB " + row.grade.replace("Sheathing", "rated sheathing"),
        "thickness": float(row.thickness) * INCH,
        "sheet": [4 * FOOT, 8 * FOOT],
        "fastener": f"{row.nail} common",
        "spacing": {"edge": row.spacing * INCH, "field": 12 * INCH},
        "edge_distance": 3 / 8 * INCH,
    }
    keys = _light_frame(8 * FOOT, 8 * FOOT) | {"name": name, "sheathing": sheathing}
    return SheathedWall.model_validate(
        keys | {"analysis": {"type": "pushover", "to": 140, "step": 2}}
    )


def strapped_wall(name: str, row: dict[str, str], is_cut: bool) -> SheathedWall:
    """The wall of a worked example. Its sheets are cut round the openings, or else they are the
    separate rectangles that Diekmann's statics takes. The nailing is assumed."""
    piers, gaps = (
        [float(x) * FOOT for x in row[f"{key}_widths_ft"].split(";")] for key in ("pier", "opening")
    )
    xs = [0.0, *accumulate(x for pair in zip(piers, [*gaps, 0.0], strict=True) for x in pair)][:-1]
    sill, depth, height = (
        float(row[f"{k}_ft"]) * FOOT for k in ("sill_height", "opening_height", "height")
    )
    levels, spans = [sill, sill + depth], list(pairwise(xs))
    sheets: list[dict[str, Any]] = [
        {"x": span, "y": band}
        for column, span in enumerate(spans)
        for tier, band in enumerate(pairwise([0, *levels, height]))
        if not (column % 2 and tier == 1)
    ]
    if is_cut:  # The sheets meet at studs over the middle of each opening.
        middles = [round((a + b) / 2 / (16 * INCH)) * 16 * INCH for a, b in spans[1::2]]
        sheets = [{"x": span, "y": [0, height]} for span in pairwise([0, *middles, xs[-1]])]
    sheathing = {"material": "OSB rated sheathing", "thickness": 15 / 32 * INCH, "sheets": sheets}
    sheathing |= {"fastener": "8d common", "spacing": 4 * INCH, "at_openings": "cut"}
    keys = _light_frame(xs[-1], height, blocking={"section": "2x4", "at": levels})
    return SheathedWall.model_validate(
        keys
        | {
            "name": name,
            "openings": [{"x": span, "y": levels} for span in spans[1::2]],
            "sheathing": sheathing,
            "straps": {"y": levels, "law": "strap 14 gauge"},
            "mesh_size": 300,
            "analysis": {"type": "pushover", "to": 16, "step": 0.5},
        }
    )


def grey_book_wall() -> SheathedWall:
    """The worked example of the nail-array method. Its frame is assumed."""
    square = {"section": [105, 105]}
    frame = {"timber": "sugi", "sill": square, "top_beam": {"section": [300, 105]}}
    frame |= {"posts": square | {"at": [0, 910]}, "studs": {"section": [45, 105], "at": 455}}
    sheathing = {"material": "JAS plywood", "thickness": 12, "fastener": "N65", "spacing": 75}
    sheets = [{"x": [0, 910], "y": span} for span in ([0, 1820], [1820, 2730])]
    frame["blocking"] = {"section": [45, 105], "at": [1820, 2730]}
    keys = {"sheathing": sheathing | {"sheets": sheets, "edge_distance": 10}, "frame": frame}
    return SheathedWall.model_validate(keys | {"length": 910, "height": 3000})
