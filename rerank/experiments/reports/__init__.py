"""The results as a terminal table, as JSON and CSV, and as a page."""
