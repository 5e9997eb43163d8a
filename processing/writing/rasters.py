"""A raster that is written strip by strip, and keeps a thumbnail of itself for its style."""

from __future__ import annotations

import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import numpy as np
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem, QgsRasterFileWriter

from ...engine.core.grid import Grid
from ...engine.runtime.errors import KrigStrainError
from ..gdal_calls import gdal_checked
from ..resources import version
from ..run import Run
from .vectors import DISK_REMEDY

NO_DATA = float(np.finfo(np.float32).min)
_FOR_SEVERAL_BANDS = ("GTiff", "netCDF", "HFA", "ENVI", "EHdr", "ERS", "PCIDSK", "RRASTER")
_THUMBNAIL_SIDE = 500
_MOST_THUMBNAILS = 24
MOST_BANDS = 10_000


def driver_for(path: Path, name: str) -> str:
    driver = QgsRasterFileWriter.driverForExtension(path.suffix)
    if path.suffix.lower() in (".tif", ".tiff"):
        return "GTiff"
    # These hold no floating-point numbers, or no data of their own.
    if not driver or driver in ("PNG", "JPEG", "GIF", "BMP", "WEBP", "VRT", "PDF", "MBTiles"):
        raise KrigStrainError(f"{name}: a '{path.suffix}' file cannot hold this raster. Use .tif.")
    return driver


def require_bands_fit(path: Path, name: str, count: int) -> None:
    if driver_for(path, name) not in _FOR_SEVERAL_BANDS and count > 1:
        raise KrigStrainError(
            f"{name} has {count} bands, and a '{path.suffix}' file holds one. Use .tif."
        )
    if count > MOST_BANDS:
        raise KrigStrainError(
            f"{name} would have {count:,} bands, and the limit is {MOST_BANDS:,}. Ask for fewer "
            "quantiles, or map fewer groups at a time."
        )


class RasterWriter:
    """`bands` maps each band's name to its units."""

    def __init__(
        self,
        run: Run,
        name: str,
        path: Path,
        grid: Grid,
        crs: QgsCoordinateReferenceSystem,
        bands: Mapping[str, str],
    ) -> None:
        self.name, self.grid, self.crs, self.bands = name, grid, crs, dict(bands)
        self._run, self._final, self._driver = run, path, driver_for(path, name)
        self.path = path if self._driver == "GTiff" else path.with_name(".unconverted.tif")
        self._step = -(-max(grid.rows, grid.columns) // _THUMBNAIL_SIDE)
        self._thumbnails: dict[str, list[np.ndarray]] = {
            band: [] for band in list(bands)[:_MOST_THUMBNAILS]
        }
        self.extremes = dict.fromkeys(bands, (np.inf, -np.inf))
        self._numbers = {band: number for number, band in enumerate(bands, 1)}
        options = [
            "COMPRESS=DEFLATE",
            "ZLEVEL=1",
            "PREDICTOR=3",
            "INTERLEAVE=BAND",
            "BIGTIFF=IF_SAFER",
        ]
        with gdal_checked(f"write {name}", DISK_REMEDY):
            self._dataset = gdal.GetDriverByName("GTiff").Create(
                str(self.path), grid.columns, grid.rows, len(bands), gdal.GDT_Float64, options
            )
            self._dataset.SetGeoTransform(grid.geotransform)
            if crs.isValid():
                variant = QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED_GDAL
                self._dataset.SetProjection(crs.toWkt(variant))
            for number, (band_name, units) in enumerate(bands.items(), 1):
                band = self._dataset.GetRasterBand(number)
                band.SetDescription(band_name)
                band.SetUnitType(units)
                band.SetNoDataValue(NO_DATA)
                if self._driver == "netCDF":
                    band.SetMetadataItem("NETCDF_VARNAME", band_name)

    def write(self, rows: slice, values: Mapping[str, np.ndarray]) -> None:
        """Whole rows of some of the bands, from the top down. NaN is NoData."""
        shape = (rows.stop - rows.start, self.grid.columns)
        with gdal_checked(f"write {self.name}", DISK_REMEDY):
            for band in filter(self._numbers.__contains__, values):
                number, cells = self._numbers[band], values[band].reshape(shape)
                known = np.isfinite(cells)
                data = np.where(known, cells, NO_DATA).tobytes()
                self._dataset.GetRasterBand(number).WriteRaster(0, rows.start, *shape[::-1], data)
                low, high = self.extremes[band]
                self.extremes[band] = (
                    cells.min(initial=low, where=known),
                    cells.max(initial=high, where=known),
                )
                if band in self._thumbnails:
                    self._thumbnails[band].append(
                        cells[-rows.start % self._step :: self._step, :: self._step].copy()
                    )
            self._dataset.FlushCache()

    def thumbnail(self, band: str) -> np.ndarray:
        return np.concatenate(self._thumbnails[band])

    def thumbnails(self) -> list[np.ndarray]:
        """Of its first bands."""
        return list(map(self.thumbnail, self._thumbnails))

    def close(self) -> None:
        run = self._run
        with gdal_checked(f"write {self.name}", DISK_REMEDY):
            self._dataset.SetMetadata(
                {
                    "KRIGSTRAIN_VERSION": version(),
                    "KRIGSTRAIN_ALGORITHM": run.algorithm.name(),
                    "KRIGSTRAIN_SETTINGS": json.dumps(dict(run.settings()), ensure_ascii=False),
                    "KRIGSTRAIN_LOG": " ".join(run.notes + run.warnings),
                }
            )
            self._dataset = None

    def convert(self) -> None:
        """From the closed GeoTIFF to the format that was asked for."""
        if self.path == self._final:
            return
        with gdal_checked(f"write {self.name} as {self._driver}", "Use .tif."):
            # A GeoPackage holds one band of single precision at most.
            kind = gdal.GDT_Float32 if self._driver == "GPKG" else gdal.GDT_Float64
            gdal.Translate(
                str(self._final), str(self.path), format=self._driver, outputType=kind
            ).FlushCache()
        self.path.unlink()

    def abandon(self) -> None:
        with suppress(KrigStrainError), gdal_checked(f"close {self.name}", ""):
            self._dataset = None
