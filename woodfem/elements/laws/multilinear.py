"""A law from any number of backbone points."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError
from woodfem.core.units import Ratio
from woodfem.elements.laws.base import Backbone
from woodfem.elements.laws.one_sided import Bearing
from woodfem.elements.laws.pinching4 import Pinched, pinching4_material
from woodfem.model.behaviour import Behaviour


def _layers(deformation: Floats, force: Floats) -> Iterator[list[tuple[float, float]]]:
    """Cut a backbone into four-point backbones that add up to it.

    Each rises to one corner, stays level, and then falls over one segment or never. The
    many-point materials of OpenSees jump or depend on the step; Pinching4 does neither.
    """
    peak = int(np.argmax(force))
    slopes = np.diff(force[: peak + 1]) / np.diff(deformation[: peak + 1])
    corners = deformation[1 : peak + 1]
    risen = np.cumsum(np.maximum(-np.diff(slopes, append=0), 0) * corners)
    fallen = force[peak] - force[peak + 1 :]
    for low, high in pairwise(np.unique([0, *risen, *fallen])):
        height = float(high - low)
        middle = (low + high) / 2
        if height < 1e-9 * force[peak]:
            continue
        corner = float(corners[np.searchsorted(risen, middle)])
        segment = peak + int(np.searchsorted(fallen, middle))
        if segment == len(force) - 1:
            yield [(multiple * corner, height) for multiple in (1, 2, 3, 4)]
            continue
        start, end = map(float, deformation[segment : segment + 2])
        shares = (0, 1 / 2, 1) if start > corner else (1 / 3, 2 / 3, 1)
        falling = [
            (start + (end - start) * share, height * max(1 - share, 1e-6)) for share in shares
        ]
        yield [(corner, height), *falling]


class Multilinear(Pinched):
    """Straight lines through points, alike in both directions."""

    type: Literal["multilinear"] = "multilinear"
    points: Annotated[Backbone, Field(max_length=200)]
    """The backbone passes through these [deformation, force] points. Beyond the last, the force
    stays level."""
    unloading: Literal["pinched", "elastic"] = "pinched"
    """With "elastic" it retraces the backbone, which may then have any shape."""
    damage: Annotated[Ratio, Field(ge=0, le=1)] = 0.0
    """Reloading meets the backbone this fraction beyond the largest earlier deformation."""

    def _backbone(self) -> tuple[Floats, Floats]:
        deformation, force = np.array([(0.0, 0.0), *self.points]).T
        return deformation, force

    @model_validator(mode="after")
    def _can_be_pinched(self) -> Self:
        deformation, force = self._backbone()
        slopes = np.diff(force) / np.diff(deformation)
        peak = int(np.argmax(force))
        steepens = np.diff(slopes[:peak]) > 1e-9 * slopes.max()
        wrong = np.flatnonzero([False, *steepens, *(slopes[peak:] > 0)])
        if self.unloading == "pinched" and len(wrong):
            raise InputError(
                f"the backbone gets steeper, or rises again, on the way to point {wrong[0] + 1}. "
                "A pinched law needs slopes that fall up to the peak and no rise after it. "
                'Move that point, or set unloading = "elastic".',
                "points",
            )
        return self

    def in_compression(self) -> Behaviour:
        """Up to its peak, as timber that stays dented. Beyond, it is extrapolated as level."""
        deformation, force = self._backbone()
        peak = int(np.argmax(force))
        slopes = np.diff(force[: peak + 1]) / np.diff(deformation[: peak + 1])
        if (np.diff(slopes) > 1e-9 * slopes.max()).any():
            raise InputError("in a bearing, its slopes must fall from point to point.", "points")
        layers = [
            Bearing(stiffness=slope, yield_force=slope * corner, hardening=0).behaviour()
            for slope, corner in zip(-np.diff(slopes, append=0), deformation[1:], strict=False)
            if slope > 0
        ]
        return replace(
            layers[0],
            material=("Parallel", *(layer.material for layer in layers)),
            stiffness=float(slopes[0]),
            unloading_stiffness=float(slopes[0]),
            strength=float(force[peak]),
            crushing_limit=float(deformation[peak]),
        )

    def behaviour(self) -> Behaviour:
        deformation, force = self._backbone()
        stiffness = float(np.max(force[1:] / deformation[1:]))
        limit = self.points[-1][0]
        first = self.points[0][0]
        known = partial(
            Behaviour, limit=limit, elastic_range=(-first, first), strength=float(force.max())
        )
        if self.unloading == "elastic":
            points = [*self.points, (2 * limit, self.points[-1][1])]
            both = [*((-x, -y) for x, y in reversed(points)), (0.0, 0.0), *points]
            strains, stresses = zip(*both, strict=True)
            material = ("ElasticMultiLinear", "-strain", *strains, "-stress", *stresses)
            return known(material, stiffness)
        pinching = (self.reload_deformation, self.reload_force, 0.0)
        layers = [
            pinching4_material(each, each, pinching, self.damage)
            for each in _layers(deformation, force)
        ]
        return known(("Parallel", *layers), stiffness, stiffness)
