"""The curved Earth: local frames and rigid rotations."""
