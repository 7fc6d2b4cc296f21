"""Warnings and tables in the units that are shown."""

import re

import pytest

import woodfem
from woodfem.output.tables.results import headline_tables
from woodfem.output.units import unit_system
from woodfem.output.wording import worded

from support.buildings import building


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("It sinks by 50.8 mm.", "It sinks by 2 in."),
        ("It reaches 44.48 kN, or 4448 N.", "It reaches 10 kip, or 1 kip."),
        ("Those tested, 25.4 and 50.8 mm.", "Those tested, 1 and 2 in."),
        ("wall 1-2, at (7315.2, -304.8), fell", "wall 1-2, at (24, -1) ft, fell"),
        ("Bolts are added at x = 254, 508.", "Bolts are added at x = 10, 20 in."),
        ("It drifts 1/50 rad, and its wall 1/200.", "It drifts 2.00 %, and its wall 0.500 %."),
        ("Timber breaks at 6.895 MPa.", "Timber breaks at 1000 psi."),
        ("Law 'gap 5 mm' broke at 0.1 rad.", None),
        ('Write "5 kN", or 1/2 in.', None),
        ("It is 5 N/mm, as in Folz (2001).", None),
        ("weight is only 5 N, as a bare number is in N.", None),
    ],
)
def test_a_sentence_in_us_units(text, wanted):
    assert worded(text, unit_system("us")) == (wanted or text)
    assert worded(text, unit_system("si")) == text


def test_the_tables_of_a_building_in_us_units():
    result = woodfem.run(building(analysis__to="1/40 rad", detail="springs"), curve_only=True)
    tables = headline_tables(result, unit_system("us"))
    text = " ".join(f"{table.headings} {table.rows} {table.note}" for table in tables)
    assert "2.50 %" in text and "collapse prevention" in text and "11.942" in text
    assert not re.search(r"\bmm\b|\bkN\b|\brad\b|1/\d|Yamada|moderate", text)
