"""Our defaults beside the last release, gstat and Verde, each refitted in the same block folds."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
from entries import TITLES, add_contestants_option, answer
from krigstrain import engine
from krigstrain.engine.core.merging import merge_coincident
from krigstrain.engine.geodesy.screening import wild_stations
from measuring import CONTESTANTS, print_header, print_row
from scipy import spatial
from scoring import cell, crps, geometric_mean, rms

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
# Wild stations are left out of these. They too have guided `auto`; for an unseen test, cut others.
SCREENED_REGIONS = {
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
NEIGHBOURS = 8
# Each contestant's script, and the file that it reads.
SCRIPTS = {
    "ours": ("krigstrain_accuracy.py", "survey.csv"),
    "release": ("krigstrain_accuracy.py", "survey.csv"),
    "gstat": ("gstat_accuracy.R", "folds.csv"),
    "verde": ("verde_accuracy.py", "folds.csv"),
}
COLUMNS = ("RMSE", "CRPS", "In 95 %", "Quiet third", "Fast third")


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
    for file, boxes in SCREENED_REGIONS.items():
        yield from regions(file, boxes, screened=True)


def regions(
    file: str, boxes: Mapping[str, tuple[float, float, float, float]], screened: bool
) -> Iterator[tuple[str, engine.Survey]]:
    """`screened` leaves out wild stations, for all contestants, as `strainrate` does."""
    whole = merge_coincident(velocities(file)).survey
    for name, (west, east, south, north) in boxes.items():
        part = whole.take(engine.Box(west, south, east, north).contains(whole.coordinates))
        if screened:
            part = part.take(~wild_stations(part))
        part = part.take(np.random.default_rng(0).permutation(len(part))[:MOST_IN_A_REGION])
        yield name, replace(part, frame=part.frame.recentred(part.coordinates))


def block_folds(survey: engine.Survey, seed: int) -> np.ndarray:
    """Folds depend on the places alone, so any model that needs no fitting will do."""
    covariance = engine.Covariance((engine.Structure("exponential", 1, survey.diameter),), 1)
    method = engine.Kriging(model=engine.Model((covariance,)))
    plan = engine.ValidationPlan("blocks", seed=seed)
    return engine.cross_validate(engine.interpolate(survey, method), plan).folds


def write_folds(survey: engine.Survey, folds: np.ndarray) -> None:
    """KrigStrain gets the survey as it is. The peers get it on a plane, with one variance."""

    def write(file: str, columns: dict[str, np.ndarray]) -> None:
        # Rounded, so that a change in the last bit does not empty the cache.
        rows = np.column_stack(list(columns.values()))
        np.savetxt(file, rows, "%.10g", ",", header=",".join(columns), comments="")

    shared = {"fold": folds, **dict(zip(("z0", "z1"), survey.values.T))}
    shared.update(zip(["drift"], survey.drifts.T))
    x, y = (survey.xy - survey.xy.mean(axis=0)).T
    variance = survey.variances.mean(axis=1) if survey.noise.any() else np.ones(len(survey))
    write("folds.csv", {"x": x, "y": y, "variance": variance, **shared})
    own = dict(zip(("lon", "lat") if survey.frame.geographic else "xy", survey.coordinates.T))
    if survey.noise.any():
        sigmas = np.sqrt(survey.variances)
        own.update(zip(("sigma0", "sigma1"), sigmas.T))
        if survey.components == 2:
            own["correlation"] = survey.noise[:, 0, 1] / np.maximum(sigmas.prod(axis=1), 1e-300)
    write("survey.csv", {**own, **shared})


def held_out(survey: engine.Survey, seed: int, contestants: list[str]) -> np.ndarray:
    """Estimates and errors: (contestant, 2, points, components)."""
    write_folds(survey, block_folds(survey, seed))
    results = []
    for who in contestants:
        script, file = SCRIPTS[who]
        columns = answer(who, script, [file], "held_out.txt")
        if columns is None:
            columns = np.full((len(survey), 2 * survey.components), np.nan)
        results.append([columns[:, ::2], columns[:, 1::2]])
    return np.array(results)


def local_rates(survey: engine.Survey) -> np.ndarray:
    """The strain rate, or one quantity's slope, of a plane through each point's neighbours.

    The point itself is left out: its own noise would put it among the fast, and then be a miss.
    """
    near = spatial.cKDTree(survey.xy).query(survey.xy, NEIGHBOURS + 1)[1][:, 1:]
    offsets = survey.xy[near] - survey.xy[near].mean(axis=1, keepdims=True)
    gradient = np.linalg.pinv(offsets) @ survey.along_axes(0.0)[0][near]
    if survey.components == 2:
        gradient = (gradient + gradient.transpose(0, 2, 1)) / 2
    return np.linalg.norm(gradient, axis=(1, 2))


def contest(
    survey: engine.Survey, seeds: list[int], contestants: list[str]
) -> tuple[dict[str, np.ndarray], float]:
    """Each contestant's COLUMNS, and the share of the values that was scored."""
    results = np.array([held_out(survey, seed, contestants) for seed in seeds])
    estimates, errors = results.transpose(2, 1, 0, 3, 4)
    misses = np.abs(survey.values - estimates)
    # Where one gives no estimate, the point is left out for all. One that gives none is ignored.
    finite = np.isfinite(misses)
    known = finite[finite.any(axis=(1, 2, 3))].all(axis=0)
    third = (3 * local_rates(survey).argsort().argsort() // len(survey))[:, None]
    parts = known, known & (third == 0), known & (third == 2)
    scores = {}
    for who, miss, error in zip(contestants, misses, errors):
        covered = np.where(np.isnan(error), np.nan, miss <= 1.96 * error)
        overall = rms(miss[known]), crps(miss, error)[known].mean()
        scores[who] = np.array([*overall, *(covered[part].mean() for part in parts)])
    return scores, known.mean()


def print_scores(name: str, points: str, scores: dict[str, np.ndarray]) -> None:
    absent = np.full(len(COLUMNS), np.nan)
    peer = np.fmin(*(scores.get(who, absent)[0] for who in ("gstat", "verde")))
    for who, own in scores.items():
        cells = [cell(value, ".4g") for value in own[:2]] + [cell(v, ".0%") for v in own[2:]]
        changes = [*(own / scores.get("release", absent))[:2], own[0] / peer]
        print_row(name, points, TITLES[who], *cells, *(cell(c - 1, "+.1%") for c in changes))


def main() -> None:
    parser = argparse.ArgumentParser("benchmarks/run accuracy", description=__doc__)
    parser.add_argument("data", nargs="*", help="names as in the table, up to any comma")
    parser.add_argument(
        "--seeds", type=lambda text: list(map(int, text.split(","))), default=SEEDS, metavar="0,1"
    )
    add_contestants_option(parser, list(SCRIPTS))
    arguments = parser.parse_intermixed_args()
    # The peers solve thousands of small systems, which threads only slow down.
    os.environ.update(OMP_NUM_THREADS="1", NUMBA_NUM_THREADS="1")
    print(f"Thirds are by the strain rate, or the slope, among a point's {NEIGHBOURS} nearest.\n")
    against = ("RMSE against the release", "CRPS against it", "RMSE against the better peer")
    print_header("Data", "Points", "Contestant", *COLUMNS, *against)
    results, unmet = [], set(arguments.data)
    for name, survey in surveys():
        called = {name, name.partition(",")[0]} & set(arguments.data)
        if arguments.data and not called:
            continue
        survey = merge_coincident(survey).survey  # gstat fails on coincident points
        scores, share = contest(survey, arguments.seeds, arguments.contestants)
        points = f"{len(survey)}" + ("" if share == 1 else f" ({share:.0%} scored)")
        print_scores(name, points, scores)
        results.append(scores)
        unmet -= called
        if arguments.data and not unmet:
            break
    if len(results) > 1:
        means = {who: geometric_mean([r[who] for r in results]) for who in results[0]}
        print_scores(f"**Geometric mean of {len(results)}**", "", means)
    if unmet:
        sys.exit(f"There are no data called {', '.join(sorted(unmet))}.")


if __name__ == "__main__":
    main()
