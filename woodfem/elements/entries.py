"""What a user's own catalogue file may hold."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from woodfem.core.description import Description
from woodfem.core.errors import InputError
from woodfem.core.units import Modulus, Ratio, Stress
from woodfem.elements.laws.base import AnyLaw


def _check_density(density: float) -> float:
    if not 200 <= density <= 1400:
        raise InputError(f"{density:g} is outside 200 to 1400. Give it in kg/m³, such as 420.")
    return density


Density = Annotated[Ratio, AfterValidator(_check_density)]


class Entry(Description):
    """Keys of a timber or a sheet."""

    source: Annotated[str, Field(min_length=1)]
    """This says where the values come from, or is "assumed". It is repeated in the report."""
    E: Modulus
    """This is Young's modulus along the grain, or along the length of a sheet."""
    G: Modulus
    """This is the shear modulus."""
    density: Density | None = None
    """This is the mean density, in kg/m³. A fastener from dimensions needs it."""
    characteristic_density: Density | None = None
    """This is the characteristic density, in kg/m³. A design by Eurocode 5 needs it."""


class TimberEntry(Entry):
    """A timber of your own."""

    specific_gravity: Annotated[Ratio, Field(ge=0.2, le=1.2)] | None = None
    """This is the specific gravity, as the NDS gives it. A design by SDPWS needs it."""
    compression_strength: Stress | None = None
    """This strength in compression along the grain serves the checks of CLT."""
    tension_strength: Stress | None = None
    """This strength in tension along the grain serves the checks of CLT."""


class SheetEntry(Entry):
    """A sheet of your own."""

    E_across: Modulus | None = None
    """This is Young's modulus across a sheet. By default it equals E."""
    family: Literal["plywood", "OSB", "particleboard", "MDF", "gypsum", "timber"]
    """The family chooses the formula for the embedment of a fastener."""
    grade: Literal["Sheathing", "Structural I"] | None = None
    """A design by SDPWS uses this grade of sheet."""


class CatalogueFile(Description):
    """A file of your own entries, which a model names with its `catalogue` key."""

    timber: dict[str, TimberEntry] = Field(default_factory=dict)
    """Each named table describes a timber."""
    sheets: dict[str, SheetEntry] = Field(default_factory=dict)
    """Each named table describes a sheet."""
    laws: dict[str, AnyLaw] = Field(default_factory=dict)
    """Each named table is the law of a fastener, of hardware or of any other spring."""

    def entries(self, kind: str) -> dict[str, dict[str, Any]]:
        tables: dict[str, Description] = getattr(self, kind, {})
        return {name: table.model_dump(exclude_none=True) for name, table in tables.items()}
