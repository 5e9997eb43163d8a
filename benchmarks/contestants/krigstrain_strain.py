"""Reads stations.csv and truth.csv; writes exx, eyy, exy and their errors to strain.txt.

It uses public names alone, so that it serves the last release too.
"""

from __future__ import annotations

import numpy as np
from krigstrain import engine

stations = np.loadtxt("stations.csv", delimiter=",", skiprows=1)
nodes = np.loadtxt("truth.csv", delimiter=",", skiprows=1, usecols=(0, 1))
survey = engine.Survey.of(
    stations[:, :2], stations[:, 2:4], geographic=True, sigmas=stations[:, 4:6]
)
settings = engine.ModelSettings(averaged=True, joint=True)
method = engine.Kriging(settings, filter_nugget=True, needs_gradient=True)
field = engine.interpolate(survey, method).field
estimate = field.predict(engine.Targets(nodes), engine.Request(gradient=True))
names = ["exx", "eyy", "exy", "exx_sd", "eyy_sd", "exy_sd"]
bands = engine.strain_bands(estimate, names)
np.savetxt("strain.txt", np.column_stack([bands[name] for name in names]))
