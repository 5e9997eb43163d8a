"""Parameter groups: each module declares one, and reads it into engine settings."""
