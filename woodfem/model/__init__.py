"""The finite-element model as plain arrays, in space."""
