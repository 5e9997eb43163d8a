"""Parameter groups: each module declares one and reads it. None fits, computes or writes."""
