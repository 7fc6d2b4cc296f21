"""The law of a sheathing's fastener, in its sheet and in the timber behind it."""

from dataclasses import replace

from woodfem.core.errors import InputError, located
from woodfem.elements.catalogue import LawBook, NamedLaw
from woodfem.elements.fasteners import Fastener
from woodfem.model.behaviour import Behaviour
from woodfem.model.builder import ModelBuilder
from woodfem.parts.layers.sheathing import Sheathing


def placed_fastener(
    laws: LawBook, sheathing: Sheathing, key: str, timber: str | None, depth: float | None
) -> NamedLaw:
    """With whatever a fastener from dimensions leaves open taken from its place."""
    named = laws.find(sheathing.fastener, f"{key}.fastener")
    if not isinstance(named.law, Fastener):
        return named
    place = {"sheet": sheathing.material, "thickness": sheathing.thickness, "depth": depth}
    with located(named.key):
        return replace(named, law=named.law.placed(timber=timber, **place))


def fastener_law(
    builder: ModelBuilder,
    laws: LawBook,
    sheathing: Sheathing,
    key: str,
    timber: str | None,
    depth: float | None = None,
) -> Behaviour:
    """One fastener, with its findings and warnings recorded.

    `key` is that of the sheathing. `timber` is the member's name in the catalogue, and `depth` is
    its size along the fastener.
    """
    named = placed_fastener(laws, sheathing, key, timber, depth)
    law = named.behaviour()
    if not law.symmetric:
        raise InputError(
            "a nail acts alike both ways, and this law does not. Choose another, or fit it with "
            "--symmetric.",
            named.key,
        )
    if isinstance(placed := named.law, Fastener):
        found = placed.capacity()
        builder.assume(
            f"Law '{named.name}' is a mean curve from dimensions. Through {placed.thickness:.3g} "
            f"mm of {placed.sheet} into {placed.timber or 'the timber'} it peaks at "
            f"{found.strength:.0f} N, where {found.failure_mode}."
        )
        for warning in found.warnings:
            builder.warn(warning)
    return law
