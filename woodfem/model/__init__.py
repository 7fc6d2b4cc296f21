"""The finite-element model as plain arrays with named sets."""
