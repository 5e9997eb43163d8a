"""A wrong field, a wrong kind of layer or no CRS is named, and the advice given then works."""

import numpy as np
import pytest
from osgeo import ogr
from pyproj import Transformer
from qgis.core import QgsCoordinateReferenceSystem
from support.layers import boxes, lines, opened, points, raster, run, table, vertices
from support.references import ROOT

CASES = ROOT / "tests" / "cases"
RANDOM = np.random.default_rng(0)
XY = RANDOM.uniform(0, 1000, (20, 2)) + (500_000, 4_000_000)
VALUES = RANDOM.normal(size=20)
LONGITUDES = Transformer.from_crs(32639, 4326, always_xy=True).transform(*XY.T)[0]


def native(algorithm, **parameters):
    import processing

    return processing.run(f"native:{algorithm}", {"OUTPUT": "memory:", **parameters})["OUTPUT"]


def without_crs(source, path):
    """As a GeoPackage holds such a layer."""
    native("savefeatures", INPUT=source, OUTPUT=str(path))
    package = ogr.Open(str(path), 1)
    for name in ("gpkg_contents", "gpkg_geometry_columns"):
        package.ExecuteSQL(f"UPDATE {name} SET srs_id = 0")
    return path


@pytest.mark.parametrize(
    ("name", "values", "verdict"),
    [
        ("fid", RANDOM.permutation(90)[:20], "the layer's id"),
        ("OBJECTID_1", RANDOM.permutation(90)[:20], "the layer's id"),
        ("well_id", RANDOM.integers(0, 9, 20), "the layer's id"),
        ("nr", np.arange(101, 121), "the layer's id"),
        ("POINT_X", XY[:, 0].round(), "a coordinate"),
        ("hoch", XY[:, 1], "a coordinate"),
        ("Longitude", LONGITUDES, "a coordinate"),
        ("acid", RANDOM.permutation(90)[:20], ""),
        ("count", RANDOM.permutation(20), ""),
        ("y", VALUES, ""),
        ("head", XY[:, 0] / 100, ""),
    ],
)
def test_an_id_or_a_coordinate_as_the_field(name, values, verdict):
    source = points(XY, v=VALUES, **{name: values})
    warnings = run("inversedistance", INPUT=source, FIELD=name).warnings
    assert f"looks like {verdict}" in warnings if verdict else not warnings
    assert not run("inversedistance", INPUT=source, FIELD="v").warnings


def test_the_no_crs_case(refused):
    source = opened(CASES / "no_crs.gpkg")
    refused("has no CRS.*local grid.*EPSG:32631", "kriging", INPUT=source, FIELD="v")
    assigned = native("assignprojection", INPUT=source, CRS="EPSG:32631")
    result = run("kriging", INPUT=assigned, FIELD="v")
    assert 5 < result["FITTED_RANGE"] < 500
    assert "local grid, nothing is wrong" in result.warnings


def test_any_geopackage_layer_without_a_crs_is_taken_as_one(tmp_path):
    layers = {
        "INPUT": points(XY, v=VALUES),
        "TARGETS": points(XY + 30),
        "MASK": boxes([(500_100, 4_000_100, 500_600, 4_000_700)]),
        "BREAKLINES": lines([[(500_000, 3_999_900), (501_000, 3_999_900)]]),
        "FAULTS": lines([[(500_500, 4_000_000), (500_500, 4_001_000)]]),
    }

    def made(name, **changed):
        fixed = {"FIELD": "v", "CELL_SIZE": 100, "FAULT_STRENGTH": 1, "DAMPING": 0.01}
        outputs = {"OUTPUT": tmp_path / f"{name}.tif", "PREDICTIONS": "memory:"}
        result = run("spline", **{**layers, **changed}, **fixed, **outputs)
        return np.append(raster(result["OUTPUT"]).values, table(result["PREDICTIONS"])["estimate"])

    expected = made("expected")
    bare = {name: without_crs(source, tmp_path / f"{name}.gpkg") for name, source in layers.items()}
    assert opened(bare["MASK"]).crs() != QgsCoordinateReferenceSystem("EPSG:32639")
    np.testing.assert_allclose(made("all", **bare), expected, atol=1e-5)
    del bare["INPUT"]
    np.testing.assert_allclose(made("others", **bare), expected, atol=1e-5)


def test_the_advice_on_polygons_and_lines_works(refused):
    squares = boxes([(*corner, *corner + 20) for corner in XY], v=VALUES)
    refused("Centroids.*Points along geometry", "inversedistance", INPUT=squares, FIELD="v")
    assert run("inversedistance", INPUT=native("centroids", INPUT=squares), FIELD="v")["CV_N"] == 20
    outlines = native("pointsalonglines", INPUT=squares, DISTANCE=21)
    assert run("inversedistance", INPUT=outlines, FIELD="v")["CV_N"] == 80
    strokes = lines([[start, start + (30, 0)] for start in XY], v=VALUES)
    refused("holds lines, not points. Run Points along geometry", "blockreduce", INPUT=strokes)
    along = native("pointsalonglines", INPUT=strokes, DISTANCE=20)
    assert run("blockreduce", INPUT=along, FIELDS=["v"], BLOCK_SIZE=1)["COUNT"] == 40


def test_the_ods_case():
    result = run("importtable", INPUT=CASES / "samples.ods", CRS="EPSG:32631", OUTPUT="memory:")
    assert result["COUNT"] == 40
    assert vertices(result["OUTPUT"])[0].tolist() == [[943, 511]]
    assert table(result["OUTPUT"])["v"][:3].tolist() == [95.85, 98.12, 90.79]
