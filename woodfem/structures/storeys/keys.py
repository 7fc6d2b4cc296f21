"""A storey-model file."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, SerializeAsAny, model_validator

from woodfem.core.description import Description, OneOrMore, beside_the_model, shorthand
from woodfem.core.errors import InputError
from woodfem.core.units import Load, Ratio, Size
from woodfem.elements.laws.base import LawOrName
from woodfem.elements.laws.storey_laws import Share
from woodfem.loading.steps import farthest_drift
from woodfem.parts.shapes import FloorPlan, LinePlaces
from woodfem.structures.base import Structure, WallModel
from woodfem.structures.clt.keys import CltWall
from woodfem.structures.reading import Kinds, describe, load_kind
from woodfem.structures.sheathed_wall import SheathedWall
from woodfem.structures.storeyed import Level, Storeyed, levels_of

_WALLS: Kinds = {"sheathed-wall": SheathedWall, "clt-wall": CltWall}
Positive = Annotated[Ratio, Field(gt=0)]


@shorthand("string")
def _parse_wall(value: Any) -> Any:
    if isinstance(value, str):
        return load_kind(beside_the_model(value), _WALLS)
    return describe(value, _WALLS) if isinstance(value, dict) else value


class WallSpring(Description):
    """A line of wall, or all the walls in one direction, as one spring."""

    along: Literal["x", "y"] = "x"
    """The spring resists along this axis."""
    at: LinePlaces = ()
    """This is its place on the other axis, and several places give several alike. Leave it out in a
    shear building."""
    count: Positive = 1.0
    """This factor on its force is the number of such walls, or a share of one."""
    law: LawOrName | None = None
    """This law gives force against storey displacement. Give exactly one of `law`, `model`,
    `rated_length`, `quantity` and `shear_coefficient`."""
    model: Annotated[SerializeAsAny[Structure], BeforeValidator(_parse_wall)] | None = None
    """This one-storey sheathed-wall or clt-wall file is run and turned into a spring."""
    rated_length: Size | None = None
    """This is the sum of wall multiplier times length. It gives a Q+S spring."""
    quantity: Positive | None = None
    """This is the rated length for each unit of the plan's area, in cm/m². It gives a Q+S
    spring."""
    shear_coefficient: Positive | None = None
    """This is the force at 1/120 rad over the weight carried. It gives a Q+S spring."""
    method: Literal["fit", "trilinear"] = "fit"
    """A `model` becomes either a Pinching4 law that is fitted to its cycles, or the equal-area
    trilinear of its pushover."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        self._one_of("law", "model", "rated_length", "quantity", "shear_coefficient")
        return self

    def _cautions(self) -> Iterable[str]:
        if self.method != "fit" and not self.model:
            yield "`method` does nothing on a wall that has no `model`. Remove it."


class SpringStorey(Level):
    """A storey, with the floor or roof above it."""

    weight: Annotated[Load, Field(gt=0)]
    """This weight shakes with the floor above the storey."""
    walls: Annotated[OneOrMore[WallSpring], Field(min_length=1)]
    """These springs stand for the storey's walls."""
    floor_multiplier: Positive | None = None
    """This makes the floor above the storey flexible, with 1.96 kN/m at 1/150 rad for each unit."""
    plan: FloorPlan | None = None
    """Its weight is spread over this rectangle. By default it is the model's `plan`, or else the
    rectangle around this storey's own wall lines."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(
            floor_multiplier=bool(self.walls[0].at)
            and "Floors without a floor_multiplier are rigid in their plane."
        )


class StoreyModel(Storeyed):
    """Masses on wall springs: a shear building, or wall lines under rigid or flexible floors.

    Example:
        >>> spring = {"law": {"type": "elastic", "stiffness": "2 kN/mm"}}
        >>> storey = {"height": 2800, "weight": "100 kN", "walls": spring}
        >>> house = woodfem.StoreyModel(storeys=[storey], p_delta=False, analysis=woodfem.Modes())
        >>> print(f"{woodfem.run(house).modes[0].period:.3f} s")
        0.449 s
    """

    kind: Literal["storey-model"] = "storey-model"
    storeys: Annotated[OneOrMore[SpringStorey], Field(min_length=1, max_length=200)]
    """The storeys are listed from the ground up."""
    plan: FloorPlan | None = None
    """This is the plan of every storey that gives none of its own."""
    load_direction: Literal["x", "y"] = "x"
    """A pushover or cyclic load acts along this axis."""
    stiffness_multiplier: Positive = 5.0
    """Yamada's λ multiplies the old 1.3 kN/m of a rated wall. He found 4 to 6."""
    gamma: Share = 0.4
    """This is the share of the four-line loop in the Q+S springs that come from a rated length, a
    quantity or a coefficient."""
    r0: Annotated[Ratio, Field(ge=0, le=0.5)] = 0.12
    """This is the slope beyond 1/120 rad, over the secant stiffness there, in the Q+S springs that
    come from a rated length, a quantity or a coefficient."""

    @model_validator(mode="after")
    def _places_all_walls_or_none(self) -> Self:
        if len({bool(wall.at) for storey in self.storeys for wall in storey.walls}) > 1:
            raise InputError("give `at` for every wall, or for none.", "storeys")
        return self

    def _cautions(self) -> Iterable[str]:
        yield from super()._cautions()
        walls = [wall for storey in self.storeys for wall in storey.walls]
        has_rated = any(wall.rated_length or wall.quantity for wall in walls)
        has_q_plus_s = has_rated or any(wall.shear_coefficient for wall in walls)
        sources = "rated_length, quantity or shear_coefficient"
        for key, is_used, source in (
            ("stiffness_multiplier", has_rated, "rated_length or quantity"),
            ("gamma", has_q_plus_s, sources),
            ("r0", has_q_plus_s, sources),
        ):
            if not is_used and getattr(self, key) != type(self).model_fields[key].default:
                yield f"`{key}` does nothing, as no wall has a {source}. Remove it."

    def _wall_models(self) -> dict[str, WallModel]:
        top = levels_of(self.storeys)[-1]
        return {
            f"storeys[{number}].walls[{index}]": WallModel(
                wall.model,
                wall.method,
                storey.height,
                farthest_drift(self.analysis, top, storey.height),
            )
            for number, storey in enumerate(self.storeys, start=1)
            for index, wall in enumerate(storey.walls, start=1)
            if wall.model
        }
