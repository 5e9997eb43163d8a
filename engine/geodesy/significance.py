"""How far a strain tensor is from zero, in standard deviations."""

from __future__ import annotations

import numpy as np

from ..runtime.dependencies import special


def equivalent_sigmas(whitened_squares: np.ndarray) -> np.ndarray:
    """The |z| of a normal variable that is as rare as this χ² of three degrees of freedom."""
    # In logarithms, since the chance of a strong signal is below the least float.
    squares = np.minimum(whitened_squares, 1e12)
    z = np.sqrt(squares)
    log_chance = np.log(special.erfcx(z / 2**0.5) + z * (2 / np.pi) ** 0.5) - squares / 2
    for _ in range(6):
        scaled = special.erfcx(z / 2**0.5)
        z = z + (np.log(scaled) - z * z / 2 - log_chance) * scaled * (np.pi / 2) ** 0.5
    return np.maximum(z, 0)


def significance(parts: np.ndarray, roots: np.ndarray) -> np.ndarray:
    """Of tensors (count, 3), given the lower Cholesky factors of their errors' covariances."""
    whitened = np.zeros(parts.shape)
    for row in range(3):
        rest = parts[:, row] - (roots[:, row] * whitened).sum(axis=1)
        whitened[:, row] = np.clip(rest / np.maximum(roots[:, row, row], 1e-9), -1e6, 1e6)
    return equivalent_sigmas((whitened**2).sum(axis=1))
