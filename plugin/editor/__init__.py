"""The variogram editor: a session that holds the state, and widgets that show and change it."""
