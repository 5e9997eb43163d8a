"""Places that are measured again: repeats that show the nugget, and a map for each date."""

from datetime import datetime

import numpy as np
import pytest
from krigstrain.processing.reading.splitting import time_spans
from qgis.core import Qgis, QgsDateTimeRange, QgsRasterLayer
from qgis.PyQt.QtCore import QDateTime, Qt
from support import fields
from support.layers import lines, points, raster, run, table
from support.references import ROOT

WELLS = {"INPUT": ROOT / "tests/cases/dated_wells.geojson", "FIELD": "head"}
DATES = ["2020-01-15", "2020-04-15", "2020-07-15", "2020-10-15"]
ORIGIN = np.array([5e5, 3.9e6])


def yearly(count=14, years=8, seed=0):
    """A new field and a new mean every year, at the same few places."""
    xy = np.random.default_rng(seed).uniform(0, 1000, (count, 2))
    truth = {2001 + n: fields.random_waves(100 * seed + n, "matern32", 900) for n in range(years)}
    z = np.concatenate([field(xy)[0] + year % 3 for year, field in truth.items()])
    return np.tile(xy, (years, 1)) + ORIGIN, z, np.repeat(list(truth), count) * 1.0, truth


def test_dates_that_are_averaged_get_honest_errors_and_advice():
    result = run("kriging", **WELLS)
    assert result["CV_COVERAGE"] >= 0.9 and result["CV_RMSSE"] == pytest.approx(1, abs=0.2)
    assert "set SPLIT_FIELD to 'date'" in result.warnings


def test_the_advice_gives_a_map_for_each_date(tmp_path):
    result = run(
        "kriging",
        **WELLS,
        SPLIT_FIELD="date",
        OUTPUT=tmp_path / "z.tif",
        OUTPUT_ERROR=tmp_path / "e.tif",
        OUTPUT_QUANTILES=tmp_path / "q.tif",
        TARGETS=WELLS["INPUT"],
        PREDICTIONS="memory:",
        RESIDUALS="memory:",
        REPORT=tmp_path / "r.html",
    )
    maps, wells = raster(result["OUTPUT"]).bands, table(WELLS["INPUT"])
    assert list(maps) == list(raster(result["OUTPUT_ERROR"]).bands) == DATES
    assert list(raster(result["OUTPUT_QUANTILES"]).bands)[:2] == [
        "2020-01-15 q05",
        "2020-01-15 q50",
    ]
    assert raster(result["OUTPUT_ERROR"]).values.max() < 1 < 40 < maps[DATES[0]].min()
    assert "SPLIT_FIELD" not in result.warnings and result["CV_N"] == 60
    assert (
        result["CV_COVERAGE"] >= 0.85 and result["CV_RMSE"] < run("kriging", **WELLS)["CV_RMSE"] / 3
    )
    found = table(result["PREDICTIONS"])
    own = [
        date.toString("yyyy-MM-dd") == split for date, split in zip(found["date"], found["split"])
    ]
    assert len(own) == 240 and found["estimate"][own] == pytest.approx(found["head"][own])
    assert table(result["RESIDUALS"])["head"] == pytest.approx(wells["head"])
    assert "<td>2020-07-15</td>" in (tmp_path / "r.html").read_text()


@pytest.mark.skipif(Qgis.QGIS_VERSION_INT < 33800, reason="a time for each band needs QGIS 3.38")
def test_the_temporal_controller_picks_the_band(tmp_path):
    layer = QgsRasterLayer(
        run("kriging", **WELLS, SPLIT_FIELD="date", OUTPUT=tmp_path / "z.tif")["OUTPUT"]
    )
    day = (QDateTime.fromString(f"2020-08-0{n}T00:00:00Z", Qt.DateFormat.ISODate) for n in (1, 2))
    layer.loadDefaultStyle()  # QGIS switches the time off as it opens a file
    assert layer.temporalProperties().isActive()
    assert layer.temporalProperties().bandForTemporalRange(layer, QgsDateTimeRange(*day)) == 3


def test_a_small_group_that_varies_more_gets_larger_errors():
    xy, z, years, _ = yearly(count=25, years=4)
    z = z * np.where(years == 2004, 10, 1)
    result = run(
        "kriging",
        INPUT=points(xy, z=z, year=years),
        FIELD="z",
        SPLIT_FIELD="year",
        OUTPUT_ERROR="TEMPORARY_OUTPUT",
    )
    *calm, wild = (np.median(band) for band in raster(result["OUTPUT_ERROR"]).bands.values())
    assert 6 < wild / np.mean(calm) < 15 and "own factor" in result.notes


def test_time_spans():
    assert time_spans(["2001", "2004"])[1] == (datetime(2004, 1, 1), datetime(2005, 1, 1))
    assert time_spans(["2020-01", "2020-03"])[0] == (datetime(2020, 1, 1), datetime(2020, 3, 1))
    assert time_spans(["spring", "2020-01-01"]) == time_spans(["1", "2"]) == []


def test_small_groups_share_a_model_that_gives_honest_errors():
    xy, z, years, truth = yearly()
    places = np.random.default_rng(1).uniform(0, 1000, (60, 2))
    result = run(
        "kriging",
        INPUT=points(xy, z=z, year=years),
        FIELD="z",
        SPLIT_FIELD="year",
        TARGETS=points(places + ORIGIN),
        PREDICTIONS="memory:",
    )
    found = table(result["PREDICTIONS"])
    true = np.concatenate([field(places)[0] + year % 3 for year, field in truth.items()])
    assert "share one covariance" in result.notes and 450 < result["FITTED_RANGE"] < 1800
    assert np.sqrt(
        np.mean(((found["estimate"] - true) / found["std_error"]) ** 2)
    ) == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize("algorithm", ["collocation", "spline", "inversedistance", "externaldrift"])
def test_every_interpolator_splits_in_the_order_of_the_numbers(algorithm, tmp_path):
    xy, z, years, _ = yearly(20, 3)
    drift = {"DRIFT_POINTS": points(xy[:20], d=xy[:20, 0] % 97), "DRIFT_POINT_FIELDS": "d"}
    result = run(
        algorithm,
        INPUT=points(xy, z=z + 50 * (years == 2002), n=[None, *(years - 1993)[1:].tolist()]),
        FIELD="z",
        SPLIT_FIELD="n",
        CELL_SIZE=100,
        OUTPUT=tmp_path / "z.tif",
        REPORT=tmp_path / "r.html",
        **(drift if algorithm == "externaldrift" else {}),
    )
    bands = raster(result["OUTPUT"]).bands
    assert list(bands) == ["8", "9", "10"] and "1 point skipped" in result.warnings
    assert [round(band.mean() / 50) for band in bands.values()] == [0, 1, 0]


def test_groups_take_faults_transforms_and_non_detects(tmp_path):
    xy, z, years, _ = yearly(20, 3)
    cells = [f"{np.exp(v):.3f}" if v > 0.3 and y != 2001 else "<1.35" for v, y in zip(z, years)]
    result = run(
        "kriging",
        INPUT=points(xy, z=cells, year=years),
        FIELD="z",
        SPLIT_FIELD="year",
        TRANSFORM="boxcox",
        FAULTS=lines([ORIGIN + [(500, -500), (520, 1500)]]),
        THRESHOLD=1.35,
        CELL_SIZE=100,
        PROBABILITY=tmp_path / "p.tif",
    )
    bands = raster(result["PROBABILITY"]).bands
    assert np.isnan(bands.pop("2001")).all() and "2001 is left empty" in result.warnings
    for year, band in bands.items():
        assert band.mean() == pytest.approx((z[years == int(year)] > 0.3).mean(), abs=0.2)


def test_what_a_split_cannot_give_is_refused(refused):
    refused("for one map", "kriging", **WELLS, SPLIT_FIELD="date", CONTOURS="memory:")
    refused("fewer values", "kriging", **WELLS, SPLIT_FIELD="head")


@pytest.mark.parametrize("algorithm", ["kriging", "variogram"])
def test_repeats_give_the_nugget_and_a_stored_model_keeps_it(algorithm, tmp_path):
    random = np.random.default_rng(0)
    xy = random.uniform(0, 1000, (40, 2))
    xy = np.vstack([xy, *[xy[:15]] * 4])
    z = 2 * fields.random_waves(0, "matern32", 600)(xy)[0] + random.normal(0, 0.5, len(xy))
    given = {"INPUT": points(xy + ORIGIN, z=z), "FIELD": "z"}
    result = run(algorithm, **given, OUTPUT_MODEL=tmp_path / "m.json")
    assert result["FITTED_NUGGET"] == pytest.approx(0.25, rel=0.35)
    again = run("kriging", **given, MODEL=tmp_path / "m.json")
    assert again["CV_RMSSE"] == pytest.approx(1, abs=0.2)
    assert algorithm != "kriging" or again["CV_RMSE"] == pytest.approx(result["CV_RMSE"])
    assert "Repeats at one place" not in run("kriging", **given, NUGGET=0.1).notes
