"""kmod, from table 3.1 of EN 1995-1-1. It was read second-hand."""

import math

DURATIONS = ("permanent", "long-term", "medium-term", "short-term", "instantaneous")
# By service class, and then for each of those durations.
_TIMBER = {
    1: (0.6, 0.7, 0.8, 0.9, 1.1),
    2: (0.6, 0.7, 0.8, 0.9, 1.1),
    3: (0.5, 0.55, 0.65, 0.7, 0.9),
}
# A family has the values of its weakest type that the class allows: OSB/2 and then OSB/3, and
# particleboard P4 and then P5. Neither is allowed in class 3.
_SHEETS = {
    "plywood": _TIMBER,
    "OSB": {1: (0.3, 0.45, 0.65, 0.85, 1.1), 2: (0.3, 0.4, 0.55, 0.7, 0.9)},
    "particleboard": {1: (0.3, 0.45, 0.65, 0.85, 1.1), 2: (0.2, 0.3, 0.45, 0.6, 0.8)},
}


def joint_factor(family: str, service_class: int, duration: str) -> float | None:
    """kmod of a sheet that is fastened to solid timber: √(kmod,1·kmod,2), by equation (2.6).

    Args:
        family: "plywood", "OSB" or "particleboard".
        service_class: 1, 2 or 3.
        duration: One of `DURATIONS`.

    Returns:
        The factor, or None if the table does not allow the sheet in that class.
    """
    if service_class not in _SHEETS[family]:
        return None
    column = DURATIONS.index(duration)
    return math.sqrt(_TIMBER[service_class][column] * _SHEETS[family][service_class][column])
