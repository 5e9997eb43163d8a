"""The one model behind every kind of kriging: observations = trend · β + signal + noise."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any, Callable

import numpy as np

from ..core.barriers import Barriers
from ..core.field import VALUES, Estimate, Request, Targets, Windows
from ..core.observations import Observations, point_blocks
from ..core.survey import Survey
from ..core.trend import Trend
from ..core.windows import rim_nodes, usual_spacing, window_stencil
from ..covariance.coregionalisation import Blocks, Coregionalisation, may_be_cut, placed
from ..covariance.model import Model
from ..covariance.points import FramePoints
from ..covariance.slip_kernel import SlipKernel
from ..earth.frames import ground_from_frame
from ..numerics import linalg
from ..numerics.caching import cached
from ..numerics.parallel import slices
from ..numerics.sparse_pairs import coincident
from ..runtime.dependencies import spatial
from ..runtime.errors import KrigStrainError

# A target this close to a point, as a share of the survey's diameter, is that point.
_SAME_PLACE = 1e-9
# A variance may fall this far below 0, as a share of the prior, by rounding alone.
_ROUNDING = 1e-6
_NODE_PAIRS_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class PreparedTargets:
    """Targets placed in a frame. With `weights`, each term is a weighted sum over nodes."""

    targets: Targets
    request: Request
    xy: np.ndarray
    places: FramePoints
    weights: np.ndarray | None  # (terms, nodes)
    slip: np.ndarray | None = None  # its F: (targets, components, terms, unknowns)
    signal: Coregionalisation | None = None  # in place of the system's own

    @property
    def is_single(self) -> bool:
        return self.places.precision is np.float32


class KrigingSystem:
    """The matrices of a survey under a model. Rows run over points, then over components.

    Kriging counts the nugget as part of the field; collocation (`filter_nugget`) as noise.
    """

    def __init__(
        self,
        survey: Survey,
        model: Model,
        filter_nugget: bool,
        trend: Trend | None = None,
        design: np.ndarray | None = None,
    ) -> None:
        if len(model.components) != survey.components:
            raise KrigStrainError(
                f"The model has {len(model.components)} component(s) and the data have "
                f"{survey.components}. Use a model fitted to the same kind of data."
            )
        self.survey, self.model, self.filter_nugget = survey, model, filter_nugget
        if trend is None:
            trend = trend_of(survey, model)
            trend.require_supported(survey)
        self.trend = trend
        self.signal = Coregionalisation(
            model, survey.barriers if may_be_cut(survey, model) else None, survey.xy
        )
        self._barriers = survey.barriers if self.signal.feels_faults else None
        self.observations = Observations.of(survey, trend, model.mean, design)
        self._local = model.local_at(survey.coordinates, survey.frame)
        self.nuggets = model.nuggets_at(self._local, len(survey))
        self.noise = model.noise_at(self._local, self.observations.noise)
        self.slip = SlipKernel.felt_by(survey, model.slip, model.axes_angle) if model.slip else None

    @classmethod
    def of_part(cls, part: Survey, model: Model, filter_nugget: bool) -> KrigingSystem:
        """Of some of a survey's points, which need not determine its whole trend."""
        return cls(part, model, filter_nugget, *trend_of(part, model).supported_with_design(part))

    @cached
    def places(self) -> FramePoints:
        return replace(FramePoints.at(self.survey.xy, self._barriers), local=self._local)

    @cached
    def slip_features(self) -> np.ndarray:
        """(components, points, unknowns)."""
        features = self._slip_at(self.survey.xy)
        return np.ascontiguousarray(np.swapaxes(features[:, :, 0], 0, 1))

    @cached
    def tree(self) -> spatial.cKDTree:
        return spatial.cKDTree(self.survey.xy, balanced_tree=False)

    def covariance(self, points: np.ndarray | None = None) -> np.ndarray:
        """Among the observations at `points` (all by default), with nugget and noise."""
        places = self.places if points is None else self.places.take(points)
        chosen = slice(None) if points is None else points
        count, components = len(places), self.survey.components
        if components == 1 and count <= 512:
            matrix = self.signal.between(places, places)[0, 0]
        else:
            matrix = np.zeros((components * count,) * 2)
            shaped = matrix.reshape(components, count, components, count)
            # Each pair is evaluated once, for the matrix is symmetric.
            for rows in slices(count, max(16, min(count // 6, 65536 // count))):
                rest = slice(rows.start, None)
                for row, column, part in placed(
                    self.signal.between(places.take(rows), places.take(rest))
                ):
                    shaped[row, rows, column, rest] = part
                    shaped[column, rest, row, rows] = part.T
        if self.slip:
            features = self.slip_features[:, chosen].reshape(len(matrix), -1)
            matrix += linalg.gram(features)
        own = point_blocks(matrix, components)
        own += self.noise[chosen] + self.nuggets[chosen, :, None] * np.eye(components)
        return matrix

    @cached
    def single_slip(self) -> SlipKernel | None:
        return self.slip.in_precision(np.float32) if self.slip else None

    @cached
    def _single_features(self) -> np.ndarray:
        return self.slip_features.astype(np.float32)

    def single_places(self, targets: Targets) -> FramePoints:
        """Points of a smooth model, whose covariances and gradients may be in single precision."""
        places = FramePoints.at(
            self.survey.frame.project(targets.coordinates), self._barriers, True
        )
        return self._with_local(replace(places, precision=np.float32), targets.at_nodes, True)

    def prepare_single(self, targets: Targets, request: Request) -> PreparedTargets:
        places = self.single_places(targets)
        prepared, xy = PreparedTargets(targets, request, places.xy, places, None), places.xy
        slip = self.single_slip
        return replace(prepared, slip=slip.features(slip.motions(xy, True))) if slip else prepared

    def prepare(self, targets: Targets, request: Request = VALUES) -> PreparedTargets:
        frame = self.survey.frame
        xy = frame.project(targets.coordinates)
        has_nodes = targets.nodes is not None and targets.weights is not None
        if request.window and request.gradient and not has_nodes:
            count = window_nodes(request.window, self.survey, self.model)
            stencil = window_stencil(xy, request.window, count, self.jumps)
            places = self._with_local(FramePoints.at(stencil.nodes.reshape(-1, 2), self._barriers))
            windows = Windows(targets.coordinates, targets.drifts, width=request.window)
            return self._with_slip(PreparedTargets(windows, request, xy, places, stencil.weights))
        centres = frame.project(targets.at_nodes().coordinates) if has_nodes else xy
        places = FramePoints.at(centres, self._barriers, request.gradient)
        weights = targets.weights[None] if targets.weights is not None else None
        offsets = None
        if request.gradient and (has_nodes or not self.model.is_differentiable):
            offsets, each = _cell_stencil(request.cell_size, 1 if has_nodes else 4)
            places = self._with_local(places.spread(offsets))
            weights = each if weights is None else np.kron(weights, each)
        else:
            places = self._with_local(places, targets.at_nodes, request.gradient)
        prepared = PreparedTargets(targets, request, xy, places, weights)
        return self._with_slip(prepared, centres, offsets)

    @property
    def jumps(self) -> Barriers | None:
        """The lines at which the field steps."""
        return self._barriers or (self.slip.barriers if self.slip else None)

    def _with_slip(
        self,
        prepared: PreparedTargets,
        centres: np.ndarray | None = None,
        offsets: np.ndarray | None = None,
    ) -> PreparedTargets:
        """`centres` moved by `offsets` are its places, where there are offsets."""
        if not self.slip:
            return prepared
        xy = prepared.places.xy if centres is None else centres
        if prepared.weights is None:
            return replace(prepared, slip=self._slip_at(xy, prepared.request.gradient))
        return replace(prepared, slip=self._slip_at(xy, False, offsets, prepared.weights))

    def _slip_at(self, xy: np.ndarray, *more: Any) -> np.ndarray:
        if not self.slip:
            return np.zeros((len(xy), self.survey.components, 1, 0))
        return self.slip.features(self.slip.motions(xy, *more))

    def _with_local(
        self,
        points: FramePoints,
        known: Callable[[], Targets] | None = None,
        gradient: bool = False,
    ) -> FramePoints:
        """`known` gives their coordinates, where those need not be worked out again."""
        scales, frame = self.model.local, self.survey.frame
        if scales is None:
            return points
        coordinates = known().coordinates if known else frame.unproject(points.xy)
        return replace(points, local=scales.at(coordinates, frame, gradient, points.precision))

    def cross(
        self, prepared: PreparedTargets, rows: slice, points: np.ndarray | None = None
    ) -> Blocks:
        """The terms' covariance with the signal. Each block is (terms, rows, points)."""
        return self.with_slip(
            self.cross_of_structures(prepared, rows, points), prepared, rows, points
        )

    def with_slip(
        self,
        cross: Blocks,
        prepared: PreparedTargets,
        rows: slice,
        points: np.ndarray | None = None,
    ) -> Blocks:
        if prepared.slip is None:
            return cross
        features = self._single_features if prepared.is_single else self.slip_features
        here, there = prepared.slip[rows], features[:, slice(None) if points is None else points]
        added = linalg.product(here.reshape(-1, here.shape[3]), there.reshape(-1, here.shape[3]).T)
        added = added.reshape(*here.shape[:3], *there.shape[:2]).transpose(1, 3, 2, 0, 4)
        for row, column, part in placed(cross):
            added[row, column] += part
        return {(i, j): np.ascontiguousarray(added[i, j]) for i in (0, 1) for j in (0, 1)}

    def cross_of_structures(
        self, prepared: PreparedTargets, rows: slice, points: np.ndarray | None = None
    ) -> Blocks:
        data = self.places if points is None else self.places.take(points)
        weights, signal = prepared.weights, prepared.signal or self.signal
        if weights is None:
            places = prepared.places.take(rows)
            if prepared.request.gradient:
                return signal.with_gradient(places, data)
            return {pair: part[None] for pair, part in signal.between(places, data).items()}
        size = weights.shape[1]
        nodes = prepared.places.take(slice(rows.start * size, rows.stop * size))
        return {
            pair: np.tensordot(weights, part.reshape(-1, size, len(data)), (1, 1))
            for pair, part in signal.between(nodes, data).items()
        }

    def shares_nugget(self, prepared: PreparedTargets) -> np.ndarray:
        """For each target, the point whose nugget it shares by lying on it; −1 for none."""
        if not self._counts_nugget(prepared):
            return np.full(len(prepared.xy), -1)
        reach = max(_SAME_PLACE * self.survey.diameter, 1e-9)
        return coincident(self.tree, prepared.xy, reach)

    def trend_terms(self, prepared: PreparedTargets) -> np.ndarray:
        targets = prepared.targets
        if targets.nodes is None:
            return self.trend.terms(targets, prepared.xy, prepared.request.gradient)
        nodes = targets.at_nodes()
        xy = self.survey.frame.project(nodes.coordinates)
        return targets.over_nodes(self.trend.terms(nodes, xy, prepared.request.gradient))

    def prior(self, prepared: PreparedTargets) -> np.ndarray:
        count, components, terms = len(prepared.xy), self.survey.components, prepared.request.terms
        prior = np.zeros((count, components, terms, components, terms))
        places, weights = prepared.places, prepared.weights
        if weights is None:
            blocks = self.signal.at_each(places, prepared.request.gradient)
        else:
            blocks = self._among_sums(places, weights)
        for row, column, part in placed(blocks):
            prior[:, row, :, column] = part
        if self._counts_nugget(prepared):
            prior[:, :, 0, :, 0] += self._target_nuggets(prepared)[:, :, None] * np.eye(components)
        prior = prior.reshape(count, components * terms, components * terms)
        if prepared.slip is not None:
            features = prepared.slip.reshape(count, components * terms, -1)
            prior += features @ features.transpose(0, 2, 1)
        return prior

    def _among_sums(self, nodes: FramePoints, weights: np.ndarray) -> Blocks:
        size, parts = weights.shape[1], defaultdict(list)
        for rows in slices(len(nodes), size * max(1, _NODE_PAIRS_AT_ONCE // size**2)):
            for pair, among in self.signal.within(nodes.take(rows), size).items():
                parts[pair].append(weights @ among @ weights.T)
        return {pair: np.concatenate(own) for pair, own in parts.items()}

    def on_the_ground(self, estimate: Estimate, targets: Targets, gradient: bool) -> Estimate:
        """An estimate along the frame, turned to true east and north, with the known mean."""
        if self.model.mean:
            mean = estimate.mean.copy()
            mean[:, :: 3 if gradient else 1] += self.model.mean * targets.total_weight
            estimate = replace(estimate, mean=mean)
        if not (self.survey.is_velocity or gradient):
            return estimate
        distortion = self.survey.frame.distortion(targets.coordinates)
        return estimate.transformed(
            ground_from_frame(distortion, self.survey.components, gradient, self.model.axes_angle)
        )

    def filtered_variance(self, prepared: PreparedTargets) -> np.ndarray:
        """The first component's nugget at each target, where the estimate leaves it out."""
        if self._counts_nugget(prepared):
            return np.zeros(len(prepared.xy))
        return self._target_nuggets(prepared)[:, 0]

    def _target_nuggets(self, prepared: PreparedTargets) -> np.ndarray:
        """(targets, components). A target with several nodes takes that of the first."""
        local, count = prepared.places.local, len(prepared.xy)
        if local and prepared.weights is not None:
            local = local.take(slice(None, None, prepared.weights.shape[1]))
        return self.model.nuggets_at(local, count)

    def _counts_nugget(self, prepared: PreparedTargets) -> bool:
        has_nugget = any(component.nugget for component in self.model.components)
        return has_nugget and not self.filter_nugget and prepared.targets.nodes is None


def keeps_frame(survey: Survey, model: Model) -> bool:
    """Whether parts of a survey are solved in its own frame, where local strikes were fitted."""
    return model.local is not None and not survey.is_wide


def trend_of(survey: Survey, model: Model) -> Trend:
    return Trend.over(survey, -1 if model.mean is not None else model.trend_order, model.axes_angle)


def checked_covariance(covariance: np.ndarray, prior: np.ndarray) -> np.ndarray:
    """Refuses a variance below 0 by more than rounding; what rounding left becomes 0."""
    variances = np.einsum("mii->mi", covariance)
    if (variances < -_ROUNDING * np.einsum("mii->mi", prior)).any():
        raise KrigStrainError(
            "The kriging system is too ill-conditioned to give errors: a variance came out "
            "negative. Give the model a small NUGGET, or choose a less smooth MODEL_TYPE."
        )
    np.maximum(variances, 0, out=variances)
    return covariance


def window_nodes(width: float, survey: Survey, model: Model) -> int:
    """Enough to follow the finest structure, and the errors, which dip at every point."""
    ranges = [structure.minor for structure in model.structures if structure.sill > 0]
    return rim_nodes(width, min(min(ranges, default=np.inf) / 4, usual_spacing(survey.xy) / 2))


def _cell_stencil(size: float | None, per_side: int) -> tuple[np.ndarray, np.ndarray]:
    """Nodes and weights for a cell's central value and mean gradient, by the divergence theorem."""
    if not size:
        raise KrigStrainError(
            "This covariance model is too rough to have a gradient at a point. Give a cell size "
            "to average it over, or use matern32, matern52, gaussian, cubic or hirvonen."
        )
    along, share = np.polynomial.legendre.leggauss(per_side)
    edge = np.column_stack([np.ones(per_side), along]) * size / 2
    offsets = np.vstack([[0, 0], edge, -edge, edge[:, ::-1], -edge[:, ::-1]])
    weights = np.zeros((3, len(offsets)))
    weights[0, 0] = 1
    weights[1:, 1:] = np.kron(np.eye(2), np.concatenate([share, -share]) / (2 * size))
    return offsets, weights
