"""The errors that the engine raises on purpose."""


class KrigStrainError(Exception):
    """Input that cannot be used. The message names the cause and the remedy."""


class Cancelled(KrigStrainError):
    """The caller asked for the work to stop."""
