"""The yield point and the peak drift of one mass, against curves worked by hand."""

import math

import numpy as np
import pytest
from pytest import approx

from woodfem.codes.japan.linearisation import peak_drifts, yield_point
from woodfem.curves.envelopes import Envelope


def through(*points):
    return Envelope(*np.array([(0, 0), *points], dtype=float).T)


@pytest.mark.parametrize("last_force", [40, 50, 60, 200])
def test_a_bilinear_yields_at_its_corner_however_it_goes_on(last_force):
    assert yield_point(through((10, 50), (200, last_force))) == approx(10)


def test_a_straight_line_does_not_yield():
    assert yield_point(through((10, 50), (200, 1000))) is None


def test_a_trilinear_yields_where_the_areas_are_equal():
    # Its area is 10 + 200 + 1050. The first line crosses the second branch at (2 + 2t, 10 + 4t),
    # and the corner is that point over 0.6. Twice the bilinear's area is then
    # 42·(10 + 4t)/0.6 + 40·42 − 40·(2 + 2t)/0.6 = 2520, which gives t = 164/88.
    curve = through((2, 10), (12, 30), (42, 40))
    assert yield_point(curve) == approx((2 + 2 * 164 / 88) / 0.6, rel=1e-3)


def test_a_plateau_that_falls_a_little_yields_as_one_that_rises_a_little():
    # With a level plateau the area is 10 + 200 + 2700. As above, twice the bilinear's area is
    # 102·(10 + 4t)/0.6 + 30·102 − 30·(2 + 2t)/0.6 = 5820, which gives t = 2 and a corner at 10.
    for last_force in (29.99, 30.01):
        assert yield_point(through((2, 10), (12, 30), (102, last_force))) == approx(10, rel=0.002)


def test_a_curve_that_softens_has_its_corner_no_higher_than_its_peak():
    # It reaches 60 % of its peak at 6, so its first line reaches the peak at 10.
    assert yield_point(through((6, 30), (12, 50), (60, 50), (70, 41))) == approx(10)


def test_a_house_that_hardens_is_damped_from_its_corner():
    # At μ = 4, h = 0.15 and the 8 m/s² of the plateau fall to 4.8. This curve has that at 40 mm,
    # where its period of 0.57 s is still on the plateau.
    at_40_mm = 4.8 / 9.80665
    assert 2 * math.pi * math.sqrt(0.04 / 4.8) < 0.64
    sways = np.linspace(0, 200, 2001)
    shears = np.interp(sways, [0, 10, 200], [0, 0.4, 0.4 + (at_40_mm - 0.4) * 190 / 30])
    assert peak_drifts(sways[None] / 3000, shears, [1.0], [3000], "level-2") == approx(
        [40 / 3000], rel=2e-3
    )
