"""The description of a building."""

from woodfem.structures.building.keys import Described


class Building(Described):
    """A whole building, from its plan. Plan points are [x, y], and z is up."""
