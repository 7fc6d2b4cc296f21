"""How much more slowly a braced structure swings than its modes say.

Modes have every gap closed. But a brace that is pulled leaves its bearing, and one that is pushed
lifts its post, in the smallest motion. So the structure is leaned a little each way, as it is.
"""

from collections.abc import Callable

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.engines.interface import Backend, Damping, Shake, Solver
from woodfem.model.model import Model
from woodfem.model.variants import linearised

# It is leaned by the load that would give this drift with every gap closed.
_DRIFT = 1 / 5000
# In s. A step this long leaves no inertia.
_SLOWLY = 1000.0
# A frequency that falls by less than this is taken as unchanged.
_NOTABLE = 0.9


def frequency_shares(backend: Backend, model: Model, loaded: Callable[[], Solver]) -> Floats:
    """(2, 2): along x and y, and for each way, its frequency over that with every gap closed.

    `loaded` gives a solver in which the vertical load has been applied.
    """
    shares = np.ones((2, 2))
    axes = [axis for axis in (0, 1) if model.has_mass_along(axis)]
    if "braces" not in model.connectors.sets or not axes:
        return shares
    respond = backend.flexibility(linearised(model, lambda role: role.in_modes))
    inertia = {axis: model.nodes.mass * model.influence(axis) for axis in axes}
    closed = {axis: float((load * respond(load)).sum()) for axis, load in inertia.items()}
    if min(closed.values()) <= 0:  # It is unstable, which the modes will say.
        return shares
    ground = np.zeros((2, 2 * len(axes) + 1))
    for index, axis in enumerate(axes):
        mass = float((inertia[axis] * model.influence(axis)).sum())
        acceleration = _DRIFT * model.height * mass / closed[axis]
        ground[axis, 2 * index + 1 : 2 * index + 3] = acceleration, -acceleration
    nodes = np.zeros(len(model.nodes.mass))
    connectors = np.zeros(len(model.connectors.nodes))
    solver = loaded()
    solver.begin(Shake(ground, _SLOWLY, Damping(0.0, nodes, connectors, connectors > 0)))
    solver.present()
    at_rest = solver.displacement(0)
    for step in range(1, ground.shape[1]):
        index, way = divmod(step - 1, 2)
        axis = axes[index]
        if solver.advance(np.array([step * _SLOWLY]), patient=False).is_stuck:
            break
        opened = -(inertia[axis] * (solver.displacement(0) - at_rest)).sum() / ground[axis, step]
        shares[axis, way] = np.sqrt(closed[axis] / max(opened, closed[axis]))
    shares[shares.mean(axis=1) > _NOTABLE] = 1.0
    return shares


def slower_swings(shares: Floats) -> str:
    """Words for the periods that are longer, or nothing."""
    longer = (1 / shares).mean(axis=1)
    ways = [
        f"{factor:.1f} times as long along {axis}"
        for axis, factor in zip("xy", longer.tolist(), strict=True)
        if factor > 1
    ]
    if not ways:
        return ""
    return (
        "The periods are those with every gap closed. The joints of the braces open in the "
        f"smallest motion, and so a swing takes about {' and '.join(ways)}."
    )
