"""The layers of local scales while they are being fitted, from coarse to fine."""

from __future__ import annotations

import numpy as np

from ..core.survey import Survey
from ..covariance.model import Model, Structure
from ..covariance.scales import BACKGROUND_WEIGHT, LARGEST_LOG, NOISE, NUGGET, ScaleLayer
from ..covariance.summary import gradient_metrics
from ..runtime.dependencies import spatial
from .multiscale import Extent
from .pooling import DECAY, RESPONSE, Pool, caution, log_ratio

# A structure's scales are pooled over this share of its range, since their own slope would
# otherwise become a gradient of the field.
_WIDTH_IN_RANGES = 0.15
# The width of the finest layer in spacings, and each step's decay. A model without ellipses has
# far fewer fields for the evidence to be shared among, and needs less holding back.
_WITH_ELLIPSES, _WITHOUT = (5.0, DECAY), (7.0, DECAY / 2)
# The gain and the doubt of each pooling: of all structures, of those of the layer's own width, of
# those of one strike, and of the nugget.
_COMMON, _OWN, _STRIKE, _NUGGET = (0.7, 0.5), (0.15, 0.5), (0.65, 4.0), (0.6, 3.0)
# Unresolved motion looks like noise, so a station's nugget takes this share of the finest steps,
# and heeds its own evidence by this share.
_NUGGET_SHARE, _NUGGET_HEED = 0.8, 0.5
# Strain that is too fine to see dies out in quiet ground this much faster than the rest.
_ROUGH_GAIN = 2.0
NOISIEST = 100.0
# A point's factor on its noise is shrunk towards 1, so this power of it stands for the tails.
_TAILS = 3
# A new station misses the map by this share of what the ground moves over one spacing.
_UNRESOLVED = 0.2


def usual_sigma_variance(survey: Survey, model: Model) -> float:
    """Of velocities, as the model scales them."""
    return float(np.median(model.scaled_noise(survey.noise)[:, [0, 1], [0, 1]]))


class Layers:
    """Each layer scales the structures of its own width and finer, and the nugget."""

    def __init__(self, survey: Survey, shapes: list[Structure]) -> None:
        """`shapes` has one structure of each field."""
        self._survey, extent = survey, Extent.of(survey)
        self._azimuths = [None if shape.is_isotropic else shape.azimuth for shape in shapes]
        strikes = sorted({azimuth for azimuth in self._azimuths if azimuth is not None})
        self._strikes = [None, *strikes] if len(strikes) > 2 else []
        finest, self._decay = _WITH_ELLIPSES if self._strikes else _WITHOUT
        ranges = np.sqrt([shape.range * shape.minor for shape in shapes])
        in_spacings = np.maximum(_WIDTH_IN_RANGES * ranges / extent.spacing, finest).round(2)
        # Some structure must follow the ground, however long its range.
        in_spacings[ranges < 1.5 * ranges.min()] = finest
        self._rough = np.flatnonzero((ranges == ranges.min()) & bool(self._strikes))
        self._spacing, self._caution = extent.spacing, caution(survey)
        self._widths = in_spacings * extent.spacing
        widths = sorted(set(self._widths.tolist()))
        while widths[-1] < extent.width / 8:
            widths.append(4 * widths[-1])
        self._pools = {w: Pool(survey, w, strikes if self._strikes else ()) for w in widths[::-1]}
        self._logs = {w: np.zeros((len(pool), len(shapes) + 2)) for w, pool in self._pools.items()}

    def at_points(self) -> np.ndarray:
        """(points, fields)."""
        return np.sum([pool.to_points @ self._logs[w] for w, pool in self._pools.items()], axis=0)

    def step(self, of_fields: np.ndarray, of_nugget: np.ndarray) -> None:
        """From evidence shaped (2, points, structures' fields) and (2, points), which it alters."""
        is_finest = self._widths == self._widths.min()
        for width, pool in self._pools.items():
            step, scaled = np.zeros(self._logs[width].shape), self._widths <= width
            poolings = [(scaled, None, _COMMON), (self._widths == width, None, _OWN)] + [
                (scaled & [own == azimuth for own in self._azimuths], azimuth, _STRIKE)
                for azimuth in self._strikes
            ]
            asked = [(of_fields @ fields, azimuth) for fields, azimuth, _ in poolings]
            *gathered, at_nuggets = pool.gathered_together([*asked, (of_nugget, None)])
            for evidence, (fields, _, (gain, doubt)) in zip(gathered, poolings):
                step[:, :NUGGET] += np.outer(
                    gain * log_ratio(evidence, doubt * self._caution), fields
                )
            step[:, self._rough] *= np.where(step[:, self._rough] < 0, _ROUGH_GAIN, 1)
            gain, doubt = _NUGGET
            step[:, NUGGET] = gain * log_ratio(at_nuggets, doubt)
            if self._strikes:
                step[:, NUGGET] *= _NUGGET_HEED
                step[:, NUGGET] += _NUGGET_SHARE * step[:, :NUGGET][:, is_finest].mean(axis=1)
            step *= pool.support
            self._logs[width] += step - self._decay * self._logs[width]
            # The finer layers take up only what this one has left.
            at_points = np.exp(RESPONSE * (pool.to_points @ step))
            of_fields[1] *= at_points[:, :NUGGET]
            of_nugget[1] *= at_points[:, NUGGET]

    def finished(
        self, model: Model, own_noise: np.ndarray | None, usual: float
    ) -> tuple[ScaleLayer, ...]:
        """`own_noise` is each point's factor on its noise, of which the model holds `usual`."""
        survey, finest, last = self._survey, min(self._pools), []
        if own_noise is not None:
            pool, noise = self._pools[finest], self._logs[finest][:, NOISE]
            noise[:] = self._noisiness(model, own_noise) * pool.support[:, 0]
            logs = (1 + BACKGROUND_WEIGHT) * (np.log(own_noise / usual) - pool.to_points @ noise)
            gap = spatial.cKDTree(survey.positions).query(survey.positions, [2])[0].min()
            logs = logs[:, None].clip(-LARGEST_LOG, LARGEST_LOG).round(4)
            field = len(self._widths) + 1
            last = [ScaleLayer(min(float(gap) / 4, 0.01), survey.coordinates, (field,), logs)]
        smooth = (
            pool.layer(
                np.append(self._widths <= width, (True, bool(last) and width == finest)),
                self._logs[width],
            )
            for width, pool in self._pools.items()
        )
        return (*smooth, *last)

    def _noisiness(self, model: Model, own_noise: np.ndarray) -> np.ndarray:
        """The logarithm of a new station's factor on its noise, at the finest layer's nodes.

        It will be as noisy as those around it turned out to be. It will also miss the map by a
        share of what the ground moves over one spacing, which no fitted station shows: the
        model has bent to them.
        """
        survey, pool, logs = self._survey, self._pools[min(self._pools)], self.at_points()
        own = pool.gathered(
            np.array([np.minimum(own_noise**_TAILS, NOISIEST), np.ones(len(survey))])
        )
        rates = np.einsum("nii->n", gradient_metrics(model, logs))
        nugget = np.mean([component.nugget for component in model.components])
        usual = usual_sigma_variance(survey, model) + nugget * np.exp(logs[:, NUGGET])
        unresolved, stated = pool.gathered(
            np.array([rates * (_UNRESOLVED * self._spacing) ** 2, usual])
        )
        factors = np.exp(log_ratio(own, 2.0)) + unresolved / np.maximum(stated, 1e-300)
        return np.log(np.minimum(factors, NOISIEST))
