"""Sentences in the units in which results are shown. They are written in N and mm."""

import re

from woodfem.core.units import factor
from woodfem.output.units import Unit, Units

_NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
# Several numbers may share one unit, as in "30 and 25 mm".
_NUMBERS = rf"{_NUMBER}(?:(?:, | and | to | by ){_NUMBER})*"
_PIECES = re.compile(
    # Names, keys and what the user is to type stay as they are.
    r"""(?P<kept>"[^"]*"|`[^`]*`|(?<!\w)'[^']*'|\b(?:wall|post|storey|line) [\w-]*\d\b(?!/))"""
    rf"|(?<![\w./-])(?P<values>{_NUMBERS}) (?P<unit>mm|kN|N|MPa|m/s²|cm/s)(?![\w/²·*])"
    rf"|\((?P<point>{_NUMBER}, {_NUMBER})\)"
    rf"|\b(?P<axis>[xy]) = (?P<places>{_NUMBERS})(?: mm)?"
    r"|(?<![\w./])1/(?P<drift>\d+(?:\.\d+)?)(?: rad)?(?![\w/-]| in\b)"
)
_UNITS = {
    "mm": (1.0, "length"),
    "N": (1.0, "force"),
    "kN": (1000.0, "force"),
    "m/s²": (1000.0, "acceleration"),
    "cm/s": (10.0, "velocity"),
}
_STRESSES = {"kip": "psi", "kgf": "kgf/cm²"}


def _converted(numbers: str, size: float, unit: Unit) -> str:
    """`size` is that of the unit in which the numbers are written."""

    def one(number: re.Match[str]) -> str:
        value = float(number[0]) * size / unit.size + 0.0
        return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"

    return f"{re.sub(_NUMBER, one, numbers)} {unit.name}"


def _in_units(found: re.Match[str], units: Units) -> str:
    if found["kept"]:
        return found[0]
    if found["drift"]:
        return units.angle(1 / float(found["drift"])) if units.is_american else found[0]
    if found["point"]:
        numbers, _, name = _converted(found["point"], 1.0, units.plan).rpartition(" ")
        return f"({numbers}) {name}"
    if found["axis"]:
        return f"{found['axis']} = {_converted(found['places'], 1.0, units.length)}"
    if found["unit"] == "MPa":
        name = _STRESSES[units.force.name]
        stress = Unit(name, factor(name.replace("²", "^2"), "MPa") or 0.0)
        return _converted(found["values"], 1.0, stress)
    size, kind = _UNITS[found["unit"]]
    return _converted(found["values"], size, getattr(units, kind))


def worded(text: str, units: Units) -> str:
    """A warning, a note or a message, with its lengths, forces, stresses and drifts in `units`."""
    # A remark on how a number was read must show it as it was read.
    if units.length.name == "mm" or "bare number" in text:
        return text
    return _PIECES.sub(lambda found: _in_units(found, units), text)
