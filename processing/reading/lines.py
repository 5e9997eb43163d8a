"""Lines as data: contours and other lines in INPUT, and breaklines beside it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from qgis.core import QgsGeometry, QgsWkbTypes

from ...engine.core.line_sampling import MOST_POINTS, at_stations, sample_lines
from ...engine.core.survey import LARGEST_VALUE, Survey
from ...engine.earth.ellipsoid import wrap_longitude
from ...engine.runtime import phrases
from ...engine.runtime.errors import KrigStrainError
from ..run import Run
from .cleaning import warn_of_placeholders
from .ground import Ground, Placed
from .points import FIRST_BREAKLINE_ID, LINE, Z_VALUE, Points, features_of
from .shapes import unbroken


@dataclass(frozen=True)
class _Lines:
    """Paths of (x, y, value) in their layer's CRS, each with its row among the features."""

    features: Points
    paths: list[np.ndarray]
    rows: list[int]


def as_points(run: Run, features: Points, field: str) -> Points:
    """From one row for each feature of lines to one for each point along them."""
    lines = _read(run, features, field)
    vertices = np.concatenate(lines.paths)[:, :2]
    ground = Ground.of(run, Placed(features.name, features.crs, vertices))
    return _sampled(run, lines, field, ground)


def with_breaklines(
    run: Run, points: Points, field: str, sigma_field: str, drift_fields: Sequence[str]
) -> Points:
    """The points, and after them those along BREAKLINES, with their values under `field`."""
    if not run.is_set("BREAKLINES"):
        run.warn_if_set("without BREAKLINES", "BREAKLINE_FIELD")
        if LINE not in points.columns:
            run.warn_if_set("without lines", "LINE_SPACING")
        return points
    if drift_fields:
        raise KrigStrainError(
            f"BREAKLINES have no value for the drift '{drift_fields[0]}'. Clear DRIFT_FIELDS and "
            "give the drift in DRIFT_RASTERS, or clear BREAKLINES."
        )
    ground = Ground.of(run, points)
    lines, own_field = _read_breaklines(run)
    added = _sampled(run, lines, own_field, ground, _positions(ground, points.xy, points))
    _warn_if_unlike(run, added.columns[own_field], points.columns[field])
    known = {LINE: np.full(len(points.ids), -1.0), **points.columns}
    new = {field: added.columns[own_field], LINE: added.columns[LINE] + known[LINE].max() + 1}
    if sigma_field and (points.columns[sigma_field] > 0).any():
        least = points.columns[sigma_field][points.columns[sigma_field] > 0].min()
        new[sigma_field] = np.full(len(added.ids), least)
        run.note(f"BREAKLINES take the least sigma of INPUT, {phrases.number(least)}.")
    blank = np.zeros(len(added.ids))
    return replace(
        points,
        xy=np.vstack([points.xy, ground.transformed(added.xy, added.crs, points.crs)]),
        ids=np.append(points.ids, FIRST_BREAKLINE_ID + added.ids),
        columns={name: np.append(old, new.get(name, blank)) for name, old in known.items()},
    )


def _read_breaklines(run: Run) -> tuple[_Lines, str]:
    source, field = run.source("BREAKLINES"), run.text("BREAKLINE_FIELD")
    kinds = QgsWkbTypes.GeometryType
    if QgsWkbTypes.geometryType(source.wkbType()) in (kinds.PointGeometry, kinds.NullGeometry):
        raise KrigStrainError(
            "BREAKLINES holds no lines or polygons. Give such a layer, or clear it."
        )
    features = Points.read(run, "BREAKLINES", [field] * bool(field), as_lines=True)
    if field:
        features = features.having(run, [field])
    elif QgsWkbTypes.hasZ(source.wkbType()):
        field = Z_VALUE
        run.note("BREAKLINES take their Z values, since BREAKLINE_FIELD is unset.")
    else:
        field = "shoreline"
        features = replace(features, columns={field: np.zeros(len(features.ids))})
        run.note(
            "BREAKLINES are taken as a shoreline at 0, since BREAKLINE_FIELD is unset. The map "
            "runs on beyond them; to blank the land, give the water's polygon in MASK."
        )
    lines = _read(run, features, field)
    warn_of_placeholders(run, field, np.concatenate(lines.paths)[:, 2])
    return lines, field


def _warn_if_unlike(run: Run, added: np.ndarray, values: np.ndarray) -> None:
    gap = max(added.min() - values.max(), values.min() - added.max())
    # Soundings often keep to the deep water, well away from the shoreline's 0.
    if gap > 5 * np.ptp(values) > 0:
        run.warn(
            f"The values of BREAKLINES ({phrases.number(added.min())} to "
            f"{phrases.number(added.max())}) are far from those of INPUT "
            f"({phrases.number(values.min())} to {phrases.number(values.max())}). If that is not "
            "meant, choose a BREAKLINE_FIELD that holds the same quantity as INPUT."
        )


def _paths_with_z(geometry: QgsGeometry) -> list[np.ndarray]:
    """Every line and ring as rows of x, y and z, which is NaN where there is none."""
    if geometry.isNull() or geometry.isEmpty():
        return []
    straight = geometry.constGet().segmentize()
    return [
        np.array([(vertex.x(), vertex.y(), vertex.z()) for vertex in ring])
        for part in straight.coordinateSequence()
        for ring in part
        if len(ring)
    ]


def _read(run: Run, features: Points, field: str) -> _Lines:
    row_of = {feature_id: row for row, feature_id in enumerate(features.ids.tolist())}
    paths, rows, skipped = [], [], 0
    for feature in features_of(features.source, []):
        run.progress.check()
        row = row_of.get(feature.id())
        if row is None:
            continue
        for path in _paths_with_z(feature.geometry()):
            if field != Z_VALUE:
                path[:, 2] = features.columns[field][row]
            usable = (np.abs(path) < LARGEST_VALUE).all(axis=1)
            skipped += int((~usable).sum())
            # A line is broken at an unusable vertex, since nothing is known of that stretch.
            for piece in _runs(usable):
                paths.append(path[piece])
                rows.append(row)
    if not paths:
        raise KrigStrainError(
            f"No vertex of {features.name} has a position and a value. Check its geometries."
        )
    if skipped:
        run.warn(f"{features.name}: vertices without a position or a Z value skipped: {skipped:,}.")
    return _Lines(features, paths, rows)


def _runs(flags: np.ndarray) -> list[slice]:
    changes = np.flatnonzero(np.diff(np.concatenate([[False], flags, [False]])))
    return [slice(start, stop) for start, stop in changes.reshape(-1, 2)]


def _positions(ground: Ground, xy: np.ndarray, layer: Placed) -> np.ndarray:
    coordinates = ground.coordinates(xy, layer.crs)
    if not np.isfinite(coordinates).all():
        raise KrigStrainError(
            f"Some of {layer.name} lies outside the area of its CRS, or of that of INPUT. Assign "
            "each layer its true CRS, or clip the lines to the area of the map."
        )
    return Survey.of(coordinates, np.zeros(len(xy)), geographic=ground.geographic).positions


def _sampled(
    run: Run, lines: _Lines, field: str, ground: Ground, others: np.ndarray | None = None
) -> Points:
    features, paths = lines.features, lines.paths
    vertices = np.concatenate(paths)
    ends = np.cumsum([len(path) for path in paths])[:-1]
    positions = np.split(_positions(ground, vertices[:, :2], features), ends)
    if features.crs.isGeographic():
        paths = [np.column_stack([unbroken(path[:, :2]), path[:, 2]]) for path in paths]
    pieces = [(line, slice(None)) for line in range(len(paths))]
    pieces = pieces if others is None else _near(run, positions, others)
    sample = sample_lines(
        [positions[line][piece] for line, piece in pieces],
        [paths[line][piece, 2] for line, piece in pieces],
        others,
        run.number("LINE_SPACING"),
        run.progress.only_cancel(),
    )
    found = np.concatenate(
        [at_stations(paths[line][piece], at) for (line, piece), at in zip(pieces, sample.stations)]
    )
    if features.crs.isGeographic() and vertices[:, 0].max() <= 180:
        found[:, 0] = np.where(np.abs(found[:, 0]) > 180, wrap_longitude(found[:, 0]), found[:, 0])
    # Lines that meet end to end share a point.
    first = np.sort(np.unique(found, axis=0, return_index=True)[1])
    line_of = np.repeat([line for line, _ in pieces], [len(at) for at in sample.stations])[first]
    kept = int((np.concatenate(sample.stations)[first] % 1 == 0).sum())
    run.note(
        f"{features.name}: {phrases.counted(len(paths), 'line')} taken as "
        f"{phrases.counted(len(first), 'point')}, about {phrases.length(sample.spacing)} apart. "
        f"Of {len(vertices):,} vertices, {kept:,} were kept and {len(vertices) - kept:,} thinned "
        f"out; {phrases.counted(len(first) - kept, 'point')} added between them."
    )
    if sample.is_coarsened:
        run.warn(
            f"{features.name}: the lines are so long that they were thinned to about "
            f"{MOST_POINTS:,} points and their corners, which loses detail. For more, set "
            f"LINE_SPACING below {phrases.length(sample.spacing)}."
        )
    points = features.take(np.array(lines.rows)[line_of])
    columns = {**points.columns, field: found[first, 2], LINE: line_of.astype(float)}
    return replace(points, xy=found[first, :2], columns=columns, noun="point")


def _near(run: Run, lines: list[np.ndarray], data: np.ndarray) -> list[tuple[int, slice]]:
    """The stretches that matter: a country's coast must not set the extent of one bay's map."""
    centre = (data.min(axis=0) + data.max(axis=0)) / 2
    radius = float(np.linalg.norm(data - centre, axis=1).max())
    gaps = [_distances_to_segments(centre, line) for line in lines]
    nearest = min(float(gap.min()) for gap in gaps)
    if nearest > 20 * radius > 0:
        run.warn(
            f"The nearest of BREAKLINES is {phrases.length(nearest)} from the middle of INPUT. "
            "Check that each layer has its true CRS."
        )
    reach = 4 * (radius + nearest) or np.inf
    far = sum(int((gap > reach).sum()) for gap in gaps)
    if far:
        run.note(
            f"BREAKLINES: {phrases.counted(far, 'segment')} left out, being over "
            f"{phrases.length(reach)} from the middle of INPUT."
        )
    return [
        (line, slice(stretch.start, stretch.stop + 1))
        for line, gap in enumerate(gaps)
        for stretch in _runs(gap <= reach)
    ]


def _distances_to_segments(point: np.ndarray, line: np.ndarray) -> np.ndarray:
    if len(line) == 1:
        return np.linalg.norm(line - point, axis=1)
    chords, offsets = np.diff(line, axis=0), point - line[:-1]
    shares = (offsets * chords).sum(axis=1) / (chords**2).sum(axis=1).clip(1e-300)
    return np.linalg.norm(offsets - shares.clip(0, 1)[:, None] * chords, axis=1)
