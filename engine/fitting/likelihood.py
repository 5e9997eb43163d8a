"""The restricted likelihood of any model, with its derivatives (Gilmour et al. 1995).

The deviance is ln|C| + ln|AᵀC⁻¹A| + yᵀRy, with R = C⁻¹ − C⁻¹A(AᵀC⁻¹A)⁻¹AᵀC⁻¹.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..core.observations import point_blocks
from ..covariance.coregionalisation import Coregionalisation, put_blocks
from ..covariance.derivatives import Change, KernelMatrix, NaturalParameter, ScaledMatrix
from ..covariance.model import Model
from ..covariance.scales import LocalValues
from ..numerics import linalg
from ..numerics.caching import cached
from .samples import LikelihoodSample


class RestrictedLikelihood:
    """The deviance of a sample, whatever its trend's coefficients. Infinite if C is singular."""

    def __init__(
        self,
        sample: LikelihoodSample,
        model: Model,
        local: LocalValues | None = None,
        slip_features: np.ndarray | None = None,
    ) -> None:
        """`local` holds the model's local fields at the sample's points, and `slip_features` the F
        of its slip on faults."""
        self.sample, self._model, self._components = sample, model, len(model.components)
        geometry, observations = sample.geometry, sample.observations
        points, apart = replace(geometry.points, local=local), geometry.fault_separations
        self._separations = apart
        self._signal = signal = Coregionalisation(model, geometry.survey.barriers, points.xy)
        self._matrices = {i: KernelMatrix(k, points, apart) for i, k in signal.kernels.items()}
        self._scaled = [
            ScaledMatrix(kernel, points, apart, geometry.correlations(kernel))
            for kernel in signal.scaled
        ]
        self._noise = model.noise_at(local, observations.noise)
        self._nuggets = model.nuggets_at(local, len(points))[:, :, None] * np.eye(self._components)
        self._matrix = matrix = self._signal_matrix()
        point_blocks(matrix, self._components)[:] += self._noise + self._nuggets
        if slip_features is not None:
            matrix = matrix + linalg.gram(slip_features)
        self._lower = linalg.cholesky(matrix)
        self.deviance = self.misfit = math.inf
        if self._lower is not None:
            whitened = linalg.solve_lower(
                self._lower, np.column_stack([observations.design_matrix, observations.values])
            )
            self._basis, triangle = np.linalg.qr(whitened[:, :-1])
            rest = whitened[:, -1] - self._basis @ (whitened[:, -1] @ self._basis)
            self.misfit = float(rest @ rest)
            pivots = np.concatenate([self._lower.diagonal(), np.abs(triangle.diagonal())])
            self.deviance = 2 * float(np.log(pivots).sum()) + self.misfit

    @cached
    def projector(self) -> np.ndarray:
        """R."""
        if self._lower is None:
            raise linalg.singular_covariance()
        spread = linalg.solve_lower(self._lower, self._basis, transposed=True)
        result = linalg.inverse_from_factor(self._lower)
        result -= linalg.product(spread, spread.T)
        return result

    @cached
    def weights(self) -> np.ndarray:
        """Ry: (components, points)."""
        return (self.projector @ self.sample.observations.values).reshape(self._components, -1)

    def leave_one_out(self) -> tuple[np.ndarray, np.ndarray]:
        """Each row's residual from the other rows, and its variance. A row that the trend
        cannot do without, as the only one of its class, gets 0 and infinity."""
        precision = self.projector.diagonal()
        is_needed = precision * self._matrix.diagonal() <= 1e-9
        precision = np.where(is_needed, np.inf, precision)
        return self.weights.ravel() / precision, np.where(is_needed, np.inf, 1 / precision)

    def leave_out(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
        """These points' residuals from all the others, and each one's covariance. None if the
        trend cannot do without them."""
        rows = (points + len(self._noise) * np.arange(self._components)[:, None]).ravel()
        precision = self.projector[np.ix_(rows, rows)]
        values, vectors = np.linalg.eigh(precision)
        if values[0] <= 1e-9 / self._matrix.diagonal()[rows].max():
            return None
        covariance = (vectors / values) @ vectors.T
        residuals = (covariance @ self.weights.ravel()[rows]).reshape(self._components, -1).T
        return residuals, point_blocks(covariance, self._components)

    def score(self, parameters: Sequence[NaturalParameter]) -> tuple[np.ndarray, np.ndarray]:
        """The deviance's gradient, and the average of its observed and expected Hessians."""
        projector, weights = self.projector, self.weights
        ordered = [change for parameter in parameters for change in self._changes(parameter)]
        pulls = np.array([change.pull.ravel() for change in ordered])
        gradient = np.array([change.trace for change in ordered]) - pulls @ weights.ravel()
        return gradient, linalg.product(linalg.product(pulls, projector), pulls.T)

    def scale_evidence(self) -> np.ndarray:
        """For each structure, then the nugget and the sigmas, what the data show of its variance
        at each point, and what the model expects them to: (2, points, structures + 2).

        The second less the first is the deviance's derivative by the logarithm of that variance.
        """
        model, weights, pairs = self._model, self.weights, self._signal.pairs
        count, sizes = len(self._noise), [len(signal.structures) for signal in model.signals]
        blocks = self.projector.reshape((self._components, count) * 2)
        factors = [
            blocks[i, :, j] if i == j else blocks[i, :, j] + blocks[j, :, i] for i, j in pairs
        ]
        factors += [np.broadcast_to(row, (count, count)) for row in weights]
        sums = np.zeros((count, sum(sizes), len(factors)))
        for matrix in self._scaled:
            structures, terms = matrix.kernel.structures_and_terms
            sums[:, structures] = matrix.row_sums(factors).take(terms, 1)
        sums *= np.array([structure.sill for structure in model.structures])[:, None]
        loadings = np.repeat(model.loadings, sizes, axis=0)
        products = np.transpose([loadings[:, i] * loadings[:, j] for i, j in pairs])
        seen = (loadings @ weights).T * np.einsum("nsc,sc->ns", sums[..., len(pairs) :], loadings)
        expected = np.einsum("nsp,sp->ns", sums[..., : len(pairs)], products)
        own = np.einsum("an,bn->nab", weights, weights), point_blocks(self.projector, len(weights))
        of_noise = np.einsum("enab,knab->enk", own, [self._nuggets, self._noise])
        return np.concatenate([[seen, expected], of_noise], axis=2)

    def nugget_evidence(self) -> np.ndarray:
        """The same for each component's nugget, over all points: (2, components)."""
        nuggets = np.einsum("naa->an", self._nuggets)
        expected = self.projector.diagonal().reshape(nuggets.shape)
        return np.einsum("ean,an->ea", [self.weights**2, expected], nuggets)

    def shared_decay_score(self) -> np.ndarray:
        """`score`'s two numbers for one decay at the faults in all latent fields, if bounded."""
        separations = self._separations
        if separations is None:
            return np.zeros(2)
        change = -np.tile(separations[0], (self._components,) * 2) * self._matrix
        pull = change @ self.weights.ravel()
        gradient = np.vdot(self.projector, change) - pull @ self.weights.ravel()
        return np.array([gradient, pull @ self.projector @ pull])

    def _changes(self, parameter: NaturalParameter) -> list[Change]:
        if parameter.is_of_noise:
            return [self._noise_change(parameter)]
        loadings, matrix = self._signal.loadings[parameter.owner], self._matrices[parameter.owner]
        changes = matrix.changes(parameter, self._along(loadings), loadings @ self.weights)
        return [Change(change.trace, np.outer(loadings, change.pull)) for change in changes]

    def _signal_matrix(self) -> np.ndarray:
        blocks = self._signal.blocks(
            (matrix.total() for matrix in self._matrices.values()),
            (matrix.total() for matrix in self._scaled),
        )
        if self._components == 1:
            return blocks[0, 0]
        matrix = np.zeros((self._components, len(self._noise)) * 2)
        put_blocks(matrix, slice(None), blocks)
        return matrix.reshape(len(self.sample.observations.values), -1)

    def _along(self, loadings: np.ndarray) -> np.ndarray:
        """R as a latent field with these loadings sees it: (points, points)."""
        blocks = self.projector.reshape((self._components, len(self._noise)) * 2)
        first, *rest = (
            blocks[i, :, j] if product == 1 else product * blocks[i, :, j]
            for (i, j), product in np.ndenumerate(np.outer(loadings, loadings))
            if abs(product) > 1e-12
        )
        return sum(rest, first)

    def _noise_change(self, parameter: NaturalParameter) -> Change:
        own = np.eye(self._components)[parameter.owner]
        if parameter.name == "nugget":
            change = np.broadcast_to(np.diag(own), self._noise.shape)
        else:
            change = self._noise * np.add.outer(own, own) / 2
        trace = float((point_blocks(self.projector, self._components) * change).sum())
        return Change(trace, np.einsum("nab,bn->an", change, self.weights))


def chained_score(
    likelihoods: Sequence[RestrictedLikelihood],
    natural: Sequence[NaturalParameter],
    jacobian: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Of independent samples, by a fit's own parameters. `jacobian` is (natural numbers, own)."""
    scores = [likelihood.score(natural) for likelihood in likelihoods]
    gradient, information = (np.sum(terms, axis=0) for terms in zip(*scores))
    return gradient @ jacobian, jacobian.T @ information @ jacobian
