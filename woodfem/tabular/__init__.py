"""Reads tables as loggers, spreadsheets and people save them."""
