"""As gstat_accuracy.R. In each fold a plane is removed and SplineCV picks the damping."""

from __future__ import annotations

import warnings

import numpy as np
import verde

warnings.simplefilter("ignore")
rows = np.genfromtxt("folds.csv", delimiter=",", names=True)
columns = []
for field in [name for name in rows.dtype.names if name.startswith("z")]:
    estimate = np.full(len(rows), np.nan)
    for fold in np.unique(rows["fold"]):
        held, kept = rows[rows["fold"] == fold], rows[rows["fold"] != fold]
        spline = verde.SplineCV(dampings=10.0 ** np.arange(-10, 1))
        chain = verde.Chain([("trend", verde.Trend(1)), ("spline", spline)])
        chain.fit((kept["x"], kept["y"]), kept[field], 1 / kept["variance"])
        estimate[rows["fold"] == fold] = chain.predict((held["x"], held["y"]))
    columns += [estimate, np.full(len(rows), np.nan)]
np.savetxt("held_out.txt", np.column_stack(columns))
