"""Lays out the arrays that the kernels work in."""

import numpy as np

from woodfem.elements.friction import rubbing
from woodfem.engines.native import isotropic
from woodfem.engines.native.assembly import Equations
from woodfem.engines.native.equilibrium import (
    ALONE,
    ISOTROPIC,
    PAIRS,
    RADIAL,
    SECOND,
    Problem,
    Springs,
)
from woodfem.engines.native.factor import analyse, compressed
from woodfem.engines.native.loops import loop_table
from woodfem.engines.native.materials import Laws, tabulate
from woodfem.engines.native.springs import DIRECTIONS
from woodfem.engines.native.tearing import LEFT
from woodfem.model.behaviour import Material, bare


def _springs(equations: Equations) -> tuple[Laws, Springs]:
    model, chosen = equations.model, equations.nonlinear
    given, is_radial = model.springs.law[chosen], model.nail_springs == "radial"
    form, firsts = np.full(len(given), ALONE), np.flatnonzero(equations.is_paired[chosen])
    form[firsts], form[firsts + 1] = RADIAL if is_radial else ISOTROPIC, SECOND

    # Nails that differ only by a share of their force have one law between them.
    numbers: dict[Material, int] = {}
    law, share = np.zeros((2, len(model.laws)), np.int64), np.ones((2, len(model.laws)))
    for index in np.unique(given[firsts]).tolist():
        material, share[1, index] = bare(model.laws[index].material)
        material = model.spokes[material] if is_radial else material
        law[1, index] = numbers.setdefault(material, len(numbers))
    loops = np.array([loop_table(each) for each in numbers if not is_radial])
    for index in np.unique(given[form == ALONE]).tolist():
        law[0, index] = numbers.setdefault(model.laws[index].material, len(numbers))
    laws, place = tabulate(list(numbers)), ((form != ALONE).astype(int), given)

    sizes = laws.memory[law[place]] * (form != SECOND)
    sizes[firsts] = sizes[firsts] * len(DIRECTIONS) if is_radial else isotropic.MEMORY
    friction, position = rubbing(model), np.cumsum(chosen) - 1
    contact, at_rest = np.full(len(given), -1), np.ones(len(given))
    contact[position[friction.springs]] = position[friction.contacts]
    at_rest[position[friction.springs]] = friction.at_rest
    edges = model.edges if model.nail_springs == "isotropic" else ()
    owners = position[np.searchsorted(model.springs.connector, [nail for nail, _ in edges])]
    zeros = {name: np.zeros(len(given)) for name in Springs._fields[-7:]}
    return laws, Springs(
        form=form,
        law=law[place],
        share=share[place],
        contact=contact,
        at_rest=at_rest,
        edges=np.array([(*edge, np.inf, 1.0) for _, edge in edges]).reshape(-1, LEFT + 1),
        first_edge=np.searchsorted(owners, np.arange(len(given) + 1)),
        loops=loops.reshape(-1, isotropic.ROWS, 4),
        new=np.zeros(laws.memory.max(initial=0)),
        first_memory=np.r_[0, np.cumsum(sizes)],
        memory=np.zeros(sizes.sum()),
        deforming=compressed(equations.deforming[chosen]),
        scatter=equations.scatter(),
        initial=model.by_spring(lambda each: each.stiffness)[chosen],
        **zeros,
    )


def pose(equations: Equations) -> Problem:
    linear, size = equations.lower(equations.stiffness(equations.linear)), equations.spread.shape[1]
    vectors = "increment", "known", "unbalance", "direction", "product"
    laws, springs = _springs(equations)
    return Problem(
        laws=laws,
        springs=springs,
        linear=linear,
        tangent=equations.lower(),
        factor=analyse(linear),
        moves=np.zeros((PAIRS, size)),
        changes=np.zeros((PAIRS, size)),
        weights=np.zeros((2, PAIRS)),
        counts=np.array([0, 0, 1]),
        **{name: np.zeros(size) for name in vectors},
    )
