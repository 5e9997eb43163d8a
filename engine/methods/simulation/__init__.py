"""Gaussian realisations of a field."""
