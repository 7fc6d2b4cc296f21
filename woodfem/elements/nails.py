"""How a nail becomes springs.

In the model every nail is a pair of springs at right angles, which measure its slip and hold its
force. In the "isotropic" and "radial" forms an engine works out both forces from both slips.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from woodfem.core.arrays import Flags, Floats
from woodfem.model.behaviour import Behaviour, Material, bare, squeezed, with_weak_spring
from woodfem.model.model import Model
from woodfem.model.roles import Role

NailSprings = Literal["isotropic", "radial", "oriented", "xy"]
# The place of gD2 in a Pinching4 material.
_ENERGY_DAMAGE = 29
_TURNS = np.exp(1j * np.radians([15, 45, 75]))
SPOKES = np.array([[(turn.real, turn.imag), (-turn.imag, turn.real)] for turn in _TURNS])
"""A radial nail is three pairs of springs. These are their directions, in the nail's axes."""


def nail_springs(law: Behaviour) -> dict[str, Behaviour]:
    return dict.fromkeys(("axial", "shear"), with_weak_spring(law))


def coupled(model: Model) -> Flags:
    """Marks the first spring of each nail whose two springs act as one. The second follows it."""
    springs = model.springs
    is_nail = np.zeros(len(model.connectors.role), dtype=bool)
    is_nail[model.connectors.nailing()] = model.nail_springs in ("isotropic", "radial")
    yields = model.by_spring(lambda law: law.material[0] != "Elastic") > 0
    return np.asarray(is_nail[springs.connector] & (springs.slot == 0) & yields)


def _materials(model: Model) -> set[Material]:
    return {bare(model.laws[law].material)[0] for law in set(model.springs.law[coupled(model)])}


def of_plain_springs(model: Model) -> Model:
    """With the nearest form of nail that OpenSees can run."""
    if not (materials := _materials(model)):
        return model
    try:
        for material in materials:
            squeezed(material, 1.0)
    except LookupError:
        note = (
            "Nails are oriented spring pairs, since a law of your own cannot be made radial. "
            "They can overstate the strength."
        )
        return replace(model, nail_springs="oriented", assumptions=(*model.assumptions, note))
    note = "OpenSees has no isotropic nail, so each is six radial springs."
    notes = (note,) * (model.nail_springs == "isotropic")
    return replace(model, nail_springs="radial", assumptions=(*model.assumptions, *notes))


def _spoke(material: Material, respond: Callable[[Material, Floats], Floats]) -> Material:
    """Six of it have the nail's stiffness, and never more than its strength. Within that, they
    follow its backbone by least squares, up to the end of its peak."""
    slips = 80 * np.linspace(0, 1, 200) ** 2
    backbone = respond(material, slips)
    cosines = np.cos(np.radians(np.arange(2.5, 90, 5)))
    squeezes = np.linspace(1, 1.6, 61)
    stretch = squeezes[:, None, None] * slips[:, None] * cosines
    whole = 2 * (np.interp(stretch, slips, backbone) * cosines).mean(axis=2) / squeezes[:, None]
    end = slips[backbone >= 0.999 * backbone.max()][-1]
    misfit = ((whole - backbone) ** 2 * np.gradient(slips) * (slips <= end)).sum(axis=1)
    is_too_strong = whole.max(axis=1) > 1.005 * backbone.max()
    squeeze = float(squeezes[np.lexsort([misfit, is_too_strong])[0]])
    return ("Parallel", squeezed(material, squeeze), "-factors", 1 / len(SPOKES) / squeeze)


def _fades_with_energy(material: Material) -> bool:
    if material[0] == "Pinching4":
        return bool(material[_ENERGY_DAMAGE])
    return any(_fades_with_energy(each) for each in material if isinstance(each, tuple))


def for_cycles(model: Model) -> Model:
    """With a warning, if its nails leave out a part of their law that repeated cycles would use."""
    if model.nail_springs != "isotropic" or not any(map(_fades_with_energy, _materials(model))):
        return model
    warning = (
        "Isotropic nails lose strength only up to the second cycle at each amplitude, so most of "
        'their energy_damage is left out. Set nail_springs = "radial" to keep it.'
    )
    return replace(model, warnings=(*model.warnings, warning))


def for_edges(model: Model) -> Model:
    """With a warning, if its nails are of a form that cannot tear out."""
    if not model.edges or model.nail_springs == "isotropic":
        return model
    warning = (
        "Only isotropic nails, on the native engine, tear out at edges. Here `tear_out` is left "
        "out, so the strength may be too high."
    )
    return replace(model, warnings=(*model.warnings, warning))


def with_spokes(model: Model, respond: Callable[[Material, Floats], Floats]) -> Model:
    """`respond` gives the force of a material along a path."""
    if model.nail_springs != "radial":
        return model
    return replace(model, spokes={each: _spoke(each, respond) for each in _materials(model)})


def needs_turning(model: Model) -> bool:
    return model.nail_springs == "oriented" and len(model.connectors.nailing()) > 0


def turned(model: Model, displacements: Sequence[Floats]) -> Model:
    """Turn each pair to suit its slip in all the states. Slip along either spring suits it."""
    nails = model.connectors.nailing()
    frame, sheet = model.connectors.nodes[nails].T
    slip = np.array([(each[sheet, :2] - each[frame, :2]) @ [1, 1j] for each in displacements])
    # Angles that differ by a quarter turn are the same here, so four times the angle is averaged.
    mean = (np.abs(slip) * np.exp(4j * np.angle(slip))).sum(axis=0)
    # A nail at the centre of rotation has no direction but that of rounding.
    moves = np.abs(mean) > 1e-4 * np.abs(mean).max(initial=0)
    axis = model.connectors.axis.copy()
    angle = np.angle(mean[moves])[:, None] / 4
    first, second, _ = model.axes[sheet[moves]].transpose(1, 0, 2)
    axis[nails[moves]] = np.cos(angle) * first + np.sin(angle) * second
    return replace(model, connectors=replace(model.connectors, axis=axis))


def in_plane(model: Model, values: Floats) -> Floats:
    """From values along and across every connector, each nail's along the axes of its sheet."""
    table = model.connectors
    nails = model.connectors.of(Role.NAIL)
    own = np.stack([table.axis, table.across], 1)[nails]
    sheet = model.axes[table.nodes[nails, 1]]
    return np.asarray(
        np.einsum("...ni,nij->...nj", values[..., nails, :2], own @ sheet[:, :2].transpose(0, 2, 1))
    )


def overstatement(
    model: Model, backbones: Mapping[int, tuple[Floats, Floats]], slip: Floats, force: Floats
) -> float:
    """By virtual work, the share of the lateral force that is owed to both springs of a pair
    adding up to more than the nail's law allows. `slip` and `force` are those of every spring."""
    nails = model.connectors.nailing()
    slip = model.by_connector(slip)[nails]
    force = model.by_connector(force)[nails]
    work = (force * slip).sum(axis=1).clip(min=0)
    allowed = np.linalg.norm(slip, axis=1)
    for law, (slips, forces) in backbones.items():
        has_it = model.connectors.springs[nails, 0] == law
        allowed[has_it] *= np.interp(allowed[has_it], slips, np.maximum.accumulate(forces))
    return float((work - allowed).clip(min=0).sum() / work.sum()) if work.any() else 0.0
