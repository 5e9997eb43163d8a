"""What users wait for: default runs through qgis_process, beside the release and the peers.

The release runs first, and everyone else is given its grid.
"""

from __future__ import annotations

import argparse
import os
import statistics
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from entries import in_release
from exactness import largest_miss
from measuring import (
    CONTESTANTS,
    Measured,
    algorithm,
    measure,
    peers_python,
    print_header,
    print_row,
)
from osgeo import gdal, ogr

PEER_LIMIT = float(os.environ.get("KRIGSTRAIN_PEER_SECONDS", 120))
# In standard errors.
MOST_MISS = 0.01
STAGES = ("start-up", "fitting", "validation", "gridding", "report")

_STRAIN = {"STRAIN": "map.tif"}
_AS_IN_THE_DIALOG = {**_STRAIN, "AXES": "a.gpkg", "VECTORS": "v.gpkg", "REPORT": "report.html"}
_KRIGED = {"OUTPUT": "map.tif", "OUTPUT_ERROR": "error.tif"}
_IRAN = {"EXTENT": "42,66,24,42"}


@dataclass(frozen=True)
class Case:
    title: str
    file: str
    grid: dict[str, object]
    outputs: dict[str, str]
    share: float  # the target, of the release's time
    megabytes: float | None = None
    field: str = ""  # that is kriged; without one, strain is mapped

    @property
    def algorithm(self) -> str:
        return "kriging" if self.field else "strainrate"

    @property
    def inputs(self) -> dict[str, str]:
        return {"INPUT": "stations.gpkg", **({"FIELD": self.field} if self.field else {})}


CASES = {
    "fine": Case(
        "Iran, strain with errors, 0.05°",
        "iran/iran_stations.csv",
        {**_IRAN, "CELL_SIZE": 0.05},
        _STRAIN,
        0.33,
    ),
    "report": Case(
        "Iran, strain with symbols and report, 0.25°",
        "iran/iran_stations.csv",
        {**_IRAN, "CELL_SIZE": 0.25},
        _AS_IN_THE_DIALOG,
        1.0,
    ),
    "kriging": Case(
        "Iran, kriging of vn with errors, 0.02°",
        "iran/iran_stations.csv",
        {**_IRAN, "CELL_SIZE": 0.02},
        _KRIGED,
        0.6,
        field="vn",
    ),
    "west": Case(
        "Western US, strain with symbols and report",
        "world/wus_gps_final.txt",
        {},
        _AS_IN_THE_DIALOG,
        0.6,
        2048,
    ),
    "belt": Case(
        "Alpine-Himalayan belt, likewise, 0.25°",
        "world/alpine_himalayan.csv",
        {"CELL_SIZE": 0.25},
        _AS_IN_THE_DIALOG,
        0.6,
        2048,
    ),
}


def grid_of(path: str) -> tuple[dict[str, object], np.ndarray]:
    """The parameters that give a raster's grid, and its cells' centres."""
    raster = gdal.Open(path)
    left, size, _, top, _, _ = raster.GetGeoTransform()
    right, bottom = left + size * raster.RasterXSize, top - size * raster.RasterYSize
    rows, columns = np.indices((raster.RasterYSize, raster.RasterXSize)).reshape(2, -1) + 0.5
    centres = np.column_stack([left + size * columns, top - size * rows])
    return {"EXTENT": f"{left},{right},{bottom},{top}", "CELL_SIZE": size}, centres


def stage_shares(run: Measured, started: float, report: str | None) -> list[float]:
    """Of `STAGES`, from when each one's last line of the log was printed.

    Start-up includes reading the points and QGIS's exit. The report follows the arrows, and ends
    when its file is written. Gridding is the rest, with the symbols and the writing of files.
    """

    def last(*phrases: str, before: float = np.inf) -> float:
        return max(at for at, line in run.lines if at < before and any(p in line for p in phrases))

    read, validated, done = last("points read"), last("Validation of"), last("Results")
    fitted = last("Covariance", "Noise", "Trend:", before=validated)
    reporting = os.stat(report).st_mtime - started - last("Arrows and ellipses") if report else 0
    seconds = (
        read + run.seconds - done,
        fitted - read,
        validated - fitted,
        done - validated - reporting,
        reporting,
    )
    return [part / run.seconds for part in seconds]


def write_for_peers(case: Case, centres: np.ndarray) -> None:
    """In Mercator's projection, which keeps north up. Coincident stations are averaged."""
    fields, source = [case.field] if case.field else ["ve", "vn"], ogr.Open("stations.gpkg")
    rows = np.array(
        [[*f.geometry().GetPoint_2D(), *map(f.GetField, fields)] for f in source.GetLayer()], float
    )
    places, groups = np.unique(rows[:, :2].round(3), axis=0, return_inverse=True)
    means = [np.bincount(groups.ravel(), v) / np.bincount(groups.ravel()) for v in rows[:, 2:].T]
    radius = 6371e3 * np.cos(np.radians(np.median(places[:, 1])))

    def projected(degrees: np.ndarray) -> np.ndarray:
        lon, lat = np.radians(degrees).T
        return radius * np.column_stack([lon, np.arctanh(np.sin(lat.clip(-1.5, 1.5)))])

    table, header = np.column_stack([projected(places), *means]), ",".join(["x", "y", *fields])
    np.savetxt("peer_points.csv", table, delimiter=",", header=header, comments="")
    projected(centres).tofile("peer_cells.bin")


def median_of(runs: list[Measured]) -> Measured:
    failed = [run for run in runs if run.failure]
    middle = statistics.median_low(run.seconds for run in runs)
    return (failed or [run for run in runs if run.seconds == middle])[0]


def verdict(value: float, target: float, form: str) -> str:
    return f"{value:{form}} (target {target:{form}}{'' if value <= target else ', MISSED'})"


def print_case(case: Case, repeats: int, has_peers: bool) -> None:
    data = Path(os.environ["KRIGSTRAIN_DATA"]) / case.file
    measure(algorithm("importtable", INPUT=data, OUTPUT="stations.gpkg"))
    asked = {**case.inputs, **case.outputs, "OUTPUT_MODEL": "model.json"}
    releases, runs, shares = [], [], []
    for _ in range(repeats):
        releases.append(measure(in_release(algorithm(case.algorithm, **asked, **case.grid))))
        if releases[-1].failure:
            sys.exit(f"{case.title}: the release failed.")
        grid, centres = grid_of("map.tif")
        started = time.time()
        # Line by line, or the log would arrive all at once.
        runs.append(measure(["stdbuf", "-oL", *algorithm(case.algorithm, **asked, **grid)]))
        if runs[-1].failure or not np.allclose(grid_of("map.tif")[1], centres):
            sys.exit(f"{case.title}: the run failed, or has another grid than the release's.")
        shares.append(stage_shares(runs[-1], started, case.outputs.get("REPORT")))
    ours, release = median_of(runs), median_of(releases)
    rasters = [path for path in case.outputs.values() if path.endswith(".tif")]
    miss = largest_miss(case.algorithm, {**case.inputs, **grid}, "model.json", rasters, centres)
    peers: list[object] = ["–", "–"]
    if has_peers:
        write_for_peers(case, centres)
        peers = [
            measure([peers_python(), str(CONTESTANTS / "verde_defaults.py")], PEER_LIMIT),
            measure(["Rscript", str(CONTESTANTS / "gstat_defaults.R")], PEER_LIMIT),
        ]
    is_heavy = case.megabytes is not None and ours.megabytes > case.megabytes
    print_row(
        f"{case.title}: {len(centres):,} cells",
        f"{ours}{f' (target {case.megabytes:,.0f} MB, MISSED)' if is_heavy else ''}",
        release,
        verdict(ours.seconds / release.seconds, case.share, ".2f"),
        f"{ours.processor_seconds / release.processor_seconds:.2f}",
        " / ".join(f"{100 * share:.0f}" for share in shares[runs.index(ours)]),
        verdict(miss, MOST_MISS, ".2%"),
        *peers,
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/run defaults", description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"among {', '.join(CASES)}")
    parser.add_argument("--repeats", type=int, default=1, help="runs to take the median of")
    parser.add_argument("--no-peers", action="store_true", help="leave Verde and gstat out")
    options = parser.parse_args()
    if not set(options.cases) <= set(CASES):
        parser.error(f"choose among {', '.join(CASES)}")
    if not Path(os.environ["KRIGSTRAIN_DATA"]).is_dir():
        sys.exit("The public data sets are absent: set KRIGSTRAIN_DATA.")
    gdal.UseExceptions()
    print_header(
        "Default run",
        "KrigStrain",
        "The release",
        "Share of its time",
        "Of its processor time",
        f"% in {' / '.join(STAGES)}",
        "Largest miss, of the standard error",
        "Verde",
        "gstat",
    )
    for name in options.cases or CASES:
        print_case(CASES[name], options.repeats, not options.no_peers)


if __name__ == "__main__":
    main()
