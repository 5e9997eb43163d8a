"""Reads survey.csv and writes held_out.txt, as gstat_accuracy.R, with a new fit in each fold.

It uses public names alone, so that it serves the last release too. It is given its folds, which
`cross_validate` would draw for itself, and perhaps differently in another version.
"""

from __future__ import annotations

import numpy as np
from krigstrain import engine

rows = np.genfromtxt("survey.csv", delimiter=",", names=True)


def columns(*starts: str) -> np.ndarray | None:
    found = [rows[name] for name in rows.dtype.names if name.startswith(starts)]
    return np.column_stack(found) if found else None


survey = engine.Survey.of(
    columns("lon", "lat", "x", "y"),
    columns("z"),
    geographic="lon" in rows.dtype.names,
    sigmas=columns("sigma"),
    correlations=columns("correlation"),
    drifts=columns("drift"),
)
is_velocity = survey.components == 2
default = engine.Kriging(
    engine.ModelSettings(averaged=is_velocity, joint=is_velocity),
    filter_nugget=is_velocity,
    needs_gradient=is_velocity,
)
result = np.full((len(survey), 2 * survey.components), np.nan)
for fold in np.unique(rows["fold"]):
    held = rows["fold"] == fold
    training, scored = survey.take(~held), survey.take(held)
    method = default.tuned(training)
    field = method.for_observations().solve(training)
    estimate = field.predict(engine.Targets(scored.coordinates, scored.drifts))
    result[held, ::2] = estimate.mean
    result[held, 1::2] = np.sqrt(estimate.std_error**2 + method.measurement_variances(scored))
np.savetxt("held_out.txt", result)
