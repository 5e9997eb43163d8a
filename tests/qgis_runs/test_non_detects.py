"""Non-detects from a file to a map, and in the algorithms that cannot use them."""

import csv

import numpy as np
import pytest
from support.layers import boxes, points, raster, run, table
from support.references import ROOT

CASE, CRS = ROOT / "tests/cases/nondetects.csv", "EPSG:32631"
ROWS = list(csv.DictReader(CASE.read_text().splitlines()))
XY = np.array([[float(row["x"]), float(row["y"])] for row in ROWS])
CELLS = [row["lead"] for row in ROWS]
BELOW = np.array([cell.startswith("<") for cell in CELLS])
VALUES = np.array([float(cell.lstrip("<")) for cell in CELLS])
QUICK = {"FIELD": "lead", "TRANSFORM": "log", "MODEL_TYPE": "exponential", "ANISOTROPY": "none"}


def estimates(source, algorithm="kriging", **more):
    more = {**QUICK, "TARGETS": points(XY, CRS), "PREDICTIONS": "memory:", **more}
    return table(run(algorithm, INPUT=source, **more)["PREDICTIONS"])["estimate"]


@pytest.mark.parametrize("settings", [{}, {"TRANSFORM": "log"}])
def test_clean_ground_maps_clean(tmp_path, settings):
    imported = run("importtable", INPUT=CASE, CRS=CRS, OUTPUT=tmp_path / "lead.gpkg")
    result = run(
        "kriging",
        INPUT=imported["OUTPUT"],
        FIELD="lead",
        TARGETS=points(XY, CRS),
        PREDICTIONS="memory:",
        RESIDUALS="memory:",
        OUTPUT=tmp_path / "lead.tif",
        REPORT=tmp_path / "lead.html",
        **settings,
    )
    assert "below a limit (0.5) at 16 of 25 points" in result.notes
    assert "skipped" not in result.warnings and result["CV_N"] == 9
    at_samples = table(result["PREDICTIONS"])["estimate"]
    assert at_samples[~BELOW] == pytest.approx(VALUES[~BELOW], rel=1e-3)
    assert (at_samples[BELOW] > 0).all() and (at_samples[BELOW] < 0.45).all()
    assert (np.isnan(table(result["RESIDUALS"])["residual"]) == BELOW).all()
    mapped = raster(tmp_path / "lead.tif")
    rim = np.abs(np.abs(mapped.centres - XY.mean(axis=0)).max(axis=-1) - 40) < 2
    assert np.nanmedian(mapped.values[rim]) < 0.5 and np.nanmax(mapped.values) > 30
    assert np.nanmin(mapped.values) >= 0 or "negative" in result.warnings


@pytest.mark.parametrize("yes, no", [(1.0, 0.0), ("<", None), ("ND", "J"), ("TRUE", "false")])
def test_flags_say_what_the_text_does(yes, no):
    flagged = points(XY, CRS, lead=VALUES, flag=[yes if below else no for below in BELOW])
    written = points(XY, CRS, lead=[cell.replace("<0.5", "ND< 0,5") for cell in CELLS])
    assert estimates(flagged, CENSORED_FIELD="flag") == pytest.approx(estimates(written))


def test_several_limits_on_both_sides():
    cells = ["<0.01", *CELLS[1:12], ">20", *CELLS[13:]]
    found = estimates(points(XY, CRS, lead=cells))
    assert found[0] < 0.01 and found[12] > 20 and 0.01 < found[14] < 0.5


@pytest.mark.parametrize("word", ["ND", "BDL"])
def test_a_word_without_a_limit_stops_the_run(refused, word):
    source = points(XY, CRS, lead=[cell.replace("<0.5", word) for cell in CELLS])
    refused("no limit at 16 points.*as <0.5", "kriging", INPUT=source, FIELD="lead")


def test_bad_flags_stop_the_run(refused):
    source = points(XY, CRS, lead=[None, *VALUES[1:].tolist()], flag=BELOW * 1.0, odd=["x"] * 25)
    refused("Put the detection limit", "kriging", INPUT=source, FIELD="lead", CENSORED_FIELD="flag")
    refused("no known flag", "kriging", INPUT=source, FIELD="lead", CENSORED_FIELD="odd")


@pytest.mark.parametrize("algorithm", ["spline", "trend", "compare", "blockreduce"])
def test_algorithms_that_need_plain_values_refuse(refused, algorithm):
    chosen = {"FIELDS": ["lead"]} if algorithm == "blockreduce" else {"FIELD": "lead"}
    refused("Bounds cannot be used", algorithm, INPUT=points(XY, CRS, lead=CELLS), **chosen)


@pytest.mark.parametrize(
    "algorithm, more, said",
    [
        ("explore", {}, "take each limit as the value"),
        ("variogram", QUICK, "one value drawn"),
        ("collocation", QUICK, "as bounds"),
        ("externaldrift", {**QUICK, "DRIFT_FIELDS": ["east"]}, "as bounds"),
    ],
)
def test_other_algorithms_say_what_they_do(tmp_path, algorithm, more, said):
    source = points(XY, CRS, lead=CELLS, east=XY[:, 0])
    result = run(algorithm, INPUT=source, REPORT=tmp_path / "r.html", **{"FIELD": "lead", **more})
    assert said in result.notes + result.warnings


def test_a_search_and_an_area_use_the_bounds():
    source = points(XY, CRS, lead=CELLS)
    assert estimates(source, NEIGHBOURS=8)[BELOW].max() < 0.45
    corner = boxes([(*XY[0], *(XY[0] + 4))], CRS)
    assert estimates(source, TARGETS=corner)[0] < 0.3
    assert estimates(source, TARGETS=corner, NEIGHBOURS=8)[0] < 0.3
