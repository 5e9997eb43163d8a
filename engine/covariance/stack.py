"""The correlations of many shapes at the same offsets: the inner loop of a local model's map."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from ..numerics import linalg
from .families import LEAST_EXPONENTS, MATERN_RATES, Family

# Up to this ratio of a metric's eigenvalues, rounding cannot make a squared distance negative.
_SAFE_CONDITION = 1e4
_SAME_FORM = 1e-14


def offsets(
    first: np.ndarray, second: np.ndarray, kind: type = np.float64
) -> tuple[np.ndarray, np.ndarray]:
    """In x and in y: (first, second). `second` may hold a set of points for each of `first`."""
    x, y = (first[:, axis, None] - np.ascontiguousarray(second[..., axis]) for axis in (0, 1))
    return x.astype(kind, copy=False), y.astype(kind, copy=False)


class CorrelationStack:
    """Each result is (shapes, first, second), times exp(`logs`), which broadcast to that.

    With the shapes outermost, every pass runs through whole blocks of memory. Shapes that differ
    only in size share one square root. Fitted models hold Matérn shapes alone. Those are
    polynomials in s = rate·r times e⁻ˢ, so their rates go into the metrics and `logs` into the
    exponent, which saves a third of the passes.
    """

    def __init__(self, families: Sequence[Family], metrics: np.ndarray) -> None:
        """`metrics` are (shapes, 2, 2), and give r² of an offset."""
        self._groups, start = [], 0
        for family, same in groupby(families):
            stop = start + len(list(same))
            self._groups.append((family, slice(start, stop)))
            start = stop
        self._rough = [shapes for family, shapes in self._groups if family.name == "matern32"]
        entries = metrics[:, [0, 0, 1], [0, 1, 1]]
        self._is_matern = all(family.name in MATERN_RATES for family in families)
        factors = entries * (1, 2, 1)
        # Times the slopes, these give ρ′(r) / r times the metrics' xx, xy and yy: (3, shapes).
        self.slope_factors = entries.T
        if self._is_matern:
            factors *= np.square([[MATERN_RATES[family.name]] for family in families])
            self.slope_factors = entries.T * [-(family.curvature or 0) for family in families]
        self._steepest, divisor = factors[:, 0] + factors[:, 2], 3 if self._is_matern else 1
        self._of_squares, forms = factors / divisor, factors / self._steepest[:, None]
        first = (np.abs(forms[:, None] - forms).max(axis=2) < _SAME_FORM).argmax(axis=1)
        self._ratios = np.sqrt(divisor * self._steepest / self._steepest[first])[:, None, None]
        self._runs, self._roots = _runs_in(first), int(first.max()) + 1
        least, most = np.linalg.eigvalsh(metrics).T
        self._may_round_below_zero = bool((most > _SAFE_CONDITION * least).any())

    def values(self, x: np.ndarray, y: np.ndarray, logs: np.ndarray | None = None) -> np.ndarray:
        values, lengths, farthest = self._squares_and_lengths(x, y)
        if not self._is_matern:
            for family, shapes in self._groups:
                values[shapes] = family.correlation(lengths[shapes])
            return values if logs is None else np.multiply(values, np.exp(logs), out=values)
        for shapes in self._rough:
            values[shapes] = 0
        values += lengths
        values += 1
        values *= self._decays(lengths, logs, farthest, out=lengths)
        return values

    def with_slopes(
        self, x: np.ndarray, y: np.ndarray, logs: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        values, slopes, farthest = self._squares_and_lengths(x, y)
        if not self._is_matern:
            for family, shapes in self._groups:
                values[shapes], slopes[shapes] = family.with_slope(slopes[shapes])
            return values * np.exp(logs), slopes * np.exp(logs)
        decays = self._decays(slopes, logs, farthest)
        slopes += 1
        slopes *= decays
        values *= decays
        values += slopes
        for shapes in self._rough:
            values[shapes], slopes[shapes] = slopes[shapes], decays[shapes]
        return values, slopes

    def _squares_and_lengths(
        self, x: np.ndarray, y: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, float]:
        """Each shape's r² and r, or s²/3 and s. Then a bound on the offsets' own squares."""
        monomials = np.empty((3, *x.shape), x.dtype)
        for product, factors in zip(monomials, ((x, x), (x, y), (y, y))):
            np.multiply(*factors, out=product)
        squares = linalg.product(
            self._of_squares.astype(x.dtype, copy=False), monomials.reshape(3, -1)
        )
        squares = squares.reshape(len(squares), *x.shape)
        if self._may_round_below_zero:
            np.abs(squares, out=squares)
        roots, lengths = np.sqrt(squares[: self._roots]), np.empty_like(squares)
        ratios = self._ratios.astype(x.dtype, copy=False)
        for shapes, like in self._runs:
            np.multiply(roots[like], ratios[shapes], out=lengths[shapes])
        return squares, lengths, 2 * float(np.fmax.reduce(monomials, axis=None, initial=0))

    def _decays(
        self,
        lengths: np.ndarray,
        logs: np.ndarray | None,
        farthest: float,
        out: np.ndarray | None = None,
    ) -> np.ndarray:
        """exp(logs − s). Only the shapes that reach far enough are kept from underflowing."""
        least = LEAST_EXPONENTS[lengths.itemsize]
        exponents = np.negative(lengths, out) if logs is None else np.subtract(logs, lengths, out)
        steep = np.flatnonzero(self._steepest * farthest > least**2)
        if len(steep):
            part = exponents[steep[0] : steep[-1] + 1]
            # Against an array it is three times faster than against a number.
            np.maximum(part, np.full(part.shape[1:], least, part.dtype), out=part)
        return np.exp(exponents, out=exponents)


def _runs_in(numbers: np.ndarray) -> list[tuple[slice, slice]]:
    """Each stretch in which they rise by one, and the numbers that it holds."""
    starts = np.flatnonzero(np.diff(numbers, prepend=-2) != 1).tolist()
    return [
        (slice(start, stop), slice(numbers[start], numbers[stop - 1] + 1))
        for start, stop in zip(starts, [*starts[1:], len(numbers)])
    ]
