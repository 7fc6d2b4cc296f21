"""The braced walls and the mud walls of H. Nakaji (1999): what was measured on each."""

from functools import partial
from statistics import fmean

from woodfem.analysis.result import Result
from woodfem.core.arrays import trapezoid_work
from woodfem.curves.cycles import reduce_record
from woodfem.curves.record import Record
from woodfem.records.reading import as_record
from woodfem.structures.sheathed_wall import SheathedWall
from woodfem.validation.suite import nakaji_models
from woodfem.validation.suite.cases import TONNE_FORCE, Benchmark, Case, table
from woodfem.validation.suite.nakaji_models import HEIGHT, Keys

BRACED, MUD, RECORDS = "braced walls", "mud walls", "records"
ROLES = (
    dict.fromkeys(("PM1", "PM2", "AM2", "3BM2"), "calibration")
    | dict.fromkeys(("AM1", "3BM1"), "prediction")
    | dict.fromkeys(("AS1", "AS2", "3BS1", "3BS2"), "blind")
    | dict.fromkeys(("No1", "No2", "No3", "No4", "No5"), "calibration")
    | dict.fromkeys(("No6", "No7"), "blind")
)
_SIDES = {"positive": "push", "negative": "pull"}
_UNITS = {"stiffness": "N/mm", "drift_at_peak": "rad", "energy": "N*mm"}
Figures = dict[tuple[str, str], float]
"""By quantity and direction."""


def measured(names: tuple[str, ...], quantity: str, direction: str = "") -> float | None:
    """The mean of all specimens of those walls, in N or rad."""
    column, unit = (f"{quantity}_rad", 1.0)
    if "force" in quantity:
        column, unit = f"{quantity}_kgf", TONNE_FORCE / 1000
    rows = [r for r in table("nakaji_walls") if r["id"] in names and direction in r["direction"]]
    return unit * fmean(float(row[column]) for row in rows) if rows else None


def figures(record: Record, dead_band: float | None = None) -> Figures:
    """Of a record in mm and N. The stiffness is the secant at 40 % of the peak."""
    found = {("energy", ""): trapezoid_work(record.x, record.force)}
    for side, envelope in reduce_record(record, dead_band).sides.items():
        early = 0.4 * envelope.peak
        found["stiffness", _SIDES[side]] = early / envelope.reaches(early)
        found["drift_at_peak", _SIDES[side]] = float(envelope.x[envelope.force.argmax()]) / HEIGHT
    return found


def peaks(result: Result) -> dict[str, float]:
    return {"push": float(result.curve.force.max()), "pull": float(-result.curve.force.min())}


def _peak_cases(name: str, group: str, result: Result) -> list[Case]:
    case = partial(Case, name, "peak_force", "N", role=ROLES[name], group=group)
    if group == BRACED:
        return [case(measured((name,), "peak_force"), peaks(result)["push"])]
    return [
        case(measured((name,), "peak_force", direction), peak, direction=direction)
        for direction, peak in peaks(result).items()
    ]


def _record_cases(row: dict[str, str], result: Result) -> list[Case]:
    return [
        Case(
            *(row["specimen"], quantity, _UNITS[quantity], float(text), value),
            *("calibration", RECORDS, direction or None),
        )
        for (quantity, direction), value in figures(as_record(result), 0.0).items()
        if (text := row[f"{quantity}_{direction}".strip("_")])
    ]


def as_recorded(row: dict[str, str]) -> Keys:
    """A wall that goes through the reversals of one specimen."""
    turns = [float(each) for each in row["reversals_mm"].split()]
    history = {"type": "history", "displacements": turns, "step": 2}
    return nakaji_models.wall(row["id"]) | {"analysis": history}


def specimens() -> list[Benchmark]:
    found = []
    for name in ROLES:
        wall = SheathedWall(name=name, **nakaji_models.wall(name))
        group = MUD if name.startswith("No") else BRACED
        found.append(Benchmark(name, group, wall, partial(_peak_cases, name, group)))
    for row in table("nakaji_records"):
        wall = SheathedWall(name=row["specimen"], **as_recorded(row))
        found.append(Benchmark(row["specimen"], RECORDS, wall, partial(_record_cases, row)))
    return found
