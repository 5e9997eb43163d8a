"""Ready chains of algorithms for the graphical modeler. scripts/models writes the files."""
