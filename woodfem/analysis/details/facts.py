"""What the parts and the structures say of a model, in `Model.facts`. Points are in mm."""

from woodfem.core.json_record import JsonRecord


class LineOnPlan(JsonRecord):
    start: list[float]
    end: list[float]


class WallOnPlan(LineOnPlan):
    name: str = ""
    type: str = ""
    braces: str | None = None
    """One of "rising", "falling" and "crossed"."""
    openings: list[list[float]] = []
    """The left, right, bottom and top of each, from the foot of the wall's start."""


class FloorOnPlan(JsonRecord):
    name: str = ""
    type: str = ""
    outline: list[list[float]]
    holes: list[list[list[float]]] = []
    joist_angle: float | None = None
    """In degrees from x."""


class TieOnPlan(JsonRecord):
    name: str
    kind: str
    """One of "post", "hold-down" and "tie-rod"."""
    at: list[float]


class StoreyPlan(JsonRecord):
    """A storey's walls and ties, with the floors and the beams over them."""

    storey: int
    level_mm: float
    height_mm: float
    centre_of_mass: list[float] | None = None
    walls: list[WallOnPlan]
    floors: list[FloorOnPlan]
    beams: list[LineOnPlan] = []
    ties: list[TieOnPlan] = []


class CltSection(JsonRecord):
    """The section of a CLT panel, lintel or floor, in mm. Its strengths are in MPa."""

    name: str
    depth: float
    thickness: float
    shear_strength: float


class CltFloorStrengths(CltSection):
    bending_strength: float


class CltPanelStrengths(CltSection):
    """A factor turns a stress on the whole section into that in the plies which carry it."""

    stress_factor: float
    shear_factor: float
    compression_strength: float
    tension_strength: float
    buckling_strength: float
    weak_stress_factor: float
    weak_compression_strength: float
    weak_tension_strength: float


class SpringLine(JsonRecord):
    """A wall line of a storey model."""

    name: str
    storey: int
    along: str
    offset_mm: float
    """From the storey's centre of mass."""
    stiffness_N_per_mm: float
    rated_length_mm: float | None
    """Its multiplier times its length."""
    law: str = ""
    valid_to_mm: float | None = None


class AddedMember(JsonRecord):
    """A member of a wall that no table gives."""

    name: str
    kind: str
    reason: str
    section_mm: list[float]
    start: list[float]
    end: list[float]


class ModelFacts(JsonRecord):
    """Each kind of structure gives some of these."""

    weight_N: float | None = None
    wall_length_mm: float | None = None
    """Of a single wall."""
    tie_allowable_N: dict[str, float] = {}
    """The maker's design value of each tie that has one."""
    added_framing: list[AddedMember] = []
    plan: list[StoreyPlan] = []
    """Of a building, from the lowest storey."""
    panels: list[CltPanelStrengths] = []
    floors: list[CltFloorStrengths] = []
    walls: list[SpringLine] = []
    plan_mm: list[float] | None = None
    """The sides of a storey model's lowest storey."""
    storey_plans_mm: list[list[float] | None] = []
