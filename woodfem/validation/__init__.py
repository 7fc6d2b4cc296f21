"""Tests and how the model stands against them: records, ratings, fits and specimens."""
