"""Mud infill, nuki, and posts that break: the parts of a traditional frame."""
