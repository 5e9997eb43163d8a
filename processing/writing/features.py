"""A vector layer before it is written: its fields, and rows that are made as they are needed."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any, Union

import numpy as np
from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsProcessingFeatureSource,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QMetaType, QVariant

from ..reading.points import Points, features_of
from . import geometries

Column = Union[np.ndarray, Sequence[Any]]
Row = tuple[Union[QgsGeometry, None], list[Any]]


@dataclass(frozen=True)
class Features:
    wkb_type: Any
    crs: QgsCoordinateReferenceSystem
    fields: QgsFields
    rows: Iterable[Row]

    @classmethod
    def of(
        cls,
        kind: str,
        crs: QgsCoordinateReferenceSystem,
        shapes: Iterable[QgsGeometry | None],
        columns: Mapping[str, Column],
    ) -> Features:
        """`kind` names a WKB type, such as Point or LineString."""
        return cls(
            getattr(QgsWkbTypes.Type, kind), crs, _fields([], columns), zip(shapes, _rows(columns))
        )

    @classmethod
    def with_attributes(
        cls,
        kind: str,
        crs: QgsCoordinateReferenceSystem,
        shapes: Iterable[QgsGeometry],
        fields: Iterable[QgsField],
        attributes: Iterable[list[Any]],
        columns: Mapping[str, Column],
    ) -> Features:
        """New shapes, each with the attributes of the feature that it came from, then `columns`."""
        rows = zip(shapes, (own + new for own, new in zip(attributes, _rows(columns))))
        return cls(getattr(QgsWkbTypes.Type, kind), crs, _fields(fields, columns), rows)

    @classmethod
    def table(cls, columns: Mapping[str, Column]) -> Features:
        return cls.of("NoGeometry", QgsCoordinateReferenceSystem(), repeat(None), columns)

    @classmethod
    def beside_points(
        cls,
        points: Points,
        columns: Mapping[str, Column],
        shapes: Sequence[QgsGeometry] | None = None,
    ) -> Features:
        """The points, or polygons in their place, with their own attributes and then `columns`.

        Points on breaklines come last. They have no attributes, and a column flags them.
        """
        added = points.on_breaklines
        columns = {**columns, "breakline": added.astype(int)} if added.any() else columns

        def shape_at(row: int) -> QgsGeometry:
            return geometries.point(points.xy[row]) if shapes is None else shapes[row]

        def rows() -> Iterator[Row]:
            values = list(_rows(columns))
            places: dict[int, list[int]] = {}
            for row, feature_id in enumerate(points.ids.tolist()):
                places.setdefault(feature_id, []).append(row)
            for feature in features_of(points.source):
                for row in places.get(feature.id(), ()):
                    yield shape_at(row), feature.attributes() + values[row]
            for row in np.flatnonzero(added).tolist():
                yield shape_at(row), [None] * points.source.fields().count() + values[row]

        kind = QgsWkbTypes.Type.Point if shapes is None else QgsWkbTypes.Type.Polygon
        return cls(kind, points.crs, _fields(points.source.fields(), columns), rows())

    @classmethod
    def beside_source(
        cls, source: QgsProcessingFeatureSource, ids: Sequence[int], columns: Mapping[str, Column]
    ) -> Features:
        """Every feature as it is, then `columns`, which are empty for those not among `ids`."""
        values, blank = dict(zip(ids, _rows(columns))), [None] * len(columns)
        rows = (
            (f.geometry(), f.attributes() + values.get(f.id(), blank)) for f in features_of(source)
        )
        return cls(source.wkbType(), source.sourceCrs(), _fields(source.fields(), columns), rows)

    def with_coordinates(self) -> Features:
        """Points with x and y as fields too, for formats without geometry."""
        fields = _fields(self.fields, {"x": np.zeros(0), "y": np.zeros(0)})
        rows = (
            (s, [*values, s.asPoint().x(), s.asPoint().y()] if s else values)
            for s, values in self.rows
        )
        return Features(self.wkb_type, self.crs, fields, rows)


def plain(value: Any) -> Any:
    """numpy's scalars fail silently in QGIS, and NaN is no value."""
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _rows(columns: Mapping[str, Column]) -> Iterator[list[Any]]:
    lists = [c.tolist() if isinstance(c, np.ndarray) else c for c in columns.values()]
    return ([plain(value) for value in row] for row in zip(*lists))


def _fields(existing: Iterable[QgsField], columns: Mapping[str, Column]) -> QgsFields:
    """An existing field gives way to a new one of its name, and becomes `name_input`."""
    fields, existing = QgsFields(), list(existing)
    new = {name.lower() for name in columns}
    taken = new | {field.name().lower() for field in existing}
    for field in map(QgsField, existing):
        if field.name().lower() in new:
            while field.name().lower() in taken:
                field.setName(f"{field.name()}_input")
            taken.add(field.name().lower())
        if field.isNumeric() and field.precision() > 0:
            # A writer would round the values to the declared number of decimals.
            field.setLength(0)
            field.setPrecision(0)
        fields.append(field)
    for name, column in columns.items():
        fields.append(_field(name, column))
    return fields


def _field(name: str, column: Column) -> QgsField:
    if isinstance(column, np.ndarray) and column.dtype.kind in "fiub":
        kind = "Double" if column.dtype.kind == "f" else "LongLong"
    else:
        first = next((plain(value) for value in column if value is not None), 0)
        kind = (
            "String"
            if isinstance(first, str)
            else "LongLong"
            if isinstance(first, int)
            else "Double"
        )
    if Qgis.QGIS_VERSION_INT >= 33800:
        return QgsField(name, getattr(QMetaType.Type, "QString" if kind == "String" else kind))
    return QgsField(name, getattr(QVariant.Type, kind))
