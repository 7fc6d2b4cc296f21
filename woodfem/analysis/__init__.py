"""Running a model. This is the only layer that imports OpenSees."""
