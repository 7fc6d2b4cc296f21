"""A part of a building that nothing holds is found before the run."""

import pytest

import woodfem

from support.buildings import NUDGE, SHEETS, building, rectangle, spring, storey
from support.tools import finished


def test_a_sheet_with_no_nails_is_refused_by_name():
    bare = SHEETS | {"omit": {"x": [0, 905], "y": [0, 2730]}}
    with pytest.raises(woodfem.InputError, match=r"wall 1-1 sheet 1.* can move freely"):
        woodfem.run(building(wall_types__wall__sheathing=bare))


@pytest.mark.parametrize("x", [1768, 1873])
def test_a_beam_hard_by_the_edge_of_a_floor_sheet_is_nailed(x):
    """The joist beside it takes the nails of that edge, and it ends in the middle of the floor."""
    level = storey(rectangle(3050, 2830), floor="boards")
    level["floors"][0]["joists_along"] = "y"
    level["walls"].append({"start": [x, 0], "end": [x, 1576], "type": "wall"})
    keys = {
        "floor_types__boards__sheathing__unblocked": True,
        "wall_types__wall": spring(1000, E=8000),
    }
    result = finished(building(storeys=[level], analysis=NUDGE, reduce=True, **keys))
    nails = result.fields.nails
    beams = [own for name, own in nails.sets.items() if name.startswith("floor 1-1 beam")]
    assert len(beams) == 5 and min(map(len, beams)) >= 5
