"""Restricted maximum likelihood, by average-information scoring (Gilmour et al. 1995).

The deviance is ln|C| + ln|AᵀC⁻¹A| + yᵀRy, with R = C⁻¹ − C⁻¹A(AᵀC⁻¹A)⁻¹AᵀC⁻¹.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..covariance.kernel import definite_shift
from ..covariance.model import Covariance, Structure
from ..numerics import linalg
from ..numerics.caching import cached
from ..runtime.progress import Progress
from .newton import descend
from .parameters import FreeParameters, Parameter
from .samples import Block

# This share of the sill joins the diagonal, so that the likelihood of smooth data exists.
FLOOR = 1e-10
# Equal sigmas look just like a nugget. This weak pull of ln(factor) to 0 settles the tie.
_SIGMA_FACTOR_SPREAD = 2.0


@dataclass(frozen=True)
class Optimum:
    covariance: Covariance
    deviance: float
    converged: bool = True


class Restricted:
    """The deviance of values with this covariance matrix, whatever their trend's coefficients."""

    def __init__(self, matrix: np.ndarray, columns: np.ndarray, values: np.ndarray) -> None:
        self._lower = linalg.cholesky(matrix)
        self.deviance = self.misfit = math.inf
        if self._lower is not None:
            whitened = linalg.solve_lower(self._lower, np.column_stack([columns, values]))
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


class BlockLikelihood(Restricted):
    def __init__(self, block: Block, covariance: Covariance) -> None:
        self.block, self.covariance = block, covariance
        xy = block.geometry.xy
        self._cut = block.geometry.cut(covariance.fault_strength)
        self._distances = [block.geometry.distances(s) for s in covariance.structures]
        self._parts = [self._part(s, r) for s, r in zip(covariance.structures, self._distances)]
        matrix = sum(self._parts[1:], self._parts[0].copy())
        if not covariance.is_bounded:
            matrix += sum(definite_shift(structure, xy) for structure in covariance.structures)
        matrix.flat[:: len(xy) + 1] += (
            covariance.nugget + FLOOR * covariance.sill + covariance.sigma_factor * block.variances
        )
        super().__init__(matrix, block.columns, block.values)

    def leave_one_out(self) -> tuple[np.ndarray, np.ndarray]:
        """Residuals and their variances."""
        precision = np.maximum(self.projector.diagonal(), 1e-300)
        return self.projector @ self.block.values / precision, 1 / precision

    def score(self, freedom: FreeParameters) -> tuple[np.ndarray, np.ndarray]:
        """The deviance's gradient, and the average of its observed and expected Hessians."""
        projector = self.projector
        weights = projector @ self.block.values
        slopes: dict[int, np.ndarray] = {}
        traces, pulls = [], []
        for parameter in freedom.parameters:
            change = self._derivative(parameter, freedom, slopes)
            if change.ndim == 1:
                traces.append(projector.diagonal() @ change)
                pulls.append(change * weights)
            else:
                traces.append(np.vdot(projector, change))
                pulls.append(change @ weights)
        pulled = np.array(pulls)
        return np.array(traces) - pulled @ weights, pulled @ projector @ pulled.T

    def _part(self, structure: Structure, r: np.ndarray) -> np.ndarray:
        part = structure.shape.correlation(r.copy())
        if self._cut is not None:
            part = part * self._cut if structure.shape.bounded else part + self._cut - 1
        part *= structure.sill
        return part

    def _derivative(
        self, parameter: Parameter, freedom: FreeParameters, slopes: dict[int, np.ndarray]
    ) -> np.ndarray:
        """∂C/∂parameter; its diagonal alone where the rest is 0."""
        name, index, covariance = parameter.name, parameter.structure, self.covariance
        structure, r = covariance.structures[index], self._distances[index]
        if name == "nugget":
            return np.full(len(r), freedom.scales.variance)
        if name == "sigma_factor":
            return covariance.sigma_factor * self.block.variances
        if name == "sill":
            change = self._parts[index].copy()
            change.flat[:: len(r) + 1] += FLOOR * structure.sill
            return change
        if name == "exponent":
            return -structure.sill * r**structure.exponent * np.log(np.maximum(r, 1e-300))
        if name == "fault_strength":
            separations = self.block.geometry.fault_separations
            if separations is None or self._cut is None:
                return np.zeros(len(r))
            return -separations[0] * sum(
                part if s.shape.bounded else s.sill * self._cut
                for s, part in zip(covariance.structures, self._parts)
            )
        if index not in slopes:
            slopes[index] = structure.shape.slope_over_r(r) * structure.sill
            if self._cut is not None and structure.shape.bounded:
                slopes[index] *= self._cut
        if name == "range":
            change = r * r
            change *= slopes[index]
            return np.negative(change, out=change)
        along, across = structure.reduction @ self.block.geometry.xy.T
        ratio = structure.range / structure.minor
        first, second = {
            "ratio": (across, across),
            "stretch": (along, -along),
            "azimuth": (along, across * (1 / ratio - ratio)),
        }[name]
        change = np.subtract.outer(first, first)
        change *= np.subtract.outer(second, second)
        change *= slopes[index]
        return change


class Likelihood:
    """Of several blocks, taken as independent."""

    def __init__(
        self, blocks: list[Block], covariance: Covariance, freedom: FreeParameters
    ) -> None:
        self.covariance, self._freedom = covariance, freedom
        self.blocks = [BlockLikelihood(block, covariance) for block in blocks]
        self.deviance = sum(block.deviance for block in self.blocks)
        if freedom.has("sigma_factor"):
            self.deviance += (math.log(covariance.sigma_factor) / _SIGMA_FACTOR_SPREAD) ** 2

    def score(self) -> tuple[np.ndarray, np.ndarray]:
        scores = [block.score(self._freedom) for block in self.blocks]
        gradient, information = (np.sum(terms, axis=0) for terms in zip(*scores))
        if self._freedom.has("sigma_factor"):
            index = self._freedom.parameters.index(Parameter("sigma_factor"))
            gradient[index] += 2 * math.log(self.covariance.sigma_factor) / _SIGMA_FACTOR_SPREAD**2
            information[index, index] += 2 / _SIGMA_FACTOR_SPREAD**2
        return gradient, information


def rescaled(
    blocks: list[Block], start: Covariance, freedom: FreeParameters
) -> tuple[float, Covariance]:
    """About the deviance that a start has once its variances are scaled to the data, and it."""
    likelihood = Likelihood(blocks, start, freedom)
    misfit = sum(block.misfit for block in likelihood.blocks)
    count = sum(len(block.values) - block.columns.shape[1] for block in blocks)
    if not (freedom.has("sill") and freedom.has("nugget") and 0 < misfit < math.inf and count):
        return likelihood.deviance, start
    scale = misfit / count
    structures = tuple(replace(s, sill=s.sill * scale) for s in start.structures)
    scaled = replace(start, structures=structures, nugget=start.nugget * scale)
    return likelihood.deviance - misfit + count * (1 + math.log(scale)), scaled


def maximise(
    blocks: list[Block],
    start: Covariance,
    freedom: FreeParameters,
    progress: Progress,
    tolerance: float = 0.02,
    most_steps: int = 30,
) -> Optimum:
    best, converged = descend(
        lambda position: Likelihood(blocks, freedom.moved(start, position), freedom),
        freedom.vector(start),
        freedom.bounds,
        progress.without_bar(),
        tolerance,
        most_steps,
    )
    return Optimum(best.covariance, best.deviance, converged)
