"""What describes the layers of a wall, and the nails of any structure."""

from collections.abc import Iterable
from typing import Annotated

from pydantic import Field

from woodfem.core.description import Description, OneOrMore, tables_within
from woodfem.core.units import Size
from woodfem.elements.nails import NailSprings
from woodfem.parts.framing.keys import Brace, Framed
from woodfem.parts.layers.sheathing import Sheathing
from woodfem.parts.layers.traditional import Mud, Nuki


def has_random_nails(keys: Description) -> bool:
    """Whether any sheathing within a table draws random numbers."""
    sheathings = (each for each in tables_within(keys) if isinstance(each, Sheathing))
    return any(each.scatter or each.missing for each in sheathings)


class Nailed(Description):
    """Keys of any structure that has nailed sheets."""

    mesh_size: Size = 200.0
    """No side of a sheet element is longer than this. Every nail has a node whatever this is."""
    nail_springs: NailSprings = "isotropic"
    """This chooses how a nail resists slip in any direction. In OpenSees, "radial" stands in for
    "isotropic". Pairs of springs, "oriented" or "xy", overstate the strength and serve for
    comparison."""
    reduce: bool | None = None
    """With true, the native engine keeps only a few shapes of each sheet and member, which is
    quicker. By default it does so above 3,000 nails."""
    seed: Annotated[int, Field(ge=0, strict=True)] = 1
    """This seeds the random draws for `scatter` and `missing` in the sheathing."""

    def _cautions(self) -> Iterable[str]:
        if self.nail_springs == "xy":
            yield 'Nails are "xy" spring pairs, which overstate the strength. Remove nail_springs.'
        if self.seed != 1 and not has_random_nails(self):
            yield "seed does nothing, as no sheathing has `scatter` or `missing`. Remove it."
        yield from super()._cautions()


class Layered(Framed):
    """A frame with its sheets, braces, mud and nuki."""

    sheathing: OneOrMore[Sheathing] = ()
    """Each table describes one kind of sheet and its nails."""
    braces: OneOrMore[Brace] = ()
    """These diagonal braces stand in the frame, with or without sheathing."""
    mud: OneOrMore[Mud] = ()
    """Mud infill lies between the posts, and over and under the openings."""
    nuki: OneOrMore[Nuki] = ()
    """These level tie-beams pass through the posts."""
