"""Writes verde.json: Verde's two splines on a made-up field. Needs `pip install verde`."""

import json
from pathlib import Path

import numpy as np
import verde

random = np.random.default_rng(5)
points = random.uniform(0, 200_000, (60, 2)).round(1) + (400_000, 3_900_000)
targets = random.uniform(0, 200_000, (30, 2)).round(1) + (400_000, 3_900_000)
x, y = (points - points.min(axis=0)).T / 40_000
values = np.column_stack([3 * np.sin(x) + y, 2 * np.cos(x + y) - x * y / 5]).round(3)
origin = points.mean(axis=0)
here, there = tuple((points - origin).T), tuple((targets - origin).T)

result = {"points": points.tolist(), "targets": targets.tolist(), "values": values.tolist()}
for order in (0, 1, 2):
    chain = verde.Chain([("trend", verde.Trend(order)), ("spline", verde.Spline())])
    result[f"biharmonic {order}"] = chain.fit(here, values[:, 0]).predict(there).tolist()
for poisson in (0.5, 0.25, -1):
    trend = verde.Vector([verde.Trend(1), verde.Trend(1)])
    spline = verde.VectorSpline2D(poisson=poisson, mindist=10_000)
    chain = verde.Chain([("trend", trend), ("spline", spline)]).fit(here, tuple(values.T))
    result[f"elastic {poisson}"] = np.transpose(chain.predict(there)).tolist()
Path(__file__).with_name("verde.json").write_text(json.dumps(result) + "\n")
