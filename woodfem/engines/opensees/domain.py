"""A woodfem model inside the user's own OpenSeesPy domain."""

from dataclasses import dataclass

import numpy as np

from woodfem.core.arrays import Flags
from woodfem.core.errors import InputError, suggest
from woodfem.engines.opensees.commands import structure
from woodfem.engines.opensees.loader import import_opensees
from woodfem.engines.opensees.tags import Tags, execute
from woodfem.model.model import Model


@dataclass(frozen=True)
class DomainTags:
    """Finds the OpenSees tags of a model by name."""

    nodes: dict[str, int]
    """Such as "load point", "post 1 foot" and "top beam left"."""
    node_sets: dict[str, list[int]]
    """Each member and sheet, and "supports"."""
    elements: dict[str, int]
    """Each connector, such as "tie-rod 1"."""
    element_sets: dict[str, list[int]]
    """Such as "nails", "joints", "posts" and "sheet 1"."""
    vertical_load: dict[int, float]
    """The vertical force on each node, for a load pattern of your own."""
    next_offset: int
    """An offset that is clear of this model's tags."""

    def node(self, name: str) -> int:
        """Give the tag of the node that has this `name`."""
        if name not in self.nodes:
            raise InputError(f"no node is called '{name}'. {suggest(name, self.nodes)}")
        return self.nodes[name]


def domain_dimension() -> int:
    """That of the current builder, or 0 if there is none."""
    return int(import_opensees().getNDM()[0])


def add_model(model: Model, offset: int, supports: Flags, *, is_loose: bool) -> DomainTags:
    opensees, tags = import_opensees(), Tags(model, offset)
    commands = structure(model, tags, is_loose=is_loose)
    for used in (*opensees.getNodeTags(), *opensees.getEleTags()):
        if offset < used <= tags.last:
            raise InputError(f"tag {used} is in use. Choose an offset above your tags.", "offset")
    if dimension := domain_dimension():
        commands.append(("model", "basic", "-ndm", dimension, "-ndf", opensees.getNDF()[0]))
    execute(opensees, commands)

    supports = supports | (model.nodes.fixed & (model.dimension == 2))
    node_sets = model.parts | {"supports": np.flatnonzero(supports)}
    # A set of nails may be named after the member or sheet that it is in; that name is taken.
    element_sets = {
        name: [tag for index in indices.tolist() for tag in tags.of_connector(index)]
        for name, indices in model.connectors.sets.items()
    } | {
        name: [numbers[index] for index in indices]
        for table, numbers in ((model.membranes, tags.membranes), (model.beams, tags.beams))
        for name, indices in table.sets.items()
    }
    load = -model.nodes.weight
    return DomainTags(
        nodes={name: tags.nodes[node] for name, node in model.nodes.names.items()},
        node_sets={name: [tags.nodes[node] for node in nodes] for name, nodes in node_sets.items()},
        elements=dict(zip(model.connectors.names, tags.connectors, strict=True)),
        element_sets=element_sets,
        vertical_load={tags.nodes[node]: float(load[node]) for node in np.flatnonzero(load)},
        next_offset=tags.last,
    )
