"""Kriging, splines, regression, inverse distance and simulation."""
