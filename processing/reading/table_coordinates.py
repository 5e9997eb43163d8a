"""Longitude and latitude in a table without geometry, such as a CSV path on the command line."""

from __future__ import annotations

import csv
import tempfile
from pathlib import Path

import numpy as np
from qgis.core import QgsFeatureRequest, QgsProcessingFeatureSource

from ...engine.earth.ellipsoid import wrap_longitude
from ...engine.runtime.errors import KrigStrainError
from ...engine.tables import TableOptions, coordinate_columns, parse_numbers, read_table
from ..run import is_null

_SAMPLE = 200


def coordinate_fields(name: str, source: QgsProcessingFeatureSource) -> tuple[str, str]:
    found = coordinate_columns(source.fields().names())
    if found is None:
        problem = "has no longitude and latitude columns"
    elif not _are_plain_degrees(source, found):
        problem = "its coordinates are not plain decimal degrees east and north"
    else:
        return found
    raise KrigStrainError(
        f"{name} is a table without geometry, and {problem}. Make points of it with "
        "krigstrain:importtable."
    )


def _are_plain_degrees(source: QgsProcessingFeatureSource, fields: tuple[str, str]) -> bool:
    """Whether the importer, which knows of minutes and hemispheres, reads the same places."""
    names = source.fields().names()
    rows = [
        ["" if is_null(cell) else str(cell) for cell in feature.attributes()]
        for feature in source.getFeatures(QgsFeatureRequest().setLimit(_SAMPLE))
    ]
    try:
        plain = np.column_stack(
            [parse_numbers([row[names.index(f)] for row in rows]) for f in fields]
        )
    except KrigStrainError:
        return False
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "sample.csv"
        with path.open("w", newline="", encoding="utf-8", errors="replace") as stream:
            csv.writer(stream).writerows([names, *rows])
        try:
            table = read_table(path, TableOptions(encoding="utf-8"))
        except KrigStrainError:  # of some other column, or of values that later checks name
            return not rows or bool(np.isfinite(plain).any())
    east, north = table.x[:, None] - plain[:, 0], table.y[:, None] - plain[:, 1]
    return bool((np.hypot(wrap_longitude(east), north) < 1e-7).any(axis=1).all())
