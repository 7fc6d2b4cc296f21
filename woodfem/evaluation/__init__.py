"""Rates a curve by a standard, and sets a model beside a test."""
