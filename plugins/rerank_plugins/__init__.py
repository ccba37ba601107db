"""The shipped scorers and generators. Each has an entry point of its own, like any plugin."""
