"""The desktop's fault profile: a line drawn on the map, and its plot."""
