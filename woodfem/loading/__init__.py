"""What is done to a structure: pushovers, cyclic protocols and histories."""
