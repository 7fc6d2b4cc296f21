"""Reading test records: one reader for each format."""
