"""A force-displacement record, from a logger file or from an analysis."""

from dataclasses import dataclass, field, replace

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError, located
from woodfem.core.units import convert, factor
from woodfem.tabular.headings import spell_unit

DIMENSIONS = {"x": ("mm", "rad"), "force": ("N", "N*mm")}


def base_unit(unit: str, role: str) -> str | None:
    """mm or rad for a displacement, N or N*mm for a force, and None for anything else."""
    return next((base for base in DIMENSIONS[role] if unit and factor(unit, base)), None)


@dataclass(frozen=True, repr=False)
class Record:
    """Displacement and force in their own units. An empty unit is one that nobody has given.

    Example:
        >>> woodfem.Record([0, 5, 20, 50], [0, 4, 12, 15], "mm", "kN", name="Specimen 1")
        <Record 'Specimen 1': 4 rows, mm and kN>
    """

    x: Floats
    """The displacement or the drift of each row, in `x_unit`."""
    force: Floats
    """The force or the moment of each row, in `force_unit`."""
    x_unit: str = ""
    """A unit such as "mm", "in" or "rad"."""
    force_unit: str = ""
    """A unit such as "kN", "lbf" or "kN*m"."""
    name: str = ""
    """What plots and messages call it."""
    height: float | None = None
    """The height of the specimen, in mm. It links displacement and drift."""
    length: float | None = None
    """The length of the specimen, in mm. The wall multiplier needs it."""
    simulated: bool = False
    """Whether it was computed, and not measured."""
    notes: list[str] = field(default_factory=list)
    """What was read, and anything that was left out or changed."""
    _true_shear: Floats | None = None
    """Of a computed wall with tie-rods: x less its rocking and sliding."""
    _is_true_shear: bool = False
    """Whether x itself is that."""

    def __post_init__(self) -> None:
        for key, role in (("x_unit", "x"), ("force_unit", "force")):
            object.__setattr__(self, role, np.asarray(getattr(self, role), dtype=float))
            object.__setattr__(self, key, unit := spell_unit(getattr(self, key)))
            if unit and not base_unit(unit, role):
                raise InputError(f"'{unit}' is not a unit that fits.", key, self.name)
        if self.x.ndim != 1 or self.x.shape != self.force.shape or len(self.x) < 2:
            raise InputError(
                "x and force must be lists of one length, two or more.", file=self.name
            )
        if not (np.abs([self.x, self.force]) < 1e20).all():
            raise InputError("it holds values that are no readings. Remove them.", file=self.name)
        for what, values in (("displacement", self.x), ("force", self.force)):
            if np.ptp(values) == 0:
                raise InputError(f"the {what} never changes. Check the columns.", file=self.name)

    def __repr__(self) -> str:
        return f"<Record {self.name!r}: {len(self.x)} rows, {self.x_unit} and {self.force_unit}>"


def x_scale(record: Record, unit: str) -> float | None:
    """How many mm or rad make one unit of x, if that can be known."""
    base = base_unit(record.x_unit, "x")
    if base is None or (base != unit and not record.height):
        return None
    scale = factor(record.x_unit, base) or 1.0
    height = record.height or 1.0
    if base == unit:
        return scale
    return scale * height if unit == "mm" else scale / height


def in_model_units(record: Record) -> Record:
    """The record in mm and N, or in rad and N·mm if its force is a moment."""
    for role, unit in (("x", record.x_unit), ("force", record.force_unit)):
        if not unit:
            raise InputError("the file gives no unit. Give it.", f"--{role}-unit", record.name)
    force_unit = base_unit(record.force_unit, "force") or "N"
    x_unit = "mm" if force_unit == "N" else "rad"
    scale = x_scale(record, x_unit)
    if scale is None:
        problem = f"this is needed to turn {record.x_unit} into {x_unit}. Give the specimen's."
        raise InputError(problem, "--height", record.name)
    return rescaled(record, x_unit, scale, force_unit)


def rescaled(record: Record, x_unit: str, scale: float, force_unit: str) -> Record:
    """The record with x times `scale`, which puts it in `x_unit`, and its force converted."""
    shear = None if record._true_shear is None else record._true_shear * scale
    force = record.force * (factor(record.force_unit, force_unit) or 1.0)
    x = record.x * scale
    return replace(
        record, x=x, force=force, x_unit=x_unit, force_unit=force_unit, _true_shear=shear
    )


def on_true_shear(record: Record) -> Record:
    """Of a computed wall with tie-rods, the record less its rocking and sliding, as the Japanese
    tie-rod test measures it. Any other record stays as it is."""
    if record._true_shear is None:
        return record
    return replace(record, x=record._true_shear, _true_shear=None, _is_true_shear=True)


def is_true_shear(record: Record) -> bool:
    """Whether rocking and sliding have been taken out of its x."""
    return record._is_true_shear


def size_in_mm(value: float | str | None, flag: str) -> float | None:
    if value is None:
        return None
    with located(flag):
        size = convert(value, "mm")
        if size < 10:
            raise InputError(f'{size:g} mm is too small. A bare number is in mm; write "2.73 m".')
    return size
