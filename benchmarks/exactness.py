"""How far a map is from the exact prediction of its own model, at a sample of its cells."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from unittest import mock

import numpy as np
from osgeo import gdal

CELLS = 2000
# Whatever makes a result approximate, with the value that turns it off.
_SHORTCUTS = {
    "solvers.dense._LEAST_IN_PATCH": np.inf,
    "solvers.dense._LEAST_FOR_MAP": np.inf,
    "solvers.dense._LEAST_IF_STATIONARY": np.inf,
    "solvers.farfield.TILE": 10**9,
    "methods.kriging.NEGLIGIBLE_SHARE": 0.0,
}
# Each band that is compared, with its error. The strain's other bands follow from these.
_ERRORS = {
    "estimate": "std_error",
    **{band: f"{band}_sd" for band in ("exx", "eyy", "exy", "dilatation", "rotation")},
}


def largest_miss(
    name: str,
    parameters: Mapping[str, object],
    model: str,
    rasters: Sequence[str],
    centres: np.ndarray,
) -> float:
    """Among the values and their errors, in exact standard errors."""
    cells = np.random.default_rng(0).permutation(len(centres))[:CELLS]
    points = [{"type": "Point", "coordinates": xy} for xy in centres[cells].tolist()]
    features = [{"type": "Feature", "properties": {}, "geometry": point} for point in points]
    collection = {"type": "FeatureCollection", "features": features}
    Path("cells.geojson").write_text(json.dumps(collection))
    asked = {"MODEL": model, "TARGETS": "cells.geojson", "PREDICTIONS": "exact.csv"}
    # In a process of its own, so that later runs do not inherit its peak of memory.
    with ProcessPoolExecutor(1) as pool:
        pool.submit(_run_exactly, name, {**parameters, **asked, "VALIDATION": "none"}).result()
    exact, mapped = np.genfromtxt("exact.csv", delimiter=",", names=True), {}
    for raster in map(gdal.Open, rasters):
        for band in map(raster.GetRasterBand, range(1, raster.RasterCount + 1)):
            mapped[band.GetDescription()] = band.ReadAsArray().ravel()[cells]
    misses = [
        np.abs(mapped[band] - exact[band]) / exact[error]
        for value, error in _ERRORS.items()
        if value in mapped
        for band in (value, error)
    ]
    return float(np.max(misses))


def _run_exactly(name: str, parameters: Mapping[str, object]) -> None:
    from in_process import run_here

    for constant, value in _SHORTCUTS.items():
        mock.patch(f"krigstrain.engine.{constant}", value).start()
    run_here(name, **parameters)
