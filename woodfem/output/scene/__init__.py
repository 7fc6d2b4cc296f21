"""What there is to draw of a structure: its shapes, plans and damage, and at which frame."""
