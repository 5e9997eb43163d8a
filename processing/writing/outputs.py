"""A run's outputs. Files are made in hidden folders and moved into place only when all is done,
so a failed or cancelled run leaves nothing behind and harms no earlier output."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from qgis.core import QgsCoordinateReferenceSystem

from ...engine.core.grid import Grid
from ...engine.runtime.errors import KrigStrainError
from ..run import Run, UndeclaredParameterError
from ..styles.applying import Style, store_raster_style, store_vector_style, style_when_loaded
from ..styles.cut_fields import following_cut_fields
from . import vectors
from .destinations import destinations_of
from .features import Features, plain
from .rasters import RasterWriter, require_bands_fit
from .replacing import Replacement, is_in_memory, replacing
from .staging import StagingFolder, clear_dead_folders

# Bytes on the disk for each value of a map: a quarter of its own, since blank cells compress well.
_LEAST_BYTES = 2


class Outputs:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._destinations = destinations_of(run)
        self._folders: dict[str, StagingFolder] = {}
        self._rasters: list[RasterWriter] = []
        self._sinks: dict[str, Features] = {}
        self._styles: dict[str, Style] = {}
        self._shapefile_fields: dict[str, list[str]] = {}
        self._written: list[str] = []
        self._results: dict[str, Any] = {}

    def __enter__(self) -> Outputs:
        for name, destination in self._destinations.items():
            if destination.path is None:
                continue
            try:
                in_memory = is_in_memory(destination.path)
                self._make_folder(name, None if in_memory else destination.path.parent)
            except OSError as error:
                self.__exit__()
                raise KrigStrainError(
                    f"{name} cannot be written in {destination.path.parent} ({error.strerror}). "
                    "Choose a folder that you can write to."
                ) from error
        return self

    def __exit__(self, *_: object) -> None:
        for raster in self._rasters:
            raster.abandon()
        for folder in self._folders.values():
            folder.remove()

    def wants(self, *names: str) -> bool:
        for name in names:
            if not self._run.definition(name).isDestination():
                raise UndeclaredParameterError(f"{name} is an input, not an output.")
        return any(name in self._destinations for name in names)

    def report_values(self, values: Mapping[str, Any]) -> None:
        self._results.update({name: plain(value) for name, value in values.items()})

    def write_text(self, name: str, text: str) -> None:
        self._staged(name).write_text(text, encoding="utf-8", errors="replace")

    def write_bytes(self, name: str, content: bytes) -> None:
        self._staged(name).write_bytes(content)

    def write_features(self, name: str, features: Features, style: Style | None = None) -> None:
        if self._destinations[name].path is None:
            self._sinks[name] = features
        else:
            vectors.write_file(self._run, name, self._staged(name), features)
            if self._staged(name).suffix == ".shp":
                self._shapefile_fields[name] = features.fields.names()
        if style:
            self.style(name, style)

    def require_room(
        self,
        band_counts: Mapping[str, int],
        cells: int,
        bytes_each: float = _LEAST_BYTES,
        remedy: str = "a larger CELL_SIZE",
    ) -> None:
        """Refuses rasters that their formats or, all together, their disks cannot hold. Call it
        before any long work. Those that were not asked for are left out."""
        on_disks: dict[int, list[str]] = {}
        for name in filter(self._folders.__contains__, band_counts):
            path = self._destinations[name].path if self.wants(name) else None
            require_bands_fit(path or Path("scratch.tif"), name, band_counts[name])
            on_disks.setdefault(self._folders[name].new.stat().st_dev, []).append(name)
        for names in on_disks.values():
            size = bytes_each * cells * sum(band_counts[name] for name in names)
            free = shutil.disk_usage(self._folders[names[0]].new).free
            if size > free:
                raise KrigStrainError(
                    f"{' and '.join(names)} would take over {size / 1e6:,.0f} MB, and the disk has "
                    f"{free / 1e6:,.0f} MB free. Choose {remedy} or another folder."
                )

    def raster(
        self, name: str, grid: Grid, crs: QgsCoordinateReferenceSystem, bands: Mapping[str, str]
    ) -> RasterWriter:
        """One that was not asked for is scratch, and is thrown away."""
        if not self.wants(name):
            self._make_folder(name, None)
        self.require_room({name: len(bands)}, grid.rows * grid.columns)
        path = self._staged(name) if self.wants(name) else self._folders[name].new / "scratch.tif"
        self._rasters.append(RasterWriter(self._run, name, path, grid, crs, bands))
        return self._rasters[-1]

    def style(self, name: str, style: Style) -> None:
        if self.wants(name):
            fields = self._shapefile_fields.get(name)
            self._styles[name] = following_cut_fields(style, fields) if fields else style

    def commit(self) -> dict[str, Any]:
        run = self._run
        for raster in self._rasters:
            raster.convert()
        band_counts = {raster.name: len(raster.bands) for raster in self._rasters}
        for name in set(self._written) & set(self._styles):
            if name in band_counts:
                store_raster_style(self._staged(name), band_counts[name], self._styles[name])
            elif self._shares_a_style_file(name):
                run.warn(
                    f"{name} has no stored style: a raster of the same name has its .qml file."
                )
            else:
                store_vector_style(str(self._staged(name)), self._styles[name])
        for name in self._written:
            if not self._staged(name).is_file():
                raise KrigStrainError(
                    f"{name} cannot be written in this format. Use .gpkg or .tif."
                )
        run.progress.step(1)
        files = [
            Replacement(name, self._folders[name], destination.path)
            for name, destination in self._destinations.items()
            if destination.path and name in self._written
        ]
        # Tables come last, since they alone cannot be taken back.
        with replacing(files):
            for name in self._sinks:
                self._write_sink(name)
        for name in self._written:
            self._results[name] = self._destinations[name].address
        for name, style in self._styles.items():
            style_when_loaded(run.context, self._results[name], style)
        if not self._destinations and run.algorithm.destinationParameterDefinitions():
            run.note("No output was asked for, so no file was written.")
        unset = {output.name(): None for output in run.algorithm.outputDefinitions()}
        return {**unset, **self._results}

    def _shares_a_style_file(self, name: str) -> bool:
        paths = {n: d.path for n, d in self._destinations.items() if d.path}
        taken = {paths[r.name].with_suffix("") for r in self._rasters if r.name in paths}
        return paths[name].suffix.lower() != ".gpkg" and paths[name].with_suffix("") in taken

    def _staged(self, name: str) -> Path:
        if name not in self._written:
            self._written.append(name)
        return self._folders[name].new / os.path.basename(self._destinations[name].path or "")

    def _make_folder(self, name: str, parent: Path | None) -> None:
        """Without a parent, among the system's temporary files."""
        place = parent or Path(tempfile.gettempdir())
        place.mkdir(parents=True, exist_ok=True)
        for folder in clear_dead_folders(place):
            self._run.warn(
                f"A run was stopped while it replaced its outputs. The earlier files are in "
                f"{folder}: move back those that you need, and delete that folder."
            )
        self._folders[name] = StagingFolder.make(place, private=parent is None)

    def _write_sink(self, name: str) -> None:
        address = self._results[name] = vectors.write_sink(self._run, name, self._sinks[name])
        if name in self._styles and self._destinations[name].address.startswith("ogr:"):
            vectors.drop_stored_style(address)
            store_vector_style(address, self._styles[name])
