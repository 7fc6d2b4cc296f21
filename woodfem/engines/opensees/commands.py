"""A model as OpenSees commands. Running, exporting and embedding all use these lists."""

from collections.abc import Iterator

import numpy as np

from woodfem.core.arrays import Flags, Floats
from woodfem.elements.nails import SPOKES
from woodfem.engines.opensees.in_space import sheet_links, steadying_springs
from woodfem.engines.opensees.tags import Command, Tags
from woodfem.model.behaviour import ALMOST_FREE, RIGID, bare
from woodfem.model.model import Model

_DIRECTIONS = {2: (1, 1, 2, 3), 3: (1, 1, 2, 6)}


def builder(dimension: int, rotating: bool = True) -> Command:
    sizes = (dimension, 3 * dimension - 3) if rotating else (2, 2)
    return ("model", "basic", "-ndm", sizes[0], "-ndf", sizes[1])


def _nodes(model: Model, tags: Tags, chosen: Flags, is_steadied: Flags) -> Iterator[Command]:
    nodes, moves = model.nodes, np.abs(tags.turn) > 1e-9
    # In space a link ties a sheet node to its frame node, and passes the reaction on.
    fixed = nodes.fixed if model.dimension == 2 else nodes.supports
    held = (moves & nodes.held[:, :, None]).any(axis=1) | ~moves.any(axis=1)
    held = (held & ~is_steadied[:, None]) | fixed[:, None]
    # A mass in OpenSees lies along the axes, so at an angle it acts across the plane as well.
    mass = (moves * nodes.mass[:, :, None]).max(axis=1)
    # In a user's building, a wall's weight shakes with the floor whichever way that moves.
    mass[is_steadied, :2] = mass[is_steadied, :2].max(axis=1, keepdims=True)
    for index in np.flatnonzero(chosen).tolist():
        tag, size = tags.nodes[index], tags.sizes[index]
        yield ("node", tag, *tags.coordinates[index])
        if held[index, :size].any():
            yield ("fix", tag, *held[index, :size].astype(int).tolist())
        if mass[index].any():
            yield ("mass", tag, *mass[index, :size].tolist())


def _followers(model: Model, tags: Tags) -> Iterator[Command]:
    for index in np.flatnonzero((model.nodes.leader >= 0) & ~model.nodes.fixed):
        yield ("equalDOF", tags.nodes[model.nodes.leader[index]], tags.nodes[index], 1, 2)


def _beams(model: Model, tags: Tags) -> Iterator[Command]:
    transformations: dict[tuple[float, ...], int] = {}
    table, in_space = model.beams, model.dimension == 3
    for tag, nodes, section in zip(tags.beams, table.nodes, table.section, strict=True):
        vector = tuple(model.axes[nodes[0], 2].tolist()) if in_space else ()
        if vector not in transformations:
            transformations[vector] = tags.offset + len(transformations) + 1
            yield ("geomTransf", "Linear", transformations[vector], *vector)
        modulus, shear_modulus, area, inertia, shear_area = section.tolist()
        # Nothing loads a member across its plane, so any section will do for that.
        inertias, shear_areas = (inertia,) * (1 + 2 * in_space), (shear_area,) * (1 + in_space)
        if shear_modulus:
            properties = (modulus, shear_modulus, area, *inertias, *shear_areas)
        else:
            properties = (area, modulus, *(modulus,) * in_space, *inertias)
        kind = "ElasticTimoshenkoBeam" if shear_modulus else "elasticBeamColumn"
        ends = (tags.nodes[node] for node in nodes)
        yield ("element", kind, tag, *ends, *properties, transformations[vector])


def _membranes(model: Model, tags: Tags) -> Iterator[Command]:
    materials: dict[tuple[float, ...], int] = {}
    table = model.membranes
    order = -1 if model.dimension == 2 and model.axes[0, 2, 2] < 0 else 1  # It is mirrored.
    for tag, nodes, section in zip(tags.membranes, table.nodes, table.section, strict=True):
        ex, ey, shear, poisson, thickness = section.tolist()
        properties = (ex, ey, ex, poisson, 0.0, 0.0, shear, shear, shear)
        if properties not in materials:
            materials[properties] = tags.offset + len(materials) + 1
            yield ("nDMaterial", "ElasticOrthotropic", materials[properties], *properties)
        corners, material = [tags.nodes[n] for n in nodes if n >= 0][::order], materials[properties]
        if len(corners) == 4:
            yield ("element", "SSPquad", tag, *corners, material, "PlaneStress", thickness)
        else:
            yield ("element", "tri31", tag, *corners, thickness, "PlaneStress", material)


def _add_turnbuckle(model: Model, tags: Tags, index: int, commands: list[Command]) -> int:
    """A node for the upper end of a tie, and a stiff spring that draws it up by the prestrain.

    The tie's own material cannot hold the prestrain. OpenSees would commit all of it before the
    timber has given way, and that can yield the tie.
    """
    tag, node, up = tags.spare(), model.connectors.nodes[index, 1], model.dimension
    draw = ("InitStrainMaterial", RIGID.material, -float(model.connectors.prestrain[index]))
    spring = ("-mat", tags.material(draw, commands), "-dir", up)
    commands += [
        ("node", tag, *tags.coordinates[node]),
        ("fix", tag, *(int(freedom != up) for freedom in range(1, tags.sizes[node] + 1))),
        ("element", "zeroLength", tag, tags.nodes[node], tag, *spring),
    ]
    return tag


def _spring_options(axes: Floats, is_damped: bool) -> Command:
    """Of a zeroLength element. Tcl skips the word after the numbers of -orient, so that is last."""
    return ("-doRayleigh", int(is_damped), "-orient", *(axes.ravel() + 0.0).tolist())


def _add_radial_nail(
    model: Model, tags: Tags, index: int, axes: Floats, commands: list[Command]
) -> None:
    material, share = bare(model.laws[model.connectors.springs[index, 0]].material)
    layers = model.spokes[material], ALMOST_FREE.material
    law = tags.material(("Parallel", *layers, "-factors", share, 1 / len(SPOKES)), commands)
    springs = (*(tags.nodes[node] for node in model.connectors.nodes[index]), "-mat", law, law)
    for tag, turn in zip(tags.of_connector(index), SPOKES, strict=True):
        options = ("-dir", 1, 2, *_spring_options(turn @ axes, is_damped=True))
        commands.append(("element", "zeroLength", tag, *springs, *options))


def _connectors(model: Model, tags: Tags, chosen: Flags, damped: Flags) -> list[Command]:
    commands: list[Command] = []
    table, first = model.connectors, model.connectors.nodes[:, 0]
    is_nail = np.isin(np.arange(len(table.nodes)), table.nailing())
    axes = np.stack([table.axis, table.across], axis=1)
    if model.dimension == 3:
        in_sheet = ~model.nodes.rotates[first]
        axes[in_sheet] = axes[in_sheet] @ model.axes[first[in_sheet]].transpose(0, 2, 1)
    # A bar joins two places along its own axis. Anything else is a spring with no lever.
    spans = np.diff(model.nodes.position[table.nodes], axis=1)[:, 0]
    reach = np.maximum(10, 0.9999 * np.linalg.norm(spans, axis=1))
    is_bar = ((spans * table.axis).sum(axis=1) > reach) & ~table.have(lambda role: role.is_device)
    for index in np.flatnonzero(chosen).tolist():
        if not (is_nail[index] and is_nail[index - 1]):
            commands.append(("#", "Nails" if is_nail[index] else table.names[index]))
        if index in tags.spokes:
            _add_radial_nail(model, tags, index, axes[index], commands)
            continue
        present = np.flatnonzero(table.springs[index] >= 0)
        laws = [model.laws[law].material for law in table.springs[index, present]]
        springs = (
            *("-mat", *(tags.material(law, commands) for law in laws)),
            *("-dir", *(_DIRECTIONS[model.dimension][spring] for spring in present)),
        )
        ends = [tags.nodes[node] for node in table.nodes[index]]
        if table.prestrain[index]:
            ends[1] = _add_turnbuckle(model, tags, index, commands)
        if is_bar[index]:
            kind = "twoNodeLink"
            options: Command = ("-doRayleigh",) if damped[index] else ()
            if model.dimension == 3:
                options += ("-orient", *(axes[index, 1] + 0.0).tolist())
        else:
            kind = "zeroLength"
            options = _spring_options(axes[index], damped[index])
        commands.append(("element", kind, tags.connectors[index], *ends, *springs, *options))
    return commands


def structure(
    model: Model, tags: Tags, *, is_loose: bool = False, damped: Flags | None = None
) -> list[Command]:
    """Nodes, supports, masses, materials and elements.

    In space, a loose model can be moved across its planes, as it must be if the user is to tie it
    to a floor. `damped` marks the connectors that accept Rayleigh damping. By default all do, and
    the stage that shakes the model gives it to some of them.
    """
    if damped is None:
        damped = np.ones(len(model.connectors.nodes), dtype=bool)
    rotates, in_space = model.nodes.rotates, model.dimension == 3
    is_skew = (np.abs(model.axes).max(axis=2) < 1 - 1e-12).any(axis=1)
    is_steadied = rotates & (is_skew | is_loose) & in_space
    on_frame = rotates[model.connectors.nodes[:, 0]]
    commands = [
        ("#", "Frame nodes"),
        builder(model.dimension),
        *_nodes(model, tags, rotates, is_steadied),
        ("#", "Members, and the stiff arms from their centre lines"),
        *_beams(model, tags),
        *_connectors(model, tags, on_frame, damped),
        *steadying_springs(model, tags, is_steadied),
    ]
    if rotates.all():
        return commands
    return [
        *commands,
        ("#", "Sheet nodes, and nodes without rotation that follow the framing"),
        builder(model.dimension, rotating=False),
        *_nodes(model, tags, ~rotates, is_steadied),
        ("#", "Sheets"),
        *_membranes(model, tags),
        *_connectors(model, tags, ~on_frame, damped),
        builder(model.dimension),
        *(sheet_links(model, tags) if in_space else _followers(model, tags)),
    ]
