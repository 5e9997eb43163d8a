"""How time and memory grow, beside the release, through qgis_process with all its files."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from pathlib import Path

from entries import in_release
from measuring import algorithm, measure, print_header, print_row
from synthetic import MODEL, SIDE, write_points

Rows = Iterator[tuple[str, list[str]]]


def kriging(cells: int, **more: object) -> list[str]:
    grid = {"EXTENT": f"0,{SIDE},0,{SIDE}", "CELL_SIZE": SIDE / cells}
    return algorithm(
        "kriging",
        INPUT="points.gpkg",
        FIELD="ve",
        OUTPUT="z.tif",
        OUTPUT_ERROR="e.tif",
        **grid,
        **more,
    )


def points() -> Rows:
    for count in (100_000, 1_000_000):
        write_points(count)
        yield f"{count:,} points, fitted and validated, to 2,000 × 2,000 cells", kriging(2000)


def cells() -> Rows:
    write_points(100)
    for count in (3162, 10_000):
        yield f"100 points to {count:,} × {count:,} cells", kriging(count, **MODEL)


def simulation() -> Rows:
    write_points(500)
    grid = {"EXTENT": f"0,{SIDE},0,{SIDE}", "CELL_SIZE": SIDE / 500}
    yield (
        "100 realisations of 500 × 500 cells, on 500 points",
        (
            algorithm(
                "simulate",
                INPUT="points.gpkg",
                FIELD="ve",
                COUNT=100,
                OUTPUT="s.tif",
                **grid,
                **MODEL,
            )
        ),
    )


def strain() -> Rows:
    data = Path(os.environ["KRIGSTRAIN_DATA"])
    if not data.is_dir():
        print("The public data sets are absent: set KRIGSTRAIN_DATA.", file=sys.stderr)
        return
    for title, file, more in (
        (
            "Iran, 366 stations and 485 fault traces, 0.5°",
            "iran/iran_stations.csv",
            {"CELL_SIZE": 0.5, "FAULTS": data / "iran/faults.geojson"},
        ),
        ("MIDAS, 19,871 stations worldwide, 1°", "world/midas.vel", {"CELL_SIZE": 1}),
    ):
        measure(algorithm("importtable", INPUT=data / file, OUTPUT="stations.gpkg"))
        outputs = {"STRAIN": "s.tif", "AXES": "a.gpkg", "VECTORS": "v.gpkg", "REPORT": "r.html"}
        yield (
            f"{title}: strain with errors",
            algorithm("strainrate", INPUT="stations.gpkg", **outputs, **more),
        )


def print_times(title: str, command: list[str]) -> None:
    ours = measure(command)
    release = measure(in_release(command))
    share = "–" if ours.failure or release.failure else f"{ours.seconds / release.seconds:.2f}"
    print_row(title, ours, release, share)


if __name__ == "__main__":
    cases = {case.__name__: case for case in (strain, simulation, points, cells)}
    print_header("Work", "Time and peak memory", "The release's", "Share of its time")
    for name in sys.argv[1:] or cases:
        for row in cases[name]():
            print_times(*row)
