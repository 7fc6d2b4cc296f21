"""The base of all spring laws, and the types of their parameters."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from importlib.metadata import entry_points
from itertools import pairwise
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, SerializeAsAny, ValidationInfo

from woodfem.core.description import Description, pick_by_type
from woodfem.core.errors import InputError
from woodfem.core.units import convert, factor, split_quantity
from woodfem.model.behaviour import Behaviour, Material

TYPES: dict[str, type["Law"]] = {}


@dataclass(frozen=True)
class InEither:
    """Converts a parameter to the unit that suits the law's motion."""

    unit: str
    rotation_unit: str

    def __call__(self, value: object, info: ValidationInfo) -> float:
        if (info.data or {}).get("motion") == "rotation":
            return convert(value, self.rotation_unit)
        if isinstance(value, str) and factor(split_quantity(value)[1], self.rotation_unit):
            raise InputError(
                f"'{value}' describes a rotation. If that is meant, add motion = \"rotation\" to "
                f"the law; otherwise give it in {self.unit} or the like."
            )
        return convert(value, self.unit)


Travel = Annotated[float, BeforeValidator(InEither("mm", "rad")), Field(ge=0)]
Deformation = Annotated[Travel, Field(gt=0)]
Resistance = Annotated[float, BeforeValidator(InEither("N", "N*mm")), Field(ge=0)]
Strength = Annotated[Resistance, Field(gt=0)]
Stiffness = Annotated[float, BeforeValidator(InEither("N/mm", "N*mm/rad")), Field(gt=0)]


class Law(Description):
    """How a spring's force follows its deformation. Subclass it to add a law of your own."""

    type: str
    motion: Literal["translation", "rotation"] = "translation"
    """With "rotation", forces are moments (N·mm) and deformations are angles (rad)."""
    source: str = ""
    """This says where the values come from. It is repeated in the report."""
    valid_to: Deformation | None = None
    """The values were measured or fitted up to this deformation. A result warns of any use beyond
    it. By default it is the law's last point, if it has one."""

    @classmethod
    def __pydantic_init_subclass__(cls, **keywords: Any) -> None:
        super().__pydantic_init_subclass__(**keywords)
        if "type" not in cls.__annotations__:
            return
        name = cls.model_fields["type"].default
        if name in TYPES and TYPES[name].__module__.startswith("woodfem."):
            raise InputError(
                f'"{name}" is the type of a built-in law. Give your own law another name.',
                f"{cls.__name__}.type",
            )
        TYPES[name] = cls

    def behaviour(self) -> Behaviour:
        """The law as an OpenSees material, with the few facts that the analysis needs."""
        raise NotImplementedError

    def _usual_range(self) -> float | None:
        """What stands for `valid_to` in a law that has no last point and yet cannot go on."""
        return None

    def in_tension(self, slack: float) -> Behaviour:
        """The tension side alone, after a `slack` in mm, for a hold-down or a bolt."""
        law = self.behaviour()
        material: Material = ("TensionOnly", law.material)
        return replace(
            law,
            material=("InitStrainMaterial", material, -slack) if slack else material,
            limit=law.limit + slack,
            crushing_limit=math.inf,
            elastic_range=(-math.inf, law.elastic_range[1] + slack),
            symmetric=False,
            opens=True,
            slack=law.slack + slack,
        )

    def in_compression(self) -> Behaviour:
        """The compression side alone, for a contact."""
        raise InputError(
            f'a "{self.type}" law cannot act in compression only. Use a "bearing", "gap", '
            '"slip", "elastic" or "multilinear" law.'
        )


def breaking(law: Behaviour) -> Behaviour:
    """A law that is alike both ways, made to carry nothing once it has passed its limit."""
    material = ("MinMax", law.material, "-min", -law.limit, "-max", law.limit)
    return replace(law, material=material, breaks=True)


def parse_law(value: Any) -> Any:
    """A law from a table with a `type` key."""
    if isinstance(value, Mapping) and str(value.get("type")) not in TYPES:
        for plug_in in entry_points(group="woodfem.laws", name=str(value.get("type"))):
            plug_in.load()
    return value if isinstance(value, Law) else pick_by_type(value, TYPES)


def _parse_law_or_name(value: Any) -> Any:
    if not isinstance(value, str | Mapping | Law):
        raise InputError('expected the name of a law, or a table like { type = "elastic", ... }.')
    return value if isinstance(value, str) else parse_law(value)


def _parse_rotation_law(value: Any) -> Any:
    return {"motion": "rotation", **value} if isinstance(value, Mapping) else value


AnyLaw = Annotated[SerializeAsAny[Law], BeforeValidator(parse_law)]
LawOrName = Annotated[SerializeAsAny[Law] | str, BeforeValidator(_parse_law_or_name)]
RotationLawOrName = Annotated[LawOrName, BeforeValidator(_parse_rotation_law)]


def _check_backbone(points: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    if points and points[0] == (0, 0):
        points = points[1:]
    if not any(force for _, force in points):
        raise InputError("give at least one point with a force, as [[deformation, force], ...].")
    if any(after[0] <= before[0] for before, after in pairwise([(0.0, 0.0), *points])):
        raise InputError("deformations must grow from point to point: [[deformation, force], ...].")
    return points


Backbone = Annotated[tuple[tuple[Travel, Resistance], ...], AfterValidator(_check_backbone)]
