"""The design checks of houses against printed examples."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

from woodfem.codes.japan import quantity, workbook
from woodfem.codes.japan.loads import ai_distribution
from woodfem.design.components.panels import brace_spring
from woodfem.design.components.spring import Spring
from woodfem.design.frames.capacity import frame_capacity
from woodfem.structures.sheathed_wall import SheathedWall
from woodfem.validation.suite import wall_models
from woodfem.validation.suite.cases import TONNE_FORCE, Case, verification

GROUP, FRAMES = "house checks", "equivalent frames"
_check = partial(verification, GROUP)
# The shears of the lower and the upper storey, in tf: HOWTEC (1999), chapter 1, section 6.
_PRINTED_SHEARS = {
    ("S2OOK01", "push"): (2.01, 0.80),
    ("S2HDK01", "push"): (2.18, 1.11),
    ("S25PK01", "push"): (1.94, 1.36),
    ("S25PK01", "pull"): (2.23, 1.37),
}


def _workbook_cases() -> list[Case]:
    """Two storeys of 3 m and 60 m², with slate, photovoltaic panels and siding."""
    roof, walls = workbook.roof_load(940e-6, 500, 0.4), workbook.wall_load(600e-6, 3000)
    levels = [workbook.FLOOR + workbook.LIVE + walls, roof + walls / 2]
    carried, height = [sum(levels), levels[1]], quantity.house_height([3000, 3000], 500)
    ai = ai_distribution(levels, quantity.period(height))
    lw = [1e5 * quantity.earthquake_length(*each, 0.2) for each in zip(carried, ai, strict=True)]
    on_posts = carried[0] - workbook.LIVE + workbook.LIVE_ON_POSTS
    check = partial(_check, "wall-quantity-2025")
    return [
        check("roof_factor", "", 1.3327, workbook.roof_factor(500, 0.4)),
        check("h", "m", 6.75, height / 1000),
        check("weight_on_storey_1", "kN/m2", 4.2192, 1000 * carried[0]),
        check("weight_on_storey_2", "kN/m2", 1.9049, 1000 * carried[1]),
        check("A2", "", 1.2612, ai[1]),
        check("Lw_storey_1", "cm/m2", 44, math.ceil(lw[0])),
        check("Lw_storey_2", "cm/m2", 25, math.ceil(lw[1])),
        # The workbook takes off beams 120 and 105 mm deep.
        check("least_post_storey_1", "mm", 105, workbook.least_post(on_posts, 3000 - 120)),
        check("least_post_storey_2", "mm", 84, workbook.least_post(carried[1], 3000 - 105)),
    ]


def _brace_cases() -> list[Case]:
    """Walls of the example house that differ only by one brace, in kgf and cm."""
    plates = Spring(283.988, 283.988 * 1.58, 3.0)
    return [
        _check(f"house-brace-{length}", "My", "kgf.cm", printed, 280 * braced.strength)
        for length, printed in ((182, 68470.3), (91, 38832.4))
        for braced in [brace_spring(plates, length, 280)]
    ]


@cache
def equivalent_frame(name: str) -> dict[str, dict[str, Any]]:
    """The capacities of a tested frame, for "push" and for "pull"."""
    sides = frame_capacity(SheathedWall(**wall_models.braced_frame(name)))
    return {side["direction"]: side for side in sides}


def _frame_cases() -> Iterator[Case]:
    for (name, direction), shears in _PRINTED_SHEARS.items():
        for row, printed in zip(equivalent_frame(name)[direction]["storeys"], shears, strict=True):
            label, computed = f"storey_{row['storey']}_shear", row["shear_N"] / TONNE_FORCE
            case = verification(FRAMES, f"{name}-frame", label, "tf", printed, computed)
            yield replace(case, direction=direction, note="the report's capacities are lost")


def cases() -> list[Case]:
    return [*_workbook_cases(), *_brace_cases(), *_frame_cases()]
