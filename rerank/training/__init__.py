"""From a recipe and its text to a model folder."""
