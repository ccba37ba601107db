"""Annotated sentences: reading, writing, drawing and scoring them."""
