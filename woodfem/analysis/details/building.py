"""What became of each storey, wall, floor and tie of a building."""

from woodfem.analysis.details.shaking import Collapse
from woodfem.core.json_record import JsonRecord


class StoreyOutcome(JsonRecord):
    storey: int
    direction: str
    peak_drift_rad: float
    residual_drift_rad: float | None
    peak_shear_N: float
    peak_twist_rad: float


class SheathingOutcome(JsonRecord):
    """Of a floor or a wall."""

    name: str
    storey: int
    spent_nails: float | None
    """The share of its nails that have slipped past their peak. None if it has no nails."""


class WallOutcome(SheathingOutcome):
    peak_drift_rad: float
    peak_shear_N: float | None = None
    damage: str


class TieOutcome(JsonRecord):
    name: str
    kind: str
    storey: int
    at: list[float]
    peak_tension_N: float
    capacity_N: float | None
    """None if it cannot break."""
    ratio: float | None
    state: str
    """One of "elastic", "lifted", "yielded", "failed" and "would buckle"."""
    peak_compression_N: float | None = None
    buckling_N: float | None = None
    """Only a post has these two. It has no buckling load if walls hold it both ways."""


class Failure(JsonRecord):
    name: str
    what: str
    storey: int
    at: list[float]
    time_s: float | None
    displacement_mm: float


class BuildingOutcome(JsonRecord):
    storeys: list[StoreyOutcome]
    walls: list[WallOutcome]
    floors: list[SheathingOutcome]
    ties: list[TieOutcome]
    failures: list[Failure]
    """In the order in which they came."""
    collapse: Collapse | None
