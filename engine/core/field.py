"""The questions that every fitted field answers, whatever method made it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from ..runtime.progress import SILENT, Progress


@dataclass(frozen=True)
class Targets:
    """Where a field is wanted, in the survey's coordinates. With nodes, its mean over them."""

    coordinates: np.ndarray  # (targets, 2)
    drifts: np.ndarray | None = None  # (targets, drifts)
    nodes: np.ndarray | None = None  # (targets, nodes, 2)
    weights: np.ndarray | None = None  # (nodes,): summing to 1 for a mean, to 0 for a difference
    node_drifts: np.ndarray | None = None  # (targets, nodes, drifts); else all have `drifts`

    def __len__(self) -> int:
        return len(self.coordinates)

    @property
    def total_weight(self) -> float:
        return 1.0 if self.weights is None else float(self.weights.sum())

    def at_nodes(self) -> Targets:
        """Every node as a target of its own."""
        if self.nodes is None:
            return self
        drifts = None if self.drifts is None else np.repeat(self.drifts, self.nodes.shape[1], 0)
        if drifts is not None and self.node_drifts is not None:
            drifts = self.node_drifts.reshape(drifts.shape)
        return Targets(self.nodes.reshape(-1, 2), drifts)

    def over_nodes(self, values: np.ndarray) -> np.ndarray:
        """The weighted sums of values that belong to `at_nodes`."""
        if self.weights is None:
            return values
        shaped = values.reshape(len(self), len(self.weights), *values.shape[1:])
        return np.tensordot(self.weights, shaped, (0, 1))

    def take(self, index: np.ndarray | slice) -> Targets:
        return Targets(
            self.coordinates[index],
            None if self.drifts is None else self.drifts[index],
            None if self.nodes is None else self.nodes[index],
            self.weights,
            None if self.node_drifts is None else self.node_drifts[index],
        )


@dataclass(frozen=True)
class Request:
    gradient: bool = False
    errors: bool = True
    # A rough model has no gradient at a point: it gives the mean over a square this wide (m).
    cell_size: float | None = None

    @property
    def terms(self) -> int:
        return 3 if self.gradient else 1


VALUES = Request(errors=False)
VALUES_AND_ERRORS = Request()


@dataclass(frozen=True)
class Estimate:
    """For each component in turn its value, then ∂/∂east and ∂/∂north if they were asked for.

    Derivatives are per ground metre. What cannot be estimated is NaN.
    """

    mean: np.ndarray  # (targets, terms)
    covariance: np.ndarray | None = None  # (targets, terms, terms)
    # The covariance of the first term with its own error, which a back-transform needs.
    lagrange: np.ndarray | None = None

    @classmethod
    def unknown(cls, count: int, terms: int, errors: bool) -> Estimate:
        if not errors:
            return cls(np.full((count, terms), np.nan))
        return cls(
            np.full((count, terms), np.nan),
            np.full((count, terms, terms), np.nan),
            np.full(count, np.nan),
        )

    @property
    def std_error(self) -> np.ndarray:
        if self.covariance is None:
            return np.full(self.mean.shape, np.nan)
        return np.sqrt(np.maximum(np.einsum("mii->mi", self.covariance), 0))

    def put(self, index: np.ndarray | slice, part: Estimate) -> None:
        for whole, piece in zip(vars(self).values(), vars(part).values()):
            if whole is not None and piece is not None:
                whole[index] = piece

    def take(self, index: np.ndarray | slice) -> Estimate:
        covariance, lagrange = (
            None if values is None else values[index] for values in (self.covariance, self.lagrange)
        )
        return Estimate(self.mean[index], covariance, lagrange)

    def transformed(self, matrices: np.ndarray) -> Estimate:
        mean = np.einsum("mij,mj->mi", matrices, self.mean)
        if self.covariance is None:
            return replace(self, mean=mean)
        covariance = matrices @ self.covariance @ matrices.transpose(0, 2, 1)
        return replace(self, mean=mean, covariance=covariance)


class Field(Protocol):
    @property
    def has_errors(self) -> bool: ...

    def predict(
        self, targets: Targets, request: Request = VALUES_AND_ERRORS, progress: Progress = SILENT
    ) -> Estimate: ...

    def leave_one_out(self, progress: Progress = SILENT) -> Estimate:
        """Each point from the others. Errors include the nugget but not the point's own sigma."""


def predict_where_possible(
    field: Field, targets: Targets, request: Request, progress: Progress
) -> Estimate:
    """NaN for the targets that have no position or lack a drift."""
    usable = np.isfinite(targets.coordinates).all(axis=1)
    if targets.drifts is not None:
        usable &= np.isfinite(targets.drifts).all(axis=1)
    if targets.nodes is not None:
        usable &= np.isfinite(targets.nodes).all(axis=(1, 2))
    if usable.all():
        return field.predict(targets, request, progress)
    part = field.predict(targets.take(usable), request, progress)
    result = Estimate.unknown(len(targets), part.mean.shape[1], part.covariance is not None)
    result.put(usable, part)
    return result
