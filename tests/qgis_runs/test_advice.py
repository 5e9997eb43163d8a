"""What a warning advises is done, and must then end the warning and mend the result."""

import numpy as np
import pytest
from support import fields
from support.layers import lines, points, raster, run, table

ORIGIN = np.array([5e5, 3.9e6])
XY = np.random.default_rng(0).uniform(0, 1000, (90, 2))
WAVES = fields.random_waves(3, "matern32", 500)(XY)[0]


def wells(**more):
    return {"INPUT": points(ORIGIN + XY, **more), "FIELD": "z"}


def test_kriging_gains_where_the_trend_leaves_correlated_residuals():
    trend = run("trend", **wells(z=WAVES), MAX_ORDER=1, RESIDUALS="memory:")
    assert "Kriging can use" in trend.warnings
    left = np.sqrt(np.mean(table(trend["RESIDUALS"])["residual"] ** 2))
    assert run("kriging", **wells(z=WAVES))["CV_RMSE"] < 0.8 * left


def test_clearing_a_model_of_other_drifts_mends_the_errors(tmp_path):
    height = np.random.default_rng(1).normal(0, 5, len(XY))
    given, model = wells(z=WAVES + height, height=height), tmp_path / "m.json"
    run("externaldrift", **given, DRIFT_FIELDS=["height"], OUTPUT_MODEL=model)
    stored, refitted = run("kriging", **given, MODEL=model), run("kriging", **given)
    assert "Clear MODEL" in stored.warnings and stored["CV_RMSSE"] > 3
    assert "MODEL" not in refitted.warnings
    assert refitted["CV_RMSSE"] == pytest.approx(1, abs=0.15)


def test_breaklines_in_their_true_crs_reach_the_map():
    shore = [ORIGIN + np.array([(0.0, 1100), (1000, 1100)])]
    given = {**wells(z=WAVES + 4), "OUTPUT": "TEMPORARY_OUTPUT", "CELL_SIZE": 50}
    given["EXTENT"] = "500000,501000,3901075,3901125"
    assert "true CRS" in run("spline", **given, BREAKLINES=lines(shore, "EPSG:32640")).warnings
    mended = run("spline", **given, BREAKLINES=lines(shore))
    assert "CRS" not in mended.warnings and np.abs(raster(mended["OUTPUT"]).values).max() < 0.5
