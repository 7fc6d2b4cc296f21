"""How much of a disk the results of a run will take."""

from woodfem.loading.plan import Plan
from woodfem.model.model import Model

# Bytes, from the folders of the examples. They err low, so that no run that would fit is refused.
_SUMMARY = 2_000
_CELL_OF_THE_CURVE = 6
_REPORT = 300_000
_NODE_IN_A_FRAME = 60


def size_of_results(model: Model, plan: Plan, curve_only: bool) -> int:
    """In bytes, roughly."""
    rows = len(plan.targets)
    columns = 2 + len(model.gauges)
    frames = plan.modes or len(plan.frames)
    if plan.shaking:
        rows = plan.shaking.ground.shape[1]
        columns += 8 + 3 * len(model.floors)
        frames = min(plan.shaking.frames, rows)
    size = _SUMMARY + _CELL_OF_THE_CURVE * rows * columns
    if curve_only:
        return size
    return size + _REPORT + _NODE_IN_A_FRAME * frames * len(model.nodes.position)
