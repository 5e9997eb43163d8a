"""Work that cannot fit the disk or the memory is refused before anything is fitted."""

import shutil

import numpy as np
import pytest
from krigstrain.engine.methods.indicator import IndicatorFit
from krigstrain.engine.methods.kriging import Kriging
from krigstrain.engine.methods.splines.method import Spline
from krigstrain.processing import gridding
from krigstrain.processing.bands import Bands
from krigstrain.processing.reading import targets
from support.layers import boxes, points, raster, run, table

ORIGIN = np.array([5e5, 1e6])
GRID = {"EXTENT": "500000,501000,1000000,1001000", "CELL_SIZE": 1}  # a million cells
PERCENTILES = " ".join(f"{n}%" for n in range(1, 100))
GIVEN = {"MODEL_TYPE": "exponential", "NUGGET": 0.1, "SILL": 1, "RANGE": 500, "VALIDATION": "none"}
TEMPORARY = "TEMPORARY_OUTPUT"


def survey(count=60, groups=3):
    random = np.random.default_rng(count)
    xy, (z, ve, vn) = ORIGIN + random.uniform(0, 1e3, (count, 2)), random.normal(size=(3, count))
    group = np.arange(count) % groups
    return {"INPUT": points(xy, z=z, ve=ve, vn=vn, group=group), "FIELD": "z"}


@pytest.fixture
def without_fits(monkeypatch):
    def fit(*_):
        raise AssertionError("A fit was started.")

    monkeypatch.setattr(Kriging, "tuned", fit)
    monkeypatch.setattr(Spline, "tuned", fit)
    monkeypatch.setattr(IndicatorFit, "refitted", fit)


@pytest.mark.parametrize(
    ("algorithm", "outputs", "more"),
    [
        ("kriging", ["OUTPUT", "OUTPUT_ERROR", "OUTPUT_QUANTILES"], {}),
        ("kriging", ["OUTPUT", "OUTPUT_ERROR"], {"SPLIT_FIELD": "group"}),
        ("indicator", ["PROBABILITY", "EXCEEDANCE"], {"THRESHOLDS": "-0.5, 0.5"}),
        ("strainrate", ["VELOCITY", "VERTICAL"], {"VU_FIELD": "z"}),
        ("simulate", ["OUTPUT"], {"COUNT": 2}),
    ],
)
def test_rasters_that_together_overfill_the_disk(
    algorithm, outputs, more, refused, without_fits, monkeypatch
):
    usage = shutil.disk_usage(".")._replace(free=9_000_000)  # room for four bands
    monkeypatch.setattr(shutil, "disk_usage", lambda path: usage)
    asked = {**survey(), **GRID, **more, **dict.fromkeys(outputs, TEMPORARY)}
    refused(f"{outputs[-1]}.* would take over .* 9 MB free", algorithm, **asked)


def test_groups_times_quantiles(refused, without_fits):
    asked = {"SPLIT_FIELD": "group", "QUANTILES": PERCENTILES, "OUTPUT_QUANTILES": TEMPORARY}
    refused("10,098 bands", "kriging", **survey(510, 102), **asked)


def test_a_format_that_cannot_hold_the_bands(refused, without_fits, tmp_path):
    refused("holds one", "strainrate", **survey(), STRAIN=tmp_path / "strain.gpkg")


@pytest.mark.parametrize(
    ("algorithm", "more"),
    [
        ("kriging", {"QUANTILES": "0.1 0.9"}),
        ("spline", {"SPLIT_FIELD": "group"}),
        ("indicator", {"THRESHOLDS": "0"}),
    ],
)
def test_targets_times_columns(algorithm, more, refused, without_fits, monkeypatch):
    monkeypatch.setattr(targets, "MOST_PREDICTED", 200)
    asked = {**survey(), **more, "TARGETS": survey()["INPUT"], "PREDICTIONS": TEMPORARY}
    refused("for each of 60 targets", algorithm, **asked)


@pytest.mark.parametrize(
    ("algorithm", "count", "more"),
    [("kriging", 501, {}), ("strainrate", 501, {}), ("indicator", 251, {"THRESHOLDS": "0, 1"})],
)
def test_too_many_refits(algorithm, count, more, refused, without_fits):
    refused("would fit 50[12] models", algorithm, **survey(count), REFIT=True, **more)


def test_too_many_frames_before_any_is_read(refused):
    refused("41 frames", "strainrate", **survey(), LOS=[survey(5)["INPUT"] for _ in range(41)])


def test_many_quantiles_are_mapped_in_smaller_strips(monkeypatch):
    sizes, plain = [], Bands.at_cells

    def counting(*arguments):
        bands = plain(*arguments)
        sizes.append(sum(band.size for band in bands.values()))
        return bands

    monkeypatch.setattr(Bands, "at_cells", counting)
    monkeypatch.setattr(gridding, "STRIP_CELLS", 400)
    asked = {**survey(), **GIVEN, **GRID, "CELL_SIZE": 50, "QUANTILES": PERCENTILES}
    bands = raster(run("kriging", **asked, OUTPUT_QUANTILES=TEMPORARY)["OUTPUT_QUANTILES"]).bands
    assert max(sizes) <= 18 * 400 and (np.diff(list(bands.values()), axis=0) > 0).all()


def test_polygons_get_the_same_classes_in_batches(monkeypatch):
    squares = boxes([(*(ORIGIN + 100 * n), *(ORIGIN + 100 * n + 200)) for n in range(5)])
    asked = {**survey(), **GIVEN, "THRESHOLDS": "0", "TARGETS": squares, "PREDICTIONS": TEMPORARY}
    together = table(run("indicator", **asked)["PREDICTIONS"])["confidence"]
    monkeypatch.setattr(gridding, "STRIP_CELLS", 4000)
    assert table(run("indicator", **asked)["PREDICTIONS"])["confidence"] == pytest.approx(together)
    assert len(set(together)) == 5
