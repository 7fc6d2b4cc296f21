"""Whether a structure stands under its weight, in the ways of moving that a push does not try."""

from woodfem.analysis.modes import find_modes
from woodfem.core.errors import AnalysisError
from woodfem.engines.interface import Backend
from woodfem.model.model import Model
from woodfem.model.roles import Role


def instability(backend: Backend, model: Model) -> str:
    """Words for where it cannot stand, or nothing. A plane structure of one floor is not tried,
    since its own curve shows it."""
    has_other_modes = model.dimension == 3 or len(model.floors) > 1
    if not (has_other_modes and len(model.connectors.of(Role.LEANING)) and model.nodes.mass.any()):
        return ""
    try:
        find_modes(backend, model, 1)
    except AnalysisError as error:
        return str(error) if "unstable" in str(error) else ""
    return ""
