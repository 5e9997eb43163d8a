"""Surveys, targets, estimates, trends and grids."""
