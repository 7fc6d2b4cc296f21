"""A connector whose tension and shear share one strength.

Its two laws stay as they are. In series with them is a stiff link that yields where
(shear / its strength)² + (tension / its strength)² reaches 1. The link is a fan of plastic springs,
so its ellipse is a polygon that touches the true one from outside, and both engines can run it.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from woodfem.elements.laws import Multilinear
from woodfem.elements.laws.base import breaking
from woodfem.model.behaviour import Behaviour, with_weak_spring
from woodfem.model.builder import ModelBuilder, Point
from woodfem.model.model import ROTATION
from woodfem.model.roles import Role
from woodfem.parts.hardware.fitting import UP
from woodfem.parts.hardware.ties import Tie

# With eight, the polygon's corners lie 2 % outside the ellipse.
_ANGLES = [math.pi * index / 8 for index in range(8)]
# A little over 1, so that a pull or a shear alone reaches the peak of its own law first.
_MARGIN = 1.002
# The link's slip at yield, over that of the stiffer law. It softens the joint by about as much.
_ELASTIC_SHARE = 0.005


def _spoke(force: float, yields: float, weakest: Behaviour) -> Behaviour:
    """Plastic, until the law that ends first would. If that breaks, this falls to nothing there.
    The fall is gradual, since OpenSees can leap to the far side of a sudden one."""
    stiffness, end = force / yields, weakest.limit - weakest.slack
    law = Behaviour(("ElasticPP", stiffness, yields), stiffness, stiffness, limit=end)
    if weakest.breaks:
        holds = max((end - weakest.strength / weakest.stiffness) / 2, 20 * yields)
        points = (yields, force), (holds, force), (end, 0.0)
        law = breaking(Multilinear(points=points).behaviour())
    return replace(law, name=f"{weakest.name}, in tension with shear")


def _fan(shear: Behaviour, tension: Behaviour) -> Iterator[tuple[Point, Behaviour]]:
    share = _MARGIN / sum(abs(math.cos(angle)) for angle in _ANGLES)
    yields = _ELASTIC_SHARE * min(law.strength / law.stiffness for law in (shear, tension))
    first = min(shear, tension, key=lambda law: law.limit - law.slack)
    for angle in _ANGLES:
        x, y = shear.strength * math.cos(angle), tension.strength * math.sin(angle)
        size = math.hypot(x, y)
        yield (x / size, y / size), with_weak_spring(_spoke(share * size, yields, first))


def add_interacting(
    builder: ModelBuilder,
    name: str,
    group: str,
    ends: tuple[int, int],
    laws: tuple[Behaviour, Behaviour],
    interacts: bool,
    pretension: float = 0.0,
) -> int:
    """`laws` are those in shear and in tension. A law with no strength interacts with nothing."""
    shear, tension = laws
    if interacts and max(shear.strength, tension.strength) < math.inf:
        middle = builder.node(builder.point(ends[0]), held=[ROTATION])
        for axis, law in _fan(shear, tension):
            builder.connector(name, (), (ends[0], middle), axis, {"axial": law}, role=Role.LINK)
        builder.assume("In a connector that has both, tension and shear interact on an ellipse.")
        ends = middle, ends[1]
    springs = {"shear": with_weak_spring(shear), "axial": tension}
    return builder.connector(name, [group], ends, UP, springs, pretension)


def add_hold_down(
    builder: ModelBuilder, name: str, ends: tuple[int, int], tie: Tie, shear: Behaviour | None
) -> int:
    """A tie that may also resist sliding, by the law `shear`. Returns its connector."""
    group = "hold-downs"
    if shear is None:
        return tie.add(builder, name, [group], ends)
    laws = shear, tie.spring
    connector = add_interacting(builder, name, group, ends, laws, True, tie.pretension)
    tie.watch(builder, connector, name)
    return connector
