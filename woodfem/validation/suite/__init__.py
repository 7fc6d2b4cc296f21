"""The specimens and published figures that `woodfem validate` runs."""
