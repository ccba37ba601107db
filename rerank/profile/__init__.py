"""A person's own words, phrases and choices, and the SQLite file that keeps them."""
