"""Walls can carry no more shear than their posts can hold down."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from woodfem.design.components.laws import in_tension, pull_out_strength
from woodfem.design.components.timber import rod_strength
from woodfem.design.houses.elements import Element
from woodfem.design.houses.house import House
from woodfem.design.houses.posts import Post

Pulls = dict[Post, float]
"""The upward force at the foot of each post."""


def holding(house: House, post: Post) -> float:
    """The weight on a post, and the strength of all that ties its foot down."""
    ties = [in_tension(house.laws, table.law, f"{key}.law") for table, key in post.hold_downs]
    joint = pull_out_strength(house.laws, post.foot, post.key)
    return post.load + joint + sum(tie.strength for tie in ties) + sum(map(rod_strength, post.rods))


def shear_at_heads(house: House, element: Element) -> float:
    """Mud is not nailed to its frame, so its overturning pulls the beam off a post as well."""
    if element.kind != "mud":
        return math.inf
    held = (
        post.load
        + pull_out_strength(house.laws, post.head, post.key)
        + sum(map(rod_strength, post.rods))
        for post in element.posts
    )
    return min(held) * element.bay.length / element.bay.wall.height


def held_shears(
    shears: Mapping[Element, float], sense: int, held: Mapping[Post, float], from_above: Pulls
) -> tuple[dict[Element, float], Pulls]:
    """Each element lifts its windward post by Q·h/l and presses the other. Working leeward, each
    takes what its post still holds after the storey above and the neighbour have had their say."""
    pulls: Pulls = defaultdict(float, from_above)
    order: Sequence[Element] = list(shears)[::sense]
    found = {}
    for element in order:
        lifted, pressed = element.posts[::sense]
        lever = element.bay.wall.height
        lever /= element.bay.length
        found[element] = min(shears[element], max(held[lifted] - pulls[lifted], 0.0) / lever)
        pulls[lifted] += found[element] * lever
        pulls[pressed] -= found[element] * lever
    return found, pulls
