"""Choosing a covariance model for a survey."""
