"""The restricted likelihood of any model, with its derivatives (Gilmour et al. 1995).

The deviance is ln|C| + ln|AᵀC⁻¹A| + yᵀRy, with R = C⁻¹ − C⁻¹A(AᵀC⁻¹A)⁻¹AᵀC⁻¹.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..core.observations import point_blocks
from ..covariance.coregionalisation import Coregionalisation, put_blocks
from ..covariance.derivatives import Change, KernelMatrix, NaturalParameter
from ..covariance.model import Model
from ..numerics import linalg, parallel
from ..numerics.caching import cached
from ..runtime.progress import SILENT
from .samples import LikelihoodSample


class RestrictedLikelihood:
    """The deviance of a sample, whatever its trend's coefficients. Infinite if C is singular."""

    def __init__(self, sample: LikelihoodSample, model: Model) -> None:
        self.sample, self._components = sample, len(model.components)
        geometry, observations = sample.geometry, sample.observations
        self._signal = Coregionalisation(model, geometry.survey.barriers, geometry.points.xy)
        self._matrices = list(
            parallel.each(
                lambda kernel: KernelMatrix(kernel, geometry.points, geometry.fault_separations),
                self._signal.kernels,
                SILENT,
            )
        )
        self._noise = model.scaled_noise(observations.noise)
        matrix = self._signal_matrix()
        nuggets = np.diag([component.nugget for component in model.components])
        point_blocks(matrix, self._components)[:] += self._noise + nuggets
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
        """Each row's residual from the other rows, and its variance."""
        precision = np.maximum(self.projector.diagonal(), 1e-300)
        return self.weights.ravel() / precision, 1 / precision

    def score(self, parameters: Sequence[NaturalParameter]) -> tuple[np.ndarray, np.ndarray]:
        """The deviance's gradient, and the average of its observed and expected Hessians."""
        projector, weights = self.projector, self.weights

        def of_latent_field(index: int) -> dict[NaturalParameter, list[Change]]:
            loadings, matrix = self._signal.loadings[index], self._matrices[index]
            own = [p for p in parameters if p.owner == index and not p.is_of_noise]
            seen, pull = self._along(loadings), loadings @ weights
            return {
                parameter: [
                    Change(change.trace, np.outer(loadings, change.pull))
                    for change in matrix.changes(parameter, seen, pull)
                ]
                for parameter in own
            }

        changes = {p: [self._noise_change(p)] for p in parameters if p.is_of_noise}
        for part in parallel.each(of_latent_field, range(len(self._matrices)), SILENT):
            changes.update(part)
        ordered = [change for parameter in parameters for change in changes[parameter]]
        pulls = np.array([change.pull.ravel() for change in ordered])
        gradient = np.array([change.trace for change in ordered]) - pulls @ weights.ravel()
        return gradient, linalg.product(linalg.product(pulls, projector), pulls.T)

    def _signal_matrix(self) -> np.ndarray:
        blocks = self._signal.blocks(matrix.total() for matrix in self._matrices)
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
