"""The groups that validation holds out whole: tracks, passes, campaigns."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import Qt

from ...engine.runtime import phrases
from ..run import Run, is_null
from .points import Points, features_of, field_index

_EMPTY = "(empty)"


def read_groups(run: Run, points: Points, field: str) -> tuple[str, ...]:
    """The name of each point's group."""
    index = field_index(points.source, points.name, field)
    names = {}
    for count, feature in enumerate(features_of(points.source, [index])):
        if count % 4096 == 0:
            run.progress.check()
        names[feature.id()] = _name(feature[index])
    groups = tuple(names.get(feature_id, "(breaklines)") for feature_id in points.ids.tolist())
    if _EMPTY in groups:
        run.warn(
            f"'{field}' is empty at {phrases.counted(groups.count(_EMPTY), 'point')}, which "
            "validation holds out as one group."
        )
    return groups


def _name(cell: Any) -> str:
    if is_null(cell):
        return _EMPTY
    text = cell.toString(Qt.DateFormat.ISODate) if hasattr(cell, "toString") else str(cell)
    return text.strip() or _EMPTY
