"""The sets of points whose likelihoods are summed: all of them, or samples of a large survey."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..core.barriers import decay_of_strength
from ..core.survey import Survey
from ..core.trend import Trend, trend_residuals
from ..covariance.kernel import fault_separation
from ..covariance.model import Structure
from ..earth.ellipsoid import MEAN_RADIUS
from ..earth.frames import WIDEST_FRAME
from ..numerics.caching import cached
from ..runtime.dependencies import distance, spatial
from .parameters import Scales

# Up to this many points the likelihood is exact.
MOST_IN_ONE_BLOCK = 600
_SAMPLE_SIZE = 220
_SAMPLE_COUNT = 8


class Geometry:
    """What a likelihood needs to know of the pairs of one set of points."""

    def __init__(self, survey: Survey) -> None:
        self.survey = survey
        self.xy = survey.xy - survey.xy.mean(axis=0)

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

    def distances(self, structure: Structure) -> np.ndarray:
        """Of each pair, as a share of the structure's range in that direction."""
        reduced = self.xy @ structure.reduction.T
        return distance.cdist(reduced, reduced)

    def cut(self, strength: float | None) -> np.ndarray | None:
        """What the faults multiply each pair's covariance by."""
        if self.fault_separations is None:
            return None
        shared, own = self.fault_separations
        return np.exp(-decay_of_strength(strength or 0.0) * shared - own)


@dataclass(frozen=True)
class Block:
    """One component at one set of points."""

    geometry: Geometry
    values: np.ndarray
    variances: np.ndarray
    columns: np.ndarray


def sample_geometries(survey: Survey) -> list[Geometry]:
    """Close clusters show the nugget and short ranges; thinned wide ones show the long ranges."""
    if len(survey) <= MOST_IN_ONE_BLOCK and not survey.is_wide:
        return [Geometry(survey)]
    random = np.random.default_rng(0)
    # Sorted, so that the order of the input changes nothing.
    order = np.lexsort(survey.positions.T)
    positions = survey.positions[order]
    reach = MEAN_RADIUS * np.radians(WIDEST_FRAME) if survey.is_wide else np.inf
    size = min(_SAMPLE_SIZE, len(survey))
    thinning = np.linspace(-0.6, 1, _SAMPLE_COUNT).clip(0)
    unused = np.ones(len(survey), dtype=bool)
    geometries = []
    for pool_size in np.round(size * (len(survey) / size) ** thinning).astype(int):
        centre = random.choice(np.flatnonzero(unused) if unused.any() else len(survey))
        lengths = np.linalg.norm(positions - positions[centre], axis=1)
        pool = np.sort(np.argpartition(lengths, pool_size - 1)[:pool_size])
        pool = random.permutation(pool[lengths[pool] <= reach])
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


def component_blocks(
    geometries: list[Geometry], order: int, turn: float = 0.0, mean: float | None = None
) -> list[list[Block]]:
    """For each component, its block at each geometry."""
    per_geometry = []
    for geometry in geometries:
        survey = geometry.survey
        trend = Trend.over(survey, order if mean is None else -1)
        scalar = replace(survey, values=survey.values[:, :1], noise=survey.noise[:, :1, :1])
        columns = replace(trend, components=1).supported_by(scalar).columns(scalar)
        # A likelihood is blind to its trend, and what is left keeps its digits. Velocities
        # lose their rigid rotation here, so that no reference frame sways the fit.
        values = trend_residuals(survey, order, turn) if mean is None else survey.values - mean
        variances = np.einsum("nii->in", survey.along_axes(turn)[1])
        per_geometry.append([Block(geometry, v, s, columns) for v, s in zip(values.T, variances)])
    return [list(blocks) for blocks in zip(*per_geometry)]


def scales_of(blocks: list[Block]) -> Scales:
    spacings = [
        spatial.cKDTree(block.geometry.xy).query(block.geometry.xy, [2])[0] for block in blocks
    ]
    diameter = max(block.geometry.survey.diameter for block in blocks) or 1.0
    variance = 0.0
    for block in blocks:
        typical = np.median(block.variances)
        # A wild value with a sigma to match must not set the scale.
        weights = 1 / np.maximum(block.variances, 25 * typical) if typical > 0 else None
        variance = max(variance, float(np.average(block.values**2, weights=weights)))
    spacing = min(float(np.median(np.concatenate(spacings))), diameter)
    return Scales(max(variance, 1e-100), spacing, diameter)
