"""How a lateral load is shared among floors."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator

from woodfem.core.errors import InputError, require_positive, suggest
from woodfem.core.units import Ratio

_NAMES = ("ai", "uniform", "triangular", "top")


def ai_distribution(weights: Sequence[float], period: float) -> list[float]:
    """The Japanese code's Ai of each storey, from the ground up.

    `weights` are those of the floor above each. For timber the period is 0.03 s per metre.
    """
    require_positive(weights=min(weights, default=0), period=period)
    carried = np.cumsum(weights[::-1])[::-1] / sum(weights)
    factors: list[float] = (1 + (carried**-0.5 - carried) * 2 * period / (1 + 3 * period)).tolist()
    return factors


def _parse(value: Any) -> Any:
    if isinstance(value, str) and value not in _NAMES:
        raise InputError(f"'{value}' is not known. {suggest(value, _NAMES)}")
    if not isinstance(value, str) and not (
        isinstance(value, list | tuple)
        and all(isinstance(v, int | float) and v >= 0 for v in value)
        and any(value)
    ):
        raise InputError("give a name, or a list of shares that are not negative.")
    return value


LoadPattern = Annotated[
    Literal["ai", "uniform", "triangular", "top"] | tuple[Ratio, ...], BeforeValidator(_parse)
]


def floor_shares(
    pattern: str | Sequence[float], levels: Sequence[float], weights: Sequence[float]
) -> list[float]:
    """Each floor's part of the base shear."""
    if pattern == "top" or (len(levels) == 1 and isinstance(pattern, str)):
        forces = np.eye(len(levels))[-1]
    elif not isinstance(pattern, str):
        if len(pattern) != len(levels):
            raise InputError(f"give {len(levels)} shares, one for each floor.", "load_pattern")
        forces = np.array(pattern, dtype=float)
    elif min(weights) <= 0:
        raise InputError(
            f'"{pattern}" needs a weight on every storey. Give them, or use "top".', "load_pattern"
        )
    elif pattern == "ai":
        shears = ai_distribution(weights, 0.03e-3 * levels[-1]) * np.cumsum(weights[::-1])[::-1]
        forces = -np.diff(shears, append=0)
    else:
        forces = np.multiply(weights, levels if pattern == "triangular" else 1.0)
    shares: list[float] = (forces / forces.sum()).tolist()
    return shares
