"""Materials as flat tables of layers, which act in parallel. This needs no numba."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from woodfem.core.arrays import Floats, Indices
from woodfem.model.behaviour import Material

ELASTIC, BILINEAR, GAP, CURVE, SAWS, PINCHING = range(6)
# The numbers that each kind of layer remembers, after the one that says whether it has broken.
_MEMORY = {ELASTIC: 0, BILINEAR: 1, GAP: 1, CURVE: 0, SAWS: 8, PINCHING: 15}


class NoKernelError(Exception):
    """The material, or an option of it, exists only in OpenSees."""


@dataclass(frozen=True)
class Layer:
    kind: int
    values: tuple[float, ...]
    factor: float = 1.0
    shift: float = 0.0
    """Added to the deformation."""
    lowest: float = -math.inf
    highest: float = math.inf
    """It breaks for good outside these deformations."""
    tension_only: int = 0
    """How many layers, from this one on, together carry no compression."""


def _saws(values: Sequence[float]) -> tuple[float, ...]:
    """Its parameters, then the peak force, and where the backbone crosses the pinched branch."""
    f0, fi, du, k0, r1, _, _, r4, _, _ = values

    def backbone(at: float) -> float:
        return (f0 + r1 * k0 * at) * -math.expm1(-k0 * at / f0)

    low, high = 0.0, du
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if backbone(middle) < fi + r4 * k0 * middle else (low, middle)
    return (*values, backbone(du), high)


def _pinching(values: Sequence[float]) -> tuple[float, ...]:
    """For each side, four deformations, four forces and three ratios; then the damage."""
    unloading_damage, damage, strength_damage = values[22:27], values[27:32], values[32:37]
    if any(unloading_damage) or any(strength_damage):
        raise NoKernelError("Pinching4 with gK or gF")
    sides, areas = [], []
    for points, ratios in ((values[:8], values[16:19]), (values[8:16], values[19:22])):
        if ratios[1] <= ratios[2]:
            raise NoKernelError("Pinching4 with uForce above rForce")
        force, deformation = np.abs(points[::2]), np.abs(points[1::2])
        sides += [*deformation, *force, *ratios]
        areas.append(np.trapezoid([0, *force], [0, *deformation]))
    return (*sides, *damage, values[37] * max(areas))


def _leaf(material: Material) -> Layer:
    match material:
        case ("Elastic", stiffness):
            return Layer(ELASTIC, (stiffness,))
        case ("ElasticPP", stiffness, yields):
            return Layer(BILINEAR, (stiffness, stiffness * yields, 0.0))
        case ("Steel01", force, stiffness, hardening):
            return Layer(BILINEAR, (stiffness, force, hardening))
        case ("ElasticPPGap", stiffness, force, gap, hardening, "damage") if force * gap >= 0:
            return Layer(GAP, (stiffness, abs(force), abs(gap), hardening, math.copysign(1, force)))
        case ("ElasticMultiLinear", "-strain", *rest):
            count = rest.index("-stress")
            return Layer(CURVE, (count, *rest[:count], *rest[count + 1 :]))
        case ("SAWS", *values) if len(values) == 10:
            return Layer(SAWS, _saws(values))
        case ("Pinching4", *values, "energy") if len(values) == 38:
            return Layer(PINCHING, _pinching(values))
    raise NoKernelError(str(material[0]))


def layers(material: Material) -> Iterator[Layer]:
    """Raises NoKernelError for a material that the native engine does not have."""
    match material:
        case ("Parallel", *rest):
            count = rest.index("-factors") if "-factors" in rest else len(rest)
            for inner, factor in zip(rest[:count], rest[count + 1 :] or [1] * count, strict=True):
                yield from (replace(each, factor=factor * each.factor) for each in layers(inner))
        case ("MinMax", inner, *rest):
            bounds = dict(zip(rest[::2], rest[1::2], strict=True))
            for each in layers(inner):
                lowest = max(each.lowest, bounds.get("-min", -math.inf))
                highest = min(each.highest, bounds.get("-max", math.inf))
                yield replace(each, lowest=lowest, highest=highest)
        case ("InitStrainMaterial", inner, shift):
            for each in layers(inner):
                bounds = {"lowest": each.lowest - shift, "highest": each.highest - shift}
                yield replace(each, shift=each.shift + shift, **bounds)
        case ("TensionOnly", inner):
            first, *others = layers(inner)
            if any(each.tension_only for each in (first, *others)):
                raise NoKernelError("TensionOnly inside TensionOnly")
            yield from (replace(first, tension_only=1 + len(others)), *others)
        case _:
            yield _leaf(material)


class Laws(NamedTuple):
    first_layer: Indices
    """Of each law, and then the number of layers."""
    layout: Indices
    """For each layer: its kind, its first value, its place in a spring's memory, `tension_only`."""
    values: Floats
    """For each layer: factor, shift, lowest and highest, and then its own."""
    memory: Indices
    """How many numbers a spring of each law remembers."""


def tabulate(materials: Sequence[Material]) -> Laws:
    first, layout, memory = [0], [], []
    values: list[float] = []
    for material in materials:
        used = 0
        for layer in layers(material):
            layout.append((layer.kind, len(values), used, layer.tension_only))
            values += [layer.factor, layer.shift, layer.lowest, layer.highest, *layer.values]
            used += 1 + _MEMORY[layer.kind]
        first.append(len(layout))
        memory.append(used)
    whole = np.int64
    table = np.array(layout, whole).reshape(-1, 4)
    return Laws(np.array(first, whole), table, np.array(values, float), np.array(memory, whole))
