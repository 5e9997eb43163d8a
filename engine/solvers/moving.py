"""Kriging in a moving neighbourhood: one small system for each target."""

from __future__ import annotations

import copy
from dataclasses import replace

import numpy as np

from ..core.field import VALUES_AND_ERRORS, Estimate, Request, Targets
from ..covariance.coregionalisation import placed
from ..numerics import linalg, parallel
from ..runtime.progress import SILENT, Progress
from .dense import jitter_warning
from .neighbours import NeighbourFinder, Search
from .system import KrigingSystem, PreparedTargets, checked_covariance

_TILE = 192
_BATCH = 8 * _TILE
# Numbers in one stack of small systems.
_STACKED_NUMBERS = 300_000
_LEAST_PIVOT = 1e-11


class MovingField:
    """Nearby targets share most neighbours, so a tile computes their covariances only once."""

    has_errors = True

    def __init__(self, system: KrigingSystem, search: Search) -> None:
        self._equations, self._search = system, search
        self._finder = NeighbourFinder(system.survey.xy, search, system.model)

    def predict(
        self, targets: Targets, request: Request = VALUES_AND_ERRORS, progress: Progress = SILENT
    ) -> Estimate:
        return self._predict(self._equations, targets, request, progress, False)

    def leave_one_out(self, progress: Progress = SILENT) -> Estimate:
        system = copy.copy(self._equations)
        system.filter_nugget = False
        targets = Targets(system.survey.coordinates, system.survey.drifts)
        return self._predict(system, targets, VALUES_AND_ERRORS, progress, True)

    def _predict(
        self,
        system: KrigingSystem,
        targets: Targets,
        request: Request,
        progress: Progress,
        leave_out: bool,
    ) -> Estimate:
        terms = request.terms * system.survey.components
        result = Estimate.unknown(len(targets), terms, request.errors)
        if not len(targets):
            return result
        batches = parallel.compact_groups(system.survey.frame.project(targets.coordinates), _BATCH)

        def solve(batch: np.ndarray) -> tuple[np.ndarray, Estimate, float]:
            xy = system.survey.frame.project(targets.coordinates[batch])
            batch = batch[np.concatenate(parallel.compact_groups(xy, _TILE))]
            prepared = system.prepare(targets.take(batch), request)
            neighbours = self._finder.around(prepared.xy, leave_out)
            estimate, jitter = _solve_batch(system, prepared, neighbours, progress)
            too_few = (neighbours >= 0).sum(axis=1) < max(self._search.min_neighbours, 1)
            estimate.put(too_few, Estimate.unknown(1, terms, True))
            return batch, estimate, jitter

        largest_jitter = 0.0
        for batch, estimate, jitter in parallel.each(solve, batches, progress):
            result.put(batch, estimate)
            largest_jitter = max(largest_jitter, jitter)
        if largest_jitter:
            progress.warn(jitter_warning(largest_jitter))
        return result


def _solve_batch(
    system: KrigingSystem, prepared: PreparedTargets, neighbours: np.ndarray, progress: Progress
) -> tuple[Estimate, float]:
    components, columns = system.survey.components, system.observations.design_matrix.shape[1]
    count, width = neighbours.shape
    whitened = np.empty(
        (count, columns + 1 + components * prepared.request.terms, components * width)
    )
    shared = system.shares_nugget(prepared)
    size = int(np.clip(_STACKED_NUMBERS // (components * width) ** 2, 1, _TILE))
    pending, largest_jitter = parallel.slices(count, size), 0.0
    slots = np.empty(len(system.survey), dtype=np.intp)
    while pending:
        progress.check()
        rows = pending.pop()
        found = neighbours[rows].clip(0)
        # np.unique without its sort: of the copies of a point, one is the last to be written.
        places = np.arange(found.size).reshape(found.shape)
        slots[found] = places
        points = found[slots[found] == places]
        # Scattered targets share little, and are cheaper in smaller groups.
        if len(points) > max(450, 3 * width):
            middle = (rows.start + rows.stop) // 2
            pending += [slice(rows.start, middle), slice(middle, rows.stop)]
            continue
        slots[points] = np.arange(len(points))
        local = np.where(neighbours[rows] >= 0, slots[found], -1)
        own_nugget = (neighbours[rows] == shared[rows, None]) & (local >= 0)
        systems = _bordered_systems(system, prepared, rows, points, local, own_nugget)
        factors, jitter = factorise_stack(systems, components * width)
        whitened[rows] = factors[:, components * width :, : components * width]
        largest_jitter = max(largest_jitter, jitter)
    estimate = _estimate(
        whitened,
        system.trend_terms(prepared),
        system.prior(prepared),
        system.trend.drift_columns,
    )
    estimate = replace(estimate, filtered=system.filtered_variance(prepared))
    estimate = estimate if prepared.request.errors else Estimate(estimate.mean)
    return system.on_the_ground(
        estimate, prepared.targets, prepared.request.gradient
    ), largest_jitter


def _bordered_systems(
    system: KrigingSystem,
    prepared: PreparedTargets,
    rows: slice,
    points: np.ndarray,
    local: np.ndarray,
    own_nugget: np.ndarray,
) -> np.ndarray:
    """For each target the lower half of [[C, ·], [B, huge]], with B = (A, y, k)ᵀ.

    The Cholesky factor of that holds (L⁻¹Bᵀ)ᵀ, which saves a triangular solve for each target.
    A missing neighbour becomes a dummy point that is unrelated to everything.
    """
    components, terms = system.survey.components, prepared.request.terms
    (count, width), size = local.shape, components * len(points)
    in_survey = (points + len(system.survey) * np.arange(components)[:, None]).ravel()
    observed = system.observations
    border = np.column_stack([observed.design_matrix[in_survey], observed.values[in_survey]])
    extra = border.shape[1] + components * terms
    dummies = components * width if (local < 0).any() else 0
    table = np.zeros((size + dummies + extra,) * 2)
    table[:size, :size] = system.covariance(points)
    table[size + dummies :, :size][: border.shape[1]] = border.T
    diagonal = np.einsum("ii->i", table)
    diagonal[size:], diagonal[size + dummies :] = diagonal[:size].min(), 1e250

    index = np.empty((count, components * width + extra), dtype=np.intp)
    index[:, components * width :] = np.arange(size + dummies, len(table))
    for component in range(components):
        own = slice(component * width, (component + 1) * width)
        dummy = size + np.arange(own.start, own.stop)
        index[:, own] = np.where(local >= 0, local + component * len(points), dummy)
    systems = table.take((index * len(table))[:, :, None] + index[:, None, :], mode="wrap")

    for component, source, cross in placed(system.cross(prepared, rows, points)):
        picked = cross[:, np.arange(count)[:, None], local] * (local >= 0)
        if source == component:
            picked[0] += own_nugget * system.nuggets[points, component][local]
        first = components * width + border.shape[1] + component * terms
        own = slice(source * width, (source + 1) * width)
        systems[:, first : first + terms, own] = picked.transpose(1, 0, 2)
    return systems


def factorise_stack(systems: np.ndarray, size: int) -> tuple[np.ndarray, float]:
    """Cholesky factors, and the jitter that the leading `size` rows needed."""
    diagonals = np.einsum("mii->mi", systems)[:, :size]
    plain = diagonals.copy()
    scale = float(plain.min())
    for share in linalg.JITTERS:
        if share:
            diagonals[:] = plain + share * scale
        try:
            factors = np.linalg.cholesky(systems)
        except np.linalg.LinAlgError:
            continue
        if np.einsum("mii->mi", factors)[:, :size].min() ** 2 >= _LEAST_PIVOT * scale:
            return factors, share * scale
    raise linalg.singular_covariance()


def _estimate(whitened: np.ndarray, trend: np.ndarray, prior: np.ndarray, drifts: int) -> Estimate:
    """Generalised least squares on whitened rows. NaN where the neighbours cannot determine
    the polynomial; one of the last columns, the `drifts`, is just left out there."""
    columns = trend.shape[2]
    basis, values, cross = whitened[:, :columns], whitened[:, columns], whitened[:, columns + 1 :]
    scaled = trend.copy()
    sizes = np.linalg.norm(basis, axis=2)
    for column in range(columns):  # modified Gram-Schmidt, with the target's row carried along
        for earlier in range(column):
            overlap = np.einsum("mk,mk->m", basis[:, column], basis[:, earlier])[:, None]
            basis[:, column] -= overlap * basis[:, earlier]
            scaled[:, :, column] -= overlap * scaled[:, :, earlier]
        length = np.linalg.norm(basis[:, column], axis=1)
        length[length <= 1e-10 * sizes[:, column]] = np.nan if column < columns - drifts else np.inf
        basis[:, column] /= length[:, None]
        scaled[:, :, column] /= length[:, None]
    shortfall = scaled - np.einsum("mqk,mpk->mqp", cross, basis)
    mean = np.einsum("mqk,mk->mq", cross, values)
    mean += np.einsum("mqp,mp->mq", shortfall, np.einsum("mpk,mk->mp", basis, values))
    covariance = prior - np.einsum("mik,mjk->mij", cross, cross)
    covariance += np.einsum("mip,mjp->mij", shortfall, shortfall)
    lagrange = -(scaled[:, 0] * shortfall[:, 0]).sum(axis=1)
    return Estimate(mean, checked_covariance(covariance, prior), lagrange)
