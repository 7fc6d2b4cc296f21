"""Where members, sheets and nails end up."""

import numpy as np
import pytest
from pytest import approx

from woodfem.structures.kinds import build

from support.tools import changed
from support.walls import BENCHMARK, IRREGULAR, PANEL, wall


def model_of(base, **changes):
    return build(wall(base, **changes))[0]


def extents(model, kind):
    """[left, bottom, right, top] of each part of one kind."""
    positions = [model.nodes.position[n, :2] for name, n in model.parts.items() if kind in name]
    return [[*points.min(axis=0), *points.max(axis=0)] for points in positions]


def ends(model, member):
    words = [
        word
        for word in ("foot", "head", "left", "right")
        if f"{member} {word}" in model.nodes.names
    ]
    return [model.nodes.position[model.nodes.names[f"{member} {w}"], :2].tolist() for w in words]


def nails(model, name="nails"):
    return model.nodes.position[model.connectors.nodes[model.connectors.sets[name], 1], :2]


@pytest.mark.parametrize(
    ("changes", "count"),
    [
        ({}, 2 * 7 + 2 * 11),
        ({"sheathing__spacing": {"edge": 150, "field": 150, "top": "none"}}, 36 - 5),
        ({"sheathing__spacing": {"edge": 150, "field": 150, "bottom": 75}}, 36 + 6),
        ({"sheathing__spacing": 170}, 2 * 6 + 2 * 10),  # 5.3 and 10.6 spaces
        ({"sheathing__omit": {"x": [0, 100], "y": [0, 450]}}, 36 - 4),
        ({"sheathing__nails": [[0, 75]]}, 37),
        ({"sheathing__face": "both"}, 72),
        ({"frame__studs": {"section": [45, 100], "at": 450}}, 36 + 11),
        ({"frame__blocking": {"section": [45, 100], "at": 900}}, 36 + 5),
    ],
)
def test_nail_count(changes, count):
    assert len(nails(model_of(PANEL, **changes))) == count


def test_edge_distance_sets_the_nails_in():
    points = nails(model_of(PANEL, sheathing__edge_distance=15))
    assert [*points.min(axis=0), *points.max(axis=0)] == approx([15, 15, 885, 1785])


def test_an_unnailed_edge_leaves_its_member_alone():
    spacing = {"edge": 150, "field": 300, "top": "none"}
    model = model_of(BENCHMARK, sheathing__spacing=spacing, sheathing__edge_distance=10)
    assert "top beam" not in model.connectors.sets
    assert nails(model, "stud 1")[:, 1].max() == approx(2430)


def test_lying_sheets_are_staggered():
    model = model_of(
        BENCHMARK,
        sheathing__laid="lying",
        sheathing__stagger=1220,
        frame__blocking={"section": [38, 89], "at": 1220},
    )
    assert extents(model, "sheet") == [
        [0, 0, 2440, 1220],
        [0, 1220, 1220, 2440],
        [1220, 1220, 2440, 2440],
    ]


def test_sheets_end_at_an_opening_and_studs_are_cut_short():
    model = model_of(IRREGULAR)
    assert extents(model, "sheet")[1:3] == [[910, 0, 1820, 800], [910, 1900, 1820, 2400]]
    assert ends(model, "stud 2") == [[1365, 0], [1365, 800]]
    assert ends(model, "stud 3") == [[1365, 1900], [1365, 2400]]
    assert ends(model, "lintel 1") == [[910, 1900], [1820, 1900]]
    assert ends(model, "lintel 2") == [[910, 800], [1820, 800]]


@pytest.mark.parametrize("at_openings", ["end", "cut"])
def test_the_mesh_covers_the_wall_less_its_opening(at_openings):
    model = model_of(IRREGULAR, sheathing__sheet=[1365, 2400], sheathing__at_openings=at_openings)
    corners = model.membranes.nodes
    x, y, _ = model.nodes.position[np.where(corners < 0, corners[:, :1], corners)].T
    area = (x * np.roll(y, -1, axis=0) - y * np.roll(x, -1, axis=0)).sum(axis=0) / 2
    assert area.min() > 0
    assert area.sum() == approx(2275 * 2400 - 910 * 1100)
    frame, sheet = model.connectors.nodes[model.connectors.sets["nails"]].T
    assert model.nodes.position[frame, :2] == approx(model.nodes.position[sheet, :2], abs=1e-6)


@pytest.mark.parametrize(
    ("construction", "pieces", "jamb"), [("light-frame", 4, "stud"), ("post-and-beam", 2, "post")]
)
def test_construction_decides_blocking_and_jambs(construction, pieces, jamb):
    keys = changed(BENCHMARK, frame__construction=construction)
    model = model_of(
        keys,
        frame__blocking={"section": [38, 89], "at": 1000},
        frame__studs={"section": [38, 89], "spacing": 610},
        openings={"x": [1220, 1600], "y": [0, 2000]},
    )
    assert len(extents(model, "blocking")) == pieces
    assert f"A {jamb} is added at x = 1600, beside an opening." in model.assumptions


def test_sheets_may_be_flush_with_the_outside_of_the_frame():
    model = model_of(
        PANEL,
        sheathing__sheet=[1000, 1900],
        sheathing__area={"x": [-50, 950], "y": [-50, 1850]},
        sheathing__edge_distance=12,
    )
    assert nails(model).min(axis=0) == approx([-38, -38])


def test_a_sliver_goes_to_the_sheet_beside_it():
    assert extents(model_of(BENCHMARK, sheathing__sheet=["4 ft", "8 ft"]), "sheet")[-1] == approx(
        [1219.2, 0, 2440, 2440]
    )


def test_sheets_with_a_real_gap_between_them_still_bear():
    sheets = [{"x": [0, 1218.5], "y": [0, 2440]}, {"x": [1221.5, 2440], "y": [0, 2440]}]
    model = model_of(
        BENCHMARK, sheathing__sheet=None, sheathing__sheets=sheets, sheathing__bearing=True
    )
    contact = model.connectors.sets["sheet bearing"][0]
    assert model.laws[model.connectors.springs[contact, 1]].slack == approx(3)
