"""What plane parts need in order to stand in a three-dimensional OpenSees domain."""

import numpy as np

from woodfem.core.arrays import Flags
from woodfem.engines.opensees.tags import Command, Tags
from woodfem.model.behaviour import ALMOST_FREE, RIGID, RIGID_IN_ROTATION, elastic
from woodfem.model.model import Model

_LINK, _ALMOST_FREE_TO_TURN = elastic(1e9), elastic(1e6)


def steadying_springs(model: Model, tags: Tags, chosen: Flags) -> list[Command]:
    """Supports along a plane's own axes, and a very weak spring across it for each member.

    No load reaches the weak ones, so they change nothing. They only keep the matrix regular.
    """
    if not chosen.any():
        return []
    from scipy.sparse import coo_array, csgraph

    nodes, (starts, ends) = model.nodes, model.beams.nodes.T
    joined = coo_array((np.ones(len(starts)), (starts, ends)), shape=(len(chosen),) * 2)
    _, member = csgraph.connected_components(joined, directed=False)
    roots = set(np.unique(member, return_index=True)[1].tolist())
    commands: list[Command] = [("#", "Springs that steady each member across its plane")]
    for node in np.flatnonzero(chosen & ~nodes.fixed).tolist():
        supports = zip((1, 2, 6), (RIGID, RIGID, RIGID_IN_ROTATION), nodes.held[node], strict=True)
        springs = {direction: law for direction, law, is_held in supports if is_held}
        if node in roots:
            springs |= {3: ALMOST_FREE, 4: _ALMOST_FREE_TO_TURN, 5: _ALMOST_FREE_TO_TURN}
        if springs:
            tag, laws = (
                tags.spare(),
                [tags.material(s.material, commands) for s in springs.values()],
            )
            options = (
                "-mat",
                *laws,
                "-dir",
                *springs,
                "-orient",
                *model.axes[node, :2].ravel().tolist(),
            )
            commands += [
                ("node", tag, *tags.coordinates[node]),
                ("fix", tag, *[1] * 6),
                ("element", "zeroLength", tag, tag, tags.nodes[node], *options),
            ]
    return commands


def sheet_links(model: Model, tags: Tags) -> list[Command]:
    """Makes each sheet node that follows the framing do so at any angle.

    A constraint can only equate two freedoms. So a level freedom of the sheet node turns a crank
    of unit length about the vertical, and the crank's tip is linked to the frame node.
    """
    commands: list[Command] = [("#", "Cranks that tie sheet nodes to the framing")]
    law = tags.material(_LINK.material, commands)
    for node in np.flatnonzero(model.nodes.leader >= 0).tolist():
        leader, axes = model.nodes.leader[node], model.axes[node]
        is_upright = axes[1, 2] > 0.5
        for freedom in (0,) if is_upright else (0, 1):
            tag, crank = tags.spare(), np.cross(axes[freedom], (0, 0, 1))
            equal = (freedom + 1, 6, 2, 3) if is_upright else (freedom + 1, 6)
            springs = ("-mat", law, law, "-dir", 2, 3) if is_upright else ("-mat", law, "-dir", 2)
            # With three values only, -orient must come last.
            options = ("-shearDist", 1.0, 1.0, "-orient", *axes[freedom].tolist())
            commands += [
                ("node", tag, *(model.nodes.position[leader] - crank).tolist()),
                ("fix", tag, 1, 1, int(not is_upright), 1, 1, 0),
                ("equalDOF_Mixed", tags.nodes[node], tag, len(equal) // 2, *equal),
                ("element", "twoNodeLink", tag, tag, tags.nodes[leader], *springs, *options),
            ]
    return commands
