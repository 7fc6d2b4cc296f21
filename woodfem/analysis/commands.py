"""A model as OpenSees commands. Running, exporting and embedding all use these lists."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from woodfem.model.behaviour import Material
from woodfem.model.model import SPRING_DIRECTIONS, Model, are_long

# A command's name and then its arguments. "#" is a comment, and "load" belongs to the last pattern.
Command = tuple[Any, ...]

# The top is moved by loading a spring this stiff. Unlike displacement control, that keeps the
# matrix positive definite past the peak, and every algorithm can be used with it.
ACTUATOR_STIFFNESS = 1e10


class Tags:
    """The tags of a model's nodes and elements, all above an offset."""

    def __init__(self, model: Model, offset: int = 0) -> None:
        self.offset = offset
        self.nodes = list(range(offset + 1, offset + 1 + len(model.nodes.position)))
        counts = [len(table.nodes) for table in (model.beams, model.membranes, model.connectors)]
        starts = (offset + 1 + np.cumsum([0, *counts])).tolist()
        self.beams, self.membranes, self.connectors = (
            range(starts[index], starts[index + 1]) for index in range(3)
        )
        self.actuator_node = self.nodes[-1] + 1
        self.actuator: int = starts[-1]


class Materials:
    """Defines each uniaxial material once, when it is first needed."""

    def __init__(self, offset: int, commands: list[Command]) -> None:
        self._offset, self._commands = offset, commands
        self._tags: dict[Material, int] = {}

    def tag(self, material: Material) -> int:
        if material not in self._tags:
            name, *given = material
            arguments = [self.tag(each) if isinstance(each, tuple) else each for each in given]
            # The first tag is the actuator's.
            self._tags[material] = tag = self._offset + len(self._tags) + 2
            self._commands.append(("uniaxialMaterial", name, tag, *arguments))
        return self._tags[material]


def _degrees_of_freedom(count: int) -> Command:
    return ("model", "basic", "-ndm", 2, "-ndf", count)


def _nodes(model: Model, tags: Tags, rotating: bool) -> Iterator[Command]:
    nodes, count = model.nodes, 3 if rotating else 2
    yield _degrees_of_freedom(count)
    for index in np.flatnonzero(nodes.rotates == rotating):
        tag = tags.nodes[index]
        yield ("node", tag, *nodes.position[index, :2].tolist())
        if nodes.fixed[index]:
            yield ("fix", tag, *[1] * count)
        if nodes.leader[index] >= 0:
            yield ("equalDOF", tags.nodes[nodes.leader[index]], tag, 1, 2)


def _beams(model: Model, tags: Tags) -> Iterator[Command]:
    transformation = tags.offset + 1
    yield ("geomTransf", "Linear", transformation)
    for tag, nodes, section in zip(tags.beams, model.beams.nodes, model.beams.section, strict=True):
        ends = (tags.nodes[node] for node in nodes)
        modulus, shear_modulus, area, inertia = section.tolist()
        if shear_modulus:
            properties = (modulus, shear_modulus, area, inertia, area / 1.2)
            yield ("element", "ElasticTimoshenkoBeam", tag, *ends, *properties, transformation)
        else:
            yield (
                "element",
                "elasticBeamColumn",
                tag,
                *ends,
                area,
                modulus,
                inertia,
                transformation,
            )


def _membranes(model: Model, tags: Tags) -> Iterator[Command]:
    materials: dict[tuple[float, ...], int] = {}
    table = model.membranes
    for tag, nodes, section in zip(tags.membranes, table.nodes, table.section, strict=True):
        ex, ey, shear, poisson, thickness = section.tolist()
        properties = (ex, ey, ex, poisson, 0.0, 0.0, shear, shear, shear)
        if properties not in materials:
            materials[properties] = tags.offset + len(materials) + 1
            yield ("nDMaterial", "ElasticOrthotropic", materials[properties], *properties)
        corners, material = [tags.nodes[n] for n in nodes if n >= 0], materials[properties]
        if len(corners) == 4:
            yield ("element", "SSPquad", tag, *corners, material, "PlaneStress", thickness)
        else:
            yield ("element", "tri31", tag, *corners, thickness, "PlaneStress", material)


def _connectors(model: Model, tags: Tags) -> list[Command]:
    commands: list[Command] = []
    materials, table = Materials(tags.offset, commands), model.connectors
    is_long = are_long(table.nodes, model.nodes.position)
    is_long[model.connectors_in("P-delta")] = False  # It acts across its length, with no moment.
    is_nail = np.isin(np.arange(len(table.nodes)), model.connectors_in("nails"))
    for index, tag in enumerate(tags.connectors):
        if not is_nail[index]:
            commands.append(("#", table.names[index]))
        elif not is_nail[index - 1]:
            commands.append(("#", "Nails"))
        present = np.flatnonzero(table.springs[index] >= 0)
        laws = [model.laws[law].material for law in table.springs[index, present]]
        if table.prestrain[index]:
            laws[0] = ("InitStrainMaterial", laws[0], float(table.prestrain[index]))
        springs = (
            *("-mat", *(materials.tag(law) for law in laws)),
            *("-dir", *(SPRING_DIRECTIONS[spring] + 1 for spring in present)),
        )
        ends = [tags.nodes[node] for node in table.nodes[index]]
        if is_long[index]:
            commands.append(("element", "twoNodeLink", tag, *ends, *springs))
        else:
            x, y = table.axis[index].tolist()
            axes = ("-orient", x, y, 0.0, 0.0 - y, x, 0.0)
            commands.append(("element", "zeroLength", tag, *ends, *springs, *axes))
    return commands


def structure(model: Model, tags: Tags) -> list[Command]:
    """Nodes, supports, materials and elements."""
    return [
        ("#", "Framing nodes"),
        *_nodes(model, tags, rotating=True),
        ("#", "Framing, and the stiff arms from its centre lines to the nails"),
        *_beams(model, tags),
        ("#", "Sheet nodes, and nodes without rotation that follow the framing"),
        *_nodes(model, tags, rotating=False),
        ("#", "Sheets"),
        *_membranes(model, tags),
        _degrees_of_freedom(3),
        *_connectors(model, tags),
    ]


def pattern(tag: int, loads: Iterable[tuple[Any, ...]]) -> list[Command]:
    """Forces on frame nodes, as (tag, x, y), that grow with time."""
    return [
        ("timeSeries", "Linear", tag),
        ("pattern", "Plain", tag, tag),
        *(("load", node, float(x), float(y), 0.0) for node, x, y in loads),
    ]


def vertical_load(model: Model, tags: Tags) -> list[Command]:
    """A pattern that reaches the whole vertical load at time 1. Empty if there is none."""
    loaded = np.flatnonzero(model.nodes.load.any(axis=1))
    loads = [(tags.nodes[node], *model.nodes.load[node]) for node in loaded]
    return pattern(tags.offset + 1, loads) if loads else []


def actuator(model: Model, tags: Tags) -> list[Command]:
    """Holds earlier loads, and makes time the displacement of the load point from where it is."""
    control, material = tags.nodes[model.control], tags.offset + 1
    ends = (tags.actuator_node, control)
    return [
        ("loadConst", "-time", 0.0),
        ("node", tags.actuator_node, *model.nodes.position[model.control, :2].tolist()),
        ("fix", tags.actuator_node, 1, 1, 1),
        ("uniaxialMaterial", "Elastic", material, ACTUATOR_STIFFNESS),
        ("element", "zeroLength", tags.actuator, *ends, "-mat", material, "-dir", 1),
        *pattern(tags.offset + 2, [(control, ACTUATOR_STIFFNESS, 0.0)]),
    ]


def solver(tolerance: float, system: str = "SparseSYM") -> list[Command]:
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


def execute(opensees: Any, commands: Iterable[Command]) -> None:
    for name, *arguments in commands:
        if name != "#":
            getattr(opensees, name)(*arguments)
