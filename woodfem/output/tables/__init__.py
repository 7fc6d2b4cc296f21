"""Tables of text, for the reports and the terminal alike."""
