"""KrigStrain beside its peers, on the same points, with their results checked against ours."""

from __future__ import annotations

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from measuring import (
    CONTESTANTS,
    Measured,
    algorithm,
    measure,
    peers_python,
    print_header,
    print_row,
)
from osgeo import gdal
from synthetic import MODEL, SIDE, write_points

LIMIT = float(os.environ.get("KRIGSTRAIN_PEER_SECONDS", 45))
# Of the results' spread. SAGA and GMT write single precision.
AGREEMENT = 1e-3


@dataclass(frozen=True)
class Case:
    title: str
    work: str
    points: int
    cells: int
    neighbours: int
    peers: tuple[str, ...]
    target: float


_KRIGERS = ("pykrige", "saga", "gstat", "gstlearn", "gstools")
CASES = {
    "small": Case("500 points, all used, 500 × 500 cells", "kriging", 500, 500, 0, _KRIGERS, 4),
    "dense": Case("3,000 points, all used, 250 × 250", "kriging", 3000, 250, 0, _KRIGERS, 6),
    "moving": Case(
        "100,000 points, nearest 32, 500 × 500",
        "kriging",
        100_000,
        500,
        32,
        ("saga", "gstat", "gstlearn"),
        3,
    ),
    "variogram": Case(
        "variogram of 20,000 points",
        "variogram",
        20_000,
        0,
        0,
        ("gstat", "gstools", "gstlearn"),
        2.5,
    ),
    "spline": Case(
        "elastic spline, 2,000 stations, 300 × 300",
        "spline",
        2000,
        300,
        0,
        ("verde", "gpsgridder"),
        1.5,
    ),
}


def command_of(who: str, case: Case) -> list[str]:
    arguments, half = (
        [case.work, str(case.cells), str(case.neighbours)],
        SIDE / max(case.cells, 1) / 2,
    )
    if who == "gstat":
        return ["Rscript", str(CONTESTANTS / "gstat_speed.R"), *arguments]
    if who == "saga":
        subprocess.run(["ogr2ogr", "-q", "-overwrite", "points.shp", "points.gpkg"], check=True)
        options = {
            "POINTS": "points.shp",
            "FIELD": "ve",
            "PREDICTION": "first.sdat",
            "VARIANCE": "second.sdat",
            "TQUALITY": 1,
            "VAR_MODEL": "0.04 * gt(x, 0) + 1 - exp(-x / 10000)",
            "VAR_NSKIP": case.points // 100,  # its own variogram, which it makes but does not use
            "TARGET_USER_SIZE": 2 * half,
            "TARGET_USER_XMIN": half,
            "TARGET_USER_XMAX": SIDE - half,
            "TARGET_USER_YMIN": half,
            "TARGET_USER_YMAX": SIDE - half,
            "SEARCH_RANGE": int(not case.neighbours),
            "SEARCH_RADIUS": 10_000,
            "SEARCH_POINTS_ALL": int(not case.neighbours),
            "SEARCH_POINTS_MAX": case.neighbours or 1,
        }
        return [
            "saga_cmd",
            "-f=q",
            "statistics_kriging",
            "0",
            *(f"-{k}={v}" for k, v in options.items()),
        ]
    if who == "gpsgridder":
        region = [f"-R0/{SIDE}/0/{SIDE}", f"-I{2 * half}", "-r"]
        return [
            "gmt",
            "gpsgridder",
            "points.csv",
            "-h1",
            *region,
            "-S0.5",
            "-Fd2000",
            "-Ggmt_%s.nc",
        ]
    python = sys.executable if who == "krigstrain" else peers_python()
    return [python, str(CONTESTANTS / "python_contestants.py"), who, *arguments]


def result_of(who: str) -> np.ndarray:
    rasters = {"saga": ("first.sdat", "second.sdat"), "gpsgridder": ("gmt_u.nc", "gmt_v.nc")}
    if who in rasters:
        return np.array([gdal.Open(name).ReadAsArray()[::-1].ravel() for name in rasters[who]])
    return np.loadtxt("result.txt", ndmin=2).T if who == "gstat" else np.load("result.npy")


def through_qgis(case: Case) -> Measured:
    grid = {
        "EXTENT": f"0,{SIDE},0,{SIDE}",
        "CELL_SIZE": SIDE / max(case.cells, 1),
        "VALIDATION": "none",
    }
    if case.work == "variogram":
        return measure(
            algorithm(
                "variogram",
                INPUT="points.gpkg",
                FIELD="ve",
                LAG_SIZE=3000,
                LAG_COUNT=15,
                TABLE="t.csv",
                **MODEL,
            )
        )
    if case.work == "spline":
        spline = {"METHOD": "elastic", "TREND_ORDER": 1, "DAMPING": 0, "MIN_DISTANCE": 2000}
        return measure(
            algorithm("strainrate", INPUT="points.gpkg", VELOCITY="v.tif", **spline, **grid)
        )
    outputs = {"OUTPUT": "z.tif", "OUTPUT_ERROR": "e.tif", "NEIGHBOURS": case.neighbours}
    return measure(
        algorithm("kriging", INPUT="points.gpkg", FIELD="ve", **MODEL, **grid, **outputs)
    )


def best_of(who: str, case: Case) -> Measured:
    """Of three runs, or of one that is slow."""
    runs = [measure(command_of(who, case), LIMIT)]
    if not runs[0].failure and runs[0].seconds < 20:
        runs += [measure(command_of(who, case), LIMIT) for _ in range(2)]
    return min(runs, key=lambda run: run.seconds)


def main() -> None:
    gdal.UseExceptions()
    Path("tiny.csv").write_text("lon,lat,z\n1,2,3\n")
    print(f"Start-up of qgis_process: {measure(algorithm('importtable', INPUT='tiny.csv'))}\n")
    print_header("Work", "Engine", "qgis_process", "Peers (largest difference)", "Lead", "Target")
    for case in [CASES[name] for name in sys.argv[1:] or CASES]:
        write_points(case.points)
        ours, expected = best_of("krigstrain", case), result_of("krigstrain")
        peers, fastest = [], LIMIT
        for who in case.peers:
            theirs, verdict = best_of(who, case), ""
            if not theirs.failure:
                gaps = np.abs(result_of(who) - expected).max(axis=1) / expected[0].std()
                listed = ", ".join(
                    f"{gap:.0e}{' DISAGREES' * bool(gap > AGREEMENT)}" for gap in gaps
                )
                verdict = f" ({listed})"
                fastest = min(fastest, theirs.seconds)
            peers.append(f"{who} {theirs}{verdict.replace('(nan)', '(other bins)')}")
        lead = f"{'over ' * (fastest == LIMIT)}{fastest / ours.seconds:.1f}×"
        print_row(case.title, ours, through_qgis(case), "; ".join(peers), lead, f"{case.target:g}×")


if __name__ == "__main__":
    main()
