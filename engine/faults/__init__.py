"""Fault traces as barriers in a covariance."""
