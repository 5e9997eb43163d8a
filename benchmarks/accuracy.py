"""Our defaults beside gstat and Verde: the same spatial-block folds, each refitted in each."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
from krigstrain import engine
from krigstrain.engine.core.merging import merge_coincident
from krigstrain.engine.geodesy.screening import wild_stations
from measuring import CONTESTANTS, measure, peers_python, print_header, print_row

DATA = Path(os.environ["KRIGSTRAIN_DATA"])
# West, east, south and north of the regions that are cut from the Alpine-Himalayan field.
REGIONS = {
    "Apennines": (12, 18, 37, 43),
    "Aegean": (19, 26, 35, 41),
    "Anatolia": (26, 40, 36, 42),
    "Tien Shan": (70, 84, 38, 45),
    "Tibet": (88, 104, 26, 38),
    "Himalaya": (76, 88, 26, 34),
    "Caucasus": (40, 50, 38, 45),
    "North China": (108, 120, 34, 41),
}
# These took no part in the design of `auto`. Once a change is chosen by them, cut others.
UNSEEN_REGIONS = {
    "world/alpine_himalayan.csv": {
        "Betics": (-10, 0, 33, 40),
        "Red Sea": (36, 46, 8, 22),
        "Qinling": (104, 112, 28, 34),
        "Sumatra": (95, 106, -6, 6),
        "Mongolia": (84, 110, 42, 55),
    },
    "world/midas.vel": {
        "Great Basin": (-119.5, -114, 35.5, 42),
        "Mendocino": (-125, -120, 38.3, 42),
        "North Japan": (138, 146, 36, 45),
        "South Island": (166, 175, -47, -41),
        "Mexico": (-106, -94, 15, 22),
        "Antilles": (-75, -59, 11, 20),
        "North Andes": (-82, -70, -5, 8),
    },
}
MOST_IN_A_REGION = 400
# Each splits the blocks among the folds anew; one split alone is a noisy judge.
SEEDS = (0, 1, 2)


def velocities(file: str) -> engine.Survey:
    table = engine.read_table(DATA / file)
    ve, vn, se, sn = (table.columns[name] for name in ("ve", "vn", "se", "sn"))
    return engine.Survey.of(
        np.column_stack([table.x, table.y]),
        np.column_stack([ve, vn]),
        geographic=True,
        sigmas=np.column_stack([se, sn]),
        correlations=table.columns.get("corr"),
    )


def surveys() -> Iterator[tuple[str, engine.Survey]]:
    meuse = np.genfromtxt(
        CONTESTANTS.parents[1] / "tests/references/meuse.csv", delimiter=",", names=True
    )
    yield (
        "meuse, ln zinc",
        engine.Survey.of(np.column_stack([meuse["x"], meuse["y"]]), meuse["lzinc"]),
    )
    if not DATA.is_dir():
        print("The public data sets are absent: set KRIGSTRAIN_DATA.", file=sys.stderr)
        return
    wells = engine.read_table(DATA / "snake-river/wells.csv")
    lonlat, level = np.column_stack([wells.x, wells.y]), wells.columns["var1"]
    yield "Snake River", engine.Survey.of(lonlat, level, geographic=True)
    yield (
        "Snake River with drift",
        engine.Survey.of(lonlat, level, geographic=True, drifts=wells.columns["var2"]),
    )
    yield "Iran", velocities("iran/iran_stations.csv")
    yield "Alborz", velocities("iran/alborz_stations.csv")
    yield "California", velocities("california/central_stations.csv")
    yield from regions("world/alpine_himalayan.csv", REGIONS, screened=False)
    for file, boxes in UNSEEN_REGIONS.items():
        yield from regions(file, boxes, screened=True)


def regions(
    file: str, boxes: Mapping[str, tuple[float, float, float, float]], screened: bool
) -> Iterator[tuple[str, engine.Survey]]:
    """`screened` leaves out wild stations, for all three tools, as `strainrate` does."""
    whole = merge_coincident(velocities(file)).survey
    for name, (west, east, south, north) in boxes.items():
        part = whole.take(engine.Box(west, south, east, north).contains(whole.coordinates))
        if screened:
            part = part.take(~wild_stations(part))
        part = part.take(np.random.default_rng(0).permutation(len(part))[:MOST_IN_A_REGION])
        yield name, replace(part, frame=part.frame.recentred(part.coordinates))


def held_out(survey: engine.Survey, seed: int) -> np.ndarray:
    """Estimates and errors: (contestant, 2, points, components)."""
    is_velocity = survey.components == 2
    method = engine.Kriging(
        engine.ModelSettings(averaged=is_velocity, joint=is_velocity),
        filter_nugget=is_velocity,
        needs_gradient=is_velocity,
    )
    ours = engine.cross_validate(
        engine.interpolate(survey, method), engine.ValidationPlan("blocks", seed=seed, refit=True)
    )
    variance = survey.variances.mean(axis=1) if survey.noise.any() else np.ones(len(survey))
    names = [
        "x",
        "y",
        "fold",
        "variance",
        *["z0", "z1"][: survey.components],
        *["drift"] * len(survey.drift_names),
    ]
    rows = np.column_stack(
        [survey.xy - survey.xy.mean(axis=0), ours.folds, variance, survey.values, survey.drifts]
    )
    np.savetxt("folds.csv", rows, delimiter=",", header=",".join(names), comments="")
    results = [np.array([ours.estimate, ours.std_error])]
    for command in (
        ["Rscript", str(CONTESTANTS / "gstat_accuracy.R")],
        [peers_python(), str(CONTESTANTS / "verde_accuracy.py")],
    ):
        failed = measure(command).failure
        columns = (
            np.full((len(survey), 2 * survey.components), np.nan)
            if failed
            else np.loadtxt("held_out.txt")
        )
        results.append(np.array([columns[:, ::2], columns[:, 1::2]]))
    return np.array(results)


def main() -> None:
    # The peers solve thousands of small systems, which threads only slow down.
    os.environ.update(OMP_NUM_THREADS="1", NUMBA_NUM_THREADS="1")
    print_header("Data", "Points", "KrigStrain", "gstat", "Verde", "Against the better peer")
    for name, survey in surveys():
        if sys.argv[1:] and name not in sys.argv[1:]:
            continue
        survey = merge_coincident(survey).survey  # gstat fails on coincident points
        estimates, errors = np.array([held_out(survey, seed) for seed in SEEDS]).transpose(
            2, 1, 0, 3, 4
        )
        misses = np.abs(survey.values - estimates)
        # Where gstat gives no estimate, the point is left out for all three.
        known = np.isfinite(misses).all(axis=0)
        rmse = [np.sqrt(np.mean(miss[known] ** 2)) for miss in misses]
        covered = [
            np.mean((miss <= 1.96 * error)[known])
            for miss, error in zip(misses, np.nan_to_num(errors))
        ]
        cells = [f"{r:.4g}" + (f" ({c:.0%})" if c else "") for r, c in zip(rmse, covered)]
        scored = f"{len(survey)}" + ("" if known.all() else f" ({known.mean():.0%} scored)")
        print_row(name, scored, *cells, f"{rmse[0] / min(rmse[1:]) - 1:+.1%}")


if __name__ == "__main__":
    main()
