"""What slip at depth gains, and whether its errors hold.

The parts are `known`, `spoiled`, `halves`, `real`, `slip` and `california`. The default is all.
"""

from __future__ import annotations

import csv
import json
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import strain
from accuracy import DATA, block_folds, velocities
from known_faults import FaultSystem
from krigstrain import engine
from krigstrain.engine.core.merging import merge_coincident
from krigstrain.engine.faults.catalogue import nearest_lines
from krigstrain.engine.geodesy.screening import wild_stations
from measuring import print_header, print_row
from scoring import crps, geometric_mean, rms

CALIFORNIA = DATA / "california/all_faults.geojson"
FIELDS = ("anatolia", "japan", "north-california", "south-california", "western-us", "san-andreas")
# The first seeds of five draws each. Those above 100 took no part in choosing any constant.
HALVES, MORE_OF_HARDEST = (10, 110), (15, 115)
SPOILS = ("Each moved 5 km", "All moved 5 km", "Half missing", "As many false ones")
SYSTEMS = range(100, 120)
COMPASS = {
    name: 45 * index for index, name in enumerate(("N", "NE", "E", "SE", "S", "SW", "W", "NW"))
}


def read_faults(path: Path) -> tuple[engine.FaultCatalogue, list[dict[str, Any]]]:
    """With NSHM23's dips, where the file has them, and each line's properties."""
    lines, rows = [], []
    for feature in json.loads(path.read_text())["features"]:
        shape = feature["geometry"]
        parts = shape["coordinates"] if "Multi" in shape["type"] else [shape["coordinates"]]
        lines += [np.array(part)[:, :2] for part in parts]
        rows += [feature["properties"]] * len(parts)
    dips = np.array([row.get("DipDeg") for row in rows], float)
    directions = np.array([COMPASS.get(row.get("DipDir")) for row in rows], float)
    return engine.FaultCatalogue(lines, dips=dips, dip_directions=directions), rows


def tuned(
    survey: engine.Survey, catalogue: engine.FaultCatalogue | None, is_locked: bool = True
) -> tuple[engine.Survey, engine.Kriging]:
    """The survey and the method of `strainrate`."""
    survey = engine.with_faults(survey, catalogue.lines) if catalogue else survey
    slip = engine.fault_slip(survey, catalogue) if catalogue and is_locked else None
    settings = engine.ModelSettings(joint=True, slip=slip)
    return survey, engine.Kriging(settings, filter_nugget=True, needs_gradient=True)


def known_fields() -> Iterator[tuple[str, engine.Survey, np.ndarray, engine.FaultCatalogue]]:
    for name in FIELDS:
        folder = strain.FOLDER / name
        rows, truth = (
            np.loadtxt(folder / file, delimiter=",", skiprows=1) for file in strain.FILES
        )
        survey = engine.Survey.of(rows[:, :2], rows[:, 2:4], geographic=True, sigmas=rows[:, 4:6])
        path = folder / "faults.geojson"
        yield name, survey, truth, read_faults(path if path.exists() else CALIFORNIA)[0]


def strain_scores(
    survey: engine.Survey, truth: np.ndarray, catalogue: engine.FaultCatalogue | None
) -> np.ndarray:
    field = engine.fit(*tuned(survey, catalogue)).field
    estimate = field.predict(engine.Targets(truth[:, :2]), engine.Request(gradient=True))
    bands = engine.strain_bands(estimate, ["exx", "eyy", "exy", "exx_sd", "eyy_sd", "exy_sd"])
    return strain.scores(np.column_stack(list(bands.values())), truth[:, 4:])


def known() -> None:
    print_header("Field", *strain.COLUMNS, "MAE without faults")
    rows = []
    for name, survey, truth, catalogue in known_fields():
        rows.append(
            [*strain_scores(survey, truth, catalogue), strain_scores(survey, truth, None)[0]]
        )
        print_row(name, *(f"{value:.2f}" for value in rows[-1]))
    print_row("Geometric mean of the first five", *(f"{v:.2f}" for v in geometric_mean(rows[:5])))


def spoilt(lines: list[np.ndarray], stations: np.ndarray) -> Iterator[list[np.ndarray]]:
    """As SPOILS."""
    random = np.random.default_rng(1)
    per_km = np.array([1 / np.cos(np.radians(stations[:, 1].mean())), 1]) / 111.2

    def in_degrees(kilometres: np.ndarray) -> np.ndarray:
        return np.stack([kilometres.real, kilometres.imag], axis=-1) * per_km

    turns = np.exp(2j * np.pi * random.random(len(lines)))
    yield [line + step for line, step in zip(lines, in_degrees(5 * turns))]
    yield [line + in_degrees(5 * turns[:1]) for line in lines]
    yield [lines[index] for index in random.permutation(len(lines))[len(lines) // 2 :]]
    places = random.uniform(*np.quantile(stations, [0.02, 0.98], axis=0), (len(lines), 2))
    shapes = [(line - line.mean(axis=0)) / per_km @ [1, 1j] for line in lines]
    yield lines + [at + in_degrees(shape * turn) for at, shape, turn in zip(places, shapes, turns)]


def spoiled() -> None:
    print("MAE as a share of that without faults.\n")
    print_header("Field", *SPOILS)
    for name, survey, truth, catalogue in known_fields():
        without = strain_scores(survey, truth, None)[0]
        maps = map(engine.FaultCatalogue, spoilt(list(catalogue.lines), survey.coordinates))
        print_row(name, *(f"{strain_scores(survey, truth, m)[0] / without:.2f}" for m in maps))


def halves() -> None:
    print("MAE as a share of that without faults, in more draws of half the traces.\n")
    print_header("Field", "Seeds", "Shares", "Worst")
    for name, survey, truth, catalogue in known_fields():
        lines, without = catalogue.lines, strain_scores(survey, truth, None)[0]
        for first in HALVES + MORE_OF_HARDEST * (name == FIELDS[-1]):
            shares = []
            for seed in range(first, first + 5):
                kept = np.random.default_rng(seed).permutation(len(lines))[len(lines) // 2 :]
                half = engine.FaultCatalogue([lines[index] for index in kept])
                shares.append(strain_scores(survey, truth, half)[0] / without)
            listed = ", ".join(f"{share:.2f}" for share in shares)
            print_row(name, f"{first} to {first + 4}", listed, f"{max(shares):.2f}")


def southern_california() -> engine.Survey:
    whole = merge_coincident(velocities("california/california-gps.csv")).survey
    part = whole.take(engine.Box(-121, 32, -114.5, 35.8).contains(whole.coordinates))
    part = part.take(~wild_stations(part))
    return replace(part, frame=part.frame.recentred(part.coordinates))


def real() -> None:
    print("RMSE, CRPS and coverage in ten folds of blocks, with a new fit in each.\n")
    print_header("Data", "Stations", "Without faults", "As barriers", "With slip at depth")
    for name, survey, file in (
        ("Iran", velocities("iran/iran_stations.csv"), "iran/faults.geojson"),
        ("Southern California", southern_california(), CALIFORNIA),
        (
            "Central California",
            velocities("california/central_stations.csv"),
            "california/creeping_faults.geojson",
        ),
    ):
        survey, catalogue = merge_coincident(survey).survey, read_faults(DATA / file)[0]
        folds, cells = block_folds(survey, 0), []
        for given, is_locked in ((None, False), (catalogue, False), (catalogue, True)):
            misses, errors = np.empty((2, *survey.values.shape))
            for held in (folds == fold for fold in np.unique(folds)):
                (training, method), scored = (
                    tuned(survey.take(~held), given, is_locked),
                    survey.take(held),
                )
                method = method.tuned(training)
                estimate = (
                    method.for_observations()
                    .solve(training)
                    .predict(engine.Targets(scored.coordinates))
                )
                misses[held] = np.abs(scored.values - estimate.mean)
                errors[held] = np.sqrt(estimate.std_error**2 + method.measurement_variances(scored))
            covered = (misses <= 1.96 * errors).mean()
            cells.append(f"{rms(misses):.3f}, {crps(misses, errors).mean():.3f}, {covered:.0%}")
        print_row(name, len(survey), *cells)


def slip_misses(seed: int, stations: int) -> np.ndarray:
    system = FaultSystem.drawn(seed, stations)
    survey = engine.Survey.of(system.stations, system.velocities, sigmas=system.sigmas)
    return system.misses(engine.slip_rates(engine.fit(*tuned(survey, system.catalogue))))


def slip() -> None:
    print(f"RMS miss, and the share within 95 % intervals, in {len(SYSTEMS)} made fault systems.\n")
    print_header("Faults", "Pieces", "Strike slip", "Opening", "Depth (m)")
    rows = np.vstack([slip_misses(seed, (120, 250, 400)[seed % 3]) for seed in SYSTEMS])
    kinds = {
        "Main": [0],
        "Second": [1],
        "Splay": [2],
        "Thrust": [3],
        "Minor": [4, 5],
        "Dead": [6, 7],
    }
    for name, faults in {**kinds, "All": range(8)}.items():
        own = rows[np.isin(rows[:, 0], faults), 1:]
        pairs = zip(own[:, ::2].T, own[:, 1::2].T)
        print_row(
            name, len(own), *(f"{rms(m):.4g}, {(abs(m) <= 1.96 * e).mean():.0%}" for m, e in pairs)
        )


def california() -> None:
    catalogue, rows = read_faults(CALIFORNIA)
    with open(DATA / "california/slip_rates.csv", newline="") as stream:
        published = {int(row["FaultID"]): row for row in csv.DictReader(stream)}
    rates = engine.slip_rates(engine.fit(*tuned(southern_california(), catalogue)))
    ids = np.array([row["FaultID"] for row in rows])[nearest_lines(rates.mesh, catalogue.lines)]
    print_header("Section", "Strike slip", "Locking depth (km)", "NSHM23")
    for number, row in sorted(published.items(), key=lambda entry: entry[1]["FaultName"]):
        own = (ids == number) & (rates.mesh.middles[:, 1] < 35.8)
        if own.any() and row["FaultName"].startswith(("San Andreas", "San Jacinto", "Garlock")):
            mean = {
                n: np.average(c[own], weights=rates.mesh.lengths[own])
                for n, c in rates.columns.items()
            }
            sign = -1 if abs(float(row["rake"])) < 90 else 1
            print_row(
                row["FaultName"],
                f"{mean['strike_slip']:.1f} ± {mean['strike_slip_sd']:.1f}",
                f"{mean['depth'] / 1000:.0f} ± {mean['depth_sd'] / 1000:.0f}",
                f"{sign * float(row['slip_rate']):.1f} ± {float(row['slip_rate_sd']):.1f}",
            )


if __name__ == "__main__":
    parts = {part.__name__: part for part in (known, spoiled, halves, real, slip, california)}
    for chosen in sys.argv[1:] or parts:
        if chosen != "slip" and not DATA.is_dir():
            print(f"`{chosen}` needs the public data: set KRIGSTRAIN_DATA.", file=sys.stderr)
        else:
            parts[chosen]()
            print()
