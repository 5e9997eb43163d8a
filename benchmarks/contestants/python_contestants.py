"""python_contestants.py WHO WORK CELLS NEIGHBOURS: reads points.npy and writes result.npy.

Only the work is timed. Kriging gives estimates and variances from the south-west cell, row by
row; a variogram, 15 semivariances to 45 km; the spline, east and north.
"""

from __future__ import annotations

import importlib
import sys
import time

import numpy as np

WHO, WORK, CELLS, NEIGHBOURS = sys.argv[1], sys.argv[2], int(sys.argv[3]), int(sys.argv[4])
X, Y, VE, VN = np.load("points.npy").T.copy()
STEP = 100_000 / max(CELLS, 1)
AXIS = (np.arange(CELLS) + 0.5) * STEP
EDGES = np.arange(16) * 3000.0
# Each is imported before the clock starts.
MODULES = {"krigstrain": "krigstrain.engine", "pykrige": "pykrige.ok"}
library = importlib.import_module(MODULES.get(WHO, WHO))


def krigstrain() -> list[np.ndarray]:
    k, xy = library, np.column_stack([X, Y])
    if WORK == "variogram":
        return list(
            k.empirical_variogram(k.Survey.of(xy, VE), VE, k.Lags(3000, 15)).overall.semivariance
        )
    cells = k.Targets(np.stack(np.meshgrid(AXIS, AXIS), -1).reshape(-1, 2))
    if WORK == "spline":
        method = k.Spline("elastic", trend_order=1, damping=0, min_distance=2000)
        return list(
            k.interpolate(k.Survey.of(xy, np.column_stack([VE, VN])), method)
            .field.predict(cells)
            .mean.T
        )
    method = k.Kriging(k.ModelSettings("exponential", 0.04, 1, 30_000), search=k.Search(NEIGHBOURS))
    estimate = k.interpolate(k.Survey.of(xy, VE), method).field.predict(cells)
    return [estimate.mean[:, 0], estimate.std_error[:, 0] ** 2]


def pykrige() -> list[np.ndarray]:
    kriging = library.OrdinaryKriging(
        X, Y, VE, "exponential", {"psill": 1, "range": 30_000, "nugget": 0.04}
    )
    return [np.ravel(values) for values in kriging.execute("grid", AXIS, AXIS)]


def gstools() -> list[np.ndarray]:
    if WORK == "variogram":
        return [library.vario_estimate((X, Y), VE, EDGES)[1]]
    model = library.Exponential(dim=2, var=1, len_scale=10_000, nugget=0.04)
    kriging = library.krige.Ordinary(model, (X, Y), VE, exact=True)
    return [values.T.ravel() for values in kriging.structured((AXIS, AXIS), chunk_size=20_000)]


def gstlearn() -> list[np.ndarray]:
    g, points = library, library.Db()
    points["x"], points["y"], points["z"] = X, Y, VE
    points.setLocators(["x", "y"], g.ELoc.X)
    points.setLocator("z", g.ELoc.Z)
    if WORK == "variogram":
        # Its lags are centred on multiples of the width, so they cannot be compared.
        g.Vario.computeFromDb(g.VarioParam.createOmniDirection(15, 3000), points)
        return [np.full(15, np.nan)]
    model = g.Model.createFromParam(g.ECov.EXPONENTIAL, 10_000, 1, flagRange=False)
    model.addCovFromParam(g.ECov.NUGGET, sill=0.04)
    model.setDriftIRF(0)
    grid = g.DbGrid.create([CELLS] * 2, [STEP] * 2, [STEP / 2] * 2)
    search = (
        g.NeighMoving.create(nmaxi=NEIGHBOURS, radius=1e4) if NEIGHBOURS else g.NeighUnique.create()
    )
    g.kriging(points, grid, model, search)
    return [grid["Kriging.z.estim"].ravel(), grid["Kriging.z.stdev"].ravel() ** 2]


def verde() -> list[np.ndarray]:
    # A trace of damping lets it use Cholesky, several times faster than its exact solver.
    spline = library.VectorSpline2D(0.5, 2000, damping=1e-10)
    trend = library.Vector([library.Trend(1), library.Trend(1)])
    chain = library.Chain([("trend", trend), ("spline", spline)])
    return [part.ravel() for part in chain.fit((X, Y), (VE, VN)).predict(np.meshgrid(AXIS, AXIS))]


if WHO == "verde":  # numba compiles on the first call
    library.VectorSpline2D().fit((X[:9], Y[:9]), (VE[:9], VN[:9])).predict((AXIS, AXIS))
if WHO == "krigstrain":  # which it otherwise imports on first use
    importlib.import_module("scipy.sparse.csgraph")
    importlib.import_module("scipy.spatial")
started = time.perf_counter()
result = globals()[WHO]()
print("SECONDS", time.perf_counter() - started)
np.save("result.npy", result)
