"""What every structure does with its parts' weights: mass, P-delta and the lateral load."""
