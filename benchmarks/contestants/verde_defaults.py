"""Verde's automatic chain for each field: a plane, then a spline with cross-validated damping.

It grids the values alone, with neither errors nor strain.
"""

from __future__ import annotations

import warnings

import numpy as np
import verde

warnings.simplefilter("ignore")
x, y, *fields = np.loadtxt("peer_points.csv", delimiter=",", skiprows=1).T
cells = tuple(np.fromfile("peer_cells.bin").reshape(-1, 2).T.copy())
for values in fields:
    chain = verde.Chain([("trend", verde.Trend(1)), ("spline", verde.SplineCV())])
    chain.fit((x, y), values).predict(cells).tofile("peer_map.bin")
