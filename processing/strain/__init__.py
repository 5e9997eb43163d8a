"""The outputs that describe a velocity field and its strain."""
