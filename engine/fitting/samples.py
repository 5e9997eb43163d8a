"""The sets of points whose likelihoods are summed: all of them, or samples of a large survey."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..core.observations import Observations
from ..core.survey import Survey
from ..core.trend import Trend, less_trend
from ..covariance.cut import fault_separation
from ..covariance.model import Structure
from ..covariance.points import FramePoints
from ..covariance.scaled import ScaledKernel
from ..earth.ellipsoid import MEAN_RADIUS
from ..earth.frames import WIDEST_FRAME
from ..numerics.caching import cached
from ..runtime.dependencies import spatial
from .parameters import Scales

# Up to this many points the likelihood is exact.
MOST_IN_ONE_SAMPLE = 600
_SAMPLE_SIZE = 220
_SAMPLE_COUNT = 8


class Geometry:
    """What a likelihood needs to know of the pairs of one set of points."""

    def __init__(self, survey: Survey) -> None:
        self.survey = survey
        self.points = FramePoints(survey.xy - survey.xy.mean(axis=0))
        self._stacks: dict[tuple[Structure, ...], np.ndarray] = {}

    def correlations(self, kernel: ScaledKernel) -> np.ndarray:
        """Of its terms: (terms, points, points). They are kept, for only scales are fitted."""
        shapes, xy = tuple(term.shape for term in kernel.terms), self.points.xy
        if shapes not in self._stacks:
            stack = np.empty((len(shapes), len(xy), len(xy)))
            for rows in kernel.row_slices(len(xy), len(xy)):
                part = kernel.correlations(xy[rows], xy[rows.start :])
                stack[:, rows, rows.start :] = part
                stack[:, rows.stop :, rows] = part[:, :, part.shape[1] :].swapaxes(1, 2)
            self._stacks[shapes] = stack
        return self._stacks[shapes]

    def forget(self) -> None:
        """Frees what is kept of the pairs."""
        self._stacks.clear()
        vars(self).pop("fault_separations", None)

    @cached
    def fault_separations(self) -> tuple[np.ndarray, np.ndarray] | None:
        """Σ(w − w′)² over the faults of shared strength; Σ λ(w − w′)² over the others."""
        barriers = self.survey.barriers
        if barriers is None:
            return None
        angles = barriers.sides(self.survey.xy).angles
        shared, own = (
            fault_separation(angles, angles, weights)
            for weights in (barriers.is_shared * 1.0, barriers.own_decays)
        )
        return shared, own


@dataclass(frozen=True)
class LikelihoodSample:
    """Observations at one set of points: of one component, or of all together."""

    geometry: Geometry
    observations: Observations

    @classmethod
    def of(
        cls, geometry: Geometry, order: int, axes_angle: float = 0.0, mean: float | None = None
    ) -> LikelihoodSample:
        """Of all components."""
        survey = geometry.survey
        whole = Trend.over(survey, order if mean is None else -1, axes_angle)
        trend, design = whole.supported_with_design(survey)
        observations = Observations.of(survey, trend, mean, design)
        if mean is None:
            # A likelihood is blind to its trend, and what is left keeps its digits.
            values = less_trend(observations.values, observations.noise, design)
            observations = replace(observations, values=values)
        return cls(geometry, observations)

    def by_component(self, order: int) -> list[LikelihoodSample]:
        """Each component alone, with a polynomial of its own. Velocities have lost their rigid
        rotation by now, so that no reference frame sways the fit."""
        survey, whole = self.geometry.survey, self.observations
        if survey.components == 1:
            return [self]
        scalar = replace(survey, values=survey.values[:, :1], noise=survey.noise[:, :1, :1])
        design = Trend.over(scalar, order).supported_with_design(scalar)[1]
        return [
            replace(self, observations=Observations(values, whole.noise[:, [[i]], [[i]]], design))
            for i, values in enumerate(whole.values.reshape(survey.components, -1))
        ]

    @property
    def values(self) -> np.ndarray:
        return self.observations.values

    @property
    def variances(self) -> np.ndarray:
        """Of each row's own error."""
        return np.einsum("nii->in", self.observations.noise).ravel()


def sample_geometries(survey: Survey) -> list[Geometry]:
    """Close clusters show the nugget and short ranges; thinned wide ones show the long ranges."""
    if len(survey) <= MOST_IN_ONE_SAMPLE and not survey.is_wide:
        return [Geometry(survey)]
    generator = np.random.default_rng(0)
    # Sorted, so that the order of the input changes nothing.
    order = np.lexsort(survey.positions.T)
    positions = survey.positions[order]
    reach = MEAN_RADIUS * np.radians(WIDEST_FRAME) if survey.is_wide else np.inf
    size = min(_SAMPLE_SIZE, len(survey))
    thinning = np.linspace(-0.6, 1, _SAMPLE_COUNT).clip(0)
    unused = np.ones(len(survey), dtype=bool)
    geometries = []
    for pool_size in np.round(size * (len(survey) / size) ** thinning).astype(int):
        centre = generator.choice(np.flatnonzero(unused) if unused.any() else len(survey))
        lengths = np.linalg.norm(positions - positions[centre], axis=1)
        pool = np.sort(np.argpartition(lengths, pool_size - 1)[:pool_size])
        pool = generator.permutation(pool[lengths[pool] <= reach])
        # Points that an earlier sample took come last: they would be counted twice.
        chosen = pool[np.argsort(~unused[pool], kind="stable")[:size]]
        if unused[chosen].mean() < 0.5 or len(chosen) < 3:
            continue
        unused[chosen] = False
        if survey.is_wide:
            part = survey.local_part(order[chosen], survey.coordinates[order[centre]])
        else:
            part = survey.take(order[chosen])
        geometries.append(Geometry(part))
    return geometries


def component_samples(
    geometries: list[Geometry], order: int, axes_angle: float = 0.0, mean: float | None = None
) -> list[list[LikelihoodSample]]:
    """For each component, its sample at each geometry."""
    per_geometry = [
        LikelihoodSample.of(geometry, order, axes_angle, mean).by_component(
            order if mean is None else -1
        )
        for geometry in geometries
    ]
    return [list(samples) for samples in zip(*per_geometry)]


def scales_of(samples: list[LikelihoodSample]) -> Scales:
    spacings = [
        spatial.cKDTree(sample.geometry.points.xy).query(sample.geometry.points.xy, [2])[0]
        for sample in samples
    ]
    diameter = max(sample.geometry.survey.diameter for sample in samples) or 1.0
    spacing = min(float(np.median(np.concatenate(spacings))), diameter)
    return Scales(variance_of(samples), spacing, diameter)


def variance_of(samples: list[LikelihoodSample]) -> float:
    """The greatest of any sample."""
    variance = 1e-100
    for sample in samples:
        typical = np.median(sample.variances)
        # A wild value with a sigma to match must not set the scale.
        weights = 1 / np.maximum(sample.variances, 25 * typical) if typical > 0 else None
        variance = max(variance, float(np.average(sample.values**2, weights=weights)))
    return variance
