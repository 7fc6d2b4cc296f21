"""Spring laws fitted to records, and to whole walls."""
