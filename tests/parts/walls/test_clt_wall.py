"""A CLT wall in a building is the wall that it is alone."""

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem.structures.kinds import build

from support.buildings import building, moved, rectangle, spring, storey
from support.tools import finished, periods

HEIGHT = 3000
WIDTH = 4000
# The weight of a floor, for each of the two walls.
WEIGHT = 50_000
TYPE = {
    "layup": {"timber": "C24", "plies": [30, 40, 30]},
    "shear": {"law": {"type": "bracket", "shape": "L", "screws": 20}, "spacing": 1200},
}
SPLINE = {"type": "spline", "diameter": 6, "penetration": 70, "thickness": 24}
JOINTS = {"law": SPLINE, "spacing": 150}
MOMENT = {"type": "slip", "motion": "rotation", "stiffness": 2e9, "yield_force": 2e7}
DOOR = {"x": [1200, 2400], "y": [0, 2200]}
WINDOW = {"x": [1200, 2400], "y": [900, 2200]}
PIERS = [{"x": [0, 1200]}, {"x": [2400, 4200]}]
PUSH = {"type": "pushover", "to": 150, "step": 0.5}


def box(clt, length=4200, openings=(), storeys=1, weight=WEIGHT, held_at=None, analysis=PUSH):
    """The keys of two CLT walls along x. What lies across them is too soft to hold them down."""
    walls = [
        {"start": [0, y], "end": [length, y], "type": "clt", "openings": list(openings)}
        for y in (0, WIDTH)
    ]
    walls += [{"start": [x, 300], "end": [x, WIDTH - 300], "type": "loose"} for x in (0, length)]
    xs = held_at or (0, length)
    floor = {"outline": rectangle(length, WIDTH), "type": "rigid", "weight": 2 * weight}
    level = {
        "height": HEIGHT,
        "walls": walls,
        "floors": floor | {"joists_along": "y"},
        "beams": [
            {"start": [x, 0], "end": [x, WIDTH], "section": [10, 10], "E": 100} for x in (0, length)
        ],
        "hold_downs": {"at": [[x, y] for x in xs for y in (0, WIDTH)], "law": "WHT440"},
    }
    return {
        "wall_types": {"clt": {"clt": TYPE | clt}, "loose": spring(50_000)},
        "storeys": [level] * storeys,
        "load_pattern": "triangular",
        "analysis": analysis,
    }


def alone(length=4200, storeys=1, weight=WEIGHT, **keys):
    return woodfem.CltWall(
        **TYPE
        | {
            "panels": {"x": [0, length]},
            "storeys": [{"height": HEIGHT, "weight": weight}] * storeys,
            "hold_downs": {"at": [0, length], "law": "WHT440"},
            "floor": {},
            "model": "frame",
            "load_pattern": "triangular",
            "analysis": PUSH,
        }
        | keys
    )


def forces(structure):
    return finished(structure, curve_only=True).curve.force


def assert_is_two_walls(building, wall):
    """Within 3 % of the force, out to where it has passed its peak and lost a tenth."""
    expected = 2 * forces(wall)
    found = forces(woodfem.Building(**building))
    peak = expected.argmax()
    fallen = peak + np.flatnonzero(expected[peak:] < 0.9 * expected[peak])[0]
    assert found[1:fallen] == approx(expected[1:fallen], rel=0.03)
    assert found[fallen + 2] < 0.9 * found.max()


DETAILED = {"model": "detailed", "mesh_size": 300}
TWINS = {
    "plain": (box({}), alone()),
    "two storeys": (box({}, storeys=2), alone(storeys=2)),
    "three springs": (box({"bed": "three springs"}), alone(bed="three springs")),
    "rigid floor": (box({"floor": {"rigid": True}}), alone(floor={"rigid": True})),
    "coupled panels": (
        box({"panel_width": 1400, "panel_joints": JOINTS}),
        alone(panels={"x": [0, 1400, 2800, 4200]}, panel_joints=JOINTS),
    ),
    "friction": (box({"friction": 0.4}), alone(friction=0.4)),
    # A building loads the floor over an opening, and a single wall only its piers. So these three
    # carry no weight.
    "lintels": (
        box({"lintels": {"moment": MOMENT}}, openings=[DOOR], weight=0),
        alone(weight=0, panels=PIERS, lintels={"x": DOOR["x"], "depth": 800, "moment": MOMENT}),
    ),
    "pinned lintels": (
        box({"model": "frame"}, openings=[WINDOW], weight=0),
        alone(weight=0, panels=PIERS, lintels={"x": DOOR["x"], "depth": 800}),
    ),
    "floor across the grain": (
        box({"model": "frame", "floor": {"strong_axis": "y"}}, openings=[DOOR], weight=0),
        alone(
            weight=0,
            panels=PIERS,
            lintels={"x": DOOR["x"], "depth": 800},
            floor={"strong_axis": "y"},
        ),
    ),
    "detailed": (box(DETAILED), alone(**DETAILED)),
    "window": (box({"mesh_size": 300}, openings=[WINDOW]), alone(**DETAILED, openings=WINDOW)),
    "door across a joint": (
        box({"mesh_size": 300, "panel_width": 2100, "panel_joints": JOINTS}, openings=[DOOR]),
        alone(**DETAILED, panels={"x": [0, 2100, 4200]}, panel_joints=JOINTS, openings=DOOR),
    ),
}


@pytest.mark.parametrize("name", TWINS)
def test_a_box_is_two_single_walls(name):
    assert_is_two_walls(*TWINS[name])


@pytest.mark.slow
def test_three_storeys_with_windows_are_two_single_walls():
    spans = [1000, 2400], [3600, 5000]
    shear = {"law": "TCN240", "spacing": 2000}
    windows = [{"x": x, "y": [900, 2100]} for x in spans]
    building = box({"shear": shear, "mesh_size": 250}, 6000, windows, storeys=3)
    windows = [{"x": x, "y": [y + 900, y + 2100]} for x in spans for y in (0, 3000, 6000)]
    wall = alone(6000, 3, model="detailed", mesh_size=250, shear=shear, openings=windows)
    assert_is_two_walls(building, wall)
    modes = {"type": "modes"}
    found = periods(woodfem.Building(**building | {"analysis": modes}))
    assert found[0] == approx(periods(wall.replace(analysis=modes))[0], rel=0.01)


def test_the_floor_breaks_between_two_piers_as_it_does_alone():
    stiff = {"type": "elastic", "stiffness": 1e5}
    shear = {"law": stiff, "uplift": stiff, "spacing": 600}
    keys = {"model": "frame", "floor": {"width": 100}, "shear": shear}
    tie = {"type": "elastic", "stiffness": 2e4}
    edges = [0, 1200, 2400, 4200]
    gap = {"x": [1200, 2400], "y": [0, HEIGHT]}
    building = box(keys, openings=[gap], weight=0, held_at=edges)
    building["storeys"][0]["hold_downs"]["law"] = tie
    wall = alone(weight=0, panels=PIERS, hold_downs={"at": edges, "law": tie}, **keys)
    result = finished(woodfem.Building(**building))
    connectors = result.fields.connectors
    moment = np.abs(connectors.force[:, connectors.sets["floor hinges"], 2]).max()
    # E of Mx60-5-7 is the study's, and the floor breaks at a strain of 0.4 %.
    assert moment == approx(5536 * 0.004 * 100 * 210**2 / 6, rel=0.02)
    assert result.curve.force == approx(2 * forces(wall), rel=0.03)


def test_friction_starts_from_the_weight_that_the_walls_carry():
    """A domain keeps this value until it is told to follow the contacts."""
    model, _ = build(woodfem.Building(**box({"friction": 0.4, "panel_width": 1400})))
    pressed = model.by_spring(lambda law: law.contact_force).sum()
    assert pressed == approx(2 * 2 * WEIGHT)  # At the feet and at the heads.


def test_the_wall_round_a_window_has_weight_and_mass():
    keys = box({"mesh_size": 600}, openings=[WINDOW])
    keys["wall_types"]["clt"]["weight"] = "1 kN/m2"
    model, _ = build(woodfem.Building(**keys))
    under = 4.2 * 3.0 * 1.5 - 1.2 * 1.3 * 1.55  # The moment of its area about its foot, in m³.
    assert model.nodes.weight.sum() == approx(2 * WEIGHT + 2000 * (4.2 * 3.0 - 1.2 * 1.3))
    assert model.floors[0].weight == approx(2 * WEIGHT + 2000 * under / 3.0)


def test_wall_ends_are_two_on_a_wall_with_openings():
    keys = box({"mesh_size": 600}, openings=[DOOR, {"x": [3000, 3600], "y": [900, 2000]}])
    keys["storeys"][0]["hold_downs"]["at"] = "wall ends"
    model, _ = build(woodfem.Building(**keys))
    points = [zone.point for zone in model.zones if zone.kind == "hold-down"]
    on_clt = sorted(point for point in points if point[1] in (0, WIDTH))
    assert on_clt == [(0, 0), (0, WIDTH), (4200, 0), (4200, WIDTH)]


def test_a_hold_down_on_a_joint_holds_each_panel_with_half_its_force():
    """Stiff panels rock about their toes, so one lifts there by θ·b and the other not at all."""
    stiff = {"plies": [{"angle": angle, "E": 6e7} for angle in (0, 90, 0)], "G": 1e7}
    shear = {"law": {"type": "elastic", "stiffness": 1e7}}
    # The floor has all but no stiffness in bending.
    clt = {"layup": stiff, "panel_width": 2100, "shear": shear, "floor": {"width": 0.1}}
    keys = box(clt, weight=0, held_at=[2100], analysis={"type": "pushover", "to": 6})
    keys["storeys"][0]["hold_downs"]["law"] = {"type": "elastic", "stiffness": 50}
    connectors = finished(woodfem.Building(**keys)).fields.connectors
    stretch = connectors.slip[-1, connectors.sets["hold-downs"], 0]
    assert stretch == approx([6 / HEIGHT * 2100 / 2] * 2, rel=0.01)


def _drawn_backwards(wall):
    length = np.hypot(*np.subtract(wall["end"], wall["start"]))
    openings = [
        {"x": [length - each["x"][1], length - each["x"][0]], "y": each["y"]}
        for each in wall.get("openings", [])
    ]
    return wall | {"start": wall["end"], "end": wall["start"], "openings": openings}


def _house(clt):
    """Two storeys of CLT walls that are nailed together. One meets the others at panel joints."""
    walls = [
        {"start": [0, 0], "end": [4200, 0], "openings": [DOOR | {"x": [600, 1500]}]},
        {"start": [0, WIDTH], "end": [4200, WIDTH], "openings": [WINDOW | {"x": [2700, 4200]}]},
        *({"start": [x, 0], "end": [x, WIDTH]} for x in (0, 2100, 4200)),
    ]
    level = {
        "height": HEIGHT,
        "walls": [wall | {"type": "clt"} for wall in walls],
        "floors": {"outline": rectangle(4200, WIDTH), "type": "rigid", "weight": WEIGHT},
        "hold_downs": {"at": "wall ends", "law": "WHT440"},
    }
    clt = TYPE | {"panel_width": 2100, "panel_joints": JOINTS} | clt
    return {
        "wall_types": {"clt": {"clt": clt}},
        "storeys": [level] * 2,
        "corner_nails": {"law": SPLINE, "spacing": 150},
        "analysis": {"type": "pushover", "to": 40},
    }


BUILD_UPS = {
    "cut out": {"mesh_size": 400},
    "lintels and friction": {"lintels": {"moment": MOMENT}, "friction": 0.3},
}


@pytest.mark.parametrize("name", BUILD_UPS)
def test_it_does_not_matter_which_way_a_wall_is_drawn(name):
    keys = _house(BUILD_UPS[name])
    expected = forces(woodfem.Building(**keys))
    turned = moved(keys, [[0.6, -0.8], [0.8, 0.6]])
    turned["load_direction"] = float(np.degrees(np.arctan2(0.8, 0.6)))
    assert forces(woodfem.Building(**turned)) == approx(expected, rel=0.002)
    storey = keys["storeys"][0]
    keys["storeys"] = [storey | {"walls": list(map(_drawn_backwards, storey["walls"]))}] * 2
    assert forces(woodfem.Building(**keys)) == approx(expected, rel=0.002)


AWKWARD = {
    "a sliver at the end": [{"x": [30, 1200], "y": [0, 2200]}],
    "a door at the end": [{"x": [0, 1200], "y": [0, 2200]}],
    "a window at the end": [{"x": [3000, 4200], "y": [900, 2200]}],
    "a jamb just off a joint": [{"x": [1420, 2790], "y": [900, 2200]}],
    "wider than a panel": [{"x": [1000, 3300], "y": [0, 2200]}],
    "from floor to floor": [{"x": [1700, 2500], "y": [0, HEIGHT]}],
    "up to the floor": [{"x": [1700, 2500], "y": [1000, HEIGHT]}],
    "a low hatch": [{"x": [1700, 2500], "y": [200, 800]}],
    "one over another": [{"x": [1400, 2800], "y": y} for y in ([500, 1200], [1800, 2500])],
}


@pytest.mark.parametrize("clt", [{"mesh_size": 500}, {"model": "frame"}], ids=["cut", "piers"])
@pytest.mark.parametrize("name", AWKWARD)
def test_any_opening_is_built_and_softens_its_wall(name, clt):
    def force(openings, **more):
        panels = {"panel_width": 1400, "panel_joints": JOINTS | {"spacing": 50}}
        push = {"type": "pushover", "to": 4, "step": 1}
        keys = box(clt | panels | more, openings=openings, analysis=push)
        keys["storeys"][0]["hold_downs"]["at"] = "wall ends"
        return forces(woodfem.Building(**keys))[-1]

    solid = force([], model=clt.get("model", "detailed"))
    assert 0.1 * solid < force(AWKWARD[name]) < 1.1 * solid


@pytest.mark.parametrize("at", [1200, 1800])
def test_a_wall_that_is_parted_at_or_in_a_window_is_the_same_wall(at):
    keys = box({}, openings=[WINDOW], analysis=PUSH | {"to": 20, "step": 5})
    keys["storeys"][0]["hold_downs"]["at"] = "wall ends"
    whole = forces(woodfem.Building(**keys))
    walls = keys["storeys"][0]["walls"]
    before = [WINDOW | {"x": [1200, at]}] if at > 1200 else []
    after = [WINDOW | {"x": [0, 2400 - at]}]
    walls[:1] = [
        walls[0] | {"end": [at, 0], "openings": before},
        walls[0] | {"start": [at, 0], "openings": after},
    ]
    assert forces(woodfem.Building(**keys)) == approx(whole, rel=0.01)


def test_a_nailed_floor_on_clt_walls_has_rims_of_its_own():
    """So the width of the walls' floor strip is no part of its stiffness in plan."""

    def period(width):
        level = storey(rectangle(5740, 3070), floor="boards")
        kind = {"clt": TYPE | {"floor": {"width": width}}}
        return periods(
            building(wall_types={"wall": kind}, storeys=[level], analysis={"type": "modes"})
        )[0]

    assert period(1000) == approx(period(300), rel=0.05)
