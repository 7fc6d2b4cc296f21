"""Joints between framing members."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from woodfem.core.description import Description
from woodfem.core.errors import InputError, suggest
from woodfem.core.units import Stress
from woodfem.elements.catalogue import LawBook
from woodfem.elements.laws import Bearing
from woodfem.elements.laws.base import LawOrName, RotationLawOrName
from woodfem.elements.laws.one_sided import Hardening
from woodfem.model.behaviour import (
    ALMOST_FREE,
    RIGID,
    RIGID_IN_ROTATION,
    Behaviour,
    with_weak_spring,
)

# Inayama's ratio of the modulus along the grain to that across it.
ACROSS_THE_GRAIN = 50


class Joint(Description):
    """The end of one member against the side of another."""

    bearing: LawOrName | None = None
    """This law acts in compression only. By default it is Inayama's embedment."""
    crushing: Stress | None = None
    """The default bearing starts to crush at this stress. By default it stays elastic."""
    hardening: Hardening = 0.125
    """This is the bearing's stiffness while it crushes, over its elastic stiffness."""
    rocking: bool = False
    """With true, the bearing is spread over the member's width, so that it carries moment while it
    is pressed."""
    pull_out: LawOrName | None = None
    """This law acts in tension, of which the joint carries none by default. A pinched law also
    resists being pushed back in, like a tenon."""
    tenon: LawOrName | None = None
    """This law is the grip of a tenon in its mortise, such as "tenon-pull-out". It acts beside
    `pull_out`."""
    shear: LawOrName | None = None
    """This law acts across the member. By default the joint is rigid that way."""
    rotation: RotationLawOrName | None = None
    """This law gives moment against rotation. By default the joint turns freely."""

    def _assumed(self) -> Iterable[str]:
        return self._defaulted(
            pull_out=not self.tenon and "Joints without a pull_out law carry no tension.",
            rotation=not self.rocking and "Joints without a rotation law turn freely.",
        )

    @model_validator(mode="after")
    def _has_one_bearing(self) -> Self:
        if self.bearing and self.crushing:
            raise InputError(
                "belongs to the default bearing. Put yield_force in the law.", "crushing"
            )
        return self


def _parse_joint(value: Any) -> Any:
    if isinstance(value, str) and value not in ("pinned", "rigid"):
        raise InputError(f"'{value}' is not known. {suggest(value, ['pinned', 'rigid'])}")
    return value if isinstance(value, str) else Joint.model_validate(value)


JointOrName = Annotated[Joint | Literal["pinned", "rigid"], BeforeValidator(_parse_joint)]


@dataclass(frozen=True)
class Contact:
    """The face of a member's end, and the timber that it presses across the grain."""

    width: float
    thickness: float
    depth: float
    modulus: float

    def embedment_stiffness(self) -> float:
        """Inayama's stiffness for a patch with free timber on both sides along the grain."""
        spread = 1 + 4 * self.depth / (3 * self.width)
        return self.width * self.thickness * spread * self.modulus / ACROSS_THE_GRAIN / self.depth

    def bearing_points(self) -> list[tuple[float, float]]:
        """Offsets across the width, and the share of the bearing at each. The timber that is
        drawn down beyond the contact acts at its two edges."""
        beyond = 2 * self.depth / 3
        edge = (beyond + self.width / 6) / (2 * beyond + self.width)
        return [
            (side * self.width * offset, share)
            for side in (-1, 1)
            for offset, share in ((1 / 2, edge), (1 / 6, 1 / 2 - edge))
        ]


def joint_springs(
    joint: Joint | str, contact: Contact, laws: LawBook, key: str
) -> dict[str, Behaviour]:
    """The springs of a joint, by name."""
    if isinstance(joint, str):
        held = {"rotation": RIGID_IN_ROTATION} if joint == "rigid" else {}
        return {"axial": RIGID, "shear": RIGID} | held
    springs = {"axial": ALMOST_FREE, "shear": RIGID}
    if joint.bearing is None:
        laws.report("Joints without a bearing law: elastic embedment after Inayama, E90 = E/50.")
    strength = joint.crushing and joint.crushing * contact.width * contact.thickness
    bearing = joint.bearing or Bearing(
        stiffness=contact.embedment_stiffness(), yield_force=strength, hardening=joint.hardening
    )
    springs["bearing"] = laws.find(bearing, f"{key}.bearing").in_compression()
    if joint.pull_out is not None:
        springs["axial"] = with_weak_spring(laws.find(joint.pull_out, f"{key}.pull_out").pull_out())
    if joint.shear is not None:
        springs["shear"] = with_weak_spring(laws.find(joint.shear, f"{key}.shear").behaviour())
    if joint.rotation is not None:
        springs["rotation"] = laws.find(joint.rotation, f"{key}.rotation", "rotation").behaviour()
    return springs
