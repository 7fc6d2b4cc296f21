"""The modes of a structure, and its response to an earthquake."""

from woodfem.core.json_record import JsonRecord


class ModeSummary(JsonRecord):
    period_s: float
    frequency_Hz: float
    mass_share: list[float]
    """Along x, and in space along y."""
    floors: list[list[float]]
    """The shape at each floor: x, and in space y and the twist."""
    damping_ratio: float | None = None
    """In a time history, what it gets while it is elastic."""


class Collapse(JsonRecord):
    storey: int
    wall: str | None = None
    """In a building, the wall that had drifted farthest."""
    at: list[float] | None = None
    time_s: float | None
    """None in a static analysis."""


class StoreyResponse(JsonRecord):
    storey: int
    direction: str
    peak_drift_rad: float
    peak_wall_drift_rad: float
    """The largest of the storey's own drift and those of its wall lines."""
    residual_drift_rad: float | None
    """None after a collapse."""
    peak_shear_N: float
    peak_floor_acceleration_m_per_s2: float
    damage: str


class MotionResponse(JsonRecord):
    """The worst storey during one motion of a sequence, and after it."""

    motion: int
    start_s: float
    peak_drift_rad: float
    residual_drift_rad: float | None


class Response(JsonRecord):
    peak_drift_rad: float
    damage: str
    collapse: Collapse | None
    storeys: list[StoreyResponse]
    motions: list[MotionResponse] = []
    """Only of a sequence."""
    peak_overturning_Nmm: dict[str, float]
    """For each direction."""
    energy_balance_error: float
    """As a share of the most energy that was put in."""
