"""Typed records of what `Result.details` and summary.json hold. A name ends in its unit."""
