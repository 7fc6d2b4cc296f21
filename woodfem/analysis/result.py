"""The result of an analysis: arrays with named sets, in N, mm and rad."""

import html
from dataclasses import dataclass, field, replace
from os import PathLike
from typing import Any

import numpy as np
from pydantic import TypeAdapter

from woodfem.analysis.details.run import Details
from woodfem.analysis.storage import FORMAT, read_archive, write_archive
from woodfem.core.arrays import Floats, Indices, Sets, before_the_fall, trapezoid_work

# Details that checks need, and readers of summary.json do not.
_WORKING_DATA = ("panels", "floors", "walls", "backbones", "plan")


@dataclass(frozen=True)
class Curve:
    """One value for every step."""

    displacement: Floats
    """The lateral displacement, in mm."""
    force: Floats
    """The lateral force, in N."""
    gauges: dict[str, Floats]
    """More displacements, by name: "shear", "rocking" and "sliding", which add up to
    `displacement`, and "uplift post 1" and so on. CLT also has "bending", a part of "shear"."""
    series: dict[str, Floats]
    """Other quantities, named with their unit as in curve.csv."""


@dataclass(frozen=True)
class NodeResults:
    """The place, the movement and the reaction of every node."""

    position: Floats
    """(nodes, 3), in mm. In a wall y is up, and z only sets its faces apart. In a building z is
    up."""
    displacement: Floats
    """(frames, nodes, 3), in mm."""
    reaction: Floats
    """(frames, nodes, 3): the force from a support, in N."""
    reaction_moment: Floats
    """(frames, nodes, 3): the moment from a support about x, y and z, in N·mm."""
    names: dict[str, int]
    """The index of each node that has a name."""
    sets: Sets
    """The indices of the nodes of each member and sheet, and of the "supports"."""


@dataclass(frozen=True)
class MemberResults:
    """Framing, in segments from node to node."""

    nodes: Indices
    """(segments, 2): the nodes at the two ends."""
    width: Floats
    """The size of each segment in the plane of its wall or floor, in mm."""
    axial: Floats
    """(frames, segments), in N. Tension is positive."""
    shear: Floats
    """(frames, segments), in N."""
    moment: Floats
    """(frames, segments, 2): at both ends, in N·mm. Sagging is positive, seen from the first
    node."""
    sets: Sets
    """The indices of the segments by name, such as "posts", "post 1" and "sill"."""


@dataclass(frozen=True)
class SheetResults:
    """Plane elements."""

    nodes: Indices
    """(elements, 4). The last is -1 in a triangle."""
    stress: Floats
    """(frames, elements, 3): σx, σy and τxy at the centre, in MPa."""
    shear_flow: Floats
    """(frames, elements): τxy times the thickness, in N/mm."""
    sets: Sets
    """The indices of the elements by name, such as "sheet 1" and "front"."""


@dataclass(frozen=True)
class NailResults:
    """The slip and the force of every nail."""

    nodes: Indices
    """(nails, 2): on the frame and on the sheet."""
    position: Floats
    """(nails, 2), in mm."""
    slip: Floats
    """(frames, nails, 2): x and y of the sheet relative to the frame, in mm."""
    force: Floats
    """(frames, nails, 2): x and y of the force on the frame, in N."""
    work: Floats
    """(frames, nails): all the work done on it, in N·mm."""
    energy: Floats
    """(frames, nails): the part of the work that is dissipated, in N·mm."""
    sets: Sets
    """The indices of the nails of each sheet, member and face, and of "left", "field" and so on."""


@dataclass(frozen=True)
class ConnectorResults:
    """Joints, hold-downs, tie-rods, bolts and contacts."""

    nodes: Indices
    """(connectors, 2): the two nodes that each joins."""
    names: list[str]
    """The name of each, such as "tie-rod 1"."""
    slip: Floats
    """(frames, connectors, 3): opening and shear slip in mm, and rotation in rad."""
    force: Floats
    """(frames, connectors, 3): tension and shear in N, and moment in N·mm."""
    strength: Floats
    """(connectors, 4): in tension, compression, shear and moment. Infinite where there is none."""
    work: Floats
    """(frames, connectors): all the work done on it, in N·mm."""
    energy: Floats
    """(frames, connectors): the part of the work that is dissipated, in N·mm."""
    sets: Sets
    """The indices of the connectors by name, such as "joints" and "hold-downs"."""


@dataclass(frozen=True)
class Fields:
    """The whole structure at some of the steps, called frames."""

    steps: Indices
    """The index into the curve of each frame."""
    dimension: int
    """2 for a structure in one plane, and 3 for one in space."""
    outlines: Indices
    """(panels, 4): the corner nodes of each panel that is modelled as a beam."""
    nodes: NodeResults
    """The displacements and the reactions."""
    members: MemberResults
    """The forces in the framing."""
    sheets: SheetResults
    """The stresses in the sheets and panels."""
    nails: NailResults
    """The slips and the forces of the nails."""
    connectors: ConnectorResults
    """The slips and the forces of the joints and the hardware."""


@dataclass(frozen=True, repr=False)
class Result:
    """What every analysis gives, in N, mm, s and rad. Each kind of analysis has a subclass.

    Example:
        >>> result = woodfem.run(woodfem.load("examples/house-wall.toml"))
        >>> print(f"The peak is at {result.curve.displacement[result.peak_step]:.0f} mm.")
        The peak is at 124 mm.
        >>> result.fields.nails.slip.shape[1:]  # For each nail, its slip along x and y
        (48, 2)
    """

    name: str
    """The name of the model."""
    status: str
    """Either "completed" or "stopped"."""
    message: str
    """Where and why it stopped."""
    height: float
    """The height in mm by which a displacement is divided to give a drift."""
    curve: Curve
    """The displacement and the force, at every `step` of the analysis."""
    fields: Fields | None
    """The nodes, members, sheets, nails and connectors at the stored steps. It is None if only the
    curve was asked for, or no step was reached."""
    warnings: list[str]
    """Reasons to doubt the answer. Read them before you use a number."""
    assumptions: list[str]
    """The source of each catalogue value, and the defaults that can move the answer."""
    details: dict[str, Any]
    """Counts, pretension and the solver's record, as in summary.json."""
    description: dict[str, Any]
    """The model as it was described."""
    every_step: Curve | None = None
    """The curve at every step that the engine took, if `curve` has too few rows to show it. The
    peak force, the work and any rating are then taken from this."""
    notes: list[str] = field(default_factory=list)
    """Things to know that cannot have changed the answer."""

    @property
    def resistance(self) -> Floats:
        """The force of each step in N, as it counts towards the peak."""
        return np.abs(self.curve.force)

    @property
    def peak_step(self) -> int:
        """The row of `curve` with the largest resistance in either direction."""
        return int(self.resistance.argmax())

    @property
    def peak_force(self) -> float:
        """The largest resistance in either direction, as a magnitude in N."""
        whole = in_full(self)
        return abs(float(whole.curve.force[whole.peak_step]))

    @property
    def energy(self) -> float:
        """The work done by the lateral load, in N·mm."""
        curve = in_full(self).curve
        return trapezoid_work(curve.displacement, curve.force)

    def summary(self) -> dict[str, Any]:
        """Give the content of summary.json as a dict."""
        whole = in_full(self)
        return {
            "format": FORMAT,
            "name": self.name,
            "status": self.status,
            "message": self.message,
            "peak_force_N": self.peak_force,
            "displacement_at_peak_mm": float(whole.curve.displacement[whole.peak_step]),
            "max_force_N": float(whole.curve.force.max()),
            "min_force_N": float(whole.curve.force.min()),
            "energy_Nmm": self.energy,
            "height_mm": self.height,
            "length_mm": self.description.get("length"),
            "steps": len(self.curve.force) - 1,
            **{key: value for key, value in self.details.items() if key not in _WORKING_DATA},
            "warnings": self.warnings,
            "notes": self.notes,
            "assumptions": self.assumptions,
        }

    def save(self, path: str | PathLike[str]) -> None:
        """Write everything to one NumPy archive at `path`, for `load_result`."""
        write_archive(self, path)

    def _repr_html_(self) -> str:
        summary = self.summary() | self.details.get("response", {})
        rows = {
            key: f"{value:.5g}" if isinstance(value, float) else value
            for key, value in summary.items()
        }
        rows = {key: value for key, value in rows.items() if isinstance(value, str | int) and value}
        for number, mode in enumerate(details_of(self).modes, start=1):
            rows[f"period {number}"] = f"{mode.period_s:.3f} s"
        rows |= {f"warning {n}": warning for n, warning in enumerate(self.warnings, 1)}
        cells = (
            f"<tr><th>{key}</th><td>{html.escape(str(value))}</td></tr>"
            for key, value in rows.items()
        )
        return f"<table>{''.join(cells)}</table>"

    def __repr__(self) -> str:
        return f"<Result {self.name!r}: {self.status}, peak {self.peak_force / 1000:.2f} kN>"


def in_full(result: Result) -> Result:
    """A result whose curve misses nothing. If that is not its own curve, it has no frames."""
    if result.every_step is None:
        return result
    return replace(result, curve=result.every_step, fields=None, every_step=None)


def details_of(result: Result) -> Details:
    """A result's details as typed records. They are read afresh, so call this outside loops."""
    return Details.model_validate(result.details)


def with_details(result: Result, **added: Any) -> Result:
    """A copy of a result with more details, each given as records or as plain data."""
    plain = TypeAdapter(dict[str, Any]).dump_python(added, by_alias=True, exclude_unset=True)
    return replace(result, details=result.details | plain)


class StaticResult(Result):
    """The result of a pushover, of cycles, or of any history of displacements."""

    @property
    def resistance(self) -> Floats:
        """The force towards the side to which it is displaced. It is negative while the actuator
        holds the structure back, as it must once P-delta has taken all the strength."""
        return self.curve.force * np.sign(self.curve.displacement)

    @property
    def wall_length(self) -> float | None:
        """The length in mm of a wall of one storey, which the test standards can rate, or None."""
        details = details_of(self)
        return details.wall_length_mm if len(details.storey_heights_mm) == 1 else None


@dataclass(frozen=True)
class Mode:
    """One natural mode of vibration."""

    period: float
    """The natural period, in s."""
    mass_share: list[float]
    """The share of the mass that it moves, along x and in a building along y."""
    floors: list[list[float]]
    """Its shape at each floor: x, and in a building y and the twist."""


class _WithModes(Result):
    @property
    def modes(self) -> list[Mode]:
        """The modes, from the longest period down. It is empty if the run stopped before them."""
        modes = details_of(self).modes
        return [Mode(mode.period_s, mode.mass_share, mode.floors) for mode in modes]


class ModalResult(_WithModes):
    """The result of a modal analysis. Each frame of `fields` is a mode shape.

    Example:
        >>> house = woodfem.load("examples/shear-house.toml").replace(analysis=woodfem.Modes())
        >>> [round(mode.period, 2) for mode in woodfem.run(house).modes]
        [0.37, 0.34, 0.17, 0.16]
    """


class TransientResult(_WithModes):
    """The result of a time history. The curve is the roof's displacement against the base shear."""

    @property
    def resistance(self) -> Floats:
        """The size of the base shear at each step. It is nil during a collapse, when the shear is
        only the P-delta of the fall."""
        size = np.abs(self.curve.force)
        if self.response.get("collapse"):
            size[len(before_the_fall(self.curve.displacement, self.curve.force)) :] = 0.0
        return size

    @property
    def time(self) -> Floats:
        """The time of each step, in s."""
        return self.curve.series.get("time_s", np.zeros(1))

    @property
    def response(self) -> dict[str, Any]:
        """Peak and residual drifts, shears and damage. Empty if it stopped before the shaking."""
        return dict(self.details.get("response", {}))


def load_result(path: str | PathLike[str]) -> Result:
    """Open a saved result.

    Args:
        path: A file that `Result.save` wrote, or a folder that `woodfem run` wrote.

    Returns:
        A `StaticResult`, `ModalResult` or `TransientResult`, in N, mm, s and rad.

    Example:
        >>> woodfem.run(woodfem.load("examples/shear-house.toml")).save("house.npz")
        >>> type(woodfem.load_result("house.npz")).__name__
        'ModalResult'
    """
    found = read_archive(Result, path)
    _add_missing_details(found.details, found.description)
    kinds = {"modes": ModalResult, "time-history": TransientResult}
    kind = kinds.get(found.description["analysis"]["type"], StaticResult)
    return kind(**vars(found))


def _add_missing_details(details: dict[str, Any], keys: dict[str, Any]) -> None:
    """Work out what earlier versions did not record, or kept in another place."""
    if "wall_length_mm" not in details and keys["kind"] in ("sheathed-wall", "clt-wall"):
        edges = [x for panels in keys.get("panels", []) for x in panels["x"]]
        details["wall_length_mm"] = keys.get("length") or max(edges) - min(edges)
    for wall in details.get("walls", []):
        if "backbone" in wall:
            details.setdefault("backbones", {})[wall["name"]] = wall["backbone"]
