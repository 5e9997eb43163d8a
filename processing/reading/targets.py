"""The places that the user wants estimates for: points, or polygons to average over."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from qgis.core import QgsProcessingFeatureSource, QgsWkbTypes

from ...engine.core.field import Targets
from ...engine.core.polygons import points_filling
from ...engine.earth.frames import LocalFrame
from ...engine.runtime import phrases
from ...engine.runtime.errors import KrigStrainError
from ...engine.runtime.progress import Progress
from ..run import Run
from ..writing.features import Features
from .class_maps import Labels
from .drifts import Drifts
from .ground import Ground
from .groups import name_of
from .points import Points, as_numbers, features_of
from .shapes import densified, paths_of

# Each takes about 60 bytes while its layer is written.
MOST_PREDICTED = 50_000_000


@dataclass(frozen=True)
class TargetGroup:
    targets: Targets
    spacing: float | None = None  # metres between a polygon's nodes


@dataclass(frozen=True)
class TargetLayer:
    source: QgsProcessingFeatureSource
    ground: Ground
    points: Points | None  # None for polygons
    ids: list[int]
    rings: list[list[np.ndarray]]  # of each polygon, in the engine's coordinates
    drift_fields: dict[str, np.ndarray]

    @classmethod
    def read(cls, run: Run, ground: Ground, drifts: Drifts) -> TargetLayer | None:
        if run.is_set("PREDICTIONS") and not run.is_set("TARGETS"):
            raise KrigStrainError(
                "PREDICTIONS needs TARGETS. Give that layer, or skip this output."
            )
        if not run.is_set("PREDICTIONS"):
            if run.is_set("TARGETS"):
                run.warn("TARGETS has no effect unless the output PREDICTIONS is asked for.")
            return None
        source = run.source("TARGETS")
        drifts.require_fields("TARGETS", source)
        fields, codings = [], {}
        for drift in drifts.drifts:
            if drift.field and source.fields().lookupField(drift.field) >= 0:
                fields.append(drift.field)
                if drift.classes:
                    codings[drift.field] = drift.classes
        if QgsWkbTypes.geometryType(source.wkbType()) != QgsWkbTypes.GeometryType.PolygonGeometry:
            points = Points.read(run, "TARGETS", [f for f in fields if f not in codings])
            return cls(source, ground, points, [], [], drifts.fields_at(run, points))
        crs, ids, rings, rows = source.sourceCrs(), [], [], []
        for feature in features_of(source):
            paths = [
                ground.coordinates(densified(p, crs.isGeographic()), crs)
                for p in paths_of(feature.geometry())
            ]
            if paths and all(np.isfinite(path).all() for path in paths):
                ids.append(feature.id())
                rings.append(paths)
                rows.append([feature[field] for field in fields])
        if not ids:
            raise KrigStrainError("TARGETS holds no polygon. Check its filter and its selection.")
        if len(ids) < source.featureCount():
            skipped = phrases.counted(source.featureCount() - len(ids), "polygon")
            run.warn(f"TARGETS: {skipped} without a usable geometry left empty.")
        columns = {
            field: codings[field].numbers(Labels.of(list(map(name_of, cells))))
            if field in codings
            else as_numbers(field, cells)
            for field, cells in zip(fields, zip(*rows))
        }
        return cls(source, ground, None, ids, rings, columns)

    def require_few_values(self, for_each: int) -> None:
        count = len(self.ids if self.points is None else self.points.xy)
        if count * for_each > MOST_PREDICTED:
            raise KrigStrainError(
                f"PREDICTIONS would hold {for_each:,} values for each of {count:,} targets, and "
                f"the limit is {MOST_PREDICTED:,} in all. Give TARGETS in parts, or ask for fewer "
                "quantiles, classes or groups."
            )

    def groups(
        self, drifts: Drifts, nodes: int, progress: Progress
    ) -> Iterator[tuple[TargetGroup, Progress]]:
        """All the points at once, or each polygon as about `nodes` nodes of equal area."""
        if self.points is not None:
            coordinates = self.ground.coordinates(self.points.xy, self.points.crs)
            yield (
                TargetGroup(self._with_drifts(Targets(coordinates), slice(None), drifts, progress)),
                progress,
            )
        for index, rings in enumerate(self.rings):
            progress.step(index / len(self.rings))
            frame = LocalFrame.around(np.concatenate(rings)) if self.ground.geographic else None
            flat = [frame.project(ring) for ring in rings] if frame else rings
            inside = points_filling(flat, nodes)
            inside = inside if len(inside) else flat[0][:1]
            spacing = np.sqrt(np.ptp(np.concatenate(flat), axis=0).prod() / max(nodes, 1))
            places = np.vstack([inside.mean(axis=0), inside])
            places = frame.unproject(places) if frame else places
            targets = Targets(
                places[:1], None, places[None, 1:], np.full(len(inside), 1 / len(inside))
            )
            targets = self._with_drifts(targets, slice(index, index + 1), drifts, progress)
            yield TargetGroup(targets, float(spacing) or None), progress.without_bar()

    def features(self, columns: Mapping[str, np.ndarray]) -> Features:
        if self.points is None:
            return Features.beside_source(self.source, self.ids, columns)
        return Features.beside_points(self.points, columns)

    def _with_drifts(
        self, targets: Targets, rows: slice, drifts: Drifts, progress: Progress
    ) -> Targets:
        fields = {name: values[rows] for name, values in self.drift_fields.items()}
        return drifts.added_to(targets, progress.without_bar(), fields)
