"""Keys of a building that only the design checks read."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from woodfem.core.description import Description
from woodfem.core.errors import InputError
from woodfem.core.units import Area, Clearance, Ratio


def _check_area(area: float) -> float:
    if not 1e5 <= area <= 1e11:
        raise InputError('is no area for an elevation. A bare number is in mm²; write "24 m2".')
    return area


def _check_roof_size(size: float) -> float:
    if 0 < size < 50 or size > 20_000:
        raise InputError('is no size for a roof. A bare number is in mm; write "0.9 m".')
    return size


WindArea = Annotated[Area, AfterValidator(_check_area)]
RoofSize = Annotated[Clearance, AfterValidator(_check_roof_size)]


class Checks(Description):
    """The site and the roof, for design checks only."""

    shear_coefficient: Annotated[Ratio, Field(ge=0.2, le=1)] = 0.2
    """This is C0 of the Japanese code. It is 0.3 on ground that is designated as very soft."""
    wind: Annotated[Ratio, Field(ge=50, le=75)] = 50.0
    """Wind requires this much wall, in cm for each m² of elevation."""
    ground_type: Annotated[int, Field(ge=1, le=3, strict=True)] = 2
    """Type 1 is hard ground, 2 is ordinary and 3 is soft."""
    roof_rise: RoofSize = 0.0
    """The ridge lies this far above the top beams. Write 0 for a flat roof. If it is left out, the
    roof is unknown, and a check passes only if it would with a pitch of up to 6 in 10."""
    ridge_along: Literal["x", "y"] | None = None
    """The ridge runs along this axis, and wind along it meets a triangle. By default the roof is a
    rectangle from both sides."""
    eaves: RoofSize = 0.0
    """The roof reaches this far past the walls. It adds to the wind area, and not to the weight."""
