"""Simulated typists, and the figures that they yield."""
