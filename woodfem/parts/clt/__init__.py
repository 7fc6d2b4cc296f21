"""CLT panels, and the joints and floors of a line of them."""
