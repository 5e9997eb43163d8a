"""The points of the speed and scale benchmarks: uniform in a 100 km square."""

from __future__ import annotations

import subprocess

import numpy as np

SIDE = 100_000
CRS = "+proj=tmerc +lon_0=51 +x_0=50000 +y_0=50000 +datum=WGS84 +units=m"
MODEL = {"MODEL_TYPE": "exponential", "RANGE": 30_000, "SILL": 1, "NUGGET": 0.04}


def write_points(count: int) -> None:
    """points.csv, points.npy and points.gpkg, with two fields drawn from `MODEL`."""
    random = np.random.default_rng(count)
    xy = random.uniform(0, SIDE, (count, 2))
    values = random.normal(0, 0.2, (count, 2))
    for column in values.T:
        waves = random.normal(size=(200, 2)) * 3 / 30_000 / np.abs(random.normal(size=(200, 1)))
        for wave, phase in zip(waves, random.uniform(0, 2 * np.pi, 200)):
            column += 0.1 * np.cos(xy @ wave + phase)
    rows = np.hstack([xy, values]).round(6)
    np.save("points.npy", rows)
    np.savetxt("points.csv", rows, "%.6f", ",", header="x,y,ve,vn", comments="")
    options = ["X_POSSIBLE_NAMES=x", "Y_POSSIBLE_NAMES=y", "AUTODETECT_TYPE=YES"]
    command = ["ogr2ogr", "-q", "-a_srs", CRS, "points.gpkg", "points.csv"]
    subprocess.run(command + [word for option in options for word in ("-oo", option)], check=True)
