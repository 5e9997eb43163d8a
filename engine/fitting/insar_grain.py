"""Fits the grain of a velocity field: one long ellipse, with motion along it and across it.

Beside a long fault the ground moves alike far along the strike, so the frames' noise averages out
over that whole length. The multiscale model's ellipses are too short for that, and its damped steps
leave most of the variance at other strikes.

The grain must earn its place. On a fault that bends it would take the step that the frames see and
give it one direction everywhere, which spoils the component that they do not see.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..core.insar_rows import Loadings
from ..core.observations import Observations
from ..covariance.families import FAMILIES
from ..covariance.model import Model, Structure
from ..covariance.scales import LocalScales
from ..runtime.progress import Progress
from .insar_likelihood import RowsLikelihood, score_of
from .multiscale import Extent
from .newton import descend

_FAMILY = "matern52"
# A finer copy of the ellipse lets the strain be sharp at a fault and smooth away from it, for the
# belts scale that copy alone. These are its shares of the range and the sill.
_FINE_RANGE, _FINE_SILL = 1 / 4, 1 / 32
# The deviance that a grain must gain: Akaike's 2 for each of its five numbers.
_COST = 10.0
# Nor may it leave the multiscale model more than this share: the gain would then come from
# rescaling that model, whose damped steps stop short of the likelihood's peak.
_MOST_LEFT = 0.5
# The usual size of each number, and how far its logarithm may stray for one unit of deviance: the
# short range in widths of the survey, the elongation, the sills along and across in variances of
# the velocities, and the factor on the multiscale model.
_USUAL, _SPREADS = (0.5, 8.0, 2.0, 0.5, 0.1), (0.7, 0.7, 3.0, 3.0, 1.0)
_SPREAD_OF_OTHERS, _MOST_SPREADS = 0.5, 3.0
# The strikes are first compared with a shorter ellipse, which is felt from further off its strike,
# and with more motion across it, as at a thrust.
_STRIKES_TRIED, _FIRST_ELONGATION, _FIRST_ACROSS = 12, 5.0, 2.0
_TOLERANCE, _MOST_STEPS = 0.1, 12


@dataclass(frozen=True)
class Grain:
    along: Structure
    across_sill: float
    factor: float  # on the sills of the multiscale model

    def added_to(self, model: Model, scales: LocalScales) -> Model:
        """The model is turned, by as little as lays one of its motions along the grain. `scales`
        are its own, as yet without layers. They gain a field for the fine copy, and one for the
        broad ellipse."""
        step = 180 / len(model.signals)
        nearest = round(self.along.azimuth / step) * step
        turn, heading = self.along.azimuth - nearest, math.radians(nearest)
        cosines = np.abs(model.loadings @ [math.sin(heading), math.cos(heading)])
        along = replace(self.along, azimuth=(nearest % 180 + turn) % 180)
        added = {
            int(cosines.argmax()): _with_fine_copy(along),
            int(cosines.argmin()): _with_fine_copy(replace(along, sill=self.across_sill)),
        }

        def turned(structure: Structure) -> Structure:
            azimuth = 0.0 if structure.is_isotropic else (structure.azimuth + turn) % 180
            return replace(structure, sill=structure.sill * self.factor, azimuth=azimuth)

        signals = [
            replace(signal, structures=(*map(turned, signal.structures), *added.get(index, ())))
            for index, signal in enumerate(model.signals)
        ]
        ends = np.cumsum([len(signal.structures) for signal in model.signals])[sorted(added)]
        new = max(scales.structure_fields) + np.array([1, 2, 1, 2])
        fields = np.insert(scales.structure_fields, ends.repeat(2), new)
        return replace(
            model,
            components=tuple(signals[:2]),
            diagonals=tuple(signals[2:]),
            axes_azimuth=turn,
            local=replace(scales, structure_fields=tuple(fields.tolist())),
        )


def _with_fine_copy(broad: Structure) -> tuple[Structure, Structure]:
    fine = broad.with_range(_FINE_RANGE * broad.range)
    return replace(fine, sill=_FINE_SILL * broad.sill), broad


class GrainSearch:
    """Its position is the strike in radians from east, the logarithms of the numbers of `_USUAL`,
    and those of a factor on each other part of the covariance."""

    def __init__(
        self,
        loadings: Loadings,
        observations: Observations,
        held: np.ndarray,
        parts: Sequence[np.ndarray],
        variance: float,
    ) -> None:
        """`parts` are covariances among the rows, the multiscale model's first. `loadings` must be
        along east and north, and `variance` is that of the velocities about their trend."""
        self.observations, self.held, self.parts = observations, held, parts
        places, count = loadings.places, loadings.stations
        east, north = (loadings.to_rows(np.outer(axis, np.ones(len(places)))) for axis in np.eye(2))
        # Each row's place and horizontal loading, as complex numbers.
        self.looks, self.xy = east + 1j * north, np.zeros(loadings.rows, complex)
        xy = places.xy @ [1, 1j]
        self.xy[loadings.own_rows], self.xy[loadings.los_rows] = np.tile(xy[:count], 2), xy[count:]
        units, others = (Extent.of(places).width, 1, variance, variance, 1), len(parts) - 1
        self.usual = np.pad(np.log(np.multiply(_USUAL, units)), (1, others))
        self.spreads = np.array([np.inf, *_SPREADS, *[_SPREAD_OF_OTHERS] * others])

    def run(self, progress: Progress) -> Grain | None:
        """None if the parts do nearly as well without it."""

        def deviance_at(position: np.ndarray) -> float:
            progress.check()
            return GrainTrial(self, position).deviance

        starts = np.tile(self.usual, (_STRIKES_TRIED, 1))
        starts[:, 0] = np.arange(_STRIKES_TRIED) * math.pi / _STRIKES_TRIED
        starts[:, 2] = math.log(_FIRST_ELONGATION)
        starts[:, 4] += math.log(_FIRST_ACROSS)
        bounds = self.usual + _MOST_SPREADS * np.outer([-1, 1], self.spreads)
        bounds[0, 2] = max(bounds[0, 2], 0.01)
        best = descend(
            lambda position: GrainTrial(self, position),
            min(starts, key=deviance_at),
            bounds,
            progress,
            _TOLERANCE,
            _MOST_STEPS,
        )[0]
        without = RowsLikelihood(self.held + sum(self.parts), self.observations)
        short, elongation, along, across, factor = np.exp(best.position[1:6]).tolist()
        if best.likelihood.deviance + _COST > without.deviance or factor > _MOST_LEFT:
            return None
        azimuth = (90 - math.degrees(best.position[0])) % 180
        return Grain(Structure(_FAMILY, along, short * elongation, short, azimuth), across, factor)


class GrainTrial:
    """The deviance at one position, with the priors' share."""

    def __init__(self, search: GrainSearch, position: np.ndarray) -> None:
        self._search, self.position = search, position
        short, elongation, along, across, *factors = np.exp(position[1:])
        xy, self._looks = (each * np.exp(-1j * position[0]) for each in (search.xy, search.looks))
        self._x = np.subtract.outer(xy.real, xy.real) / (short * elongation)
        self._y = np.subtract.outer(xy.imag, xy.imag) / short
        r, family = np.sqrt(self._x**2 + self._y**2), FAMILIES[_FAMILY]
        fine, fine_slope = family.with_slope(r / _FINE_RANGE)
        self._correlation, self._slope = family.with_slope(r)
        self._correlation += _FINE_SILL * fine
        self._slope += _FINE_SILL / _FINE_RANGE**2 * fine_slope
        self._along = np.outer(along * self._looks.real, self._looks.real)
        self._across = np.outer(across * self._looks.imag, self._looks.imag)
        matrix = search.held + (self._along + self._across) * self._correlation
        for factor, part in zip(factors, search.parts):
            matrix += factor * part
        self.likelihood = RowsLikelihood(matrix, search.observations)
        self._strays = (position - search.usual) / search.spreads
        self.deviance = self.likelihood.deviance + float(self._strays @ self._strays)

    def score(self) -> tuple[np.ndarray, np.ndarray]:
        search, likelihood, x, y = self._search, self.likelihood, self._x, self._y
        _, elongation, along, across, *factors = np.exp(self.position[1:])
        slope = (self._along + self._across) * self._slope
        mixed = np.outer((along - across) * self._looks.real, self._looks.imag)
        changes = [
            slope * x * y * (1 / elongation - elongation) + (mixed + mixed.T) * self._correlation,
            -slope * (x * x + y * y),
            -slope * x * x,
            self._along * self._correlation,
            self._across * self._correlation,
            *(factor * part for factor, part in zip(factors, search.parts)),
        ]
        gradient, information = score_of(changes, likelihood.projector, likelihood.weights)
        return (
            gradient + 2 * self._strays / search.spreads,
            information + np.diag(2 / search.spreads**2),
        )
