"""Making QGIS layers, running algorithms by id, and reading what they write."""

from dataclasses import dataclass

import numpy as np
from osgeo import gdal, osr
from qgis.core import QgsFeature, QgsGeometry, QgsProcessingFeedback, QgsVectorLayer


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.notes, self.warnings = [], []

    def pushInfo(self, text):
        self.notes.append(text)

    def pushWarning(self, text):
        self.warnings.append(text)


class Result(dict):
    """An algorithm's outputs, with its log."""

    notes = warnings = ""


def run(algorithm, feedback=None, **parameters):
    import processing

    log = feedback or Log()
    given = {k: str(v) if hasattr(v, "__fspath__") else v for k, v in parameters.items()}
    result = Result(processing.run(f"krigstrain:{algorithm}", given, feedback=log))
    result.notes, result.warnings = "\n".join(log.notes), "\n".join(log.warnings)
    return result


def layer(kind, shapes, crs, **columns):
    """A memory layer from WKT. A column of strings is a text field."""
    result = QgsVectorLayer(f"{kind}?crs={crs}" if crs else kind, "layer", "memory")
    if not crs:
        result.setCrs(type(result.crs())())
    columns = {
        name: list(np.asarray(c).tolist() if isinstance(c, np.ndarray) else c)
        for name, c in columns.items()
    }
    template = "&".join(
        f"field=f{i}:{'string' if any(isinstance(v, str) for v in c) else 'double'}"
        for i, c in enumerate(columns.values())
    )
    fields = QgsVectorLayer(f"None?{template}", "", "memory").fields().toList()
    for field, name in zip(fields, columns):
        field.setName(name)
    result.dataProvider().addAttributes(fields)
    result.updateFields()
    features = []
    for index, shape in enumerate(shapes):
        feature = QgsFeature(result.fields())
        if shape:
            feature.setGeometry(QgsGeometry.fromWkt(shape))
        feature.setAttributes([column[index] for column in columns.values()])
        features.append(feature)
    assert result.dataProvider().addFeatures(features)[0]
    return result


def path_text(vertices):
    return ", ".join(f"{float(x)!r} {float(y)!r}" for x, y in vertices)


def points(xy, crs="EPSG:32639", **columns):
    return layer("Point", [f"Point({path_text([p])})" for p in xy], crs, **columns)


def lines(paths, crs="EPSG:32639", **columns):
    return layer("LineString", [f"LineString({path_text(p)})" for p in paths], crs, **columns)


def box_ring(left, bottom, right, top):
    corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
    return f"({path_text(corners + corners[:1])})"


def boxes(bounds, crs="EPSG:32639", **columns):
    return layer("Polygon", [f"Polygon({box_ring(*b)})" for b in bounds], crs, **columns)


def opened(source):
    return source if isinstance(source, QgsVectorLayer) else QgsVectorLayer(str(source))


def table(source):
    """Columns by name: text as a list, numbers as an array with NaN for NULL."""
    source = opened(source)
    assert source.isValid()
    rows = [feature.attributes() for feature in source.getFeatures()]
    columns = {}
    for index, field in enumerate(source.fields()):
        cells = [row[index] for row in rows]
        as_numbers = [c if isinstance(c, (int, float)) else np.nan for c in cells]
        columns[field.name()] = np.array(as_numbers, dtype=float) if field.isNumeric() else cells
    return columns


def vertices(source):
    return [
        np.array([(v.x(), v.y()) for v in f.geometry().vertices()])
        for f in opened(source).getFeatures()
    ]


@dataclass
class Raster:
    bands: dict
    units: dict
    geotransform: tuple
    metadata: dict
    epsg: str

    @property
    def values(self):
        return next(iter(self.bands.values()))

    @property
    def centres(self):
        left, width, _, top, _, height = self.geotransform
        rows, columns = np.indices(self.values.shape)
        return np.stack([left + (columns + 0.5) * width, top + (rows + 0.5) * height], axis=-1)


def raster(path):
    dataset = gdal.Open(str(path))
    bands = [dataset.GetRasterBand(n + 1) for n in range(dataset.RasterCount)]
    arrays = [np.where(b.GetMaskBand().ReadAsArray() > 0, b.ReadAsArray(), np.nan) for b in bands]
    names, crs = [band.GetDescription() for band in bands], dataset.GetSpatialRef()
    units = {name: band.GetUnitType() for name, band in zip(names, bands)}
    epsg = crs.GetAuthorityCode(None) if crs else None
    return Raster(
        dict(zip(names, arrays)), units, dataset.GetGeoTransform(), dataset.GetMetadata(), epsg
    )


def write_raster(path, values, geotransform, epsg=32639):
    dataset = gdal.GetDriverByName("GTiff").Create(
        str(path), *values.shape[::-1], 1, gdal.GDT_Float64
    )
    dataset.SetGeoTransform(geotransform)
    if epsg:
        crs = osr.SpatialReference()
        crs.ImportFromEPSG(epsg)
        dataset.SetSpatialRef(crs)
    dataset.GetRasterBand(1).SetNoDataValue(-9999)
    dataset.GetRasterBand(1).WriteArray(np.nan_to_num(values, nan=-9999))
    dataset.FlushCache()
    return str(path)
