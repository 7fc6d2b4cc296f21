"""Weights and heights in the wrong unit, and buildings past the limit on nails."""

import pytest

import woodfem
from woodfem.structures.building import generate
from woodfem.structures.kinds import build

from support.buildings import FRAME, SHEETS, building, rectangle, spring, storey

SPRINGS = {"wall": spring(1e3)}
PUSH = {"type": "pushover", "to": "1/100 rad"}


def warnings_of(structure):
    return " ".join(build(structure)[0].warnings)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"weight": 1180}, "0.089 kN/m². The mass"),
        ({"weight": 1180}, 'If you meant "1180 N/m2"'),
        ({"weight": 120}, '"120 kgf/m2" or "120 kN"'),
        ({"weight": 1.2}, '"1.2 kN/m2" or "1.2 kN"'),
        ({"weight": "1.2 N/m2"}, "storeys[1].floors[1].weight is 0.0012 kN/m²"),
        ({"weight": "25 kN/m2"}, "is 25 kN/m²"),
        ({"weight": "2 kN"}, 'or "2 kN/m2", write that'),
        ({"weight": "20000 kN"}, "20000 kN for the whole floor"),
        ({"height": 273}, "storeys[1].height is only 273 mm"),
        ({"height": 108}, '"108 in"'),
        ({"height": 27300}, "height is 27.3 m"),
    ],
)
def test_a_figure_in_another_unit_is_warned_of(keys, words):
    assert words in warnings_of(
        building(wall_types=SPRINGS, storeys=[storey(**keys)], analysis=PUSH)
    )


def test_a_weight_with_its_unit_is_not_called_bare():
    with pytest.raises(woodfem.InputError, match="between 0 and 50 kN/m²"):
        building(wall_types=SPRINGS, storeys=[storey(weight="200 kN/m2")])


@pytest.mark.parametrize("weight", [0, 5000, "0.35 kN/m2", "5 kN/m2", "60 kN"])
def test_usual_figures_are_not(weight):
    types = {"wall": spring(1e3) | {"weight": "0.5 kN/m2"}}
    found = warnings_of(building(wall_types=types, storeys=[storey(weight=weight)]))
    assert ".weight" not in found and ".height" not in found


def test_the_weight_of_a_wall_and_the_height_of_any_kind_are_checked():
    types = {"wall": spring(1e3) | {"weight": "0.5 N/m2"}}
    assert "wall.weight is 0.0005 kN/m²" in warnings_of(building(wall_types=types))
    walls = {"law": {"type": "elastic", "stiffness": 2000}}
    stack = woodfem.StoreyModel(
        storeys={"height": 273, "weight": 1e5, "walls": walls}, analysis=PUSH
    )
    assert "storeys[1].height is only 273 mm" in warnings_of(stack)
    keys = {"frame": FRAME, "sheathing": SHEETS, "analysis": {"type": "pushover", "to": 5}}
    assert "height is only 273" in warnings_of(woodfem.SheathedWall(length=910, height=273, **keys))


@pytest.mark.parametrize(
    "keys",
    [
        # 20 storeys of 24 sheets, each with over 700 nails.
        {
            "storeys": [storey(rectangle(5460, 5460))] * 20,
            "wall_types__wall__sheathing__spacing": 10,
        },
        # 100 joists that are 45 m long, with a nail every 10 mm.
        {
            "storeys": [storey(rectangle(45_500, 45_500), floor="boards")],
            "floor_types__boards__sheathing__spacing": 10,
            "wall_types": SPRINGS,
        },
    ],
    ids=["walls", "floors"],
)
def test_too_many_nails_are_refused_before_anything_is_built(keys, monkeypatch):
    monkeypatch.delattr(generate, "frame_levels")
    with pytest.raises(woodfem.InputError, match=r"limit is 300,000\. Check the spacing"):
        build(building(**keys))
