"""Small networks whose strain maps must follow the ground."""

import numpy as np
import pytest
from support.layers import points, raster, run, table
from support.references import ROOT


def stations(name):
    imported = run("importtable", INPUT=ROOT / "tests" / "cases" / name, OUTPUT="memory:")
    return table(imported["OUTPUT"])


def mapped(columns, path, **options):
    source = points(np.column_stack([columns["lon"], columns["lat"]]), "EPSG:4326", **columns)
    return run("strainrate", INPUT=source, STRAIN=path, VALIDATION="none", **options)


def test_a_thrust_is_significant_and_rigid_ground_has_far_smaller_errors(tmp_path):
    result = mapped(stations("thrust.csv"), tmp_path / "s.tif", CELL_SIZE=0.05, MAX_DISTANCE=30e3)
    bands = raster(result["STRAIN"]).bands
    dilatation, error = bands["dilatation"].ravel(), bands["dilatation_sd"].ravel()
    peak = np.nanargmin(dilatation)
    assert dilatation[peak] < -3 * error[peak]
    assert np.nanmedian(error) < error[peak] / 2.5
    assert np.nanmedian(np.abs(dilatation)) < 0.1 * -dilatation[peak]


@pytest.mark.parametrize("method", ["auto", "collocation"])
@pytest.mark.parametrize("speed", [0, 40])
def test_a_remote_station_leaves_the_local_map_as_it_was(method, speed, tmp_path):
    columns = stations("remote_station.csv")
    columns["ve"][-1] += speed
    options = {"EXTENT": "29,32,39,41.4", "CELL_SIZE": 0.1, "METHOD": method, "KEEP_OUTLIERS": True}
    result = mapped(columns, tmp_path / "with.tif", **options)
    others = {name: values[:-1] for name, values in columns.items()}
    without = raster(mapped(others, tmp_path / "without.tif", **options)["STRAIN"]).bands
    assert "1 point far from all the others" in result.notes and "patches" not in result.notes
    for name in ("exx", "eyy", "exy", "dilatation"):
        change = raster(result["STRAIN"]).bands[name] - without[name]
        assert np.sqrt(np.mean((change / without[f"{name}_sd"]) ** 2)) < 0.2
