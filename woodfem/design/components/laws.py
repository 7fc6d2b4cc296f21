"""Any spring law as an elastic-perfectly-plastic one."""

import math
from functools import lru_cache

import numpy as np

from woodfem.core.arrays import Floats, trapezoid_work
from woodfem.core.errors import InputError
from woodfem.design.components.spring import Spring
from woodfem.elements.catalogue import LawBook, NamedLaw
from woodfem.elements.joints import Joint
from woodfem.elements.laws import Law, Slip
from woodfem.model.behaviour import Behaviour, Material

# Assumed: the slip, in mm, at which a connector whose law has no end is spent.
_LAST_SLIP = 30.0
_ONLY_BUILT_IN = "the hand methods know only the built-in laws. Give one of those."


class NoStrengthError(InputError):
    """A law that the hand methods cannot make into a spring that yields."""


def _backbone(material: Material, slips: Floats) -> Floats:
    """The force under a steady pull. Raises LookupError for a material of no built-in law."""
    match material:
        case ("Parallel", *rest):
            layers = [each for each in rest if isinstance(each, tuple)]
            factors = rest[len(layers) + 1 :] or [1.0] * len(layers)
            return np.asarray(np.dot(factors, [_backbone(each, slips) for each in layers]))
        case ("MinMax", inner, *limits):
            most = limits[limits.index("-max") + 1] if "-max" in limits else math.inf
            return np.where(slips <= most, _backbone(inner, slips), 0.0)
        case ("TensionOnly", inner):
            return _backbone(inner, slips)
        case ("Elastic", stiffness):
            return np.asarray(stiffness * slips)
        case ("ElasticPP", stiffness, yields):
            return np.asarray(stiffness * np.minimum(slips, yields))
        case ("Steel01", strength, stiffness, hardening):
            return _backbone(("ElasticPPGap", stiffness, strength, 0.0, hardening), slips)
        case ("ElasticPPGap", stiffness, strength, gap, hardening, *_):
            elastic = stiffness * (slips - gap).clip(min=0) * (strength > 0)
            excess = (elastic - abs(strength)).clip(min=0)
            return np.asarray(elastic - (1 - hardening) * excess)
        case ("ElasticMultiLinear", _, *points):
            half = points.index("-stress")
            return np.asarray(np.interp(slips, points[:half], points[half + 1 :]))
        case ("Pinching4", *points):
            return np.asarray(np.interp(slips, [0, *points[1:8:2]], [0, *points[0:8:2]]))
        case ("SAWS", f0, _, du, k0, r1, r2, *_):
            rising = np.minimum(slips, du)
            peak = (f0 + r1 * k0 * rising) * -np.expm1(-k0 * rising / f0)
            return np.asarray(peak + r2 * k0 * (slips - rising))
    raise LookupError(material[0])


@lru_cache(maxsize=256)
def _equal_area(material: Material, end: float) -> Spring:
    """Its first line crosses the curve at 60 % of the peak. It ends where the force starts to fall,
    and has the curve's area up to there. A law that never yields has no end of strength."""
    slips = np.linspace(0, end, 4001)
    forces = _backbone(material, slips)
    if not (peak := float(forces.max())) > 0:
        return Spring()
    last = int(np.flatnonzero(forces >= peak * (1 - 1e-6))[-1])
    slips = slips[: last + 1]
    forces = forces[: last + 1]
    stiffness = 0.6 * peak / float(np.interp(0.6 * peak, np.maximum.accumulate(forces), slips))
    ultimate = float(slips[-1])
    square = ultimate**2 - 2 * trapezoid_work(slips, forces) / stiffness
    strength = stiffness * (ultimate - math.sqrt(square)) if square > 0 else peak
    return Spring(stiffness, min(strength, peak), ultimate)


def _idealised(named: NamedLaw, behaviour: Behaviour, last: float) -> Spring:
    if isinstance(law := named.law, Slip):
        stiffness = law.yield_force / (law.slack + law.yield_force / law.stiffness)
        ultimate = law.slack + law.ultimate if law.ultimate else law.valid_to or last
        return Spring(stiffness, law.yield_force, max(ultimate, law.yield_force / stiffness))
    if law.type in ("elastic", "gap"):
        return Spring(behaviour.stiffness, math.inf, math.inf)
    try:
        end = behaviour.limit if math.isfinite(behaviour.limit) else last
        return _equal_area(behaviour.material, end)
    except LookupError:
        raise NoStrengthError(_ONLY_BUILT_IN, named.key) from None


def curve_of(named: NamedLaw, last: float) -> tuple[Floats, Floats]:
    """Deformations and forces under a steady pull. `last` ends a law that has no end of its own."""
    behaviour = named.behaviour()
    # They lie closer together at first, where a law bends most.
    slips = np.linspace(0, 1, 61) ** 2 * (behaviour.limit if behaviour.limit < math.inf else last)
    try:
        return slips, _backbone(behaviour.material, slips)
    except LookupError:
        raise NoStrengthError(_ONLY_BUILT_IN, named.key) from None


def in_shear(named: NamedLaw, last: float = _LAST_SLIP) -> Spring:
    """A nail, or a whole wall. `last` ends a law that has no end of its own."""
    spring = _idealised(named, named.behaviour(), last)
    if math.isinf(spring.strength):
        raise NoStrengthError("this law never yields. Give one that has a strength.", named.key)
    return spring


def in_tension(laws: LawBook, law: Law | str | None, key: str) -> Spring:
    """A tie. An elastic one is infinitely strong."""
    if law is None:
        return Spring()
    named = laws.find(law, key)
    return _idealised(named, named.in_tension(), _LAST_SLIP)


def pull_out_strength(laws: LawBook, joint: Joint | str, key: str) -> float:
    """In N. A pinned or rigid joint holds any tension."""
    if isinstance(joint, str):
        return math.inf
    return in_tension(laws, joint.pull_out, f"{key}.pull_out").strength
