"""The evidence: specimens, worked examples, and how woodfem stands against them."""
