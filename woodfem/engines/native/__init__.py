"""An engine that assembles the elastic elements once, and evaluates only the springs."""
