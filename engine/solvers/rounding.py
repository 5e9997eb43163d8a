"""When a map may be found in single precision, and how it keeps enough digits."""

from __future__ import annotations

import copy

import numpy as np

from ..covariance.coregionalisation import placed
from ..covariance.points import FramePoints
from ..numerics import linalg
from .system import KrigingSystem

# Single precision serves where its usual rounding stays below this share of the standard error.
# The worst is about three times the usual.
_SINGLE_ROUNDING, _TOLERATED_ROUNDING = 6e-8, 0.002
# A level is kept apart where that leaves less than this share of the variance to be rounded.
_MOST_LEFT = 0.4


def is_too_rounded(prior: np.ndarray, covariance: np.ndarray, magnification: float) -> np.ndarray:
    """Of estimates in single precision. Values cancel far more digits than gradients do.

    `prior` holds the variances that were rounded, (targets, components). `magnification` is how
    far the weights magnify a relative error in each covariance, over a target's sd.
    """
    after = np.einsum("mii->mi", covariance)[:, ::3]
    ratios = np.sqrt(prior / np.maximum(after, 1e-20 * prior + 1e-300))
    shares = _SINGLE_ROUNDING * ratios * np.maximum(magnification, 4 * ratios)
    return ~(shares < _TOLERATED_ROUNDING).all(axis=1)


class Level:
    """Within a patch the broadest structure is nearly a constant, which would take most of the
    digits of every covariance. With k = k′ + F·Gᵀ, only k′ is found in single precision.

    Attributes:
        signal: Gives k′.
        weights: The field's own, beside C⁻¹G.
        magnification: As for `is_too_rounded`.
    """

    def __init__(self, system: KrigingSystem, inverse: np.ndarray, weights: np.ndarray) -> None:
        """`inverse` is L⁻¹."""
        (kernel,), components = system.signal.scaled, system.survey.components
        self.signal, self._kernel = copy.copy(system.signal), kernel
        self.signal.scaled = [kernel.without_level()]
        self._sills = np.zeros((components, components))
        for i, j, sill in placed(dict(zip(system.signal.pairs, kernel.sills[:, kernel.broadest]))):
            self._sills[i, j] = sill
        there = np.kron(np.eye(components), kernel.level_factors(system.places, False))
        whitened = linalg.product(inverse, there)
        self._among, self._weighted = whitened.T @ whitened, there.T @ weights
        self.weights = np.hstack([weights, linalg.product(inverse.T, whitened)])
        left = _variances_left(system, system.places).T.ravel()
        self.magnification = float(np.sqrt(weights[:, 0] ** 2 @ left))
        self._system = system

    @staticmethod
    def suits(system: KrigingSystem) -> bool:
        signal = system.signal
        if len(signal.scaled) != 1 or signal.feels_faults or system.slip:
            return False
        some = system.places.take(slice(None, None, 16))
        whole = system.signal.at_each(some, False)[0, 0].sum()
        return bool(_variances_left(system, some)[:, 0].sum() < _MOST_LEFT * whole)

    def rounded_variances(self, places: FramePoints) -> np.ndarray:
        return _variances_left(self._system, places)

    def restored(
        self, places: FramePoints, weighted: np.ndarray, explained: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """k times the field's weights, and kᵀC⁻¹k, from the same of k′ with `weights`."""
        factors, rank = self._kernel.level_factors(places, True), len(self._sills)
        here = (self._sills[:, None] * factors[:, None, :, None]).reshape(len(places), -1, rank)
        half = weighted[:, :, -rank:] + np.tensordot(here, self._among / 2, 1)
        between = here @ half.transpose(0, 2, 1)
        return (
            weighted[:, :, :-rank] + np.tensordot(here, self._weighted, 1),
            explained + between + between.transpose(0, 2, 1),
        )


def _variances_left(system: KrigingSystem, places: FramePoints) -> np.ndarray:
    """The size of k′, as a variance: (places, components)."""
    (kernel,), xy = system.signal.scaled, system.places.xy
    broadest = kernel.terms[kernel.broadest].shape
    middle = xy.mean(axis=0)
    # To a typical point, but for those that lie beyond all of them.
    lengths = np.linalg.norm(places.xy - middle, axis=1) + np.linalg.norm(xy.std(axis=0))
    variances = kernel.amplitudes(places) ** 2
    variances[:, kernel.broadest] *= 1 - broadest.shape.correlation(lengths / broadest.minor)
    return variances @ kernel.sills[[i == j for i, j in system.signal.pairs]].T
