"""Fits what is expected of each piece of fault, in step with the local scales.

Slip variances move as the local scales do: by the ratio of what the data show to what the model
expects, pooled over all faults, over each fault, and along it. Depths and offsets take
Gauss-Newton steps under their priors.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..core.survey import Survey
from ..core.trend import trend_residuals
from ..covariance.model import Model
from ..covariance.scales import NOISE, NUGGET, LocalValues
from ..covariance.slip import CREEP, NORMAL, STRIKE, FaultSlip, PieceTable
from ..covariance.slip_geometry import FaultGeometry
from ..faults.mesh import FaultMesh
from ..runtime.dependencies import spatial
from .continuations import continued, cut_back_where_idle
from .multiscale import Extent, trend_variance
from .partitions import Window
from .pooling import RESPONSE, log_ratio
from .slip_evidence import SlipEvidence, WindowSlip

_MISFIT = 0.015  # as a share of the velocities' spread
# The gain and the doubt of each pooling: over all faults, over one, and along it. With less doubt,
# short faults beside single stations take up the noise, and the errors come out too small.
# With more gain over all faults, an incomplete map lends the missing ones' motion to the rest.
_ALL, _FAULT, _ALONG = (0.3, 1.0), (0.5, 4.0), (0.3, 4.0)
# Creep is rare and local, and has to stand out from its neighbours quickly.
_CREEP_ALONG = (1.3, 0.7)
_POOLED_REACH = 0.1  # as a share of the reach over which slip is alike
_MOST_CAUTION = 5.0
_SAMPLES = 8  # along a piece, to find its nearest station
_DECAY = 0.1
# Strike slip and opening take this share of their step from their joint evidence.
_TOGETHER = 0.5
# In station errors: slip below this has no depth worth finding, and creep below this is none.
_LEAST_SLIP, _LEAST_CREEP = 1.5, 0.5
# Creep stays only where the data have raised its sd, and to this share of the largest.
_SHARE_OF_FASTEST = 0.1
# The steps after which depths begin to move, and faint creep and idle continuations go.
_FIRST_SHAPING, _FIRST_PRUNING = 2, 4
_LARGEST_DEPTH_STEP, _DEPTH_RANGE = 0.5, 2.0  # in logarithms
# Of the offsets' sd: its gain, and how many times the prior's it may become.
_OFFSET_GAIN, _WIDEST_OFFSET = 0.8, 5.0
# Past this many times, the traces lie kilometres off. A step on them would be in the wrong place,
# so creep is dropped, and shallow slip stands for it.
_MISPLACED = 3.5


def least_noise(survey: Survey) -> float:
    """The variance of what the pieces cannot describe. Data that are trusted beyond it force
    large and opposite slips on neighbouring pieces."""
    return _MISFIT**2 * float(np.var(trend_residuals(survey, 0), axis=0).sum())


def with_least_noise(
    model: Model, survey: Survey, least: float, local: LocalValues | None = None
) -> Model:
    """The nuggets raised so that the usual point has at least this variance."""
    usual = np.median(np.diagonal(model.noise_at(local, survey.noise), 0, 1, 2), axis=0)
    scale = float(np.exp(np.median(local.logs[:, NUGGET] + local.logs[:, NOISE]))) if local else 1.0
    components = tuple(
        replace(component, nugget=max(component.nugget, (least - float(own)) / scale))
        for component, own in zip(model.components, usual)
    )
    return replace(model, components=components)


class SlipAdaptation:
    def __init__(self, survey: Survey, slip: FaultSlip) -> None:
        """It starts from the prior, whatever was fitted before."""
        slip = continued(slip, survey)
        self._slip, self._taken, mesh, prior = slip, 0, slip.mesh, slip.prior
        # Stations that are many locking depths apart tell little of which fault it is that slips.
        sparseness = Extent.of(survey).spacing / float(np.median(prior.depth))
        self._caution = float(np.clip(sparseness**2, 1, _MOST_CAUTION))
        self._sigmas = float(np.median(survey.variances))
        self._least_noise = max(self._sigmas, 1e-4 * trend_variance(survey, 0, None))
        # Only stations close to a trace can tell creep from slip at depth.
        gaps = spatial.cKDTree(mesh.cartesian(survey.coordinates)).query(mesh.positions, [2])[0]
        self._first = prior.slip_sd.copy()
        self._along = mesh.alike_along(np.arange(len(mesh)), _POOLED_REACH)
        is_watched = gaps[:, 0] < prior.depth.clip(mesh.lengths / 2) + mesh.lengths / 2
        is_watched &= _nearest_stations(survey, mesh) < prior.depth.clip(mesh.lengths / _SAMPLES)
        self._first[self._along @ is_watched < 0.5, CREEP] = 0
        self._common, self._logs = np.zeros((2, *self._first.shape))
        # Where dip slip is expected, it is pooled with the other faults' main slip.
        self._kinds = np.tile([STRIKE, NORMAL, CREEP], (len(mesh), 1))
        self._kinds[prior.slip_sd[:, NORMAL] >= prior.slip_sd[:, STRIKE], NORMAL] = STRIKE
        self._table = replace(prior, slip_sd=self._first.copy())
        self._geometries: dict[int, FaultGeometry] = {}

    @property
    def fitted(self) -> FaultSlip:
        return replace(self._slip, fitted=self._table)

    def in_window(self, window: Window) -> WindowSlip | None:
        survey = window.sample.geometry.survey
        if id(window) not in self._geometries:
            self._geometries[id(window)] = FaultGeometry(self._slip.mesh, survey, 0.0)
        geometry = self._geometries[id(window)]
        return WindowSlip(self.fitted, geometry) if len(geometry.pieces) else None

    def step(self, evidence: SlipEvidence, model: Model) -> None:
        """`model` tells how noisy the stations have turned out to be."""
        own = np.mean([c.nugget + c.sigma_factor * self._sigmas for c in model.components])
        noise = max(float(own), self._least_noise) ** 0.5
        self._taken += 1
        self._step_variances(evidence.of_variances)
        means, prior, table = evidence.means, self._slip.prior, self._table
        sd = self._first * np.exp((self._common + self._logs) / 2)
        if self._taken >= _FIRST_PRUNING:
            least = max(_LEAST_CREEP * noise, _SHARE_OF_FASTEST * sd[:, CREEP].max())
            is_gone = sd[:, CREEP] < np.maximum(least, self._first[:, CREEP])
            is_gone |= table.offset_sd > _MISPLACED * prior.offset_sd
            self._first[is_gone, CREEP] = sd[is_gone, CREEP] = 0
        slip = means[:, :2] * (self._taken >= _FIRST_SHAPING)
        slip[np.linalg.norm(slip, axis=1) < _LEAST_SLIP * noise] = 0
        logs = np.log(table.depth / prior.depth)
        logs += (means[:, 2] - logs).clip(-_LARGEST_DEPTH_STEP, _LARGEST_DEPTH_STEP)
        depth = prior.depth * np.exp(logs.clip(-_DEPTH_RANGE, _DEPTH_RANGE))
        offset = table.offset + (means[:, 3] - table.offset).clip(-depth / 3, depth / 3)
        growth = np.exp(_OFFSET_GAIN * log_ratio(evidence.of_offsets, 2.0))
        offset_sd = np.minimum(table.offset_sd * growth, _WIDEST_OFFSET * prior.offset_sd)
        self._table = PieceTable(sd, depth, prior.depth_spread, offset, offset_sd, slip)
        if self._taken == _FIRST_PRUNING:
            self._cut_back()

    def _cut_back(self) -> None:
        self._slip, rows = cut_back_where_idle(self.fitted)
        self._table, self._along = self._slip.table, self._along[np.ix_(rows, rows)]
        self._geometries.clear()
        self._first, self._common, self._logs, self._kinds = (
            own[rows] for own in (self._first, self._common, self._logs, self._kinds)
        )

    def _step_variances(self, evidence: np.ndarray) -> None:
        """From (2, pieces, 3), which it alters."""
        owners = self._slip.mesh.owners

        def taken(step: np.ndarray) -> np.ndarray:
            evidence[1] *= np.exp(RESPONSE * step)
            return step

        totals = np.array([np.bincount(self._kinds.ravel(), e.ravel(), 3) for e in evidence])
        self._common += taken(_step(totals, *_ALL)[self._kinds])
        of_faults = np.add.reduceat(evidence, np.flatnonzero(np.diff(owners, prepend=-1)), axis=1)
        self._logs += taken(_step(of_faults / self._caution, *_FAULT)[owners]) - _DECAY * self._logs
        pooled = self._along @ evidence
        self._logs[:, :CREEP] += _step(pooled / self._caution, *_ALONG)[:, :CREEP]
        self._logs[:, CREEP] += _step(pooled, *_CREEP_ALONG)[:, CREEP]


def _nearest_stations(survey: Survey, mesh: FaultMesh) -> np.ndarray:
    """The distance from each piece to its nearest station."""
    places = mesh.cartesian(mesh.along_pieces((np.arange(_SAMPLES) + 0.5) / _SAMPLES))
    return spatial.cKDTree(mesh.cartesian(survey.coordinates)).query(places)[0].min(axis=1)


def _step(pooled: np.ndarray, gain: float, doubt: float) -> np.ndarray:
    both = log_ratio(pooled[..., :CREEP].sum(axis=-1, keepdims=True), doubt)
    step = log_ratio(pooled, doubt)
    step[..., :CREEP] += _TOGETHER * (both - step[..., :CREEP])
    return gain * step
