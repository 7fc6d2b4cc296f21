"""Plans and curves as lists of shapes, which the page writes as SVG. A browser sets their text."""

import math
from collections.abc import Sequence

import numpy as np

from woodfem.output.reports.house.statutory import class_name
from woodfem.output.reports.house.words import Row, Words, fixed, kilo

_WIDTH, _MARGIN, _TALLEST = 640.0, 56.0, 620.0
Points = Sequence[Sequence[float]]


class _Figure:
    """Takes a box of the data to the page, where y runs down."""

    def __init__(
        self, caption: str, low: Sequence[float], scales: Sequence[float], size: Points
    ) -> None:
        self._low, self._scales, (self._width, self._height) = low, scales, size[0]
        self.shapes: list[Row] = []
        self._caption = caption

    def place(self, point: Sequence[float]) -> tuple[float, float]:
        x, y = np.subtract(point, self._low) * self._scales
        return round(_MARGIN + float(x), 1), round(self._height - _MARGIN - float(y), 1)

    def line(self, points: Points, style: str) -> None:
        places = " ".join("{},{}".format(*self.place(point)) for point in points)
        self.shapes.append({"shape": "line", "points": places, "style": style})

    def dot(self, point: Sequence[float], style: str, radius: float) -> None:
        x, y = self.place(point)
        self.shapes.append({"shape": "dot", "x": x, "y": y, "radius": radius, "style": style})

    def text(
        self, point: Sequence[float], text: str, style: str = "", shift: Sequence[float] = (0, 0)
    ) -> None:
        x, y = np.add(self.place(point), shift).tolist()
        self.shapes.append({"shape": "text", "x": x, "y": y, "text": text, "style": style})

    def finish(self) -> Row:
        size = {"width": round(self._width), "height": round(self._height)}
        return {"caption": self._caption, "shapes": self.shapes} | size


def _plan(plan: Row, caption: str) -> _Figure:
    points = np.array([point for each in (*plan["outline"], *plan["walls"]) for point in each])
    low, sides = points.min(axis=0), np.ptp(points, axis=0)
    scale = float(min(np.subtract((_WIDTH, _TALLEST), 2 * _MARGIN) / sides))
    figure = _Figure(
        caption, low.tolist(), (scale, scale), [(sides * scale + 2 * _MARGIN).tolist()]
    )
    for ring in plan["outline"]:
        figure.line(ring, "floor")
    for wall in plan["walls"]:
        figure.line(wall, "wall")
    for axis, shift in enumerate(((0, 46), (-38, 4))):
        last = -math.inf
        for at in np.unique(points[:, axis].round()).tolist():
            if (at - last) * scale > (30, 14)[axis]:
                last, where = at, (at, low[1]) if axis == 0 else (low[0], at)
                figure.text(where, kilo(at, 2), "scale", shift)
    return figure


def _own(report: Row, key: str, plan: Row) -> list[Row]:
    return [row for row in report[key] if row["storey"] == plan["storey"]]


def wall_plan(report: Row, plan: Row, words: Words) -> Row:
    """The piers with their multipliers, the outer quarters, and the two centres."""
    figure, rows = (
        _plan(plan, words("wall plan", storey=plan["storey"])),
        _own(report, "storeys", plan),
    )
    ys, xs = ([at for each in row["quarters"] for at in each["span_mm"]] for row in rows)
    for index in (1, 2):
        figure.line([(xs[0], ys[index]), (xs[3], ys[index])], "quarter")
        figure.line([(xs[index], ys[0]), (xs[index], ys[3])], "quarter")
    for pier in _own(report, "piers", plan):
        figure.line(pier["ends"], "pier" if pier["multiplier"] else "wall")
    for pier in (each for each in _own(report, "piers", plan) if each["multiplier"]):
        middle, is_level = np.mean(pier["ends"], axis=0), pier["direction"] == "x"
        for top in [pier["brace_top"]] if pier["brace_top"] else pier["ends"] * bool(pier["brace"]):
            figure.dot(middle + 0.7 * (top - middle), "brace", 3.2)
        label = f"{pier['multiplier']:.3g}"
        figure.text(middle, label, "" if is_level else "start", (0, -8) if is_level else (7, 4))
    for key, style in (("centre_of_mass_mm", "G"), ("centre_of_stiffness_mm", "S")):
        if None not in (centre := [row[key] for row in rows[::-1]]):
            figure.dot(centre, f"centre {style}", 5)
            figure.text(centre, style, "bold", (-12, 4))
    return figure.finish()


def post_plan(report: Row, plan: Row, words: Words) -> Row:
    """Each post in the colour of its verdict, with its N and its class where it needs one."""
    figure = _plan(plan, words("post plan", storey=plan["storey"]))
    for pier in _own(report, "piers", plan):
        figure.line(pier["ends"], "pier faint")
    for post in _own(report, "posts", plan):
        figure.dot(post["at"], post["verdict"].replace(" ", "-"), 4.5)
    taken: list[tuple[float, float]] = []
    for post in sorted(_own(report, "posts", plan), key=lambda post: -post["n_value"]):
        if post["n_value"] > 0:
            x, y = figure.place(post["at"])

            def crowding(shift: tuple[int, int], x: float = x, y: float = y) -> int:
                return sum(
                    abs(x + shift[0] - a) < 54 and abs(y + shift[1] - b) < 13 for a, b in taken
                )

            shift = min(((0, -9), (0, 18), (33, 4), (-33, 4)), key=crowding)
            taken.append((x + shift[0], y + shift[1]))
            style = "bold fail" if post["verdict"] == "fail" else ""
            label = f"{fixed(post['n_value'])} {class_name(post, words)}"
            figure.text(post["at"], label, style, shift)
    return figure.finish()


def curves(report: Row, storey: int, direction: str, words: Words) -> Row | None:
    """The storey curves of the two senses, and those of any pushovers."""
    rows = [
        *report["house_model"]["storeys"],
        *(r for c in report["comparisons"] for r in c["storeys"]),
    ]
    rows = [r for r in rows if (r["storey"], r["direction"]) == (storey, direction) and r["curve"]]
    if not rows:
        return None
    highest, last = max(max(row["curve"][1]) for row in rows) or 1.0, 1 / 15
    power = 10 ** math.floor(math.log10(highest / 5))
    step = next(power * each for each in (1, 2, 5, 10) if highest <= 6 * power * each)
    top = step * math.ceil(highest / step)
    caption = words("curves", storey=storey, direction=direction)
    figure = _Figure(
        caption, (0, 0), (300 / last, 170 / top), [(300 + 1.4 * _MARGIN, 190 + _MARGIN)]
    )
    for shear in np.arange(0, top + step / 2, step).tolist():
        figure.line([(0, shear), (last, shear)], "grid")
        figure.text((0, shear), f"{shear / 1000:g}", "scale end", (-6, 4))
    for part in (120, 50, 30, 20, 15):
        figure.line([(1 / part, 0), (1 / part, top)], "grid")
        figure.text((1 / part, 0), f"1/{part}", "scale", (0, 16))
    figure.text((0, top), "kN", "scale end", (-6, -9))
    figure.text((last / 2, 0), words("drift"), "scale", (0, 34))
    for row in rows:
        points = [point for point in zip(*row["curve"], strict=True) if point[0] <= last]
        figure.line(points, "analysed" if "is_strength" in row else f"curve sense{row['sense']}")
    return figure.finish() | {"is_small": True}
