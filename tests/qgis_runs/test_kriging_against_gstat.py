"""Kriging through QGIS, against gstat on meuse."""

import numpy as np
import pytest
from support.layers import boxes, points, raster, run, table
from support.references import FOLDER, GSTAT, MEUSE, numbers

SPHERICAL = {
    "FIELD": "lzinc",
    "MODEL_TYPE": "spherical",
    "SILL": 0.59,
    "RANGE": 900,
    "NUGGET": 0.05,
}
CASES = {
    "ordinary": {},
    "simple": {"MEAN": 5.9},
    "universal": {"TREND_ORDER": 1},
    "quadratic": {"TREND_ORDER": 2},
    "one_drift": {"DRIFT_FIELDS": ["rdist"]},
    "two_drifts": {"DRIFT_FIELDS": ["rdist", "elev"]},
    "drift_and_plane": {"DRIFT_FIELDS": ["rdist"], "TREND_ORDER": 1},
    "anisotropic": {"RANGE_MINOR": 450, "AZIMUTH": 30},
    "nearest": {"NEIGHBOURS": 12},
    "nearest_drift": {"DRIFT_FIELDS": ["rdist"], "NEIGHBOURS": 24},
    "nearest_simple": {"NEIGHBOURS": 12, "MEAN": 5.9},
    "radius": {"SEARCH_RADIUS": 250.5, "MIN_NEIGHBOURS": 3},
    **{
        name: {"MODEL_TYPE": name}
        for name in ("exponential", "gaussian", "circular", "matern32", "matern52", "linear")
    },
    "power": {"MODEL_TYPE": "power", "EXPONENT": 1.5},
    "nested": {"MODEL": FOLDER / "model_v1.json"},
    "sigmas": {"SIGMA_FIELD": "sigma"},
}
TARGETS = {name: np.array(values) for name, values in GSTAT["targets"].items()}
TARGET_XY = np.column_stack([TARGETS["x"], TARGETS["y"]])


def krige(meuse, **parameters):
    algorithm = "externaldrift" if "DRIFT_FIELDS" in parameters else "kriging"
    return run(algorithm, INPUT=meuse, **{**SPHERICAL, **parameters})


def assert_equal(columns, expected, tolerance=1e-6):
    np.testing.assert_allclose(
        columns["estimate"], numbers(expected["estimate"]), atol=tolerance, rtol=0
    )
    np.testing.assert_allclose(
        columns["std_error"] ** 2, numbers(expected["variance"]), atol=tolerance, rtol=0
    )


@pytest.mark.parametrize("case", CASES)
def test_estimates_and_variances(case, meuse):
    targets = points(TARGET_XY, "EPSG:28992", rdist=TARGETS["rdist"], elev=TARGETS["elev"])
    result = krige(meuse, TARGETS=targets, PREDICTIONS="memory:", **CASES[case])
    assert_equal(table(result["PREDICTIONS"]), GSTAT["kriging"][case])
    assert ("could not be estimated" in result.warnings) == (case == "radius")


@pytest.mark.parametrize("case", GSTAT["leave_one_out"])
def test_leave_one_out_and_its_scores(case, meuse):
    result, expected = (
        krige(meuse, RESIDUALS="memory:", **CASES[case]),
        GSTAT["leave_one_out"][case],
    )
    assert_equal(table(result["RESIDUALS"]), expected)
    estimate, variance = np.array(expected["estimate"]), np.array(expected["variance"])
    residual = MEUSE["lzinc"] - estimate
    z = residual / np.sqrt(variance)
    scores = {
        "CV_N": 155,
        "CV_ME": residual.mean(),
        "CV_MAE": np.abs(residual).mean(),
        "CV_RMSE": np.sqrt(np.mean(residual**2)),
        "CV_ERROR_VARIANCE": residual.var(ddof=1),
        "CV_MSE": z.mean(),
        "CV_RMSSE": np.sqrt(np.mean(z**2)),
        "CV_ASE": np.sqrt(variance.mean()),
        "CV_R2": 1 - np.mean(residual**2) / MEUSE["lzinc"].var(),
        "CV_SLOPE": np.polyfit(MEUSE["lzinc"], estimate, 1)[0],
        "CV_COVERAGE": np.mean(np.abs(z) <= 1.96),
    }
    assert {name: result[name] for name in scores} == pytest.approx(scores, abs=1e-6)


def test_polygon_means(meuse):
    squares = boxes(np.hstack([TARGET_XY - 100, TARGET_XY + 100]), "EPSG:28992")
    assert_equal(
        table(krige(meuse, TARGETS=squares, PREDICTIONS="memory:")["PREDICTIONS"]),
        GSTAT["block"],
        2e-4,
    )


@pytest.mark.parametrize("index", [3, 17, 30])
def test_cell_means(index, meuse, tmp_path):
    x, y = TARGET_XY[index]
    result = krige(
        meuse,
        BLOCK=True,
        EXTENT=f"{x - 100},{x + 100},{y - 100},{y + 100}",
        CELL_SIZE=200,
        OUTPUT=tmp_path / "z.tif",
        OUTPUT_ERROR=tmp_path / "e.tif",
    )
    cell = {
        "estimate": raster(result["OUTPUT"]).values[0],
        "std_error": raster(result["OUTPUT_ERROR"]).values[0],
    }
    assert_equal(cell, {name: [values[index]] for name, values in GSTAT["block"].items()}, 4e-3)


def test_given_numbers_come_back_unchanged(meuse):
    result = krige(meuse, RANGE_MINOR=450, AZIMUTH=30)
    names = ("MODEL_TYPE", "NUGGET", "SILL", "RANGE", "RANGE_MINOR", "AZIMUTH")
    assert [result[f"FITTED_{name}"] for name in names] == ["spherical", 0.05, 0.59, 900, 450, 30]
