"""Strain, Euler poles, the screening of stations, and symbols on the ground."""
