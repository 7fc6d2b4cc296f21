"""The design methods against their worked examples, and simulations beside those methods."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from woodfem.analysis.result import Result
from woodfem.codes.sdpws.force_transfer import diekmann
from woodfem.codes.sdpws.unit_shear import FOOT, PLF, POUND, TableRow, rows
from woodfem.design.dispatch import by_code
from woodfem.validation.suite import code_walls
from woodfem.validation.suite.cases import Benchmark, Case, table, verification

EXAMPLES, TABLE, STRAPS = "code examples", "SDPWS table", "strap forces"
# Neither a test nor a calculation that should be reproduced.
_ROLE = "comparison"


def _numbers(text: str) -> list[float]:
    return [float(each) for each in text.split(";")]


def _name(row: dict[str, str]) -> str:
    return row["example"].split()[0]


def cases() -> Iterator[Case]:
    check = partial(verification, EXAMPLES)
    for row in table("force_transfer"):
        force, height, depth = (float(row[k]) for k in ("V_lb", "height_ft", "opening_height_ft"))
        widths = (_numbers(row[f"{key}_widths_ft"]) for key in ("pier", "opening"))
        found = diekmann(force, height, next(widths), next(widths), depth)
        for column, values in (
            ("holddown_lb", [found.hold_down]),
            ("v_above_below_plf", [found.above_and_below]),
            ("corner_forces_lb", found.corners),
            ("pier_shears_plf", found.beside),
        ):
            for pair in zip(_numbers(row[column]), values, strict=True):
                yield check(_name(row), *column.rsplit("_", 1), *pair)  # type: ignore[call-arg, arg-type]
    design = by_code(code_walls.grey_book_wall(), "japan")
    yield check("grey-book-wall", "Pa", "kN", 8.37, design.capacity / 1000)
    moments = [step.value / 1000 for step in design.steps if step.unit == "N*mm"]
    printed = {"My": 34_623, "K0/150": 25_101, "0.2·√(2μ−1)·Mu": 25_466}
    for (quantity, value), moment in zip(printed.items(), moments, strict=True):
        yield check("grey-book-wall", quantity, "kN*mm", value, moment)


def _peak(name: str, row: TableRow, result: Result) -> list[Case]:
    peak = result.peak_force / (8 * FOOT) / PLF
    return [Case(name, "peak_shear", "plf", row.nominal, peak, _ROLE, TABLE, note=str(row))]


def _straps(name: str, row: dict[str, str], result: Result) -> list[Case]:
    """At each jamb one corner is pulled and the other pressed. This is the pull, at the example's
    load, between the two stored steps that bracket it."""
    assert result.fields
    ties, pushed = result.fields.connectors, result.curve.force[result.fields.steps]
    jambs = [x for box in result.description["openings"] for x in box["x"]]
    found = []
    for number, (x, printed) in enumerate(
        zip(jambs, _numbers(row["corner_forces_lb"]), strict=True)
    ):
        own = [i for i, each in enumerate(ties.names) if each.startswith(f"strap at x = {x:g},")]
        pulls = ties.force[:, own, 0].max(axis=1) / POUND
        pull = float(np.interp(float(row["V_lb"]) * POUND, pushed, pulls, right=np.nan))
        found.append(Case(name, f"jamb {number + 1}", "lb", printed, pull, _ROLE, STRAPS))
    return found


def specimens() -> Iterator[Benchmark]:
    for row in rows():
        grade, size = row.grade.replace(" ", "-"), str(row.thickness).replace("/", "_")
        name = f"{grade}-{size}-{row.nail}-{row.spacing:g}"
        yield Benchmark(name, TABLE, code_walls.table_wall(name, row), partial(_peak, name, row))
    for example in table("force_transfer"):
        for ending in ("rigid", "pieces", "cut"):
            name = f"{_name(example)}-{ending}"
            wall = code_walls.strapped_wall(name, example, is_cut=ending == "cut")
            if ending == "rigid":
                law = {"type": "elastic", "stiffness": 1e7}
                wall = wall.replace(straps=wall.straps[0].replace(law=law))
            yield Benchmark(name, STRAPS, wall, partial(_straps, name, example), needs_fields=True)
