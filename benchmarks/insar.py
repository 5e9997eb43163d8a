"""GNSS with InSAR against GNSS alone: on a known field, and at held-out stations in Anatolia.

The arguments choose among `known`, `known-fresh`, `quiet`, `noisy`, `one-side`, `others`,
`others-fresh`, `dense`, `sparse`, `sparse-seen`, `sparse-fresh`, `lattice` and `speed`. The default
is all of them.
"""

from __future__ import annotations

import csv
import os
import sys
from dataclasses import replace
from pathlib import Path

import known_insar as known
import numpy as np
from krigstrain import engine
from krigstrain.engine.core.field import Field
from krigstrain.engine.methods.interpolation import Interpolation
from measuring import algorithm, measure, print_header, print_row
from osgeo import ogr

AUTO = engine.Kriging(engine.ModelSettings(joint=True), filter_nugget=True, needs_gradient=True)
# The method was developed on seeds 0 to 9.
SEEDS = range(10, 22)
KNOWN_CASES = {
    "known": (2, known.NOISE, SEEDS),
    "known-fresh": (2, known.NOISE, range(22, 46)),
    "quiet": (2, (0.8, 40e3), SEEDS[:6]),
    "noisy": (2, (3.0, 150e3), SEEDS[:6]),
    "one-side": (1, known.NOISE, SEEDS[:6]),
}
FIELD_CASES = {"others": known.OTHER_FIELDS, "others-fresh": known.FRESH_FIELDS}
SPLITS = ("dense", "sparse", "sparse-seen", "sparse-fresh")
RASTERS = {
    "INPUT": "vel",
    "SIGMA": "vstd",
    "MASK_RASTER": "mask",
    "LOOK_EAST": "E",
    "LOOK_NORTH": "N",
    "LOOK_UP": "U",
}
TENSOR = ("exx", "eyy", "exy")


def rms(values: np.ndarray) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


def known_scores(
    seed: int,
    frame_count: int,
    noise: tuple[float, float] = known.NOISE,
    field: known.Motion = known.motion,
) -> dict[str, float]:
    scene, xy = known.scene(seed, noise=noise, field=field), known.lattice(19)
    count, truth, strain = len(scene.stations), field(xy), known.strain(xy, field)
    sigmas = np.full((count, 2), known.STATION_SIGMA)
    survey = engine.Survey.of(scene.stations, scene.velocities[:, :2], sigmas=sigmas)
    verticals = engine.Survey.of(
        scene.stations, scene.velocities[:, 2], sigmas=np.full(count, known.VERTICAL_SIGMA)
    )
    frames = tuple(
        engine.InsarFrame.of(f.xy, f.los, f.looks, sigmas=np.full(len(f.xy), known.WHITE))
        for f in scene.frames[:frame_count]
    )
    method = engine.InsarKriging.extending(AUTO, frames, verticals)
    fitted, targets = engine.fit(survey, method), engine.Targets(xy)
    request = engine.Request(gradient=True)
    joint = fitted.field.predict(targets, request)
    alone = fitted.method.alone.solve(survey).predict(targets, request)
    up = fitted.field.vertical.predict(targets)
    errors = np.column_stack([joint.mean[:, ::3], up.mean]) - truth
    stated = np.column_stack([joint.std_error[:, ::3], up.std_error])
    covered = (np.abs(errors) <= 1.96 * stated).mean(axis=0)
    names = (*TENSOR, "dilatation")
    bands = engine.strain_bands(joint, names + tuple(f"{name}_sd" for name in names))
    misses = [bands[name] - strain[name] for name in TENSOR]
    in_bowl = np.linalg.norm(xy - known.BOWL_CENTRE, axis=1) < 2 * known.BOWL_WIDTH
    bottom = fitted.field.vertical.predict(engine.Targets(known.BOWL_CENTRE[None]))
    return {
        "East, alone": rms(alone.mean[:, 0] - truth[:, 0]),
        "East": rms(errors[:, 0]),
        "North, alone": rms(alone.mean[:, 3] - truth[:, 1]),
        "North": rms(errors[:, 1]),
        "Up": rms(errors[:, 2]),
        "Stated up": rms(stated[:, 2]),
        "Strain, alone": rms(
            [v - strain[k] for k, v in engine.strain_bands(alone, TENSOR).items()]
        ),
        "Strain": rms(misses),
        "Bowl's bottom": float(bottom.mean[0, 0]),
        "Dilatation in bowl": rms(bands["dilatation"][in_bowl]),
        "Dilatation elsewhere": rms(bands["dilatation"][~in_bowl]),
        "East covered, %": 100 * covered[0],
        "North covered, %": 100 * covered[1],
        "Up covered, %": 100 * covered[2],
        "Strain covered, %": 100
        * np.mean([np.abs(m) <= 1.96 * bands[f"{k}_sd"] for k, m in zip(TENSOR, misses)]),
    }


def on_known_field(frame_count: int, noise: tuple[float, float], seeds: range) -> None:
    title = f"{frame_count} frame(s), noise {noise[0]:g} mm/yr over {noise[1] / 1000:g} km"
    print_scores(title, [known_scores(seed, frame_count, noise) for seed in seeds])


def on_other_fields(named: dict[str, known.Motion]) -> None:
    """Two draws of each, and no draw twice."""
    fields = 2 * list(named.values())
    scores = [known_scores(seed, 2, field=field) for seed, field in zip(SEEDS, fields)]
    print_scores(", ".join(named), scores)


def print_scores(title: str, scores: list[dict[str, float]]) -> None:
    print_header(title, "Mean", "Least", "Most")
    for name in scores[0]:
        each = [score[name] for score in scores]
        print_row(name, *(f"{number:.3g}" for number in (np.mean(each), min(each), max(each))))


def fitted_to(
    training: engine.Survey, verticals: engine.Survey, frames: tuple[engine.InsarFrame, ...]
) -> Interpolation:
    """With the verticals of these stations alone."""
    gaps = np.linalg.norm(verticals.positions[:, None] - training.positions, axis=2).min(axis=1)
    own = verticals.take(gaps < 200) if (gaps < 200).any() else None
    return engine.fit(training, engine.InsarKriging.extending(AUTO, frames, own))


def lattice_misses(field: Field, cells: np.ndarray, parts: int) -> tuple[float, float]:
    """The most by which a map's velocities and gradients, and then their errors, differ from the
    exact ones, in standard errors. The exact ones are of `parts` times 300 of the cells, since
    so few at once are never approximated."""
    request, targets = engine.Request(gradient=True), engine.Targets(cells)
    mapped, misses = field.predict(targets, request), []
    for some in np.random.default_rng(0).choice(len(cells), (parts, 300), replace=False):
        exact = field.predict(targets.take(some), request)
        gaps = [mapped.mean[some] - exact.mean, mapped.std_error[some] - exact.std_error]
        misses.append(np.abs(gaps / exact.std_error).max(axis=(1, 2)))
    return tuple(np.max(misses, axis=0))


def held_out_errors(
    survey: engine.Survey,
    verticals: engine.Survey,
    frames: tuple[engine.InsarFrame, ...],
    kept: np.ndarray,
    scored: np.ndarray,
) -> np.ndarray:
    """Alone and joint: (2, residual and z-score, scored stations, east and north).

    Everything is fitted without the stations that are not kept, and without their verticals.
    """
    fitted, held = fitted_to(survey.take(kept), verticals, frames), survey.take(scored)
    results = []
    for method in (fitted.method.alone, fitted.method):
        field = replace(method, filter_nugget=False).solve(fitted.merged.survey)
        estimate = field.predict(engine.Targets(held.coordinates))
        residuals = held.values - estimate.mean
        errors = np.sqrt(estimate.std_error**2 + method.measurement_variances(held))
        results.append([residuals, residuals / errors])
    return np.array(results)


def in_anatolia(folder: Path, frames: tuple[engine.InsarFrame, ...], wanted: list[str]) -> None:
    """`dense` keeps all but a fifth of the stations on the frames, and `sparse` a tenth of all."""
    flat, up = (
        np.genfromtxt(folder / f"gnss_{name}.csv", delimiter=",", skip_header=1)[:, 1:]
        for name in ("horizontal", "vertical")
    )
    survey = engine.Survey.of(
        flat[:, :2], flat[:, 2:4], geographic=True, sigmas=flat[:, 4:6], correlations=flat[:, 6]
    )
    verticals = engine.Survey.of(up[:, :2], up[:, 2], geographic=True, sigmas=up[:, 3])
    points = np.vstack([frame.survey.positions for frame in frames])
    on_frames = np.linalg.norm(survey.positions[:, None] - points, axis=2).min(axis=1) < 10e3
    order, seen, fresh = (np.random.default_rng(s).permutation(len(survey)) for s in (0, 2, 3))
    print_header("Stations kept", "Scored", "Method", "East", "North", "Covered, %")
    rounds = {
        "dense": [(order % 5 != fold) | ~on_frames for fold in range(5)],
        "sparse": [order % 10 == tenth for tenth in range(5, 10)],
        # The method was developed on these tenths, the other five of seed 0, and five of seed 1.
        "sparse-seen": [seen % 10 == tenth for tenth in range(10)],
        "sparse-fresh": [fresh % 10 == tenth for tenth in range(10)],
    }
    for label in filter(rounds.__contains__, wanted):
        parts = [
            held_out_errors(survey, verticals, frames, kept, ~kept & on_frames)
            for kept in rounds[label]
        ]
        for name, (residuals, z) in zip(("GNSS alone", "with InSAR"), np.concatenate(parts, 2)):
            numbers = (f"{rms(column):.3f}" for column in residuals.T)
            print_row(label, len(z), name, *numbers, f"{100 * np.mean(np.abs(z) <= 1.96):.1f}")
    if "lattice" in wanted:
        axes = np.meshgrid(np.arange(32, 36, 0.026), np.arange(39.6, 41.8, 0.02))
        cells = np.stack(axes, axis=-1).reshape(-1, 2)
        print_header("Stations", "Map from the exact one, % of its error", "Its error, %")
        for stations in (survey.take(rounds["sparse"][0]), survey):
            misses = lattice_misses(fitted_to(stations, verticals, frames).field, cells, 8)
            print_row(len(stations), *(f"{100 * miss:.2f}" for miss in misses))


def imported(folder: Path) -> list[Path]:
    """Each frame of the folder through `importinsar`, with its defaults."""
    paths = []
    for frame in sorted(path for path in folder.iterdir() if path.is_dir()):
        paths.append(Path(f"{frame.name}.gpkg").resolve())
        rasters = {name: frame / f"{file}.geo.tif" for name, file in RASTERS.items()}
        measured = measure(algorithm("importinsar", **rasters, OUTPUT=paths[-1]))
        if measured.failure:
            sys.exit(f"{frame.name} could not be imported.")
    return paths


def frame_of(path: Path) -> engine.InsarFrame:
    source = ogr.Open(str(path))
    names = ("los", "los_sd", "look_e", "look_n", "look_u")
    rows = np.array(
        [[*f.geometry().GetPoint_2D(), *(f[name] for name in names)] for f in source.GetLayer(0)]
    )
    return engine.InsarFrame.of(
        rows[:, :2], rows[:, 2], rows[:, 4:], geographic=True, sigmas=rows[:, 3], name=path.stem
    )


def write_stations(folder: Path, path: Path) -> None:
    """The horizontal velocities, with the verticals of the stations that have one."""
    with open(folder / "gnss_vertical.csv") as file:
        ups = {row["name"]: row for row in csv.DictReader(file)}
    with open(folder / "gnss_horizontal.csv") as file, open(path, "w", newline="") as out:
        rows = csv.DictReader(file)
        writer = csv.DictWriter(out, [*(rows.fieldnames or ()), "vu", "su"])
        writer.writeheader()
        writer.writerows({**ups.get(row["name"], {}), **row} for row in rows)


def speed(folder: Path, frames: list[Path]) -> None:
    """The dialog's outputs with the vertical velocity, from start to exit, on one thread."""
    stations = Path("stations.csv").resolve()
    write_stations(folder, stations)
    outputs = {name: f"{name}.tif" for name in ("DILATATION", "SECOND_INVARIANT", "SIGNIFICANCE")}
    outputs.update(VERTICAL="vu.tif", AXES="axes.gpkg", VECTORS="arrows.gpkg", REPORT="report.html")
    command = algorithm(
        "strainrate", INPUT=stations, VU_FIELD="vu", SU_FIELD="su", TRIM=1, **outputs
    )
    os.environ.update(KRIGSTRAIN_THREADS="1", OPENBLAS_NUM_THREADS="1")
    before = sum(os.times()[2:4])
    measured = measure(command + [f"LOS={frame}" for frame in frames])
    print_header("Frames", "Processor time, s", "Memory, MB")
    seconds = sum(os.times()[2:4]) - before
    print_row(len(frames), measured.failure or f"{seconds:.0f}", f"{measured.megabytes:,.0f}")


def main(parts: list[str]) -> None:
    for part, case in KNOWN_CASES.items():
        if part in parts:
            on_known_field(*case)
    for part, named in FIELD_CASES.items():
        if part in parts:
            on_other_fields(named)
    if {*SPLITS, "lattice", "speed"} & set(parts):
        folder = Path(os.environ["KRIGSTRAIN_DATA"]) / "insar-anatolia"
        frames = imported(folder)
        if {*SPLITS, "lattice"} & set(parts):
            in_anatolia(folder, tuple(map(frame_of, frames)), parts)
        if "speed" in parts:
            speed(folder, frames)


if __name__ == "__main__":
    main(sys.argv[1:] or [*KNOWN_CASES, *FIELD_CASES, *SPLITS, "lattice", "speed"])
