"""The n-gram generator: its table, the search through it, and ARPA files."""
