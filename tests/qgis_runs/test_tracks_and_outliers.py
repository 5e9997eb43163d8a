"""Typing errors, spikes and soundings along tracks, as a user runs them."""

import re
from pathlib import Path

import numpy as np
import pytest
from support.layers import points, raster, run, table, vertices
from support.references import ROOT

CASES = ROOT / "tests" / "cases"


def kriged(name, algorithm="kriging", **options):
    return run(algorithm, INPUT=CASES / f"{name}.geojson", FIELD="v", **options)


def against_truth(name, **options):
    truth = CASES / f"{name}_truth.geojson"
    result = kriged(name, TARGETS=truth, PREDICTIONS="memory:", **options)
    predictions = table(result["PREDICTIONS"])
    return result, np.sqrt(np.mean((predictions["estimate"] - predictions["v"]) ** 2))


@pytest.fixture
def soundings():
    xy = np.vstack(vertices(str(CASES / "soundings.geojson")))[::2]
    names = [f"line {round(y % 1000 / 60)}" for y in xy[:, 1]]
    values = table(str(CASES / "soundings.geojson"))["v"][::2]
    return {"INPUT": points(xy, "EPSG:32631", v=values, track=names), "FIELD": "v"}


def test_a_typing_error_is_named_and_does_not_choose_the_model():
    result, rmse = against_truth("typo")
    assert re.search(
        r"1 gross outlier \(feature ids 0\), where 'v' is 184 .* left", result.warnings
    )
    assert rmse < 4 and result["CV_N"] == 99
    assert result["FITTED_RANGE"] < 3 * result["FITTED_RANGE_MINOR"]


def test_keeping_outliers_puts_the_peak_in_the_map():
    typo = CASES / "typo.geojson"
    result = kriged("typo", KEEP_OUTLIERS=True, TARGETS=typo, PREDICTIONS="memory:")
    assert table(result["PREDICTIONS"])["estimate"][0] == pytest.approx(184)
    assert "kept in the map" in result.warnings and "left out" not in result.warnings


def test_a_spike_leaves_no_patch_in_the_errors(tmp_path):
    result = kriged("spike", OUTPUT_ERROR=tmp_path / "e.tif", CELL_SIZE=20, VALIDATION="none")
    errors = raster(result["OUTPUT_ERROR"]).bands["std_error"][3:-3, 3:-3]
    assert "feature ids 301" in result.warnings
    assert errors.max() < 1.2 * np.median(errors)


def test_the_map_error_of_soundings_is_near_the_truth_and_leads_the_report(tmp_path):
    result, rmse = against_truth("soundings", REPORT=tmp_path / "r.html")
    assert rmse < 0.42 and result["CV_RMSE"] < rmse / 5
    assert rmse / 1.5 < result["MAP_RMSE"] < rmse * 1.5
    report = Path(result["REPORT"]).read_text(encoding="utf-8")
    assert report.index("The expected error over") < report.index("The map is based on")


def test_the_map_error_is_that_of_the_cells_that_are_mapped(soundings, tmp_path):
    options = {**soundings, "MODEL_TYPE": "matern32", "OUTPUT": tmp_path / "m.tif", "CELL_SIZE": 4}
    near = run("kriging", MAX_DISTANCE=5, **options)["MAP_RMSE"]
    assert near < run("kriging", **options)["MAP_RMSE"] / 2


def test_validation_by_group_scores_each_track(soundings):
    options = {"VALIDATION": "groups", "GROUP_FIELD": "track", "FOLD_SCORES": "memory:"}
    result = run("kriging", MODEL_TYPE="matern32", **soundings, **options)
    folds = table(result["FOLD_SCORES"])
    assert list(folds["groups"]) == [f"line {number}" for number in range(6)]
    assert np.sqrt(np.mean(folds["cv_rmse"] ** 2)) == pytest.approx(result["CV_RMSE"])
    assert np.mean(folds["cv_crps"]) == pytest.approx(result["CV_CRPS"])
    assert result["CV_RMSE"] > 0.5


def test_groups_need_a_field(soundings, refused):
    refused("Set GROUP_FIELD", "spline", VALIDATION="groups", **soundings)
    refused("no field 'leg'", "spline", VALIDATION="groups", GROUP_FIELD="leg", **soundings)


@pytest.mark.parametrize(
    ("given", "advice", "followed"),
    [
        ({"NUGGET": 1, "SILL": 1, "RANGE": 900}, "Clear MODEL, NUGGET, SILL and RANGE", {}),
        (
            {"FOLD_SCORES": "memory:"},
            "for a row a fold",
            {"FOLD_SCORES": "memory:", "VALIDATION": "kfold"},
        ),
        (
            {"AZIMUTH": 30, "ANISOTROPY": "none"},
            "to 'geometric'",
            {"AZIMUTH": 30, "ANISOTROPY": "geometric"},
        ),
        (
            {"AZIMUTH": 30, "RANGE": 900},
            "Give RANGE_MINOR",
            {"AZIMUTH": 30, "RANGE": 900, "RANGE_MINOR": 500},
        ),
    ],
)
def test_advice_works_when_followed(meuse, given, advice, followed):
    options = {"INPUT": meuse, "FIELD": "zinc", "MODEL_TYPE": "spherical"}
    assert advice in run("kriging", **options, **given).warnings
    assert advice not in run("kriging", **options, **followed).warnings
