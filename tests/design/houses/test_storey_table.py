"""The table of a storey model, which applies the same formulas as the checks of a building."""

from pytest import approx

from woodfem import StoreyModel, design
from woodfem.design.houses.storey_table import storey_table

from support.tools import finished

HEIGHT = 3000
WEIGHT = 100_000


def table(walls):
    storey = {"height": HEIGHT, "weight": WEIGHT, "walls": walls}
    model = StoreyModel(storeys=storey, analysis={"type": "modes"})
    return storey_table(finished(model, curve_only=True))


def test_a_storey_that_is_spent_has_no_performance_point():
    # Less P-delta it has 0.3 of its weight at 10 mm, and 80 % of that at 70 mm.
    sways = [0, 10, 210]
    coefficients = [0, 0.3, 0.1]
    assert design.performance_point(sways, coefficients, yield_displacement=10)[0] > 70
    points = [[10, WEIGHT * (0.3 + 10 / HEIGHT)], [210, WEIGHT * (0.1 + 210 / HEIGHT)]]
    (row,) = table({"law": {"type": "multilinear", "points": points}})
    assert row.yield_drift_rad == approx(10 / HEIGHT, rel=0.01)
    assert row.performance_drift_rad is None


def test_an_eccentric_square_has_the_ratio_and_the_factor_of_yamada():
    """Case 1 of Yamada (2009) at α = 0.3: Re = 0.2/√0.46, for which the factor is 1.25."""
    shares = [("x", 0, 0.3), ("x", 5460, 0.7), ("y", 0, 0.5), ("y", 5460, 0.5)]
    along_x, along_y = table(
        [
            {"along": axis, "at": at, "law": {"type": "elastic", "stiffness": 3000 * share}}
            for axis, at, share in shares
        ]
    )
    assert along_x.eccentricity == approx(0.2 / 0.46**0.5)
    assert along_x.wall_factor == approx(1.25, abs=0.005)
    assert along_y.eccentricity == approx(0)
