"""One package for each standard. The rest of woodfem finds them through `registry`."""
