"""Where the values of one quantity come from: a field or Z, at points or along lines."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from qgis.core import QgsWkbTypes

from ...engine.runtime.errors import KrigStrainError
from ...engine.tables.vocabulary import role_of
from ..run import Run
from .censoring import with_limits
from .lines import as_points
from .points import Z_VALUE, Points, features_of

_ID_NAME = re.compile(r"(ogc_|ogr_|orig_)?(f|g|o|object|row)?_?id(_\d+)?|(.*[\W_])id|cat", re.I)
_COORDINATE_ROLES = ("lon", "lat", "x", "y", "easting", "northing")
_LEAST_TO_JUDGE = 4


def value_field(run: Run) -> str:
    """FIELD, or the name of the column that holds Z."""
    has_z = QgsWkbTypes.hasZ(run.source("INPUT").wkbType())
    if run.flag("USE_Z"):
        if not has_z:
            raise KrigStrainError(
                "USE_Z is set, but INPUT has no Z values. Clear USE_Z, and choose a FIELD."
            )
        run.warn_if_set("with USE_Z", "FIELD")
        return Z_VALUE
    if has_z and not run.text("FIELD"):
        raise KrigStrainError(
            "No field of INPUT is chosen. Choose a FIELD, or set USE_Z to take its Z values."
        )
    return run.text("FIELD")


def read_points(run: Run, field: str, other_fields: Sequence[str]) -> Points:
    """The points of INPUT that have a value. Lines become points."""
    kind = QgsWkbTypes.geometryType(run.source("INPUT").wkbType())
    are_lines = kind == QgsWkbTypes.GeometryType.LineGeometry
    fields = [*[field] * (field != Z_VALUE), *other_fields]
    points = Points.read(run, "INPUT", fields, as_lines=are_lines)
    if field != Z_VALUE:
        points = with_limits(run, points, field).having(run, [field])
        _warn_if_no_measurement(run, points, field)
    elif not are_lines:
        points = _with_z(run, points).having(run, [field])
    points = as_points(run, points, field) if are_lines else points
    if field == Z_VALUE and not points.columns[field].any():
        run.warn("Every Z value of INPUT is 0. Clear USE_Z, and choose a FIELD.")
    return points


def _with_z(run: Run, points: Points) -> Points:
    heights: dict[tuple[int, float, float], list[float]] = {}
    for feature in features_of(points.source, []):
        run.progress.check()
        for vertex in feature.geometry().vertices():
            heights.setdefault((feature.id(), vertex.x(), vertex.y()), []).append(vertex.z())
    keys = zip(points.ids.tolist(), *points.xy.T.tolist())
    column = np.array([heights[key].pop(0) for key in keys])
    return replace(points, columns={**points.columns, Z_VALUE: column})


def _warn_if_no_measurement(run: Run, points: Points, field: str) -> None:
    kind = "the layer's id" if _is_id(points, field) else ""
    kind = "a coordinate" if _is_coordinate(points, field) else kind
    if kind:
        has_z = QgsWkbTypes.hasZ(points.source.wkbType())
        run.warn(
            f"FIELD is '{field}', which looks like {kind}, not a measurement. Choose the field "
            f"that holds the measured values{', or set USE_Z to take the Z values' * has_z}."
        )


def _is_id(points: Points, field: str) -> bool:
    """Whole numbers that are named as an id, or that count the points off."""
    values = points.columns[field][np.unique(points.ids, return_index=True)[1]]
    if (values % 1).any():
        return False
    # Contours may well be drawn in order, one unit apart.
    counts_off = points.noun == "point" and len(values) >= 10 and (np.diff(values) == 1).all()
    return bool(counts_off or _ID_NAME.fullmatch(field))


def _is_coordinate(points: Points, field: str) -> bool:
    """The same as x or y, or named as a coordinate and a plane on the map, as in another CRS."""
    values = points.columns[field]
    if len(values) < _LEAST_TO_JUDGE or not np.ptp(values):
        return False
    if (np.abs(points.xy - values[:, None]).max(axis=0) < 0.01 * np.ptp(values)).any():
        return True
    if role_of(field) not in _COORDINATE_ROLES:
        return False
    offsets, spread = points.xy - points.xy.mean(axis=0), values - values.mean()
    misfit = spread - offsets @ np.linalg.lstsq(offsets, spread, rcond=None)[0]
    return bool(misfit.std() < 0.1 * spread.std())
