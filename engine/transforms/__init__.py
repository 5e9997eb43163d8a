"""Transforms of the values, and the way back to the data's units."""
