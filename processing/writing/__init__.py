"""From arrays to files and layers, all or nothing."""
