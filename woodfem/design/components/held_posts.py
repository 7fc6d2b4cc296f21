"""Pinned posts beside an opening, held by the mud over it and under it."""

from collections.abc import Sequence

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.design.components.spring import Spring
from woodfem.design.components.traced import traced

Panel = tuple[Spring, float]
"""Its moment against its shear strain, and its depth."""
_POINTS = 121


def _strains(spring: Spring) -> Floats:
    """They lie closer together at first, where a curve bends most."""
    return np.linspace(0, 1, _POINTS) ** 2 * spring.ultimate


def _one(panel: Panel, height: float, rigidity: float) -> tuple[Floats, Floats, Floats]:
    """The sway, the shear, and the greatest moment in the posts."""
    spring, depth = panel
    strains = _strains(panel[0])
    shears = spring.force(strains) / height
    clear = height - depth
    return height * (strains + shears * clear**2 / (3 * rigidity)), shears, shears * clear


def _two(panels: Sequence[Panel], height: float, rigidity: float) -> tuple[Floats, Floats, Floats]:
    """Likewise, by slope and deflection: the free length of a post must lean by the same angle as
    seen from either panel. It ends when either panel does."""
    (upper, above), (lower, below) = panels
    clear = height - above - below

    def state(top: Floats, bottom: Floats) -> tuple[Floats, ...]:
        shear = (upper.force(top) + lower.force(bottom)) / height
        head = upper.force(top) - shear * above
        foot = lower.force(bottom) - shear * below
        lean = top + (2 * head * above + clear * (2 * head - foot)) / (6 * rigidity)
        other = bottom + (2 * foot * below + clear * (2 * foot - head)) / (6 * rigidity)
        sway = top * above + bottom * below + lean * clear
        return other - lean, sway, shear, np.maximum(abs(head), abs(foot))

    tops = _strains(upper)
    trials = _strains(lower)
    bottoms = [0.0]
    for misfit in state(tops[1:, None], trials)[0]:
        if misfit.max() < 0:
            break
        bottoms.append(float(np.interp(0, np.maximum.accumulate(misfit), trials)))
    _, sways, shears, moments = state(tops[: len(bottoms)], np.array(bottoms))
    return sways, shears, moments


def held_posts(panels: Sequence[Panel], height: float, rigidity: float, capacity: float) -> Spring:
    """Shear against drift, with the arguments of `opening_spring`. Posts that break end it."""
    acting = [panel for panel in panels if panel[0]]
    sways, shears, moments = (
        _two(acting, height, rigidity) if len(acting) > 1 else _one(acting[0], height, rigidity)
    )
    if moments.max() > capacity:
        end = int((moments > capacity).argmax())
        last = slice(end - 1, end + 1)
        sways, shears = (
            np.append(each[:end], np.interp(capacity, moments[last], each[last]))
            for each in (sways, shears)
        )
    return traced(sways / height, shears)
