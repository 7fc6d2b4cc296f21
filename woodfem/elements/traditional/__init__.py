"""The joints and the mud of traditional Japanese frames."""

from woodfem.elements.traditional.tenons import LongTenon

__all__ = ["LongTenon"]
