"""What ten times the points or the cells cost in processor time, for each feature.

The runs share one process and one thread, so start-up is left out. The rows of cells reuse their
fit, and so time the grid nearly alone.
"""

from __future__ import annotations

import itertools
import json
import os
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable

import known_insar
import numpy as np
from in_process import run_here
from known_insar import SIDE
from measuring import print_header, print_row
from osgeo import gdal

MOST_RATIO = 12
ORIGIN, CRS = np.array([400e3, 1000e3]), "EPSG:32639"
Parameters = dict[str, Any]
_numbers = itertools.count()


def layer(geometry: str, shapes: np.ndarray, **columns: Sequence[Any]) -> str:
    """A new GeoPackage. `shapes` are GeoJSON's coordinates, from `ORIGIN`."""
    rows = zip(*(np.asarray(c).tolist() for c in {"n": range(len(shapes)), **columns}.values()))
    features = [
        {
            "type": "Feature",
            "properties": dict(zip(("n", *columns), row)),
            "geometry": {"type": geometry, "coordinates": shape},
        }
        for shape, row in zip((shapes + ORIGIN).tolist(), rows)
    ]
    Path("layer.json").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    path = f"layer{next(_numbers)}.gpkg"
    gdal.VectorTranslate(path, "layer.json", dstSRS=CRS, reproject=False)
    return path


def stations(count: int, groups: int = 5, noise_seed: int = 0) -> str:
    """With velocities across a locked fault, a skewed value, its non-detects, and classes."""
    xy = np.random.default_rng(count).uniform(0, SIDE, (count, 2))
    noise = np.random.default_rng([count, noise_seed]).normal(0, 0.5, (count, 3))
    east, north, up = (known_insar.motion(xy) + noise).T
    z = np.exp(np.sin(xy[:, 0] / 2e4) * np.cos(xy[:, 1] / 3e4) + noise[:, 0] / 3)
    velocities = {"ve": east, "vn": north, "vu": up}
    sigmas = dict.fromkeys(("se", "sn"), np.full(count, 0.5))
    limits = {"limited": np.maximum(z, 0.7), "below": (z < 0.7) * 1}
    labels = {"kind": np.digitize(z, [0.7, 1.4]), "group": np.arange(count) % groups}
    return layer("Point", xy, z=z, **velocities, **sigmas, **limits, **labels)


def squares(count: int) -> str:
    """Side by side, over all the ground."""
    across = int(np.ceil(count**0.5))
    corners = np.column_stack(np.divmod(np.arange(count), across))[:, None, None]
    ring = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])
    return layer("Polygon", (corners + ring) * SIDE / across)


def raster(values: np.ndarray) -> str:
    path, size = f"raster{next(_numbers)}.tif", SIDE / len(values)
    dataset = gdal.GetDriverByName("GTiff").Create(path, *values.shape, 1, gdal.GDT_Float32)
    dataset.SetGeoTransform((ORIGIN[0], size, 0, ORIGIN[1] + SIDE, 0, -size))
    dataset.SetProjection(CRS)
    dataset.GetRasterBand(1).WriteArray(values)
    return path


def waves(cells: int) -> np.ndarray:
    along = np.sin(np.linspace(0, 9, round(cells**0.5)))
    return np.add.outer(along, along)


def frames(count: int) -> list[str]:
    """An ascending and a descending one, with `count` points between them."""
    return [
        layer(
            "Point",
            frame.xy,
            los=frame.los,
            **dict(zip(("look_e", "look_n", "look_u"), frame.looks.T)),
        )
        for frame in known_insar.scene(0, 60, round((count / 2) ** 0.5)).frames
    ]


def contours(count: int) -> str:
    x, levels = np.linspace(0, SIDE, 50), np.linspace(0, SIDE, count)
    paths = np.array([np.column_stack([x, y + 5e3 * np.sin(x / 2e4)]) for y in levels])
    return layer("LineString", paths, z=np.sin(levels / 3e4))


def grid(cells: int) -> Parameters:
    extent = f"{ORIGIN[0]},{ORIGIN[0] + SIDE},{ORIGIN[1]},{ORIGIN[1] + SIDE}"
    return {"EXTENT": extent, "CELL_SIZE": SIDE / round(cells**0.5)}


@dataclass(frozen=True)
class Case:
    algorithm: str
    things: str
    count: int  # of them, in the smaller run
    parameters: Callable[[int], Parameters]


def of_points(algorithm: str, count: int, more: Callable[[], Parameters]) -> Case:
    def parameters(points: int) -> Parameters:
        return {"INPUT": stations(points), **grid(400), **more()}

    return Case(algorithm, "points", count, parameters)


def of_cells(algorithm: str, count: int, more: Callable[[], Parameters]) -> Case:
    def parameters(cells: int) -> Parameters:
        return {"INPUT": stations(100), "VALIDATION": "none", **grid(cells), **more()}

    return Case(algorithm, "cells", count, parameters)


MAP, STRAIN = {"FIELD": "z", "OUTPUT": "map.tif"}, {"STRAIN": "strain.tif"}
ERRORS = {**MAP, "OUTPUT_ERROR": "error.tif"}
# For each feature: its algorithm, the points and the cells of the smaller runs, and its parameters.
MAPS: dict[str, tuple[str, int, int, Callable[[], Parameters]]] = {
    "quantiles": (
        "kriging",
        300,
        20_000,
        lambda: {**ERRORS, "TRANSFORM": "normalscore", "OUTPUT_QUANTILES": "quantiles.tif"},
    ),
    "non-detects": (
        "kriging",
        300,
        40_000,
        lambda: {**ERRORS, "FIELD": "limited", "CENSORED_FIELD": "below", "TRANSFORM": "log"},
    ),
    "dates": ("kriging", 300, 20_000, lambda: {**ERRORS, "SPLIT_FIELD": "group"}),
    "class-drifts": (
        "externaldrift",
        300,
        40_000,
        lambda: {**ERRORS, "CLASS_RASTERS": [raster(waves(10_000).round())]},
    ),
    "indicator": (
        "indicator",
        300,
        40_000,
        lambda: {**MAP, "FIELD": "kind", "PROBABILITY": "p.tif"},
    ),
    "cokriging": ("cokriging", 300, 20_000, lambda: {**ERRORS, "COFIELDS": ["ve"]}),
    "inverse-distance": ("inversedistance", 3000, 40_000, lambda: MAP),
    "tension": ("spline", 300, 40_000, lambda: {**MAP, "TENSION": 0.5}),
    "strain": ("strainrate", 100, 10_000, lambda: {**STRAIN, "SIGNIFICANCE": "significance.tif"}),
    "moment": ("strainrate", 100, 4000, lambda: {"THICKNESS": 15e3, "MOMENT_RATE": "moment.tif"}),
    "windows": ("strainrate", 100, 400, lambda: {**STRAIN, "AVERAGE_OVER": 2e4}),
    "slip": (
        "strainrate",
        100,
        4000,
        lambda: {
            **STRAIN,
            "FAULTS": layer("LineString", known_insar.fault()[None]),
            "SLIP_RATES": "slip.gpkg",
        },
    ),
    "insar": (
        "strainrate",
        30,
        2000,
        lambda: {**STRAIN, "LOS": frames(200), "VU_FIELD": "vu", "VERTICAL": "vertical.tif"},
    ),
}
OTHERS = {
    "tension-patches": of_points("spline", 6000, lambda: {**MAP, "TENSION": 0.5}),
    "frames": Case(
        "strainrate",
        "InSAR points",
        200,
        lambda n: {"INPUT": stations(60), "LOS": frames(n), **STRAIN, **grid(400)},
    ),
    "groups": Case(
        "kriging",
        "dates",
        40,
        lambda n: {"INPUT": stations(20 * n, n), "SPLIT_FIELD": "group", **ERRORS, **grid(4000)},
    ),
    "realisations": Case(
        "simulate",
        "realisations",
        300,
        lambda n: {"INPUT": stations(50), "COUNT": n, **MAP, **grid(900)},
    ),
    "polygons": Case(
        "indicator",
        "polygons",
        40,
        lambda n: {
            "INPUT": stations(100),
            "FIELD": "kind",
            "TARGETS": squares(n),
            "PREDICTIONS": "predictions.gpkg",
        },
    ),
    "lines": Case(
        "kriging",
        "lines of 40 points",
        8,
        lambda n: {"INPUT": contours(n), "LINE_SPACING": 5e3, **MAP, **grid(400)},
    ),
    "sweep": Case(
        "compare",
        "points",
        300,
        lambda n: {"INPUT": stations(n), "FIELD": "z", "TREND_ORDERS": [0, 1], "MODEL_TYPES": [0]},
    ),
    "profile": Case(
        "profile",
        "points",
        200,
        lambda n: {
            "INPUT": stations(n),
            "LINE": layer("LineString", known_insar.fault()[None, :, ::-1] * [-1, 1] + [SIDE, 0]),
            "WIDTH": SIDE,
            "OUTPUT": "profile.gpkg",
        },
    ),
    "blocks": Case(
        "eulerpole",
        "blocks of 20 stations",
        50,
        lambda n: {"INPUT": stations(20 * n), "BLOCKS": squares(n), "POLES": "poles.gpkg"},
    ),
    "combine": Case(
        "combine",
        "sites",
        1000,
        lambda n: {
            "INPUTS": [stations(n, noise_seed=seed) for seed in range(3)],
            "TOLERANCE": 10,
            "OUTPUT": "combined.gpkg",
        },
    ),
    "export": Case(
        "exporttable", "points", 3000, lambda n: {"INPUT": stations(n), "OUTPUT": "table.txt"}
    ),
    "import-insar": Case(
        "importinsar",
        "pixels",
        200_000,
        lambda n: {
            "INPUT": raster(waves(n)),
            "INCIDENCE_VALUE": 39,
            "HEADING_VALUE": -12,
            "OUTPUT": "frame.gpkg",
        },
    ),
    "figure": Case(
        "figure",
        "cells",
        400_000,
        lambda n: {"RASTERS": [raster(waves(n))], "OUTPUT": "figure.png"},
    ),
}


def seconds(case: Case, count: int) -> float:
    parameters = case.parameters(count)
    started = time.process_time()
    run_here(case.algorithm, **parameters)
    return time.process_time() - started


def print_case(name: str, case: Case) -> None:
    os.environ["KRIGSTRAIN_REUSE_MB"] = "" if case.things == "cells" else "0"
    seconds(case, case.count)  # it pays for the imports, and for any fit that is reused
    small, large = seconds(case, case.count), seconds(case, 10 * case.count)
    ratio = f"{large / small:.1f}{' MISSED' * (large > MOST_RATIO * small)}"
    sizes = f"{case.count:,} to {10 * case.count:,} {case.things}"
    print_row(name, sizes, f"{small:.2f} s", f"{large:.2f} s", ratio)


def main() -> None:
    cases = {name: [case] for name, case in OTHERS.items()}
    for name, (algorithm, points, cells, more) in MAPS.items():
        cases[name] = [of_points(algorithm, points, more), of_cells(algorithm, cells, more)]
    if not set(sys.argv[1:]) <= set(cases):
        sys.exit(f"Choose among {', '.join(cases)}.")
    os.environ["KRIGSTRAIN_THREADS"] = "1"
    print_header("Feature", "Size", "Smaller", "Larger", f"Ratio (target {MOST_RATIO})")
    for name in sys.argv[1:] or [*MAPS, *OTHERS]:
        for case in cases[name]:
            print_case(name, case)


if __name__ == "__main__":
    main()
