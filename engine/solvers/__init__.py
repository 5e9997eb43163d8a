"""From a survey and a model to a field that can be evaluated anywhere."""
