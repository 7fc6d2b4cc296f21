"""How a lateral load is shared among floors."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator

from woodfem.codes.registry import LOAD_PATTERNS
from woodfem.core.errors import InputError, suggest
from woodfem.core.units import Ratio

_NAMES = (*LOAD_PATTERNS, "uniform", "triangular", "top")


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


_Name = Literal[_NAMES]  # type: ignore[valid-type]
LoadPattern = Annotated[_Name | tuple[Ratio, ...], BeforeValidator(_parse)]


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
    elif pattern in LOAD_PATTERNS:
        forces = LOAD_PATTERNS[pattern](levels, weights)
    else:
        forces = np.multiply(weights, levels if pattern == "triangular" else 1.0)
    shares: list[float] = (forces / forces.sum()).tolist()
    return shares
