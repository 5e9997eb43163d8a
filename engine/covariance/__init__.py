"""Covariance families, the models built from them, and their matrices."""
