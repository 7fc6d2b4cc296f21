"""Force-displacement curves, measured or computed: reversals, cycles and envelopes."""
