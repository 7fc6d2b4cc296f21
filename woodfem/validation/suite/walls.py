"""The wall specimens: what was measured on each, and what the hand methods say of it."""

from functools import partial
from statistics import fmean

import numpy as np

from woodfem import design
from woodfem.analysis.result import Result
from woodfem.curves.cycles import reduce_record
from woodfem.curves.envelopes import Envelope
from woodfem.model.roles import Role
from woodfem.records.reading import as_record
from woodfem.structures.kinds import build
from woodfem.structures.sheathed_wall import SheathedWall
from woodfem.validation.suite import wall_models
from woodfem.validation.suite.cases import TONNE_FORCE, Benchmark, Case, table
from woodfem.validation.suite.house_checks import equivalent_frame
from woodfem.validation.suite.wall_models import USUAL, Keys, Mechanisms, Row, peak_displacements

UNIT_WALLS, OPENINGS, BRACED = "unit walls", "walls with openings", "two-storey frames"
# The report's bilinear N50 nail, and G·t of its plywood.
NAIL_STIFFNESS, NAIL_YIELD, SHEAR_RIGIDITY = 525.5, 1000.0, 392 * 9


def envelopes(result: Result) -> dict[str, Envelope]:
    """Push is to the right, which is the softer direction of every specimen that has one."""
    sides = reduce_record(as_record(result), dead_band=0.0).sides
    return {"push": sides["positive"], "pull": sides["negative"]}


def _falling(result: Result) -> dict[str, float]:
    return {"last force over peak": float(result.curve.force[-1] / result.curve.force.max())}


def measured_peak(row: Row) -> float | None:
    peaks = [float(text) for key, text in row.items() if key.endswith("_tf") and text]
    return TONNE_FORCE * fmean(peaks) if peaks else None


def computed_peak(row: Row, result: Result) -> float:
    """The mean of push and pull, as far as the protocol went or a recorded peak lay."""
    return fmean(
        envelope.up_to(max([result.height / 20, *peak_displacements(row, direction)])).peak
        for direction, envelope in envelopes(result).items()
    )


def _unit_wall_by_hand(row: Row, wall: SheathedWall) -> dict[str, float]:
    model, _ = build(wall)
    ends = model.connectors.nodes[:, 1]
    if not len(nails := model.nodes.position[ends[model.connectors.of(Role.NAIL)], :2]):
        return {}
    array = design.nail_array(nails, nail_stiffness=NAIL_STIFFNESS, nail_yield=NAIL_YIELD)
    found = {"Murakami first yield": array.yield_moment / wall.height}
    if row["nailed_edges"] == "posts+sill+beam":
        up, across = (int(np.isclose(values, values.min()).sum()) for values in nails.T)
        found["Yasumura yield"] = design.sheet_yield(
            length=wall.length,
            height=wall.height,
            nails_across=across,
            nails_up=up,
            nail_yield=NAIL_YIELD,
        )
    return found


def _unit_wall_cases(row: Row, wall: SheathedWall, result: Result) -> list[Case]:
    others = _unit_wall_by_hand(row, wall) | (_falling(result) if wall.sheathing else {})
    peaks = measured_peak(row), computed_peak(row, result)
    return [Case(row["id"], "peak_force", "N", *peaks, row["role"], UNIT_WALLS, others=others)]


def _read(envelope: Envelope, quantity: str, height: float) -> float | None:
    if quantity == "peak_force":
        return envelope.peak
    return envelope.at(height / float(quantity.rpartition("/")[2]))


def _door_wall_by_hand(name: str, quantity: str) -> dict[str, float]:
    piers, posts = {"3PWCO": (2, 4), "3PWLO": (1, 3)}[name]
    sheet = partial(
        design.sheet_stiffness,
        length=910,
        nails_across=7,
        nail_stiffness=NAIL_STIFFNESS,
        shear_rigidity=SHEAR_RIGIDITY,
    )
    below, above = sheet(height=1900, nails_up=14), sheet(height=1045, nails_up=8)
    wall = design.sheets_and_posts(
        sheets_below=piers * below,
        sheets_above=3 * above,
        height_below=1900,
        height_above=1045,
        post_rigidity=posts * 8669 * 105**4 / 12,
    )
    one = design.sheet_yield(
        length=910, height=1900, nails_across=7, nails_up=14, nail_yield=NAIL_YIELD
    )
    yields = piers * one / wall.share_below
    shares = {"opening_share": (3 - piers) / 3 * 1900 / 2945, "full_height_share": piers / 3}
    if quantity == "peak_force":
        return {
            "Miyazawa": yields,
            "Sugiyama": 3 * one * design.opening_factor(**shares, drift=1 / 60),
        }
    drift = 1 / float(quantity.rpartition("/")[2])
    found = {"Miyazawa": min(wall.stiffness * 2945 * drift, yields)}
    if quantity.endswith("/300"):
        solid = 3 / (1 / below + 1 / above) * 2945 * drift
        found["Sugiyama"] = solid * design.opening_factor(**shares, drift=drift)
    return found


def _door_wall_cases(name: str, result: Result) -> list[Case]:
    sides = envelopes(result)
    return [
        Case(
            *(name, quantity := row["quantity"], "N", TONNE_FORCE * float(row["test_tf"])),
            _read(sides[row["direction"]], quantity, result.height),
            "prediction",
            OPENINGS,
            row["direction"],
            {"report's model": TONNE_FORCE * float(row["report_fe_tf"])}
            | _door_wall_by_hand(name, quantity)
            | (_falling(result) if (quantity, row["direction"]) == ("peak_force", "push") else {}),
            "the joint model was chosen with this load in view",
        )
        for row in table("opening_walls")
        if row["id"] == name
    ]


def _by_equivalent_frame(name: str, direction: str) -> dict[str, float]:
    return {"equivalent frame": equivalent_frame(name)[direction]["top_load"]["shear_N"]}


def _braced_frame_cases(name: str, result: Result) -> list[Case]:
    sides = envelopes(result)
    return [
        Case(
            name,
            quantity,
            "N",
            TONNE_FORCE * float(row[f"{quantity}_tf"]),
            _read(sides[row["direction"]], quantity, result.height),
            "prediction",
            BRACED,
            row["direction"],
            _by_equivalent_frame(name, row["direction"]) if quantity == "peak_force" else {},
            note="indicative",
        )
        for row in table("two_storey_braced")
        for quantity in ("force_at_1/120", "peak_force")
        if row["id"] == name
    ]


def sheathed(mechanisms: Mechanisms = USUAL, laws: Keys | None = None) -> list[Benchmark]:
    found, own = [], {"laws": laws} if laws else {}
    for row in table("unit_walls"):
        wall = SheathedWall(name=row["id"], **wall_models.unit_wall(row, mechanisms) | own)
        found.append(Benchmark(row["id"], UNIT_WALLS, wall, partial(_unit_wall_cases, row, wall)))
    for name in ("3PWCO", "3PWLO"):
        wall = SheathedWall(name=name, **wall_models.door_wall(name, mechanisms) | own)
        found.append(Benchmark(name, OPENINGS, wall, partial(_door_wall_cases, name)))
    return found


def specimens() -> list[Benchmark]:
    found = sheathed()
    for name in ("S2OOK01", "S2HDK01", "S25PK01"):
        wall = SheathedWall(name=name, **wall_models.braced_frame(name))
        found.append(Benchmark(name, BRACED, wall, partial(_braced_frame_cases, name)))
    return found
