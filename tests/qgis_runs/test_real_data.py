"""The accuracy that is promised on public data. Skipped where those data are absent."""

import shutil

import numpy as np
import pytest
from support import fields
from support.layers import opened, points, raster, run, table


def errors(result):
    return np.array([result["CV_RMSE_E"], result["CV_RMSE_N"]])


def test_the_iran_file_imports_whole(real_data):
    assert run("importtable", INPUT=real_data / "iran/khorrami_2019.raw")["COUNT"] == 399


def test_iran_is_accurate_honest_shortening_and_unharmed_by_locked_faults(real_data, tmp_path):
    common = {"INPUT": real_data / "iran/iran_stations.csv", "CELL_SIZE": 0.5}
    result = run("strainrate", DILATATION=tmp_path / "d.tif", **common)
    # These scores come from refitting, and may be 5 % above a stationary model's 1.00 and 1.35.
    assert (errors(result) <= (1.05, 1.42)).all()
    assert [result["CV_RMSSE_E"], result["CV_RMSSE_N"]] == pytest.approx([1, 1], abs=0.1)
    assert raster(tmp_path / "d.tif").values.mean() < -3
    common["FAULTS"] = real_data / "iran/faults.geojson"
    barriers = run("strainrate", FAULT_BEHAVIOUR="creeping", **common)
    assert (errors(barriers) < 1.02 * errors(result)).all()
    # Slip at depth trades some error between east and north.
    assert np.hypot(*errors(run("strainrate", **common))) < np.hypot(*errors(result))


def test_a_plate_rotation_changes_no_strain_in_iran(real_data, tmp_path):
    columns = table(
        run("importtable", INPUT=real_data / "iran/iran_stations.csv", OUTPUT="memory:")["OUTPUT"]
    )
    lonlat = np.column_stack([columns["lon"], columns["lat"]])
    maps = []
    for rate in (0, 1.5):
        ve, vn, _ = fields.rigid_rotation(lonlat, (-99, 55, rate))
        moved = points(
            lonlat, "EPSG:4326", **{**columns, "ve": columns["ve"] + ve, "vn": columns["vn"] + vn}
        )
        maps.append(
            raster(
                run("strainrate", INPUT=moved, CELL_SIZE=1, STRAIN=tmp_path / "s.tif")["STRAIN"]
            ).bands
        )
    assert max(np.abs(maps[0][band] - maps[1][band]).max() for band in ("exx", "eyy", "exy")) < 0.1


@pytest.mark.parametrize(
    ("method", "most"), [("biharmonic", (0.94, 1.26)), ("elastic", (1.04, 1.00))]
)
def test_the_splines_beat_verdes_chain_in_the_alborz_and_can_run_it(
    method, most, real_data, tmp_path
):
    common = {"INPUT": real_data / "iran/alborz_stations.csv", "METHOD": method}
    assert (errors(run("strainrate", **common)) <= most).all()
    chain = run(
        "strainrate",
        TREND_ORDER=2,
        REDUCE_SIZE=25e3,
        DAMPING=0,
        MIN_DISTANCE=10e3,
        MAX_DISTANCE=70e3,
        CELL_SIZE=0.5,
        STRAIN=tmp_path / "s.tif",
        **common,
    )
    assert chain["CV_N_E"] == 86
    assert errors(chain) == pytest.approx(most, rel=0.05)
    assert 0 < np.isnan(raster(tmp_path / "s.tif").values).mean() < 0.6


@pytest.mark.parametrize("method", ["auto", "biharmonic", "elastic"])
def test_creeping_faults_in_california(method, real_data):
    common = {"INPUT": real_data / "california/central_stations.csv", "METHOD": method}
    faulted = errors(
        run("strainrate", FAULTS=real_data / "california/creeping_faults.geojson", **common)
    )
    assert (faulted <= 1.25).all()
    assert (faulted <= 0.6 * errors(run("strainrate", **common))).all()


def test_the_snake_river_water_table(real_data, tmp_path):
    folder = real_data / "snake-river"
    common = {"INPUT": folder / "wells.csv", "FIELD": "var1"}
    assert run("kriging", **common)["CV_RMSE"] <= 24.5
    # QGIS leaves a statistics file beside any raster that it opens.
    dem = shutil.copy(folder / "dem_500m.tif", tmp_path)
    result = run(
        "externaldrift",
        DRIFT_RASTERS=[str(dem)],
        MASK=folder / "aquifer_boundary.geojson",
        CONTOURS=tmp_path / "c.gpkg",
        **common,
    )
    assert result["CV_RMSE"] <= 22.5
    assert opened(result["CONTOURS"]).featureCount() > 5
