"""The posterior of a screw dislocation (Savage and Burford 1973), given fault-parallel velocities.

The curve's level, its slip and its tilt are linear, and are integrated out. The position, the
depth, the scatter and any creep are sampled.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..numerics.sampling import posterior_draws
from ..runtime.progress import Progress

# The priors. docs/profiles.md states them.
MEAN_DEPTH = 20_000.0
_SLIP_IN_RANGES = 3.0
LEAST_SCATTER_IN_RANGES = 1e-3
_USUAL_SPIN = 10.0  # nrad/yr: that of a fast plate, beneath its pole

NANORADIAN = 1e-6  # in mm per metre
_MOST_ROWS = 500


@dataclass(frozen=True)
class Draws:
    """Equally likely faults. Lengths are metres, and rates are in the velocities' units."""

    slip_rate: np.ndarray
    locking_depth: np.ndarray
    position: np.ndarray
    creep_share: np.ndarray  # of the slip rate
    creep_depth: np.ndarray
    spin: np.ndarray  # nrad/yr, counter-clockwise
    level: np.ndarray  # the velocity of the rigid motion at distance 0
    scatter: np.ndarray  # of stations about the curve, beyond their sigmas

    @property
    def creep_rate(self) -> np.ndarray:
        return self.creep_share * self.slip_rate

    def take(self, chosen: np.ndarray) -> Draws:
        return Draws(**{name: values[chosen] for name, values in vars(self).items()})

    def shapes(self, distance: np.ndarray, chosen: slice = slice(None)) -> np.ndarray:
        """(draws, distances): the velocity for a unit of slip, from −½ to ½."""
        columns = (self.position, self.locking_depth, self.creep_share, self.creep_depth)
        return _shapes(distance, *(column[chosen] for column in columns))

    def curves(self, distance: np.ndarray, chosen: slice = slice(None)) -> np.ndarray:
        rigid = self.level[chosen, None] - NANORADIAN * self.spin[chosen, None] * distance
        return rigid + self.slip_rate[chosen, None] * self.shapes(distance, chosen)


def _shapes(
    distance: np.ndarray,
    position: np.ndarray,
    depth: np.ndarray,
    creep_share: np.ndarray,
    creep_depth: np.ndarray,
) -> np.ndarray:
    across = distance - position[:, None]
    angle = np.arctan(across / depth[:, None])
    if creep_share.any():
        shallow = np.sign(across) * (np.pi / 2) - np.arctan(across / creep_depth[:, None])
        angle += creep_share[:, None] * shallow
    return angle / np.pi


def dislocation_draws(
    distance: np.ndarray,
    velocity: np.ndarray,
    variances: np.ndarray,
    extent: tuple[float, float],
    creep: bool,
    spin: tuple[float, float],
    progress: Progress,
) -> Draws:
    """`spin` is a measurement with its error, which may be infinite, or 0 to hold it."""
    centre, length, level = (extent[0] + extent[1]) / 2, extent[1] - extent[0], velocity.mean()
    x, v, size = distance - centre, velocity - level, float(np.ptp(velocity)) or 1.0
    # Both directions of a line are sampled as the same one, so they give the very same numbers.
    sign = 1.0 if x.mean() / length + ((v / size) ** 3).mean() >= 0 else -1.0
    posterior = _Posterior(_rows(sign * x, sign * v, variances), length, size, _tilt_priors(*spin))
    random = np.random.default_rng(0)
    cloud = posterior_draws(posterior.log_likelihood, 5 if creep else 3, random, progress)
    draws = posterior.completed(cloud, random)
    return replace(
        draws,
        position=centre + sign * draws.position,
        level=level + sign * draws.level + NANORADIAN * draws.spin * centre,
    )


class _Rows(NamedTuple):
    distance: np.ndarray
    velocity: np.ndarray
    variance: np.ndarray
    scatter_share: np.ndarray  # of one station's squared scatter, which a mean of several lessens


def _rows(distance: np.ndarray, velocity: np.ndarray, variances: np.ndarray) -> _Rows:
    """A row for each station, or for each short stretch of the line if they are many."""
    if len(distance) <= _MOST_ROWS:
        return _Rows(distance, velocity, variances, np.ones(len(distance)))
    stretches = np.round(distance / np.ptp(distance) * _MOST_ROWS)
    groups = np.unique(stretches, return_inverse=True)[1]
    weights = 1 / (variances + (np.median(variances) or 1.0))
    weights /= np.bincount(groups, weights)[groups]
    terms = (weights * distance, weights * velocity, weights**2 * variances, weights**2)
    return _Rows(*(np.bincount(groups, term) for term in terms))


class _TiltPrior(NamedTuple):
    log_weight: float
    mean: float
    variance: float


def _tilt_priors(spin: float, error: float) -> list[_TiltPrior]:
    """Even odds that the frame turns at all, updated by the spin that was measured."""
    if error == 0:
        return [_TiltPrior(0.0, -NANORADIAN * spin, 0.0)]
    kept = _USUAL_SPIN**2 / (_USUAL_SPIN**2 + error**2)
    log_odds = (kept * (spin / error) ** 2 - np.log1p((_USUAL_SPIN / error) ** 2)) / 2
    variance = (NANORADIAN * _USUAL_SPIN) ** 2 / (1 + (_USUAL_SPIN / error) ** 2)
    return [
        _TiltPrior(-max(log_odds, 0.0), 0.0, 0.0),
        _TiltPrior(min(log_odds, 0.0), -NANORADIAN * spin * kept, variance),
    ]


class _Sums(NamedTuple):
    """Weighted, for each particle, of the shape g, the distance x and the velocity v."""

    log_determinant: np.ndarray
    weight: np.ndarray
    means: tuple[np.ndarray, ...]
    gg: np.ndarray  # this and the rest are about the means
    gx: np.ndarray
    gv: np.ndarray
    xx: np.ndarray
    xv: np.ndarray
    vv: np.ndarray


@dataclass(frozen=True)
class _Posterior:
    rows: _Rows
    length: float
    size: float  # the range of the velocities
    tilts: list[_TiltPrior]

    def log_likelihood(self, cloud: np.ndarray) -> np.ndarray:
        sums = self._sums(cloud)
        return np.logaddexp.reduce([self._slip(sums, tilt)[0] for tilt in self.tilts])

    def completed(self, cloud: np.ndarray, random: np.random.Generator) -> Draws:
        """With the linear parameters drawn, given the sampled ones."""
        sums, count = self._sums(cloud), len(cloud)
        scores, means, precisions = np.stack([self._slip(sums, t) for t in self.tilts], axis=1)
        which = np.argmax(scores + random.gumbel(size=scores.shape), axis=0)
        noise, each = random.normal(size=(3, count)), np.arange(count)
        slip = means[which, each] + noise[0] / np.sqrt(precisions[which, each])
        _, prior_mean, prior_variance = np.array(self.tilts)[which].T
        variance = prior_variance / (1 + prior_variance * sums.xx)
        tilt = prior_mean + variance * (sums.xv - slip * sums.gx - prior_mean * sums.xx)
        tilt += noise[1] * np.sqrt(variance)
        g, x, v = sums.means
        level = v - slip * g - tilt * x + noise[2] / np.sqrt(sums.weight)
        position, depth, share, creep_depth = self._geometry(cloud)
        spin = -tilt / NANORADIAN
        return Draws(slip, depth, position, share, creep_depth, spin, level, self._scatter(cloud))

    def _geometry(self, cloud: np.ndarray) -> tuple[np.ndarray, ...]:
        depth = -MEAN_DEPTH * np.log(cloud[:, 1])
        share, reach = cloud[:, 3:].T if cloud.shape[1] > 3 else np.zeros((2, len(cloud)))
        return self.length * (cloud[:, 0] - 0.5), depth, share, reach * depth

    def _scatter(self, cloud: np.ndarray) -> np.ndarray:
        return self.size * LEAST_SCATTER_IN_RANGES ** cloud[:, 2]

    def _sums(self, cloud: np.ndarray) -> _Sums:
        x, v, variance, share = self.rows
        shapes = _shapes(x, *self._geometry(cloud))
        weights = 1 / (variance + np.outer(self._scatter(cloud) ** 2, share))
        powers = np.column_stack([np.ones(len(x)), x, v, x * x, x * v, v * v])
        total, sx, sv, xx, xv, vv = (weights @ powers).T
        weighted = weights * shapes
        sg, gx, gv = (weighted @ powers[:, :3]).T
        return _Sums(
            np.log(total) - np.log(weights).sum(axis=1),
            total,
            (sg / total, sx / total, sv / total),
            np.einsum("ps,ps->p", weighted, shapes) - sg * sg / total,
            gx - sg * sx / total,
            gv - sg * sv / total,
            xx - sx * sx / total,
            xv - sx * sv / total,
            vv - sv * sv / total,
        )

    def _slip(self, sums: _Sums, tilt: _TiltPrior) -> tuple[np.ndarray, ...]:
        """The log of the marginal likelihood, and the slip's mean and precision."""
        growth = 1 + tilt.variance * sums.xx
        gain, xv = tilt.variance / growth, sums.xv - tilt.mean * sums.xx
        gv = sums.gv - tilt.mean * sums.gx - gain * sums.gx * xv
        vv = sums.vv - tilt.mean * (sums.xv + xv) - gain * xv**2
        precision = np.maximum(sums.gg - gain * sums.gx**2, 0) + (_SLIP_IN_RANGES * self.size) ** -2
        deviance = vv - gv**2 / precision + np.log(precision * growth) + sums.log_determinant
        return tilt.log_weight - deviance / 2, gv / precision, precision
