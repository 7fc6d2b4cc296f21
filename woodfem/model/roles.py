"""What a part is for. An analysis asks a connector's role, and never its name."""

from dataclasses import dataclass
from enum import Enum

ADDED = "added framing"
"""The set of the members that no table gives."""


@dataclass(frozen=True)
class Traits:
    label: str
    is_reported: bool = True
    """Whether results list it among the connectors."""
    is_damped: bool = True
    in_modes: bool = True
    """Whether it counts in the natural periods."""
    in_first_trial: bool = True
    """Whether it counts in the linear run that finds how the nails slip."""
    is_device: bool = False
    """Whether it belongs to the modelling, and not to the structure."""
    has_backbone: bool = False
    """Whether results hold the force of its law under a first loading."""
    is_nailing: bool = False
    """Whether it joins a sheet to its frame, and slips alike in every direction."""


class Role(Enum):
    JOINT = Traits("joint")
    NAIL = Traits("nail", is_reported=False, is_nailing=True)
    NAIL_ROW = Traits("a share of a row of nails", is_reported=False, is_nailing=True)
    WALL = Traits("a whole wall", has_backbone=True)
    CLEARANCE = Traits("a contact that is open at rest", in_modes=False, in_first_trial=False)
    FRICTION = Traits("friction", is_damped=False)
    LEANING = Traits("P-delta", is_damped=False, in_first_trial=False, is_device=True)
    LINK = Traits("a rigid link", is_reported=False, is_device=True)
