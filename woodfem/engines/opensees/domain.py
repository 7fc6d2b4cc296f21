"""A woodfem model inside the user's own OpenSeesPy domain."""

import contextlib
import io
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from woodfem.core.arrays import Flags
from woodfem.core.errors import InputError, suggest
from woodfem.engines.opensees import stages, stepping
from woodfem.engines.opensees.commands import structure
from woodfem.engines.opensees.loader import import_opensees
from woodfem.engines.opensees.tags import Command, Tags, execute
from woodfem.model.model import SPRINGS, Model
from woodfem.model.roles import Role

# The commands that define something, and the place of its tag among their words.
_TAG_PLACES = {"node": 1, "element": 2, "geomTransf": 2, "uniaxialMaterial": 2, "nDMaterial": 2}
# No material has this tag, and none has a parameter of this number.
_NOTHING = -1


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
    friction: list[tuple[int, int, float, float]] = field(default_factory=list)
    """For each friction spring: its element, its contact's, its coefficient and elastic slip."""

    def follow_contacts(self) -> None:
        """Scale each friction spring to the force on its contact. Call it after every step."""
        stepping.follow_contacts(import_opensees(), self.friction)

    def node(self, name: str) -> int:
        """Give the tag of the node that has this `name`."""
        if name not in self.nodes:
            raise InputError(f"no node is called '{name}'. {suggest(name, self.nodes)}")
        return self.nodes[name]


def domain_dimension() -> int:
    """That of the current builder, or 0 if there is none."""
    return int(import_opensees().getNDM()[0])


def domain_is_empty() -> bool:
    """Its builder may then be an earlier model's, since that outlives `wipe`."""
    return not import_opensees().getNodeTags()


def _has_uniaxial_material(opensees: Any, tag: int) -> bool:
    with contextlib.redirect_stderr(io.StringIO()):
        try:
            opensees.classType("uniaxialMaterial", tag)
        except opensees.OpenSeesError:
            return False
    return True


def _has_nd_material(opensees: Any, tag: int) -> bool:
    """OpenSees cannot be asked this, but it complains of an idle change to one that it lacks."""

    def complains(tag: int) -> bool:
        with contextlib.redirect_stderr(io.StringIO()) as said:
            opensees.NDTest("UpdateDoubleParameter", tag, _NOTHING, 0.0)
        return bool(said.getvalue())

    return complains(_NOTHING) and not complains(tag)


def _in_use(kind: str, tag: int) -> InputError:
    return InputError(f"{kind} tag {tag} is in use. Choose an offset above your tags.", "offset")


def _defined_by(commands: Iterable[Command]) -> dict[str, list[int]]:
    """The tags of each kind."""
    defined = defaultdict(list)
    for command in commands:
        if command[0] in _TAG_PLACES:
            defined[command[0]].append(command[_TAG_PLACES[command[0]]])
    return defined


def _refuse_tags_in_use(opensees: Any, wanted: dict[str, list[int]]) -> None:
    used = {
        "node": opensees.getNodeTags(),
        "element": opensees.getEleTags(),
        "geomTransf": opensees.getCrdTransfTags(),
        "uniaxialMaterial": [
            tag for tag in wanted["uniaxialMaterial"] if _has_uniaxial_material(opensees, tag)
        ],
        "nDMaterial": [tag for tag in wanted["nDMaterial"] if _has_nd_material(opensees, tag)],
    }
    for kind, tags in used.items():
        if clashes := set(tags).intersection(wanted[kind]):
            raise _in_use(kind, min(clashes))


def _define(opensees: Any, commands: list[Command]) -> None:
    """Sheet materials go first: if OpenSees has been silenced, only that shows their clashes."""
    for command in commands:
        if command[0] == "nDMaterial":
            try:
                execute(opensees, [command])
            except opensees.OpenSeesError:
                raise _in_use("nDMaterial", command[2]) from None
    execute(opensees, (command for command in commands if command[0] != "nDMaterial"))


def _damped(model: Model) -> Flags:
    """The connectors that take the user's Rayleigh damping.

    On the initial stiffness, a contact that has opened or slid would drag as if it had not. A tie
    is slack only while a contact is shut, and then hardly moves. The stiffness of P-delta is
    negative, and so would its damping be.
    """
    opens = (
        model.by_connector(model.by_spring(lambda law: law.opens))[:, SPRINGS.index("bearing")] > 0
    )
    damped = model.connectors.have(lambda role: role.is_damped) & ~opens
    damped[model.connectors.of(Role.FRICTION)] = False
    return np.asarray(damped)


def add_model(model: Model, offset: int, supports: Flags, *, is_loose: bool) -> DomainTags:
    """Nothing is defined until every tag is known to be free."""
    opensees = import_opensees()
    tags = Tags(model, offset)
    commands = structure(model, tags, is_loose=is_loose, damped=_damped(model))
    defined = _defined_by(commands)
    _refuse_tags_in_use(opensees, defined)
    if dimension := domain_dimension():
        commands.append(("model", "basic", "-ndm", dimension, "-ndf", opensees.getNDF()[0]))
    _define(opensees, commands)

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
        next_offset=max(tags.last, *defined["uniaxialMaterial"], 0),
        friction=stages.friction(model, tags),
    )
