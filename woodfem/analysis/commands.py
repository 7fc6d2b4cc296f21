"""A model as OpenSees commands. Running, exporting and embedding all use these lists."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from woodfem.model.behaviour import RIGID, Material
from woodfem.model.model import DEVICES, Model

# A command's name and then its arguments. "#" is a comment, and "load" belongs to the last pattern.
Command = tuple[Any, ...]
# A node, one of its six motions, and a force.
Load = tuple[int, int, float]

# The top is moved by loading a spring this stiff. Unlike displacement control, that keeps the
# matrix positive definite past the peak, and every algorithm can be used with it.
ACTUATOR_STIFFNESS = 1e10
_DIRECTIONS = {2: (1, 1, 2, 3), 3: (1, 1, 2, 6, 3)}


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
        first = max(self.actuator, self.actuator_node) + 1
        tensioned = np.flatnonzero(model.connectors.pretension).tolist()
        self.turnbuckles = {index: tag for tag, index in enumerate(tensioned, start=first)}
        """For each pretensioned connector, the tag of both the node and the spring that pull it."""
        self.last = first + len(tensioned) - 1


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


def _builder(model: Model, rotating: bool = True) -> Command:
    return ("model", "basic", "-ndm", model.dimension, "-ndf", 3 * model.up if rotating else 2)


def _nodes(model: Model, tags: Tags, rotating: bool) -> Iterator[Command]:
    nodes = model.nodes
    yield _builder(model, rotating)
    for index in np.flatnonzero(nodes.rotates == rotating).tolist():
        tag, freedoms = tags.nodes[index], model.freedoms(index)
        yield ("node", tag, *nodes.position[index, : model.dimension].tolist())
        if nodes.held[index, freedoms].any():
            yield ("fix", tag, *nodes.held[index, freedoms].astype(int).tolist())
        if nodes.mass[index].any():
            yield ("mass", tag, *nodes.mass[index, freedoms].tolist())


def _followers(model: Model, tags: Tags) -> Iterator[Command]:
    for index in np.flatnonzero(model.nodes.leader >= 0):
        yield ("equalDOF", tags.nodes[model.nodes.leader[index]], tags.nodes[index], 1, 2)


def _beams(model: Model, tags: Tags) -> Iterator[Command]:
    transformations: dict[tuple[float, ...], int] = {}
    table, in_space = model.beams, model.dimension == 3
    for tag, nodes, section, normal in zip(
        tags.beams, table.nodes, table.section, table.normal, strict=True
    ):
        vector = tuple((normal + 0.0).tolist()) if in_space else ()
        if vector not in transformations:
            transformations[vector] = tags.offset + len(transformations) + 1
            yield ("geomTransf", "Linear", transformations[vector], *vector)
        modulus, shear_modulus, area, inertia, shear_area = section.tolist()
        # In space, only arms are stiff out of their plane. Walls and floors resist in theirs alone.
        weak = 1e-6 * inertia
        bending: tuple[float, ...]
        if shear_modulus:
            bending = (
                (weak, weak, inertia, shear_area, shear_area) if in_space else (inertia, shear_area)
            )
            kind, properties = "ElasticTimoshenkoBeam", (modulus, shear_modulus, area, *bending)
        else:
            bending = (modulus, inertia, inertia, inertia) if in_space else (inertia,)
            kind, properties = "elasticBeamColumn", (area, modulus, *bending)
        yield (
            "element",
            kind,
            tag,
            *(tags.nodes[n] for n in nodes),
            *properties,
            transformations[vector],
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


def _turnbuckle(model: Model, tags: Tags, index: int, materials: Materials) -> list[Command]:
    """A node for the upper end of a tie, and a stiff spring that draws it up by the prestrain.

    The tie's own material cannot hold the prestrain. OpenSees would commit all of it before the
    timber has given way, and that can yield the tie.
    """
    tag, node = tags.turnbuckles[index], model.connectors.nodes[index, 1]
    draw = ("InitStrainMaterial", RIGID.material, -float(model.connectors.prestrain[index]))
    spring = ("-mat", materials.tag(draw), "-dir", model.dimension)
    return [
        ("node", tag, *model.nodes.position[node, : model.dimension].tolist()),
        ("fix", tag, *(int(motion != model.up) for motion in model.freedoms(node))),
        ("element", "zeroLength", tag, tags.nodes[node], tag, *spring),
    ]


def _connectors(model: Model, tags: Tags) -> list[Command]:
    commands: list[Command] = []
    materials, table = Materials(tags.offset, commands), model.connectors
    is_nail = np.isin(np.arange(len(table.nodes)), model.connectors_in("nails"))
    axes = (np.hstack([table.axis, table.across]) + 0.0).tolist()
    # A bar joins two places along its own axis. Anything else is a spring with no lever.
    spans = np.diff(model.nodes.position[table.nodes], axis=1)[:, 0]
    is_bar = (spans * table.axis).sum(axis=1) > np.maximum(
        10, 0.9999 * np.linalg.norm(spans, axis=1)
    )
    is_bar[model.connectors_in(*DEVICES)] = False
    for index, tag in enumerate(tags.connectors):
        if not is_nail[index]:
            commands.append(("#", table.names[index]))
        elif not is_nail[index - 1]:
            commands.append(("#", "Nails"))
        present = np.flatnonzero(table.springs[index] >= 0)
        laws = [model.laws[law].material for law in table.springs[index, present]]
        springs = (
            *("-mat", *(materials.tag(law) for law in laws)),
            *("-dir", *(_DIRECTIONS[model.dimension][spring] for spring in present)),
        )
        ends = [tags.nodes[node] for node in table.nodes[index]]
        if table.prestrain[index]:
            commands += _turnbuckle(model, tags, index, materials)
            ends[1] = tags.turnbuckles[index]
        if is_bar[index]:
            turned = ("-orient", *axes[index]) if model.dimension == 3 else ()
            commands.append(
                ("element", "twoNodeLink", tag, *ends, *springs, *turned, "-doRayleigh")
            )
        else:
            turned = ("-orient", *axes[index])
            commands.append(
                ("element", "zeroLength", tag, *ends, *springs, *turned, "-doRayleigh", 1)
            )
    return commands


def structure(model: Model, tags: Tags) -> list[Command]:
    """Nodes, supports, masses, materials and elements."""
    sheets = [
        ("#", "Sheet nodes, and nodes without rotation that follow the framing"),
        *_nodes(model, tags, rotating=False),
        ("#", "Sheets"),
        *_membranes(model, tags),
        _builder(model),
    ]
    return [
        ("#", "Frame nodes"),
        *_nodes(model, tags, rotating=True),
        ("#", "Members, and the stiff arms from their centre lines"),
        *_beams(model, tags),
        *(sheets if len(tags.membranes) else []),
        *_followers(model, tags),
        *_connectors(model, tags),
    ]


def pattern(model: Model, tags: Tags, number: int, loads: Iterable[Load]) -> list[Command]:
    """Forces that grow with time."""
    tag = tags.offset + number
    return [
        ("timeSeries", "Linear", tag),
        ("pattern", "Plain", tag, tag),
        *(
            (
                "load",
                tags.nodes[node],
                *(float(force) if each == motion else 0.0 for each in model.freedoms(node)),
            )
            for node, motion, force in loads
        ),
    ]


def vertical_load(model: Model, tags: Tags) -> list[Command]:
    """A pattern that reaches the whole vertical load at time 1. Empty if there is none."""
    weight = model.nodes.weight
    loads = [(node, model.up, -weight[node]) for node in np.flatnonzero(weight).tolist()]
    return pattern(model, tags, 1, loads) if loads else []


def actuator(model: Model, tags: Tags) -> list[Command]:
    """Holds earlier loads, and makes time the displacement of the load point from where it is."""
    control, material = model.control, tags.offset + 1
    ends = (tags.actuator_node, tags.nodes[control])
    return [
        ("loadConst", "-time", 0.0),
        ("node", tags.actuator_node, *model.nodes.position[control, : model.dimension].tolist()),
        ("fix", tags.actuator_node, *[1] * 3 * model.up),
        ("uniaxialMaterial", "Elastic", material, ACTUATOR_STIFFNESS),
        (
            "element",
            "zeroLength",
            tags.actuator,
            *ends,
            "-mat",
            material,
            "-dir",
            model.direction + 1,
        ),
        *pattern(model, tags, 2, [(control, model.direction, ACTUATOR_STIFFNESS)]),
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
