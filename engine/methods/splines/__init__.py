"""Green's-function splines: remove the trend, reduce, fit, restore."""
