"""A spring law reduced to plain data."""

import math
from dataclasses import dataclass, replace
from typing import Any

Material = tuple[Any, ...]


@dataclass(frozen=True)
class Behaviour:
    """What the analysis needs to know about a spring law, in N, mm and rad."""

    material: Material
    """An OpenSees uniaxial material without its tag, such as `("Steel01", 900.0, 500.0, 0.02)`.
    A nested tuple stands for the tag of another material."""
    stiffness: float
    """Initial stiffness, with any gap closed."""
    unloading_stiffness: float | None = None
    """Sets the energy that a loaded spring would give back. None if it dissipates none."""
    limit: float = math.inf
    """The deformation up to which the law is defined. Results warn of springs that pass it."""
    symmetric: bool = True
    """Whether it acts alike both ways, as a nail must."""
    slack: float = 0.0
    """Free travel in tension before it carries force."""
    yield_force: float = math.inf
    """The most that it can be pretensioned to."""
    crushing_limit: float = math.inf
    """Like `limit`, for a law that ends in compression only."""
    elastic_range: tuple[float, float] = (-math.inf, math.inf)
    """The deformations between which it has not yielded. Results list the order of yielding."""
    strength: float = math.inf
    """Its greatest force, against which demands are checked."""

    opens: bool = False
    """Whether it is a contact or a tie, which carries nothing on one side."""
    breaks: bool = False
    """Whether it carries nothing once it has passed its limit. Otherwise it is extrapolated."""
    name: str = ""
    """What warnings call it."""
    contact_force: float = 0.0
    """For friction, the force on its contact under which `material` holds."""

    @property
    def defined_range(self) -> tuple[float, float]:
        """The lowest and the highest deformation for which the law is defined."""
        lowest = min(self.crushing_limit, self.limit if self.symmetric else math.inf)
        return -lowest, self.limit


def elastic(stiffness: float) -> Behaviour:
    """A linear spring."""
    return Behaviour(("Elastic", stiffness), stiffness)


# Stiff springs stand for rigid links: they report their force, and need no chained constraints.
RIGID = elastic(1e8)
RIGID_IN_ROTATION = elastic(1e13)
# Keeps the stiffness matrix regular while a part hangs in an open gap.
ALMOST_FREE = elastic(0.05)


def with_weak_spring(law: Behaviour) -> Behaviour:
    """The law with a very weak spring beside it, for a part that it alone may be holding.

    Without that, a sheet thrown far off by one bad iteration is in equilibrium with all its nails
    broken, and the solver would accept it.
    """
    if law.material[0] == "Elastic":
        return law
    layers = (
        law.material[1:]
        if law.material[0] == "Parallel" and "-factors" not in law.material
        else (law.material,)
    )
    return replace(law, material=("Parallel", *layers, ALMOST_FREE.material))


def share_of(law: Behaviour, share: float) -> Behaviour:
    """The law with its forces scaled."""
    if share == 1:
        return law
    return replace(
        law,
        material=("Parallel", law.material, "-factors", share),
        stiffness=share * law.stiffness,
        unloading_stiffness=law.unloading_stiffness and share * law.unloading_stiffness,
        yield_force=share * law.yield_force,
        strength=share * law.strength,
    )


def bare(material: Material) -> tuple[Material, float]:
    """Undoes `with_weak_spring` and `share_of`: the material as it was, and the share."""
    match material:
        case ("Parallel", ("Parallel", inner, "-factors", share), ALMOST_FREE.material):
            return inner, share
        case ("Parallel", inner, ALMOST_FREE.material):
            return inner, 1.0
        case ("Parallel", *layers, ALMOST_FREE.material):
            return ("Parallel", *layers), 1.0
    return material, 1.0


def squeezed(material: Material, by: float) -> Material:
    """The same forces at deformations that are smaller by a factor. Raises LookupError for a
    material that no built-in nail law has."""
    name, *values = material
    if name == "Parallel":
        return (name, *(squeezed(v, by) if isinstance(v, tuple) else v for v in values))
    if name == "MinMax":
        return (
            name,
            squeezed(values[0], by),
            *(v if isinstance(v, str) else v / by for v in values[1:]),
        )
    stiffnesses, deformations = {
        "Elastic": ([0], []),
        "ElasticPP": ([0], [1]),
        "Steel01": ([1], []),
        "ElasticPPGap": ([0], [2]),
        "ElasticMultiLinear": ([], list(range(1, len(values) // 2))),
        "SAWS": ([3], [2]),
        "Pinching4": ([], list(range(1, 16, 2))),
    }[name]
    for place in (*stiffnesses, *deformations):
        values[place] *= by if place in stiffnesses else 1 / by
    return (name, *values)
