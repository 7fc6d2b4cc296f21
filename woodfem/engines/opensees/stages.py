"""The commands that load a model, stage by stage."""

import math
from collections import defaultdict

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.elements.friction import rubbing
from woodfem.engines.interface import ACTUATOR_STIFFNESS, Damping, Push, Shake
from woodfem.engines.opensees.tags import Command, Tags
from woodfem.model.model import SECOND, Model

GROUND_PATTERN = 10
# Over the first step of a push.
_LONGEST_STEP = 2


def pattern(tags: Tags, number: int, loads: Floats, series: Command = ("Linear",)) -> list[Command]:
    """Forces that grow with time, or follow another series."""
    tag, nodes = tags.offset + number, np.flatnonzero(loads.any(axis=1)).tolist()
    return [
        ("timeSeries", series[0], tag, *series[1:]),
        ("pattern", "Plain", tag, tag),
        *(("load", tags.nodes[node], *tags.in_opensees(node, loads[node])) for node in nodes),
    ]


def vertical_load(model: Model, tags: Tags) -> list[Command]:
    """A pattern that reaches the whole vertical load at time 1. Empty if there is none."""
    loads = np.outer(-model.nodes.weight, np.eye(3)[SECOND])
    return pattern(tags, 1, loads) if loads.any() else []


def friction(model: Model, tags: Tags) -> list[tuple[int, int, float, float]]:
    """The rows that `follow_contacts` takes after each step."""
    springs = model.springs
    rows = []
    for spring, contact, at_rest in zip(*rubbing(model), strict=True):
        _, stiffness, stick = model.laws[springs.law[spring]].material
        element = tags.connectors[springs.connector[spring]]
        bearing = tags.connectors[springs.connector[contact]]
        rows.append((element, bearing, float(stiffness * stick / at_rest), float(stick)))
    return rows


def actuator(model: Model, tags: Tags) -> list[Command]:
    """Holds earlier loads, and makes time the displacement of the load point from where it is."""
    control, tag, axes = model.control, tags.actuator, model.axes[model.control]
    commands: list[Command] = [("loadConst", "-time", 0.0)]
    spring: Command = ("-mat", tags.material(("Elastic", ACTUATOR_STIFFNESS), commands))
    spring += ("-dir", model.direction + 1, "-orient", *axes[:2].ravel().tolist())
    return [
        *commands,
        ("node", tag, *tags.coordinates[control]),
        ("fix", tag, *[1] * tags.sizes[control]),
        ("element", "zeroLength", tag, tag, tags.nodes[control], *spring),
        *pattern(tags, 2, model.vector([(control, model.direction, ACTUATOR_STIFFNESS)])),
    ]


def stops(push: Push, start: float, target: float) -> list[float]:
    """The ends of the steps to a target. OpenSees cannot take back a step that has strayed, so
    none is long."""
    count = math.ceil(abs(target - start) / (_LONGEST_STEP * push.first) - 1e-6)
    return [start + (target - start) * step / count for step in range(1, count)] + [target]


def oscillators(model: Model, tags: Tags, periods: Floats) -> list[Command]:
    """Unit masses on springs, apart from the structure. Each adds one equation and one mode."""
    commands: list[Command] = []
    place = [0.0] * model.dimension
    others = 3 * model.dimension - 4
    for period in periods.tolist():
        ground = tags.spare()
        tag = tags.spare()
        law = tags.material(("Elastic", (2 * np.pi / period) ** 2), commands)
        commands += [
            ("node", ground, *place),
            ("fix", ground, 1, *[1] * others),
            ("node", tag, *place),
            ("fix", tag, 0, *[1] * others),
            ("mass", tag, 1.0, *[0.0] * others),
            ("element", "zeroLength", tag, ground, tag, "-mat", law, "-dir", 1),
        ]
    note = "Fast oscillators, apart from the structure, give the eigensolver enough equations"
    return [("#", note), *commands] if commands else []


def static_solver(tolerance: float, system: str = "SparseSYM") -> list[Command]:
    """A static analysis that solves at whatever time has been set."""
    return [
        ("constraints", "Plain"),
        ("numberer", "Plain"),
        ("system", system),
        ("test", "NormUnbalance", tolerance, 50),
        ("algorithm", "Newton"),
        # A new integrator renumbers the model, so steps are made with setTime instead.
        ("integrator", "LoadControl", 0.0),
        ("analysis", "Static"),
    ]


def _damped_regions(model: Model, tags: Tags, damping: Damping) -> list[Command]:
    """A region for the masses, and one for each group of elements that are damped alike."""
    groups: dict[tuple[float, float], list[int]] = defaultdict(list)
    for own, table in ((tags.beams, model.beams), (tags.membranes, model.membranes)):
        for tag, beta in zip(own, damping.of_nodes[table.nodes[:, 0]].tolist(), strict=True):
            groups[beta, 0.0].append(tag)
    for index, beta in enumerate(damping.of_connectors.tolist()):
        factors = (0.0, beta) if damping.on_tangent[index] else (beta, 0.0)
        groups[factors] += tags.of_connector(index)
    regions: list[Command] = [
        ("-eleOnly", *elements, "-rayleigh", 0.0, 0.0, *factors)
        for factors, elements in groups.items()
        if any(factors)
    ]
    if damping.alpha:
        massive = [tags.nodes[node] for node in np.flatnonzero(model.nodes.mass.any(axis=1))]
        regions.append(("-nodeOnly", *massive, "-rayleigh", damping.alpha, 0.0, 0.0, 0.0))
    return [("region", number, *region) for number, region in enumerate(regions, start=1)]


def shaking(model: Model, tags: Tags, stage: Shake, tolerance: float) -> list[Command]:
    """Newmark's average acceleration, in motion relative to the ground."""
    commands: list[Command] = [("loadConst", "-time", 0.0), ("wipeAnalysis",)]
    commands += _damped_regions(model, tags, stage.damping)
    for direction, ground in enumerate(stage.ground):
        if ground.any():
            series = ("Path", "-dt", stage.dt, "-useLast", "-values", *ground.tolist())
            inertia = -model.nodes.mass * model.influence(direction)
            commands += pattern(tags, GROUND_PATTERN + direction, inertia, series)
    stepping = [("integrator", "Newmark", 0.5, 0.25), ("analysis", "Transient")]
    return [*commands, *static_solver(tolerance)[:-2], *stepping]
