"""Generalised least squares with all points at once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..core.field import VALUES_AND_ERRORS, Estimate, Request, Targets
from ..core.map_cells import MapCells, recognised, without_raster
from ..covariance.coregionalisation import Blocks, placed
from ..covariance.points import FramePoints
from ..numerics import linalg, parallel
from ..numerics.caching import cached
from ..runtime.progress import SILENT, Progress
from . import farfield, lattice
from .rounding import Level, is_too_rounded
from .safe_steps import SafeSteps
from .system import KrigingSystem, PreparedTargets, checked_covariance

# Numbers in one block of covariances, so that its passes stay in the processor's cache.
_CACHED_NUMBERS = 48_000
# Fewer rows than this leave a triangular product waiting for memory.
_LEAST_PRODUCT_ROWS = 384
# Fewer targets than these get no approximation: in a patch, which sees few of a map's; else;
# and where each is cheap.
_LEAST_IN_PATCH, _LEAST_FOR_MAP, _LEAST_IF_STATIONARY = 64, 400, 50_000


class DenseField:
    """With C = LLᵀ and L⁻¹A = QT, it keeps L⁻¹, so that each error costs half a product."""

    has_errors = True

    def __init__(
        self,
        system: KrigingSystem,
        progress: Progress = SILENT,
        is_patch: bool = False,
        is_fitted: bool = False,
    ) -> None:
        """A stationary model that was given, and not `is_fitted`, is solved at every cell."""
        self.system, self._is_patch, self._is_fitted = system, is_patch, is_fitted
        covariance = system.covariance()
        factor = linalg.stable_factor(covariance, progress.part(0, 0.5))
        self.jitter = factor.jitter
        whitened = linalg.solve_lower(
            factor.lower,
            np.column_stack([system.observations.design_matrix, system.observations.values]),
        )
        self._basis, triangle = np.linalg.qr(whitened[:, :-1])
        self._unscale = np.linalg.inv(triangle) if triangle.size else triangle
        projected = whitened[:, -1] @ self._basis
        rest = whitened[:, -1] - self._basis @ projected
        self.coefficients = self._unscale @ projected
        self.misfit = float(rest @ rest)
        self._inverse = linalg.invert_lower(factor.lower, progress.part(0.5, 1))
        # The weights α of the observations, beside C⁻¹A·T⁻¹.
        self._weights = linalg.product(self._inverse.T, np.column_stack([rest, self._basis]))
        # How far the weights magnify a relative error in each covariance, over a target's sd.
        self._magnification = float(np.sqrt(self.data_weights**2 @ covariance.diagonal()))
        if self.jitter:
            progress.warn(jitter_warning(self.jitter))

    @property
    def coefficient_covariance(self) -> np.ndarray:
        return self._unscale @ self._unscale.T

    @property
    def data_weights(self) -> np.ndarray:
        return self._weights[:, 0]

    def predict(
        self, targets: Targets, request: Request = VALUES_AND_ERRORS, progress: Progress = SILENT
    ) -> Estimate:
        system, is_map = self.system, self._may_approximate(targets, request)
        if is_map and isinstance(targets := recognised(targets), MapCells):
            with_errors = replace(request, errors=True)

            def solve(coordinates: np.ndarray, told: Progress) -> Estimate:
                return self._exact(Targets(coordinates), with_errors, told, True)

            # Cheap cells can afford a closer agreement.
            agreement = lattice.AGREEMENT / (1 if system.model.local else 3)
            frame, safe_steps = system.survey.frame, SafeSteps(system).at
            result = lattice.refined(targets, frame, solve, safe_steps, progress, agreement)
            if result:
                return result if request.errors else Estimate(result.mean)
        return self._exact(without_raster(targets), request, progress, is_map)

    def _may_approximate(self, targets: Targets, request: Request) -> bool:
        """Local scales soon repay it, and a stationary model does on a large map."""
        model = self.system.model
        if self.system.survey.drifts.size or targets.nodes is not None or request.window:
            return False
        if (request.gradient and not model.is_differentiable) or not SafeSteps.exist_for(model):
            return False
        if model.local:
            return len(targets) >= (_LEAST_IN_PATCH if self._is_patch else _LEAST_FOR_MAP)
        return self._is_fitted and len(targets) >= _LEAST_IF_STATIONARY

    def _exact(
        self, targets: Targets, request: Request, progress: Progress, may_round: bool = False
    ) -> Estimate:
        """With `may_round`, gradients are found in single precision where their errors allow it."""
        system = self.system
        terms = request.terms * system.survey.components
        result = Estimate.unknown(len(targets), terms, request.errors)
        nodes = 1 if targets.weights is None else len(targets.weights)
        # A batch takes some hundredths of a second, or a few tenths at the largest sizes.
        work = terms * nodes * (len(system.survey) + 4 * len(system.survey.faults))
        work += terms * nodes * system.slip.size if system.slip else 0
        size = np.clip(2_000_000 // work, max(1, _LEAST_PRODUCT_ROWS // (terms * nodes)), 8192)
        batches: Sequence[slice | np.ndarray] = parallel.slices(len(targets), int(size))
        is_single = may_round and request.gradient and request.errors and not system.signal.kernels
        is_tiled = terms * nodes == 1 and self._suits_tiles(len(targets))
        if is_tiled:
            batches = farfield.tiles_of(system.survey.frame.project(targets.coordinates))

        def in_double(some: Targets) -> Estimate:
            prepared = system.prepare(some, request)
            sums = self._tile_sums(prepared) if is_tiled else None
            return self._estimate(prepared, *(sums or self._sums(prepared, progress)))

        def in_single(some: Targets) -> Estimate:
            prepared, level = system.prepare_single(some, request), self._level
            if level:
                less = self._sums(replace(prepared, signal=level.signal), progress, level.weights)
                estimate = self._estimate(prepared, *level.restored(prepared.places, *less))
            else:
                estimate = self._estimate(prepared, *self._sums(prepared, progress))
            failed = np.isnan(estimate.std_error[:, 0])
            if failed.any():
                estimate.put(failed, in_double(some.take(failed)))
            return estimate

        def solve(rows: slice | np.ndarray) -> Estimate:
            some = targets.take(rows)
            estimate = (in_single if is_single else in_double)(some)
            return system.on_the_ground(estimate, some, request.gradient)

        for rows, part in zip(batches, parallel.each(solve, batches, progress)):
            result.put(rows, part)
        if self._is_patch:  # it waits in a cache, which counts on its size
            vars(self).pop("_single_inverse", None)
        return result

    def along_axes(self, prepared: PreparedTargets) -> Estimate:
        """At a few targets, along the model's axes in the frame."""
        return self._estimate(prepared, *self._sums(prepared))

    def explained(self, features: np.ndarray, sums: np.ndarray) -> np.ndarray:
        """The variance that the data explain of each row of `sums` @ u, where u is standard
        normal and adds `features` @ u to them."""
        cross = linalg.product(sums, features.reshape(len(self._inverse), -1).T)
        whitened = linalg.times_lower_transposed(cross, self._inverse)
        return (whitened**2).sum(axis=1) - ((whitened @ self._basis) ** 2).sum(axis=1)

    def leave_one_out(self, progress: Progress = SILENT) -> Estimate:
        """With Q = C⁻¹ less the trend's part, a point's residual is Qᵢᵢ⁻¹(Qy)ᵢ (Dubrule 1983)."""
        progress.check()
        system = self.system
        count, components = system.survey.values.shape
        columns = self._inverse.T.reshape(components, count, -1)
        spread = self._weights[:, 1:].reshape(components, count, self._basis.shape[1])
        plain = np.einsum("ank,bnk->nab", columns, columns)
        precision = plain - np.einsum("ank,bnk->nab", spread, spread)
        # A point that the trend cannot do without has no estimate.
        needed = np.linalg.det(precision / plain[:, :1, :1]) <= 1e-9 * np.linalg.det(
            plain / plain[:, :1, :1]
        )
        precision[needed] = np.eye(components)
        covariance = np.linalg.inv(precision)
        covariance[needed] = np.nan
        residual = np.einsum("nab,bn->na", covariance, self.data_weights.reshape(components, -1))
        leverage = (spread[0] * (system.observations.design_matrix[:count] @ self._unscale)).sum(
            axis=1
        )
        estimate = Estimate(
            system.observations.values.reshape(components, -1).T - residual,
            checked_covariance(covariance - system.noise, covariance),
            -leverage * covariance[:, 0, 0],
        )
        return system.on_the_ground(estimate, Targets(system.survey.coordinates), False)

    def predict_others(
        self, targets: Targets, observations: np.ndarray, progress: Progress
    ) -> np.ndarray:
        """Kriges each column of other observations of one component, made at the same points."""
        system = self.system
        whitened = linalg.product(self._inverse, observations)
        projected = self._basis.T @ whitened
        weights = linalg.product(self._inverse.T, whitened - self._basis @ projected)

        def solve(rows: slice) -> np.ndarray:
            prepared = system.prepare(targets.take(rows))
            cross = self._cross(
                prepared, slice(0, len(prepared.xy)), system.shares_nugget(prepared)
            )
            trend = system.trend_terms(prepared)[:, 0] @ self._unscale
            return linalg.product(cross[0, 0][0], weights) + trend @ projected

        batches = parallel.slices(len(targets), 1_000_000 // max(len(weights), 250))
        return np.concatenate(list(parallel.each(solve, batches, progress)))

    def _sums(
        self,
        prepared: PreparedTargets,
        progress: Progress = SILENT,
        weights: np.ndarray | None = None,
    ) -> tuple[np.ndarray, np.ndarray]:
        """The cross-covariances k times the weights, and kᵀC⁻¹k if errors are wanted."""
        system, request = self.system, prepared.request
        count, components = system.survey.values.shape
        targets, terms = len(prepared.xy), request.terms
        if weights is None:
            weights = self._weights if request.errors else self._weights[:, :1].copy()
        weighted = np.zeros((targets, components, terms, weights.shape[1]))
        explained = np.zeros((targets, components * terms, components * terms))
        shared = system.shares_nugget(prepared)
        for rows in parallel.slices(targets, self._rows_at_once(prepared)):
            progress.check()
            cross = self._cross(prepared, rows, shared[rows])
            # Single precision would lose digits in these sums.
            flat = {
                pair: part.reshape(-1, count).astype(float, copy=False)
                for pair, part in cross.items()
            }
            for index, source, block in placed(flat):
                own = weights[source * count : (source + 1) * count]
                sums = linalg.product(block, own)
                weighted[rows, index] += sums.reshape(terms, -1, own.shape[1]).transpose(1, 0, 2)
            if request.errors:
                explained[rows] = self._explained(cross)
        return weighted.reshape(targets, components * terms, -1), explained

    def _suits_tiles(self, targets: int) -> bool:
        survey = self.system.survey
        is_large = targets >= 8 * farfield.TILE and len(survey) >= farfield.LEAST_POINTS
        kernel = self.system.signal.kernels.get(0)
        return is_large and kernel is not None and kernel.is_piecewise_analytic

    def _tile_sums(self, prepared: PreparedTargets) -> tuple[np.ndarray, np.ndarray] | None:
        """`_sums` from k = factorsᵀ·rows, of low rank over a tile. None if that is no gain."""
        system, errors = self.system, prepared.request.errors
        kernel, places = system.signal.kernels[0], system.places
        tile = farfield.Tile(
            prepared.xy,
            places.xy,
            [(term.anisotropy_matrix, term.family.compact) for term in kernel.terms.values()],
        )
        if not tile.saves_evaluations:
            return None
        far = tile.coefficients(kernel.between(FramePoints(tile.nodes), places))
        far[:, tile.near] = 0
        factors = tile.basis(len(tile.near))
        factors[len(far) :] = kernel.between(places.take(tile.near), prepared.places)
        weights = np.vstack([linalg.product(far, self._weights), self._weights[tile.near]])
        weighted, explained = linalg.product(factors.T, weights), np.zeros(len(prepared.xy))
        redone = system.shares_nugget(prepared) >= 0
        if errors:
            whitened = np.vstack(
                [linalg.times_lower_transposed(far, self._inverse), self._inverse.T[tile.near]]
            )
            explained = linalg.squared_lengths(factors, whitened)
            # A variance near 0 needs all its digits, or its root will have few.
            redone |= explained > (1 - 1e-4) * kernel.variance
        checked = np.setdiff1d(tile.corners, np.flatnonzero(redone))
        direct = np.concatenate([checked, np.flatnonzero(redone)])
        exact = self._sums(system.prepare(prepared.targets.take(direct), prepared.request))
        misses = (
            np.abs(exact[0][: len(checked), 0, 0] - weighted[checked, 0]) / kernel.variance**0.5,
            np.abs(exact[1][: len(checked), 0, 0] - explained[checked]) / kernel.variance,
        )
        if not len(checked) or np.max(misses) > farfield.TOLERANCE:
            return None
        weighted = weighted[:, None, : exact[0].shape[2]]
        weighted[direct], explained[direct] = exact[0], exact[1][:, 0, 0]
        return weighted, explained[:, None, None]

    def _estimate(
        self, prepared: PreparedTargets, weighted: np.ndarray, explained: np.ndarray
    ) -> Estimate:
        system, request = self.system, prepared.request
        trend = system.trend_terms(prepared)
        estimate = Estimate(weighted[:, :, 0] + trend @ self.coefficients)
        if request.errors:
            scaled = np.tensordot(trend, self._unscale, 1)
            shortfall = scaled - weighted[:, :, 1:]
            prior = system.prior(prepared)
            covariance = prior - explained + np.einsum("mip,mjp->mij", shortfall, shortfall)
            if prepared.is_single:
                covariance[self._is_too_rounded(prepared, prior, covariance)] = np.nan
            lagrange = -(scaled[:, 0] * shortfall[:, 0]).sum(axis=1)
            estimate = Estimate(
                estimate.mean,
                checked_covariance(covariance, prior),
                lagrange,
                system.filtered_variance(prepared),
            )
        return estimate

    def _is_too_rounded(
        self, prepared: PreparedTargets, prior: np.ndarray, covariance: np.ndarray
    ) -> np.ndarray:
        if self._level:
            rounded = self._level.rounded_variances(prepared.places)
            return is_too_rounded(rounded, covariance, self._level.magnification)
        return is_too_rounded(np.einsum("mii->mi", prior)[:, ::3], covariance, self._magnification)

    @cached
    def _level(self) -> Level | None:
        # A subclass's rows are not the components at its points.
        suits = type(self) is DenseField and Level.suits(self.system)
        return Level(self.system, self._inverse, self._weights) if suits else None

    @cached
    def _single_inverse(self) -> np.ndarray:
        return self._inverse.astype(np.float32)

    def _cached_rows(self, prepared: PreparedTargets) -> int:
        width = prepared.request.terms if prepared.weights is None else prepared.weights.shape[1]
        # A stack of structures is cut to size by its own kernel.
        numbers = _CACHED_NUMBERS * (1 if self.system.signal.kernels else 6)
        return max(1, numbers // (width * len(self.system.survey)))

    def _rows_at_once(self, prepared: PreparedTargets) -> int:
        rows = self._cached_rows(prepared)
        if not prepared.request.errors or len(self._inverse) < 600:
            return rows
        return max(rows, _LEAST_PRODUCT_ROWS // prepared.request.terms)

    def _cross(self, prepared: PreparedTargets, rows: slice, shared: np.ndarray) -> Blocks:
        """`KrigingSystem.cross`, made in pieces that fit the cache, with any shared nuggets."""
        system, size = self.system, rows.stop - rows.start
        if size <= self._cached_rows(prepared):
            cross = system.cross_of_structures(prepared, rows)
        else:
            shape = (prepared.request.terms, size, len(system.survey))
            cross = defaultdict(lambda: np.empty(shape, prepared.places.precision))
            for part in parallel.slices(size, self._cached_rows(prepared)):
                within = slice(rows.start + part.start, rows.start + part.stop)
                for pair, piece in system.cross_of_structures(prepared, within).items():
                    cross[pair][:, part] = piece
        cross = system.with_slip(cross, prepared, rows)
        on_point = np.flatnonzero(shared >= 0)
        for component, nuggets in enumerate(system.nuggets.T):
            cross[component, component][0, on_point, shared[on_point]] += nuggets[shared[on_point]]
        return cross

    def _explained(self, cross: Blocks) -> np.ndarray:
        """kᵀC⁻¹k among each target's terms. It overwrites `cross`."""
        count = cross[0, 0].shape[2]
        inverse = self._single_inverse if cross[0, 0].dtype == np.float32 else self._inverse

        def whiten(block: np.ndarray, part: slice) -> np.ndarray:
            flat = linalg.times_lower_transposed(
                block.reshape(-1, block.shape[2]), inverse[part, part]
            )
            return flat.reshape(block.shape)

        def inner(first: np.ndarray, second: np.ndarray) -> np.ndarray:
            return first.transpose(1, 0, 2) @ second.transpose(1, 2, 0)

        if sorted(cross) != [(0, 0), (1, 1)]:
            whitened = whiten(_over_rows(cross), slice(None))
            return linalg.inner_products(whitened)
        # Two independent components: the first reaches both halves of L⁻¹, the second its corner.
        spill = linalg.product(cross[0, 0].reshape(-1, count), inverse[count:, :count].T)
        spill = spill.reshape(cross[0, 0].shape)
        first, second = whiten(cross[0, 0], slice(count)), whiten(cross[1, 1], slice(count, None))
        between = inner(spill, second)
        return np.block(
            [
                [inner(first, first) + inner(spill, spill), between],
                [between.transpose(0, 2, 1), inner(second, second)],
            ]
        )


def _over_rows(cross: Blocks) -> np.ndarray:
    """The blocks side by side: (components · terms, targets, rows)."""
    if len(cross) == 1:
        return cross[0, 0]
    components, (terms, targets, count) = max(cross)[0] + 1, cross[0, 0].shape
    blocks = placed(cross)
    new = np.empty if len(blocks) == components**2 else np.zeros
    whole = new((components, terms, targets, components, count), cross[0, 0].dtype)
    for row, column, part in blocks:
        whole[row, :, :, column] = part
    return whole.reshape(components * terms, targets, -1)


def jitter_warning(jitter: float) -> str:
    return (
        f"The model is too smooth for points this close, so a variance of {jitter:.2g} was added "
        "at each point to solve it. A small NUGGET or a rougher MODEL_TYPE avoids this."
    )
