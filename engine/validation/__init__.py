"""Scoring a method on points that it has not seen."""
