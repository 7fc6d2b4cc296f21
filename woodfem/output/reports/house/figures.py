"""The plans and the curves of a house's report, as SVG. A browser sets their text."""

import math
from collections.abc import Sequence

import shapely

from woodfem.analysis.details.facts import FloorOnPlan, StoreyPlan, WallOnPlan
from woodfem.output import style
from woodfem.output.plots.plan_painter import INK, Key, PlanPainter, panel_size
from woodfem.output.reports.house.statutory import class_name
from woodfem.output.reports.house.words import Illustration, Row, Words, fixed
from woodfem.output.units import Unit

_METRE = Unit("m", 1000.0)
_PLAIN_WALL = "#d6d3d1"
_FAINT_PIER = "#a9c6dc"
_RED = "#b91c1c"
_AMBER = "#d97706"
# The fill and the edge of a post, by its verdict. Any other is amber.
_POSTS = {"pass": ("white", "#15803d"), "fail": (_RED, "white")}
_LAST_DRIFT = 1 / 15


def _own(report: Row, key: str, storey: int) -> list[Row]:
    return [row for row in report[key] if row["storey"] == storey]


def _floors(rings: Sequence[list[list[float]]]) -> list[FloorOnPlan]:
    """Each outline is followed by the rings of its holes."""
    floors: list[FloorOnPlan] = []
    for ring in rings:
        if floors and shapely.Polygon(floors[-1].outline).contains(shapely.Polygon(ring)):
            floors[-1].holes.append(ring)
        else:
            floors.append(FloorOnPlan(outline=ring))
    return floors


def _pier(row: Row, has_braces: bool) -> WallOnPlan:
    start, end = row["ends"]
    braces = row["brace"] if has_braces else None
    if braces and (top := row["brace_top"]):
        braces = "rising" if math.dist(top, end) < math.dist(top, start) else "falling"
    return WallOnPlan(start=start, end=end, braces=braces)


def _painter(plan: Row, piers: list[WallOnPlan], colour: str, labels: list[str]) -> PlanPainter:
    """Of a storey whose walls are drawn in grey, with the piers over them."""
    walls = [WallOnPlan(start=start, end=end) for start, end in plan["walls"]]
    floors = _floors(plan["outline"])
    storey = StoreyPlan(
        storey=plan["storey"], level_mm=0, height_mm=0, walls=walls + piers, floors=floors
    )
    axes = style.off_screen()
    style.resize(axes, *panel_size([storey]))
    painter = PlanPainter(axes, [storey], 0, _METRE, Key())
    painter.walls([_PLAIN_WALL] * len(walls) + [colour] * len(piers), [""] * len(walls) + labels)
    return painter


def wall_plan(report: Row, plan: Row, words: Words) -> Illustration:
    """The piers with their multipliers, the outer quarters, and the two centres."""
    storey = plan["storey"]
    rated = [pier for pier in _own(report, "piers", storey) if pier["multiplier"]]
    piers = [_pier(pier, has_braces=True) for pier in rated]
    painter = _painter(plan, piers, style.CURVE, [f"{pier['multiplier']:.3g}" for pier in rated])
    along_x, along_y = _own(report, "storeys", storey)
    xs = [at for quarter in along_y["quarters"] for at in quarter["span_mm"]]
    ys = [at for quarter in along_x["quarters"] for at in quarter["span_mm"]]
    painter.axes.hlines(ys[1:3], xs[0], xs[3], _AMBER, "dashed", linewidth=0.8)
    painter.axes.vlines(xs[1:3], ys[0], ys[3], _AMBER, "dashed", linewidth=0.8)
    centres = {"G": ("centre_of_mass_mm", INK), "S": ("centre_of_stiffness_mm", "white")}
    for letter, (key, fill) in centres.items():
        centre = [along_y[key], along_x[key]]
        if None not in centre:
            painter.mark(centre, "o", 7, mfc=fill, mec=INK, mew=1.4)
            painter.label(centre, letter, 9, weight="bold")
    return Illustration(words("wall plan", storey=storey), style.as_svg(painter.axes))


def post_plan(report: Row, plan: Row, words: Words) -> Illustration:
    """Each post in the colour of its verdict, with its N and its class where it needs one."""
    storey = plan["storey"]
    piers = [_pier(pier, has_braces=False) for pier in _own(report, "piers", storey)]
    painter = _painter(plan, piers, _FAINT_PIER, [""] * len(piers))
    posts = _own(report, "posts", storey)
    for post in posts:
        fill, edge = _POSTS.get(post["verdict"], (_AMBER, "white"))
        painter.mark(post["at"], "o", 7, mfc=fill, mec=edge, mew=1.2)
    # The most loaded have the first choice of where their labels go.
    for post in sorted(posts, key=lambda post: -post["n_value"]):
        if post["n_value"] > 0:
            label = f"{fixed(post['n_value'])} {class_name(post, words)}"
            look = {"color": _RED, "weight": "bold"} if post["verdict"] == "fail" else {}
            painter.label(post["at"], label, 8, **look)
    return Illustration(words("post plan", storey=storey), style.as_svg(painter.axes))


def curves(report: Row, storey: int, direction: str, words: Words) -> Illustration | None:
    """The storey curves of the two senses, and those of any pushovers."""
    rows = [
        row
        for source in (report["house_model"], *report["comparisons"])
        for row in _own(source, "storeys", storey)
        if row["direction"] == direction and row["curve"]
    ]
    if not rows:
        return None
    axes = style.off_screen()
    style.resize(axes, 4.4, 2.9)
    for row in rows:
        drifts, shears = row["curve"]
        is_analysed = "is_strength" in row
        colour = style.MARK if is_analysed else style.CURVE
        dashes = "--" if row["sense"] == -1 and not is_analysed else "-"
        axes.plot(drifts, [shear / 1000 for shear in shears], dashes, color=colour, linewidth=1.4)
    style.force_axes(axes, words("drift"), "kN")
    parts = (120, 50, 30, 20, 15)
    axes.set_xticks([1 / part for part in parts], [f"1/{part}" for part in parts])
    axes.set(xlim=(0, _LAST_DRIFT), ylim=(0, None))
    caption = words("curves", storey=storey, direction=direction)
    return Illustration(caption, style.as_svg(axes), is_small=True)
