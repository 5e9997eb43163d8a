"""The restricted likelihood of both components of a velocity at once."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..core.trend import Trend, trend_residuals
from ..covariance.model import Covariance, Model, by_component
from ..numerics import linalg, parallel
from ..runtime.progress import SILENT
from .multiscale import DIRECTIONS
from .reml import FLOOR, Restricted
from .samples import Geometry

# One number's tr(R·∂C), and ∂C·Ry.
Change = tuple[float, np.ndarray]


class Stations:
    """What every model with this trend and these axes shares."""

    def __init__(self, geometry: Geometry, order: int, turn: float) -> None:
        survey = geometry.survey
        self.geometry = geometry
        self.values = trend_residuals(survey, order, turn).T.ravel()
        self.columns = Trend.over(survey, order, turn).supported_by(survey).columns(survey)
        self.noise = survey.along_axes(turn)[1]


class JointLikelihood(Restricted):
    """For bounded models."""

    def __init__(self, stations: Stations, model: Model) -> None:
        self._stations, self._model = stations, model
        self._geometry, count = stations.geometry, len(stations.noise)
        self._parts = list(parallel.each(self._structures_of, model.signals, SILENT))
        blocks = by_component([sum(parts[1:], parts[0].copy()) for parts in self._parts])
        between = blocks[2] if model.diagonals else np.zeros((count, count))
        matrix = np.block([[blocks[0], between], [between, blocks[1]]])
        self._noise = model.scaled_noise(stations.noise)
        nuggets = np.diag([c.nugget + FLOOR * c.sill for c in model.components])
        each = np.arange(count)
        matrix.reshape(2, count, 2, count)[:, each, :, each] += self._noise + nuggets
        super().__init__(matrix, stations.columns, stations.values)

    def score(self) -> tuple[np.ndarray, np.ndarray]:
        """The gradient and the average information, by these numbers in turn: each structure's
        ln sill and the factors of x², xy and y² in its r²; the nuggets; the logarithms of the
        sigma factors; each signal's decay at faults."""
        projector, count = self.projector, len(self._noise)
        weights = (projector @ self._stations.values).reshape(2, count)
        blocks = projector.reshape(2, count, 2, count)

        def of_signal(index: int) -> list[Change]:
            way = np.array([np.cos(DIRECTIONS[index]), np.sin(DIRECTIONS[index])])
            seen = sum(way[i] * way[j] * blocks[i, :, j] for i in (0, 1) for j in (0, 1))
            changes = self._signal_changes(index, np.asarray(seen), way @ weights)
            return [(trace, np.outer(way, pull)) for trace, pull in changes]

        signals = list(parallel.each(of_signal, range(len(self._parts)), SILENT))
        changes = [change for signal in signals for change in signal[:-1]]
        changes += self._noise_changes(np.einsum("anbn->nab", blocks), weights)
        changes += [signal[-1] for signal in signals]
        traces, pulls = (np.array(column) for column in zip(*changes))
        pulls = pulls.reshape(len(traces), -1)
        information = linalg.product(linalg.product(pulls, projector), pulls.T)
        return traces - pulls @ weights.ravel(), information

    def _structures_of(self, signal: Covariance) -> list[np.ndarray]:
        cut = self._geometry.cut(signal.fault_strength)
        parts = [s.shape.correlation(self._geometry.distances(s)) for s in signal.structures]
        for part, structure in zip(parts, signal.structures):
            part *= structure.sill if cut is None else structure.sill * cut
        return parts

    def _signal_changes(
        self, index: int, seen: np.ndarray, weights: np.ndarray
    ) -> Iterator[Change]:
        """Its structures' changes, then its decay's. `seen` is R along its direction."""
        signal, parts = self._model.signals[index], self._parts[index]
        cut = self._geometry.cut(signal.fault_strength)
        x, y = self._geometry.xy.T
        monomials = np.column_stack([np.ones(len(x)), x, y, x * x, x * y, y * y])
        for structure, part in zip(signal.structures, parts):
            yield float(np.vdot(seen, part)), part @ weights
            # ∂C/∂r², by which each product of offsets is multiplied.
            slope = structure.shape.slope_over_r(self._geometry.distances(structure))
            slope *= structure.sill / 2 if cut is None else structure.sill / 2 * cut
            pulls = _with_offsets(slope, monomials, weights)
            slope *= seen
            yield from zip(_with_offsets(slope, monomials, np.ones(len(x))).sum(axis=1), pulls)
        if self._geometry.fault_separations is None:
            yield 0.0, np.zeros(len(x))
        else:
            change = -self._geometry.fault_separations[0] * sum(parts)
            yield float(np.vdot(seen, change)), change @ weights

    def _noise_changes(self, diagonal: np.ndarray, weights: np.ndarray) -> list[Change]:
        """`diagonal` holds each station's own 2 × 2 of R."""
        nuggets = [np.broadcast_to(np.diag(own), self._noise.shape) for own in np.eye(2)]
        factors = [self._noise * np.add.outer(own, own) / 2 for own in np.eye(2)]
        return [
            (float(np.vdot(diagonal, change)), np.einsum("nab,bn->an", change, weights))
            for change in nuggets + factors
        ]


def _with_offsets(matrix: np.ndarray, monomials: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Σⱼ matrixᵢⱼ · weightⱼ times Δx², Δx·Δy and Δy², without forming the offsets."""
    _, x, y, xx, xy, yy = monomials.T
    one, by_x, by_y, by_xx, by_xy, by_yy = linalg.product(matrix, monomials * weights[:, None]).T
    return np.array(
        [
            xx * one - 2 * x * by_x + by_xx,
            xy * one - x * by_y - y * by_x + by_xy,
            yy * one - 2 * y * by_y + by_yy,
        ]
    )
