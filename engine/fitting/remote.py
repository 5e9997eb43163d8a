"""Points so far from all the others that they would set the scale of the whole fit."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..core.survey import Survey
from ..core.trend import Trend
from ..covariance.model import Model, Structure
from ..covariance.scales import LocalScales
from ..numerics import linalg

_MOST, _LEAST_OTHERS = 30, 12
# In radii of the disc that holds seven eighths of the points.
_REMOTE = 5.0


def is_remote(survey: Survey) -> np.ndarray:
    distances = np.linalg.norm(survey.positions - np.median(survey.positions, axis=0), axis=1)
    remote = distances > _REMOTE * np.sort(distances)[len(survey) * 7 // 8]
    is_few = remote.sum() <= min(_MOST, len(survey) - _LEAST_OTHERS)
    return remote & (is_few and not survey.drifts.size)


def reaching_remote_points(model: Model, survey: Survey, remote: np.ndarray) -> Model:
    """With a structure as wide as the whole survey, if a local model of velocities lacks one.

    Without it a remote station would pin the rigid rotation by its long lever, and the network's
    own rotation would have to be made of strain.
    """
    if not (remote.any() and survey.is_velocity and model.local):
        return model
    design, values = Trend.over(survey, 0).design_matrix(survey), survey.along_axes(0)[0].T.ravel()
    rows = np.tile(remote, survey.components)
    fitted = linalg.least_squares(design[~rows], values[~rows], np.ones((~rows).sum()))
    misses = (values - design @ fitted)[rows]
    sill = 4 * max(float(np.mean(misses**2)), model.marginals[0].sill)
    wide = Structure(model.components[0].main.family, sill, 2 * survey.diameter)
    return with_unscaled(model, model.local, wide)


def with_unscaled(model: Model, scales: LocalScales, structure: Structure) -> Model:
    """With the structure added to each component, under a local field that no layer adds to."""
    new, ends = scales.field_count - 2, np.cumsum([len(c.structures) for c in model.components])
    layers = tuple(
        replace(layer, fields=tuple(field + (field >= new) for field in layer.fields))
        for layer in scales.layers
    )
    fields = tuple(np.insert(scales.structure_fields, ends, new).tolist())
    widened = tuple(replace(c, structures=(*c.structures, structure)) for c in model.components)
    return replace(model, components=widened, local=LocalScales(scales.geographic, fields, layers))
