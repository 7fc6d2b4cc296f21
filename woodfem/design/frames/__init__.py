"""The capacity of a braced or sheathed frame, by an equivalent frame."""
