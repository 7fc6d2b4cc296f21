"""CLT walls and buildings."""
