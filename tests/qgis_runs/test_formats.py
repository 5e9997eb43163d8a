"""Each output format holds all of its output, or is refused."""

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsRasterLayer
from support.layers import Log, opened, points, raster, run, table
from support.references import MEUSE, MEUSE_XY

QUICK = {"FIELD": "zinc", "MODEL_TYPE": "exponential", "CELL_SIZE": 200}


@pytest.fixture
def stations():
    return points(MEUSE_XY[:40], "EPSG:28992", ve=MEUSE["lzinc"][:40], vn=MEUSE["elev"][:40])


@pytest.mark.parametrize("ending", ["grd", "asc", "xyz", "gpkg"])
def test_several_bands_are_refused_where_one_would_be_kept(ending, stations, tmp_path, refused):
    refused("holds one", "strainrate", INPUT=stations, VELOCITY=tmp_path / f"v.{ending}")
    assert not list(tmp_path.iterdir())


def test_netcdf_velocities_can_be_read_back(stations, tmp_path):
    for ending in ("nc", "tif"):
        run("strainrate", INPUT=stations, CELL_SIZE=100, VELOCITY=tmp_path / f"v.{ending}")
    run(
        "straininvariants",
        VE_RASTER=tmp_path / "v.tif",
        VN_RASTER=tmp_path / "v.tif",
        ROTATION=tmp_path / "a.tif",
    )
    variables = [name for name, _ in gdal.Open(str(tmp_path / "v.nc")).GetSubDatasets()]
    assert [name.rpartition(":")[2].rstrip("1234") for name in variables] == [
        "ve",
        "vn",
        "ve_sd",
        "vn_sd",
    ]
    east, north = map(QgsRasterLayer, variables[:2])
    run("straininvariants", VE_RASTER=east, VN_RASTER=north, ROTATION=tmp_path / "b.tif")
    assert raster(tmp_path / "b.tif").values == pytest.approx(
        raster(tmp_path / "a.tif").values, rel=1e-5
    )


def test_an_unnamed_band_is_not_guessed(stations, tmp_path, refused):
    run("strainrate", INPUT=stations, CELL_SIZE=100, STRAIN=tmp_path / "s.tif")
    refused(
        "Choose one in VE_BAND",
        "straininvariants",
        VE_RASTER=tmp_path / "s.tif",
        VN_RASTER=tmp_path / "s.tif",
    )


@pytest.mark.parametrize("name", ["t.shp", "t.fgb", "T.SHP"])
def test_a_table_is_refused_by_formats_that_need_geometry(name, meuse, tmp_path, refused):
    refused(
        r"\.gpkg",
        "variogram",
        INPUT=meuse,
        TABLE=tmp_path / name,
        OUTPUT_MODEL=tmp_path / "m.json",
        **QUICK,
    )
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("ending", ["csv", "xlsx", "geojson", "gpkg"])
def test_a_table_keeps_its_rows(ending, meuse, tmp_path):
    result = run("trend", INPUT=meuse, FIELD="zinc", ANOVA=tmp_path / f"t.{ending}")
    assert list(map(float, table(result["ANOVA"])["order"])) == [0, 1, 2, 3, 4]


def test_a_workbook_of_points_has_their_coordinates(meuse, tmp_path):
    rows = table(run("kriging", INPUT=meuse, RESIDUALS=tmp_path / "r.xlsx", **QUICK)["RESIDUALS"])
    assert np.column_stack([rows["x"], rows["y"]]).tolist() == MEUSE_XY.tolist()


def test_a_replaced_shapefile_loses_its_old_crs(meuse, tmp_path):
    for source in (meuse, points(MEUSE_XY, None, zinc=MEUSE["zinc"])):
        run("blockreduce", INPUT=source, OUTPUT=tmp_path / "b.shp")
    replaced = opened(tmp_path / "b.shp")
    assert replaced.featureCount() > 0 and not replaced.crs().isValid()


def test_a_raster_keeps_its_style_beside_a_shapefile_of_its_name(meuse, tmp_path):
    result = run(
        "kriging", INPUT=meuse, OUTPUT=tmp_path / "z", CONTOURS=tmp_path / "z.shp", **QUICK
    )
    assert result["OUTPUT"].endswith("z.tif")
    assert "singlebandpseudocolor" in (tmp_path / "z.qml").read_text()


def test_a_geopackage_table_is_replaced_whole_or_not_at_all(tmp_path, refused):
    source = points(MEUSE_XY, "EPSG:28992", zinc=MEUSE["zinc"], fid=["a"] * 155)
    common = {
        "INPUT": source,
        "RESIDUALS": f"ogr:dbname='{tmp_path}/all.gpkg' table=\"res\" (geom)",
        **QUICK,
    }
    feedback = Log()
    feedback.progressChanged.connect(lambda done: done == 100 and feedback.cancel())
    run("kriging", feedback=feedback, **common)
    elsewhere = f"ogr:dbname='{tmp_path}/absent/c.gpkg' table=\"c\" (geom)"
    refused("folder that you can write to", "kriging", CONTOURS=elsewhere, **common)
    assert table(f"{tmp_path}/all.gpkg|layername=res")["fid_input"] == ["a"] * 155
