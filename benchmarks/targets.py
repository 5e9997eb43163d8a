"""Leave-one-out errors with defaults on public data, and California's creep, by qgis_process."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
from measuring import algorithm, print_header, print_row
from osgeo import gdal, ogr

DATA = Path(os.environ["KRIGSTRAIN_DATA"])
IRAN, ALBORZ = (DATA / f"iran/{name}_stations.csv" for name in ("iran", "alborz"))
CALIFORNIA, CREEPING = (
    DATA / "california/central_stations.csv",
    DATA / "california/creeping_faults.geojson",
)
WELLS = {"INPUT": DATA / "snake-river/wells.csv", "FIELD": "var1"}
METHODS = ("auto", "biharmonic", "elastic")


def results(name: str, **parameters: object) -> dict:
    program, *arguments = algorithm(name, **parameters)
    printed = subprocess.run([program, "--json", *arguments], capture_output=True, check=True)
    return json.loads(printed.stdout)["results"]


def score_row(title: str, name: str, **parameters: object) -> None:
    scores = results(name, **parameters)
    suffixes = ("_E", "_N") if name == "strainrate" else ("",)
    print_row(
        title,
        *(
            " / ".join(f"{scores[key + s]:.2f}" for s in suffixes)
            if scores[key + suffixes[0]]
            else "–"
            for key in ("CV_RMSE", "CV_RMSSE")
        ),
    )


def creep_rows() -> None:
    results("strainrate", INPUT=CALIFORNIA, FAULTS=CREEPING, FAULT_JUMPS="jumps.gpkg")
    jumps, sections = ogr.Open("jumps.gpkg"), ogr.Open(str(CREEPING))
    for section in sections.GetLayer(0):
        pieces = [
            (piece["strike_slip"], piece["strike_slip_sd"], piece["opening"])
            for piece in jumps.GetLayer(0)
            if piece.GetGeometryRef().Centroid().Distance(section.GetGeometryRef()) < 0.003
        ]
        if pieces:
            slip, error, opening = np.transpose(pieces)
            measured = f"{section['creep_min_mm_yr']:.1f} to {section['creep_max_mm_yr']:.1f}"
            print_row(
                section["FaultName"],
                measured,
                f"{slip.mean():.1f} ± {error.mean():.1f}",
                f"{opening.mean():.1f}",
            )


def main() -> None:
    if not DATA.is_dir():
        raise SystemExit("The public data sets are absent: set KRIGSTRAIN_DATA.")
    gdal.UseExceptions()
    print_header("Data and method", "RMSE", "RMSSE")
    score_row("Iran, auto", "strainrate", INPUT=IRAN)
    score_row(
        "Iran with 485 fault traces, auto",
        "strainrate",
        INPUT=IRAN,
        FAULTS=DATA / "iran/faults.geojson",
    )
    for method in METHODS:
        score_row(f"Alborz, {method}", "strainrate", INPUT=ALBORZ, METHOD=method)
    for method in METHODS:
        score_row(f"California, {method}", "strainrate", INPUT=CALIFORNIA, METHOD=method)
        score_row(
            f"California with creeping faults, {method}",
            "strainrate",
            INPUT=CALIFORNIA,
            METHOD=method,
            FAULTS=CREEPING,
        )
    score_row("Snake River, kriging", "kriging", **WELLS)
    score_row(
        "Snake River, with the DEM as drift",
        "externaldrift",
        # A copy, since QGIS leaves a statistics file beside any raster that it opens.
        DRIFT_RASTERS=shutil.copy(DATA / "snake-river/dem_500m.tif", Path.cwd()),
        **WELLS,
    )
    print()
    print_header("Section", "Measured creep", "Mean strike-slip jump", "Opening")
    creep_rows()


if __name__ == "__main__":
    main()
