"""Which side of each fault a point is on, as a smooth number.

w(x) is the angle that a trace subtends at x, over 2π, with each piece of the trace weighted by
its share of the jump. It steps by that share across the trace, is smooth everywhere else, and
fades with distance. In complex numbers w = Im f / 2π, with f(z) = ∫ share(ζ) dζ / (ζ − z).
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..numerics.parallel import slices
from ..runtime.dependencies import spatial

# Beyond this many radii of a trace its integral is summed as a series, exact to 1e-12.
_FAR = 3.0
_SERIES_TERMS = 24
_MOST_SAMPLES = 200_000
_LEVEL = 2e-3  # in radii of a trace
# A point on a trace is moved this share of the trace's radius, always the same way.
NUDGE = 1e-9 * np.exp(0.7390851j)
# A full barrier leaves this correlation across a fault; 0 would need an infinite decay.
LEAST_TRANSMISSION = 0.001


def decay_of_strength(strength: float) -> float:
    """The λ for which a fault of this strength multiplies a covariance across it by e^−λ."""
    return -math.log(max(1 - strength, LEAST_TRANSMISSION))


def strength_of_decay(decay: float) -> float:
    return 1.0 if decay >= decay_of_strength(1.0) - 1e-9 else -math.expm1(-decay)


@dataclass(frozen=True)
class Trace:
    """One fault. w is higher on its left, by `shares`, which vary linearly between vertices."""

    vertices: np.ndarray  # (count, 2)
    shares: np.ndarray
    strength: float | None = None  # None: the model's
    borrowed: tuple[int, int] = (0, 0)  # vertices at each end that lie on a fault that it abuts

    @property
    def own(self) -> slice:
        return slice(self.borrowed[0], len(self.vertices) - self.borrowed[1])


@dataclass(frozen=True)
class Sides:
    angles: np.ndarray  # (points, faults)
    gradients: np.ndarray  # (2, points, faults), or empty where not asked for

    def take(self, index: np.ndarray | slice) -> Sides:
        return Sides(self.angles[index], self.gradients[:, index])


class Barriers:
    """Traces in one frame, ready to be evaluated at many points."""

    def __init__(self, traces: Sequence[Trace]) -> None:
        self.traces = tuple(traces)
        lines = [trace.vertices @ [1, 1j] for trace in traces]
        self._centres = np.array([_middle(line) for line in lines])
        self._radii = np.array([np.abs(line - _middle(line)).max() for line in lines])
        self._lines = [(line - c) / r for line, c, r in zip(lines, self._centres, self._radii)]
        self._moments = np.array(
            [_moments(line, trace.shares) for line, trace in zip(self._lines, traces)]
        ).T.copy()
        self.own_decays = np.array([decay_of_strength(t.strength or 0.0) for t in traces])
        self.is_shared = np.array([trace.strength is None for trace in traces])

    def decays(self, strength: float | None) -> np.ndarray:
        return self.own_decays + self.is_shared * decay_of_strength(strength or 0.0)

    def sides(self, xy: np.ndarray, gradient: bool = False) -> Sides:
        z = ((xy @ [1, 1j])[:, None] - self._centres) / self._radii
        near = np.abs(z) < _FAR
        value = np.empty(z.shape)
        slope = np.empty(z.shape if gradient else (0, len(self.traces)), dtype=complex)
        for rows in slices(len(z), 8192 // len(self.traces)):
            self._sum_series(1 / np.where(near[rows], _FAR, z[rows]), value[rows], slope[rows])
        for fault in np.flatnonzero(near.any(axis=0)):
            line, close = self._lines[fault], np.flatnonzero(near[:, fault])
            for part in slices(len(close), 32768 // len(line)):
                points = close[part]
                exact = _integrate(line, self.traces[fault].shares, z[points, fault] + NUDGE)
                value[points, fault] = exact[0]
                if gradient:
                    slope[points, fault] = exact[1]
        if not gradient:
            return Sides(value / (2 * np.pi), np.empty((0, *z.shape)))
        slope /= 2 * np.pi * self._radii
        return Sides(value / (2 * np.pi), np.array([slope.imag, slope.real]))

    def clearance(self, precision: float) -> Callable[[np.ndarray], np.ndarray]:
        """Gives places' distances from the nearest trace, too small by up to about `precision`."""
        lines = [trace.vertices for trace in self.traces]
        starts, ends = (np.concatenate([line[s] for line in lines]) for s in np.s_[:-1, 1:])
        lengths = np.linalg.norm(ends - starts, axis=1)
        precision = max(precision, float(lengths.sum()) / _MOST_SAMPLES)
        counts = np.ceil(lengths / precision).astype(int).clip(1)
        segment = np.repeat(np.arange(len(counts)), counts)
        shares = (np.arange(len(segment)) - (np.cumsum(counts) - counts)[segment] + 0.5) / counts[
            segment
        ]
        samples = spatial.cKDTree(starts[segment] + shares[:, None] * (ends - starts)[segment])
        return lambda xy: samples.query(xy)[0] - precision / 2

    def _sum_series(self, inverse: np.ndarray, value: np.ndarray, slope: np.ndarray) -> None:
        """f = −Σ Mₖ / z^(k+1) by Horner's rule, with f′ if `slope` has room for it."""
        total = np.zeros(inverse.shape, dtype=complex)
        for moment in self._moments[::-1]:
            total += moment
            total *= inverse
        value[:] = -total.imag
        if len(slope):
            total[:] = 0
            for power in range(_SERIES_TERMS, 0, -1):
                total += power * self._moments[power - 1]
                total *= inverse
            slope[:] = total * inverse


def _middle(line: np.ndarray) -> complex:
    return complex(line.real.min() + line.real.max(), line.imag.min() + line.imag.max()) / 2


def _moments(line: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """Mₖ = ∫ share · ζᵏ dζ, by parts. Shares end at 0, or the line ends where it began."""
    powers = np.arange(1, _SERIES_TERMS + 1)[:, None]
    rates = np.diff(shares) / np.diff(line)
    return -(np.diff(line ** (powers + 1)) * rates).sum(axis=1) / (powers * (powers + 1))[:, 0]


def _integrate(line: np.ndarray, shares: np.ndarray, z: np.ndarray) -> tuple[np.ndarray, ...]:
    """Im f and f′ in closed form."""
    offsets = line - z[:, None]
    start, end = offsets[:, :-1], offsets[:, 1:]
    turned = np.angle(end * start.conj())
    value = turned @ shares[:-1]
    tapering = np.flatnonzero(np.diff(shares))
    rates = np.diff(shares)[tapering] / np.diff(line)[tapering]
    start, end = start[:, tapering], end[:, tapering]
    to_start, to_end = np.abs(start), np.abs(end)
    logarithm = np.log(to_end / to_start) + 1j * turned[:, tapering]
    value -= ((start * logarithm) @ rates).imag
    # f′ grows like ln(distance) towards a kink in the taper; it is levelled off near one.
    logarithm.real = np.log(np.maximum(to_end, _LEVEL) / np.maximum(to_start, _LEVEL))
    return value, logarithm @ rates
