"""Timber members, their joints, and the rules by which a wall is framed."""
