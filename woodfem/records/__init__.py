"""Test records: one reader for each format, reversals, cycles and envelopes."""
