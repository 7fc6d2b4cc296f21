"""What structures are made of. A part adds itself to a model in the builder's current plane, and
gives back its ports: the nodes at which other parts can join it."""
