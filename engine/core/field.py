"""The questions that every fitted field answers, whatever method made it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from ..runtime.checks import require_positive
from ..runtime.errors import KrigStrainError
from ..runtime.progress import SILENT, Progress


@dataclass(frozen=True)
class Targets:
    """Where a field is wanted. With nodes, it is a weighted sum over them, such as an area's mean.

    Args:
        coordinates: (targets, 2), in the survey's coordinates: degrees, or metres.
        drifts: (targets, drifts), or (targets,) for one drift, in the units of the survey's
            drifts.
        nodes: (targets, nodes, 2), in the survey's coordinates.
        weights: (nodes,). They sum to 1 for a mean, and to 0 for a difference.
        node_drifts: (targets, nodes, drifts). Without it, every node has its target's `drifts`.
    """

    coordinates: np.ndarray  # (targets, 2)
    drifts: np.ndarray | None = None
    nodes: np.ndarray | None = None
    weights: np.ndarray | None = None
    node_drifts: np.ndarray | None = None

    def __post_init__(self) -> None:
        for name in Targets.__annotations__:
            if vars(self)[name] is not None:
                vars(self)[name] = np.asarray(vars(self)[name], dtype=float)
        # As in `Survey.of`, a single drift needs no axis of its own.
        for name, axes in (("drifts", 2), ("node_drifts", 3)):
            if vars(self)[name] is not None and vars(self)[name].ndim == axes - 1:
                vars(self)[name] = vars(self)[name][..., None]
        if self.coordinates.ndim != 2 or self.coordinates.shape[1] != 2:
            raise KrigStrainError(
                f"The targets are shaped {self.coordinates.shape}; give one row (x, y) a target."
            )
        if self.drifts is not None and (self.drifts.ndim != 2 or len(self.drifts) != len(self)):
            raise KrigStrainError(
                f"The drifts are shaped {self.drifts.shape}; give one row for each of the "
                f"{len(self)} targets."
            )
        if (self.nodes is None) != (self.weights is None):
            raise KrigStrainError("Targets with nodes need weights too, one for each node.")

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
class Windows(Targets):
    """Targets whose gradient is the mean over a disc, as a trend is told of them."""

    width: float = 0.0


@dataclass(frozen=True)
class Request:
    """What is wanted of a field besides its value.

    Args:
        gradient: Whether to add ∂/∂east and ∂/∂north, per ground metre.
        errors: Whether to give the covariance of the errors.
        cell_size: Ground metres. A rough model has no gradient at a point, and gives the mean one
            over a square this wide.
        window: Ground metres. The gradient is the mean one over a disc this wide, without the
            jumps at faults, and its error is that of the mean. The value stays the centre's.
            Targets with nodes are areas already, and take no window.
    """

    gradient: bool = False
    errors: bool = True

    cell_size: float | None = None
    window: float | None = None

    def __post_init__(self) -> None:
        require_positive("The window", self.window)

    @property
    def terms(self) -> int:
        return 3 if self.gradient else 1


VALUES = Request(errors=False)
VALUES_AND_ERRORS = Request()


@dataclass(frozen=True)
class Estimate:
    """A field at some targets. What cannot be estimated is NaN.

    The terms are, for each component in turn, its value, then ∂/∂east and ∂/∂north per ground
    metre if they were asked for.

    Args:
        mean: (targets, terms), in the data's units.
        covariance: (targets, terms, terms), of the errors. None without errors.
        lagrange: (targets,): the covariance of the first term with its own error, which a back-
            transform needs.
        filtered: (targets,): the variance of the first term's nugget where the estimate leaves it
            out, which a back-transform needs too.
    """

    mean: np.ndarray  # (targets, terms)
    covariance: np.ndarray | None = None  # (targets, terms, terms)
    lagrange: np.ndarray | None = None

    filtered: np.ndarray | None = None

    @classmethod
    def unknown(cls, count: int, terms: int, errors: bool) -> Estimate:
        if not errors:
            return cls(np.full((count, terms), np.nan))
        return cls(
            np.full((count, terms), np.nan),
            np.full((count, terms, terms), np.nan),
            np.zeros(count),  # not NaN: a part that is put in may have no such term
            np.zeros(count),
        )

    @classmethod
    def joined(cls, parts: Sequence[Estimate]) -> Estimate:
        """The targets of each part in turn."""
        counts, first = [len(part.mean) for part in parts], parts[0]
        whole = cls.unknown(sum(counts), first.mean.shape[1], first.covariance is not None)
        for part, end, count in zip(parts, np.cumsum(counts), counts):
            whole.put(slice(end - count, end), part)
        return whole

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
        return Estimate(**{name: part[index] for name, part in self.parts().items()})

    def parts(self) -> dict[str, np.ndarray]:
        """The arrays that it has, by name."""
        return {name: part for name, part in vars(self).items() if part is not None}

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
