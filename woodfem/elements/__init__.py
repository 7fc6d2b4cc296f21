"""What timber is joined with: spring laws, joints, hardware and the catalogue."""

# Every built-in law takes its name before a user's law can.
from woodfem.elements import braces, clt, fasteners, laws, traditional

__all__ = ["braces", "clt", "fasteners", "laws", "traditional"]
