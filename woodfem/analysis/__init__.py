"""Static, modal and transient runs, on any engine."""
