"""The `agreement` scorer, and pairs of words to measure it by."""
