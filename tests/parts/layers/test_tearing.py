"""Nails that tear out through an edge, and joints whose tenons grip."""

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem.structures.kinds import build

from support.tools import changed, connector
from support.walls import PANEL as FLUSH
from support.walls import run, wall

PANEL = changed(FLUSH, sheathing__edge_distance=12)
PLASTIC = {"type": "multilinear", "points": [[1, 1000], [200, 1000]]}
TEARING = {"diameter": 3, "length": 50, "shear_strength": 5}
# With no hold-down the wall rocks, and the nails along its sill are pulled towards the edge.
ROCKING = {"frame__posts__foot": {}, "sheathing__fastener": PLASTIC}
ROCKING |= {"analysis": {"type": "pushover", "to": 80, "step": 0.5, "frames": 200}}


def _nail_at(result, point):
    nails = result.fields.nails
    index = np.linalg.norm(nails.position - point, axis=1).argmin()
    return nails.slip[:, index], nails.force[:, index]


def test_a_nail_tears_when_the_plug_ahead_of_it_shears_out():
    """Two planes of 9 mm hold 90 N for each mm ahead, which is 13.5 less a fifth of the slip."""
    keys = {"sheathing__edge_distance": 15, "sheathing__tear_out": TEARING}
    slip, force = _nail_at(run(PANEL, **ROCKING, **keys), (160, 15))
    lift, whole = slip[:, 1], np.hypot(*force.T) > 995
    start = lift[whole].max()
    assert start == approx((13.5 - force[whole, 1][-1] / 90) / 0.2, abs=0.5)
    fading = (lift > start) & (lift < start + 15)
    assert np.hypot(*force[fading].T) == approx(1000 * (1 - (lift[fading] - start) / 15), abs=30)
    assert np.hypot(*force[-1]) < 5


def test_a_nail_that_is_pulled_along_an_edge_keeps_its_strength():
    keys = {"sheathing__fastener": PLASTIC, "analysis": {"type": "pushover", "to": 80}}
    slip, force = _nail_at(run(PANEL, **keys, sheathing__tear_out=TEARING), (12, 900))
    assert abs(slip[-1, 1]) > 12
    assert np.hypot(*force[-1]) == approx(1000, rel=0.01)


def test_only_the_nearer_side_of_a_narrow_stud_can_split():
    """Eurocode 5 gives 14·b·√(h / (1 − h/H)), for a depth b and an edge distance h."""
    keys = {"frame__posts__section": [45, 100], "sheathing__tear_out": TEARING}
    model, _ = build(wall(PANEL, **keys, sheathing__fastener=PLASTIC))
    index = np.abs(model.points[model.connectors.nodes[:, 1]] - (12, 900)).sum(axis=1).argmin()
    splits = [edge for nail, edge in model.edges if nail == index and edge.power == 0.5]
    assert [(edge.x, edge.gap) for edge in splits] == [(1, 9)]
    assert splits[0].strength * 10.5**0.5 == approx(14 * 41 * (10.5 / (1 - 10.5 / 45)) ** 0.5)


def test_tearing_is_the_same_pushed_either_way_and_is_named_where_it_is_left_out():
    keys = ROCKING | {"sheathing__tear_out": TEARING}
    right, left = (run(PANEL, **keys | {"analysis": woodfem.Pushover(to=to)}) for to in (80, -80))
    assert right.curve.force == approx(-left.curve.force, abs=0.01 * right.peak_force)
    radial = run(PANEL, **keys | {"analysis": woodfem.Pushover(to=80)}, nail_springs="radial")
    assert any("`tear_out` is left out" in warning for warning in radial.warnings)
    assert right.curve.force[-1] < 0.7 * radial.curve.force[-1]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"sheathing__tear_out": True}, r"tear_out.diameter: is not known"),
        ({"sheathing__tear_out": TEARING, "sheathing__edge_distance": 0}, "a diameter or more"),
    ],
)
def test_tearing_without_what_it_needs_is_refused(keys, words):
    with pytest.raises(woodfem.InputError, match=words):
        build(wall(PANEL, sheathing__fastener="N50", **keys))


def test_a_tenon_grips_beside_the_plate():
    laws = [{"type": "elastic", "stiffness": each} for each in (3000, 1000)]
    result = run(PANEL, frame__posts__foot={"tenon": laws[0], "pull_out": laws[1]})
    tenon, plate = (connector(result, f"post 1 foot{end}")[1][-1, 0] for end in (" tenon", ""))
    assert tenon == approx(3 * plate, rel=1e-3)
    assert plate > 0


@pytest.mark.parametrize("amplitude", [15, 30, 60])
def test_a_repeated_cycle_loses_a_tenth_to_a_fifth_as_in_tests(amplitude):
    cycles = woodfem.Cyclic(amplitudes=amplitude, repeats=2)
    curve = run(PANEL, sheathing__fastener="N50", analysis=cycles).curve
    first, second = curve.force[np.isclose(curve.displacement, amplitude)]
    assert 0.1 < 1 - second / first < 0.2
