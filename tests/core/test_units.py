"""Units in model files, and the systems that results are shown in."""

import subprocess
import sys

import pytest
from pytest import approx

from woodfem import InputError
from woodfem.core.units import convert
from woodfem.output.units import unit_system

from support.in_process import FILES, answer, printed

POUND = 4.4482216152605


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("500 plf", "N/mm", 500 * POUND / 304.8),
        ("1.2 klf", "N/mm", 1200 * POUND / 304.8),
        ("40 psf", "MPa", 40 * POUND / 304.8**2),
        ("8 ft 1.5 in", "mm", 2476.5),
        ("8ft 1 1/2in", "mm", 2476.5),
        ("8'-1½\"", "mm", 2476.5),
        ("-8 ft 1.5 in", "mm", -2476.5),
        ("1½ in", "mm", 38.1),
    ],
)
def test_north_american_units(text, unit, value):
    assert convert(text, unit) == approx(value, rel=1e-12)


@pytest.mark.parametrize("text", ["8 ft 1.5", "8 ft 30 mm", "8 ft 1 2 in", "40 psf"])
def test_what_is_no_length_is_refused(text):
    with pytest.raises(InputError):
        convert(text, "mm")


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        ("si", [1, 1e3, 1e6, 1e3, 1e3, 1e3, 1e3]),
        ("us", [25.4, 4448.222, 1355818, 112.9848, 175.1268, 25.4, 9806.65]),
        ("kgf", [10, 9.80665, 9806.65, 98.0665, 0.980665, 10, 10]),
    ],
)
def test_the_size_of_each_shown_unit(name, sizes):
    assert [unit.size for unit in vars(unit_system(name)).values()] == approx(sizes, rel=1e-6)


def test_commands_show_other_units():
    found = answer("evaluate", FILES / "bluehill_with_strain.csv", "--units", "us")
    assert (found["x_unit"], found["force_unit"]) == ("in", "kip")
    assert (found["positive"]["d_max"], found["force_max"]) == approx((50 / 25.4, 20 / POUND))
    assert "kip/in" in printed("validate", "CLT brackets", "--units", "us")


def test_bare_numbers_do_not_load_pint():
    code = "from woodfem.core.units import convert; from woodfem.output.units import unit_system; "
    code += "import sys; convert(3, 'mm'); convert('3 mm', 'mm'); unit_system('si'); "
    code += "sys.exit('pint' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
