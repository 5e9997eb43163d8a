"""Zeros, skew, bounds, quantiles and probabilities in QGIS; and that the log's advice works."""

import json

import numpy as np
import pytest
from qgis.core import QgsApplication, QgsRasterLayer
from scipy import stats
from support.layers import boxes, lines, points, raster, run, table, write_raster
from support.references import ROOT

NEW = ["sqrt", "boxcox", "normalscore"]
PLUME = {"INPUT": ROOT / "tests/cases/plume.geojson", "FIELD": "ugl", "CELL_SIZE": 4}
RAIN = {"INPUT": ROOT / "tests/cases/rain.geojson", "FIELD": "mm", "CELL_SIZE": 2000}
QUICK = {"MODEL_TYPE": "matern32", "ANISOTROPY": "none", "TREND_ORDER": 0}
ORIGIN = np.array([500_000, 3_900_000])
UV = np.random.default_rng(3).uniform(0, 1000, (50, 2))
WAVE = np.sin(UV[:, 0] / 170) + np.cos(UV[:, 1] / 210)
WET = np.maximum(WAVE + 0.3, 0) ** 2


@pytest.fixture
def mapped(tmp_path):
    def make(algorithm="kriging", **parameters):
        result = run(algorithm, OUTPUT=tmp_path / "map.tif", **parameters)
        return raster(tmp_path / "map.tif").values, result

    return make


def sampled(values=WET, **columns):
    return {"INPUT": points(ORIGIN + UV, z=values, **columns), "FIELD": "z", "CELL_SIZE": 100}


def test_the_median_of_a_plume_follows_the_wells_and_its_mean_is_warned_of(mapped, tmp_path):
    _, mean = mapped(TRANSFORM="log", **PLUME)
    assert "small chance of a very high value" in mean.warnings
    assert "TREND_ORDER" not in mean.warnings
    assert "Set ESTIMATE to 'median'" in mean.warnings
    errors = tmp_path / "errors.tif"
    values, median = mapped(TRANSFORM="log", ESTIMATE="median", OUTPUT_ERROR=errors, **PLUME)
    assert "times the median" not in median.warnings
    wells = json.loads(PLUME["INPUT"].read_text())["features"]
    xy = np.array([well["geometry"]["coordinates"] for well in wells])
    levels = np.array([well["properties"]["ugl"] for well in wells])
    gaps = np.linalg.norm(raster(errors).centres[..., None, :] - xy, axis=-1)
    among_clean = (levels[gaps.argsort(axis=-1)[..., :2]] == 0.5).all(axis=-1)
    # Beyond the range of every well, a median returns to their geometric mean or less.
    assert np.median(values[among_clean]) < stats.gmean(levels)
    assert values[among_clean & (gaps.min(axis=-1) < 3)].max() < 1.5
    assert values.max() > 1000
    assert raster(errors).values[among_clean].max() < 1000


def test_dialogs_start_with_the_median_and_scripts_with_the_mean():
    for name in ("kriging", "collocation", "externaldrift"):
        algorithm = QgsApplication.processingRegistry().algorithmById(f"krigstrain:{name}")
        estimate = algorithm.parameterDefinition("ESTIMATE")
        assert (estimate.defaultValue(), estimate.defaultValueForGui()) == ("mean", "median")


def test_rain_is_held_at_zero_and_each_piece_of_advice_works(mapped, refused):
    held, result = mapped(**RAIN)
    assert held.min() == 0
    assert "set LOWER_BOUND (“Minimum possible value”, under Advanced) to -1e30" in result.notes
    free, result = mapped(LOWER_BOUND=-1e30, **RAIN)
    assert free.min() < 0
    assert held == pytest.approx(free.clip(0))
    refused("'sqrt', 'boxcox' or 'normalscore'", "kriging", TRANSFORM="log", **RAIN)
    for name in NEW:
        values, result = mapped(TRANSFORM=name, **RAIN)
        assert values.min() >= 0
        assert "negative" not in result.warnings and "times the median" not in result.warnings


def test_advice_on_the_chance_of_any_rain_works(mapped, tmp_path):
    common = {**RAIN, "THRESHOLD": 0, "PROBABILITY": tmp_path / "p.tif"}
    values, result = mapped(TRANSFORM="sqrt", **common)
    assert "set TRANSFORM to 'normalscore'" in result.warnings
    assert "THRESHOLD" not in mapped(TRANSFORM="normalscore", **common)[1].warnings
    chances = raster(tmp_path / "p.tif").values
    assert np.median(chances[values < 0.1]) < 0.2 and chances[values > 5].min() > 0.9


def test_advice_on_models_lags_and_neighbours_works(mapped, refused, tmp_path):
    model, common = tmp_path / "model.json", {"INPUT": sampled()["INPUT"], "FIELD": "z"}
    lags = {**common, **QUICK, "TRANSFORM": "sqrt", "TABLE": "TEMPORARY_OUTPUT", "LAG_COUNT": 5}
    assert "Raise LAG_SIZE" in run("variogram", LAG_SIZE=0.1, **lags).warnings
    assert "LAG_SIZE" not in run("variogram", LAG_SIZE=99, OUTPUT_MODEL=model, **lags).warnings
    refused("or set TRANSFORM to 'none'", "kriging", MODEL=model, TRANSFORM="boxcox", **common)
    assert "square root" in mapped(MODEL=model, TRANSFORM="none", **sampled())[1].notes
    slopes = {**sampled(), **QUICK, "GRADIENT": tmp_path / "slopes.tif"}
    assert "Leave NEIGHBOURS" in mapped("collocation", NEIGHBOURS=8, **slopes)[1].warnings
    assert "NEIGHBOURS" not in mapped("collocation", **slopes)[1].warnings


def test_a_given_model_is_kriged_as_it_stands_and_gets_advice_that_suits_it(mapped):
    given = {**RAIN, "MODEL_TYPE": "matern52", "SILL": 20, "RANGE": 30_000, "NUGGET": 0}
    values, result = mapped(**given)
    assert values.min() < 0
    assert "set LOWER_BOUND to 0." in result.warnings
    values, result = mapped(LOWER_BOUND=0, **given)
    assert values.min() == 0 and "negative" not in result.warnings


def test_a_trend_is_advised_only_what_it_offers(mapped):
    assert (
        "negative, set TRANSFORM to 'sqrt'." in mapped("trend", TREND_ORDER=2, **RAIN)[1].warnings
    )
    assert mapped("trend", TREND_ORDER=2, TRANSFORM="sqrt", **RAIN)[0].min() >= 0


def test_negative_values_are_sent_to_transforms_that_take_them(mapped, refused):
    for name in ("log", "sqrt"):
        refused("to 'boxcox' or 'normalscore'", "kriging", TRANSFORM=name, **sampled(WAVE))
    for name in NEW[1:]:
        assert mapped(TRANSFORM=name, **sampled(WAVE), **QUICK)[0].min() < -1


def test_advice_on_a_runaway_trend_works(mapped):
    wide = {**sampled(WAVE), **QUICK, "TREND_ORDER": 3, "EXTENT": "498000,503000,3898000,3903000"}
    assert "lower TREND_ORDER, or set MAX_DISTANCE" in mapped(**wide)[1].warnings
    for remedy in ({"TREND_ORDER": 0}, {"MAX_DISTANCE": 150}):
        assert "far outside" not in mapped(**{**wide, **remedy})[1].warnings


@pytest.mark.parametrize(
    ("algorithm", "remedy", "more"),
    [
        ("kriging", "NUGGET", {**QUICK, "MODEL_TYPE": "matern52", "SILL": 1, "RANGE": 600}),
        ("spline", "DAMPING", {}),
    ],
)
def test_advice_on_swings_works(mapped, algorithm, remedy, more):
    close = points(ORIGIN + np.vstack([UV, UV[0] + 0.5]), z=np.append(WAVE, WAVE[0] + 1))
    common = {"INPUT": close, "FIELD": "z", "CELL_SIZE": 50, **more}
    assert f"(raise {remedy})" in mapped(algorithm, **common, **{remedy: 0})[1].warnings
    assert "far outside" not in mapped(algorithm, **common, **{remedy: 0.1})[1].warnings


def test_advice_on_a_far_drift_and_a_far_mean_works(mapped, tmp_path):
    slope = np.tile(np.arange(40.0), (10, 1))
    dem = write_raster(tmp_path / "dem.tif", slope, (500_000, 100, 0, 3_901_000, 0, -100))
    common = {**sampled(WAVE), **QUICK, "DRIFT_RASTERS": [dem]}
    wide = {**common, "EXTENT": "500000,504000,3900000,3901000"}
    assert "Consider a MASK" in mapped("externaldrift", **wide)[1].warnings
    mask = boxes([(*ORIGIN, *ORIGIN + 1000)])
    assert "far outside" not in mapped("externaldrift", MASK=mask, **wide)[1].warnings
    logs = {**sampled(np.exp(WAVE + 6)), **QUICK, "TRANSFORM": "log"}
    assert "mean of the natural logarithm" in mapped(MEAN=400, **logs)[1].warnings
    assert "MEAN is" not in mapped(MEAN=6, **logs)[1].warnings


def test_the_log_says_how_to_avoid_pinpricks(mapped, tmp_path):
    xy = ORIGIN + 50 + 300 * np.indices((6, 6)).reshape(2, -1).T
    common = {
        "INPUT": points(xy, z=np.random.default_rng(0).normal(size=36)),
        "FIELD": "z",
        "EXTENT": "500000,501600,3900000,3901600",
        "CELL_SIZE": 100,
        "OUTPUT_ERROR": tmp_path / "e.tif",
        **{**QUICK, "SILL": 1, "RANGE": 1500, "NUGGET": 0.5},
    }
    assert "36 cells centred on a sample" in mapped(**common)[1].notes
    assert raster(tmp_path / "e.tif").values.min() < 1e-6
    assert "spike" not in mapped(BLOCK=True, **common)[1].notes
    errors = raster(tmp_path / "e.tif").values
    assert errors.min() > 0.7 * np.median(errors)


@pytest.mark.parametrize("algorithm", ["kriging", "collocation"])
def test_quantiles_and_probabilities_are_those_of_the_logarithms(algorithm, meuse, tmp_path):
    paths = {name: tmp_path / f"{name}.tif" for name in ("OUTPUT", "OUTPUT_ERROR")}
    common = {"INPUT": meuse, "CELL_SIZE": 200, **QUICK, "SILL": 0.6, "RANGE": 900, "NUGGET": 0.1}
    run(algorithm, FIELD="lzinc", **common, **paths)
    logs, errors = (raster(path) for path in paths.values())
    law = stats.lognorm(errors.values, scale=np.exp(logs.values))
    result = run(
        algorithm,
        FIELD="zinc",
        TRANSFORM="log",
        ESTIMATE="median",
        QUANTILES="0.05; 97.5 %",
        THRESHOLD=500,
        TARGETS=points(logs.centres[5], "EPSG:28992"),
        PREDICTIONS="TEMPORARY_OUTPUT",
        OUTPUT_QUANTILES=tmp_path / "q.tif",
        PROBABILITY=tmp_path / "p.tif",
        OUTPUT=tmp_path / "median.tif",
        **common,
    )
    expected = {
        "estimate": law.median(),
        "q05": law.ppf(0.05),
        "q97_5": law.ppf(0.975),
        "probability": law.sf(500),
    }
    bands = {
        k: v for n in ("median", "q", "p") for k, v in raster(tmp_path / f"{n}.tif").bands.items()
    }
    assert list(bands) == list(expected)
    for name, values in expected.items():
        assert bands[name] == pytest.approx(values, rel=1e-4)
        assert table(result["PREDICTIONS"])[name] == pytest.approx(values[5], rel=1e-4)
    layer = QgsRasterLayer(str(tmp_path / "p.tif"))
    assert (layer.renderer().classificationMin(), layer.renderer().classificationMax()) == (0, 1)


@pytest.mark.parametrize("name", NEW)
def test_a_transform_works_with_faults_drifts_sigmas_areas_and_refitting(name, mapped, tmp_path):
    dem = write_raster(
        tmp_path / "dem.tif",
        np.tile(np.arange(14.0), (14, 1)),
        (499_800, 100, 0, 3_901_200, 0, -100),
    )
    values, result = mapped(
        "externaldrift",
        **sampled(WET + 4 * (UV[:, 1] > 700), sigma=np.full(50, 0.05)),
        **QUICK,
        TRANSFORM=name,
        SIGMA_FIELD="sigma",
        DRIFT_RASTERS=[dem],
        FAULTS=lines([ORIGIN + [[-300, 700], [1300, 700]]]),
        FAULT_JUMPS="TEMPORARY_OUTPUT",
        BLOCK=True,
        UPPER_BOUND=20,
        THRESHOLD=3,
        QUANTILES="0.1 0.9",
        TARGETS=boxes([(*ORIGIN + [100, 750], *ORIGIN + [400, 950])]),
        PREDICTIONS="TEMPORARY_OUTPUT",
        VALIDATION="kfold",
        FOLDS=2,
        REFIT=True,
    )
    assert np.nanmin(values) >= 0 and result["CV_R2"] > 0.6
    assert np.median(table(result["FAULT_JUMPS"])["jump"]) == pytest.approx(4, abs=1.5)
    area = table(result["PREDICTIONS"])
    assert area["q10"] < area["estimate"] < area["q90"] and area["probability"] > 0.9


@pytest.mark.parametrize("name", NEW)
def test_the_other_algorithms_take_it(name, mapped, tmp_path):
    common, model = {**sampled(), "TRANSFORM": name}, tmp_path / "model.json"
    spline, result = mapped("spline", **common)
    assert spline.min() >= 0 and result["CV_R2"] > 0.8
    run("variogram", INPUT=common["INPUT"], FIELD="z", TRANSFORM=name, OUTPUT_MODEL=model, **QUICK)
    assert mapped(MODEL=model, **sampled())[0] == pytest.approx(mapped(**common, **QUICK)[0])
    assert mapped("simulate", COUNT=1, **common, **QUICK)[0].min() >= 0
    free = mapped("simulate", MODEL=model, EXTENT="0,3000,0,3000 [EPSG:32639]", CELL_SIZE=150)[0]
    assert free.min() >= 0 and 0.3 < free.mean() / WET.mean() < 3


@pytest.mark.parametrize("name", ["log", *NEW])
def test_explore_takes_it(name, tmp_path):
    layer = sampled(np.exp(WAVE))["INPUT"]
    run("explore", INPUT=layer, FIELD="z", TRANSFORM=name, REPORT=tmp_path / "r.html")
    assert "The transformed values" in (tmp_path / "r.html").read_text()


def test_bounds_hold_and_values_beyond_them_are_counted(mapped):
    values, result = mapped(LOWER_BOUND=-1, UPPER_BOUND=1, **sampled(WAVE), **QUICK)
    assert (values.min(), values.max()) == (-1, 1)
    assert f"cuts off {(np.abs(WAVE) > 1).sum()} measured values" in result.warnings
    assert "cuts off" not in mapped(UPPER_BOUND=2, **sampled(WAVE), **QUICK)[1].warnings


def test_bad_settings_are_refused(refused, tmp_path):
    refused("needs a THRESHOLD", "kriging", PROBABILITY=tmp_path / "p.tif", **RAIN)
    refused("not below UPPER_BOUND", "spline", LOWER_BOUND=1, UPPER_BOUND=1, **RAIN)
    for text in ("95", "0,5", "1", "nan", "half"):
        refused("QUANTILES holds", "kriging", QUANTILES=text, **RAIN)
    refused("all the same", "kriging", TRANSFORM="boxcox", **sampled(np.ones(50)))
    free = {"EXTENT": "0,9,0,9 [EPSG:32639]", "MODEL_TYPE": "cubic", "SILL": 1, "RANGE": 3}
    refused("Give INPUT, or a MODEL", "simulate", TRANSFORM="normalscore", **free)


def test_rain_in_july_is_never_negative(mapped, real_data):
    train, test = (
        np.loadtxt(real_data / f"field-data/splits/july_rain_{part}.csv", delimiter=",", skiprows=1)
        for part in ("train", "test")
    )
    values, result = mapped(
        INPUT=points(train[:, :2], "EPSG:32631", v=train[:, 2]),
        FIELD="v",
        CELL_SIZE=20_000,
        TARGETS=points(test[:, :2], "EPSG:32631"),
        PREDICTIONS="TEMPORARY_OUTPUT",
    )
    assert values.min() >= 0
    assert np.sqrt(np.mean((table(result["PREDICTIONS"])["estimate"] - test[:, 2]) ** 2)) <= 2.3
