"""ANOVA, exploration, validation and the comparison of methods."""
