"""The numbers of the joint model of velocities, and what is believed of them before any data.

The field is a sum of motions in four directions: along both axes and both diagonals. Each motion
is a sum of Matérn 3/2 structures whose ranges are fixed, from the stations' spacing to beyond
the survey, and whose sills and ellipses are fitted. No survey determines 48 such numbers, so a
Gaussian prior ties them together: they leave a round power law only as far as the data insist.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..core.barriers import decay_of_strength, strength_of_decay
from ..covariance.derivatives import NaturalParameter
from ..covariance.model import Covariance, Model, Structure
from ..numerics.caching import cached
from ..runtime.dependencies import scipy_linalg
from .parameters import Scales

FAMILY = "matern32"
SCALES = 4
# Radians from the first axis, in the order of `Model.signals`.
DIRECTIONS = np.radians([0, 90, 45, 135])
# The top scale's range in diameters, and the bottom one's in spacings.
_REACH = 4.75
# Twin stations, or very few, must not spread the scales too far apart or crowd them.
_SPACINGS_ACROSS = (12.0, 250.0)
# A scale's amplitude is expected to grow as this power of its range, and to be the values' own
# at a range of one diameter.
_GROWTH = 0.8

_STRUCTURES = len(DIRECTIONS) * SCALES
# A position holds ln √sill of every structure, then each of the two numbers of its ellipse, then
# the logarithms of these:
_NUGGETS = slice(3 * _STRUCTURES, 3 * _STRUCTURES + 2)
_FACTORS = slice(_NUGGETS.stop, _NUGGETS.stop + 2)
_DECAYS = slice(_FACTORS.stop, _FACTORS.stop + len(DIRECTIONS))
# What `MultiscalePrior.jacobian` has a row for.
NATURAL_PARAMETERS = [
    *(
        NaturalParameter(name, signal, scale)
        for signal in range(len(DIRECTIONS))
        for scale in range(SCALES)
        for name in ("sill", "metric")
    ),
    *(NaturalParameter(name, axis) for name in ("nugget", "sigma_factor") for axis in (0, 1)),
    *(NaturalParameter("decay", signal) for signal in range(len(DIRECTIONS))),
]


@dataclass(frozen=True)
class MultiscalePrior:
    """An ellipse of ratio q, whose long axis is ψ counter-clockwise of x, is the pair
    (b, c) = (q − 1/q)/2 · (cos 2ψ, sin 2ψ). Unlike an azimuth, that is smooth through a circle."""

    plain: Model  # the best single structures: they give the trend, the axes and what is held
    scales: Scales
    typical_noise: float  # a variance
    fits_sigma_factors: bool
    fits_faults: bool

    @cached
    def ranges(self) -> np.ndarray:
        """Of each structure: the geometric mean of its two."""
        diameter = self.scales.diameter
        spacings = float(np.clip(diameter / self.scales.spacing, *_SPACINGS_ACROSS))
        return np.tile(_REACH * diameter * np.geomspace(1, 1 / spacings, SCALES), len(DIRECTIONS))

    @cached
    def expected(self) -> np.ndarray:
        variance = self.scales.variance
        # Each component gets the variance of one motion and half that of two more.
        sills = variance / 2 * (self.ranges / self.scales.diameter) ** (2 * _GROWTH)
        position = np.zeros(_DECAYS.stop)
        position[:_STRUCTURES] = np.log(sills) / 2
        position[_NUGGETS] = math.log(0.3 * self.typical_noise + 1e-3 * variance)
        if self.fits_faults:
            strength = max(c.fault_strength or 0.0 for c in self.plain.components)
            position[_DECAYS] = math.log(decay_of_strength(strength) / 2)
        return position

    @cached
    def precision(self) -> np.ndarray:
        """The inverse of the prior's covariance."""
        direction = np.repeat(np.eye(len(DIRECTIONS)), SCALES, axis=0)
        scale = np.tile(np.eye(SCALES), (len(DIRECTIONS), 1))
        every, each = np.ones((_STRUCTURES, 1)), np.eye(_STRUCTURES)
        height = np.log(self.ranges)[:, None] - np.log(self.ranges).mean()
        # Each column is one independent way to depart from `expected`, by one standard deviation.
        amplitudes = np.hstack(
            [
                2 * every,
                0.7 * direction,
                0.3 * height,
                0.15 * direction * height,
                0.35 * scale,
                0.35 * each,
            ]
        )
        ellipses = np.hstack([0.4 * every, 0.5 * direction, 0.35 * each])
        ways = scipy_linalg.block_diag(
            amplitudes,
            ellipses,
            ellipses,
            [[3, 1], [3, -1]],
            [[1.5, 0.5], [1.5, -0.5]],
            np.column_stack([np.full(len(DIRECTIONS), 2.0), np.eye(len(DIRECTIONS))]),
        )
        # Strike-slip faults lengthen every motion's ellipse along it; thrusts and rifts, across.
        doubled = 2 * (np.repeat(DIRECTIONS, SCALES) + self.plain.axes_angle)
        style = np.zeros(_DECAYS.stop)
        style[_STRUCTURES : 3 * _STRUCTURES] = 0.4 * np.append(np.cos(doubled), np.sin(doubled))
        return np.linalg.inv(ways @ ways.T + np.outer(style, style))

    @property
    def bounds(self) -> np.ndarray:
        """(2, numbers): the lower bounds, then the upper."""
        bounds = np.outer([-math.inf, math.inf], np.ones(_DECAYS.stop))
        bounds[1, _DECAYS] = math.log(decay_of_strength(1.0))
        return bounds

    def model(self, position: np.ndarray) -> Model:
        amplitudes, b, c = position[: 3 * _STRUCTURES].reshape(3, -1)
        stretches = np.exp(np.arcsinh(np.hypot(b, c)) / 2)
        columns = (
            np.exp(2 * amplitudes),
            self.ranges * stretches,
            self.ranges / stretches,
            (90 - np.degrees(np.arctan2(c, b)) / 2) % 180,
        )
        structures = [Structure(FAMILY, *row) for row in np.transpose(columns).tolist()]
        signals = []
        for index, decay in enumerate(np.exp(position[_DECAYS]).tolist()):
            held = self.plain.components[index % 2]
            strength = strength_of_decay(decay) if self.fits_faults else held.fault_strength
            scales = tuple(structures[index * SCALES : (index + 1) * SCALES])
            signal = Covariance(scales, fault_strength=strength)
            if index < 2:
                factor = math.exp(position[_FACTORS][index])
                signal = replace(
                    signal,
                    nugget=math.exp(position[_NUGGETS][index]),
                    sigma_factor=factor if self.fits_sigma_factors else held.sigma_factor,
                )
            signals.append(signal)
        return self.plain.with_signals(signals)

    def jacobian(self, position: np.ndarray) -> np.ndarray:
        """Of the numbers of `NATURAL_PARAMETERS`, by those of a position.

        A structure's r² is ((h − b)·x² − 2c·xy + (h + b)·y²) / range², with h = √(1 + b² + c²).
        """
        _, b, c = position[: 3 * _STRUCTURES].reshape(3, -1)
        h, none = np.sqrt(1 + b * b + c * c), np.zeros(_STRUCTURES)
        metric = np.array([[b / h - 1, c / h], [none, none - 2], [b / h + 1, c / h]])
        structures = np.zeros((_STRUCTURES, 4, 3, _STRUCTURES))
        each = np.arange(_STRUCTURES)
        structures[each, 0, 0, each] = 2
        structures[each, 1:, 1:, each] = np.moveaxis(metric / self.ranges**2, -1, 0)
        # A held number gets 0, so that only its prior acts on it and it stays where it starts.
        rest = np.concatenate(
            [
                np.exp(position[_NUGGETS]),
                np.full(2, self.fits_sigma_factors),
                np.exp(position[_DECAYS]) * self.fits_faults,
            ]
        )
        return scipy_linalg.block_diag(structures.reshape(4 * _STRUCTURES, -1), np.diag(rest))
