"""A woodfem model inside the user's own OpenSeesPy domain."""

from dataclasses import dataclass

import numpy as np

from woodfem.analysis import commands
from woodfem.analysis.commands import Tags
from woodfem.analysis.loader import import_opensees
from woodfem.analysis.run import prepared
from woodfem.core.errors import InputError, suggest
from woodfem.structures.base import Structure, build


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
        if name not in self.nodes:
            raise InputError(f"no node is called '{name}'. {suggest(name, self.nodes)}")
        return self.nodes[name]


def add_to_domain(structure: Structure, *, offset: int = 0) -> DomainTags:
    """Add a structure to the current OpenSeesPy domain, with every tag above `offset`.

    Nothing is wiped, and no load or analysis is defined. The builder is left with rotations on.
    """
    if isinstance(offset, bool) or not isinstance(offset, int) or not 0 <= offset < 2e9:
        raise InputError("must be a whole number from 0 to two thousand million.", "offset")
    model = prepared(*build(structure)).model
    opensees, tags = import_opensees(), Tags(model, offset)
    next_offset = tags.last
    for used in (*opensees.getNodeTags(), *opensees.getEleTags()):
        if offset < used <= next_offset:
            raise InputError(f"tag {used} is in use. Choose an offset above your tags.", "offset")
    commands.execute(opensees, commands.structure(model, tags))
    node_sets = model.parts | {"supports": np.flatnonzero(model.nodes.fixed)}
    # A set of nails may be named after the member or sheet that it is in; that name is taken.
    element_sets = {
        name: [numbers[index] for index in indices]
        for table, numbers in (
            (model.connectors, tags.connectors),
            (model.membranes, tags.membranes),
            (model.beams, tags.beams),
        )
        for name, indices in table.sets.items()
    }
    load = -model.nodes.weight
    return DomainTags(
        nodes={name: tags.nodes[node] for name, node in model.nodes.names.items()},
        node_sets={name: [tags.nodes[node] for node in nodes] for name, nodes in node_sets.items()},
        elements=dict(zip(model.connectors.names, tags.connectors, strict=True)),
        element_sets=element_sets,
        vertical_load={tags.nodes[node]: float(load[node]) for node in np.flatnonzero(load)},
        next_offset=next_offset,
    )
