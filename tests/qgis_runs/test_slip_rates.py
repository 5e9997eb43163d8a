"""Locked faults in strainrate, with fault maps as catalogues write them."""

import json

import numpy as np
import pytest
from qgis.core import QgsRenderContext, QgsVectorLayer
from support.layers import lines, points, raster, run, table

ORIGIN = np.array([5e5, 1e6])
RANDOM = np.random.default_rng(0)
XY = RANDOM.uniform(-1, 1, (70, 2)) ** [1, 3] * 1e5
# Left-lateral, at 15 mm/yr below 10 km.
VE = -15 / np.pi * np.arctan(XY[:, 1] / 1e4) + RANDOM.normal(0, 0.3, 70)
VN = RANDOM.normal(0, 0.3, 70)
PATHS = [[(-1.3e6, 0), (0, 0)], [(1.3e6, 0), (0, 0)], [(-3e4, 6e4), (3e4, 8e4)]]
NAMES = ["<b>West</b>", "East", "An anticline"]


def inputs(count=70, **columns):
    sigmas = np.full(count, 0.3)
    return {
        "INPUT": points(ORIGIN + XY[:count], ve=VE[:count], vn=VN[:count], se=sigmas, sn=sigmas),
        "FAULTS": lines([ORIGIN + path for path in PATHS], name=NAMES, **columns),
        "CELL_SIZE": 20_000,
        "VALIDATION": "none",
    }


def among_stations(result):
    rates = table(result["SLIP_RATES"])
    names = np.array(rates.pop("name"))
    numbers = {key: value for key, value in rates.items() if isinstance(value, np.ndarray)}
    best = {
        name: np.nanargmin(np.where(names == name, rates["strike_slip_sd"], np.nan))
        for name in NAMES
    }
    return {name: {key: value[best[name]] for key, value in numbers.items()} for name in NAMES}


def test_velocities_without_noise_and_along_one_axis_give_the_true_rate():
    exact = points(ORIGIN + XY, ve=-15 / np.pi * np.arctan(XY[:, 1] / 1e4), vn=np.zeros(70))
    result = run("strainrate", **{**inputs(), "INPUT": exact}, SLIP_RATES="memory:")
    west, east, _ = among_stations(result).values()
    for section in (west, east):
        assert abs(section["strike_slip"] + 15) < 2 * section["strike_slip_sd"] < 5


def test_a_stored_models_slip_is_not_credited_to_other_faults(tmp_path):
    run("strainrate", **inputs(), OUTPUT_MODEL=tmp_path / "m.json")
    other = lines([ORIGIN + np.array([(0, -3e5), (0, 3e5)])], name=["Another"])
    stored = {"MODEL": tmp_path / "m.json", "SLIP_RATES": "memory:"}
    result = run("strainrate", **{**inputs(), "FAULTS": other}, **stored)
    assert "other faults" in result.warnings and "name" not in table(result["SLIP_RATES"])
    assert "name" in table(run("strainrate", **inputs(), **stored)["SLIP_RATES"])


def test_each_piece_has_its_rate_its_faults_attributes_and_a_place_in_the_report(tmp_path):
    result = run(
        "strainrate",
        **{**inputs(depth=[1.0, 2.0, 3.0]), "VALIDATION": "loo"},
        SLIP_RATES=tmp_path / "slip.gpkg",
        REPORT=tmp_path / "r.html",
        OUTPUT_MODEL=tmp_path / "m.json",
        MOMENT_RATE=tmp_path / "m.tif",
    )
    west, east, fold = among_stations(result).values()
    for section in (west, east):
        assert abs(section["strike_slip"] + 15) < 2 * section["strike_slip_sd"] < 5
        assert abs(section["depth"] - 1e4) < 2 * section["depth_sd"] < 6e3
    assert abs(fold["strike_slip"]) < 2 * fold["strike_slip_sd"]
    assert [section["depth_input"] for section in (west, east, fold)] == [1, 2, 3]
    assert result["CV_RMSE_E"] < 0.45 and result["TOTAL_MOMENT_RATE_SD"] > 0
    report = (tmp_path / "r.html").read_text()
    assert "<td>&lt;b&gt;West&lt;/b&gt;</td>" in report and "(left-lateral)" in report
    assert int(report.split("% of the strain within")[0].rpartition(" ")[2]) < 25
    again = run("strainrate", **inputs(), MODEL=tmp_path / "m.json", SLIP_RATES="memory:")
    assert among_stations(again)["East"]["strike_slip"] == pytest.approx(east["strike_slip"])


@pytest.mark.parametrize("file", ["slip.gpkg", "slip.shp"])
def test_the_style_draws_each_piece_once_by_its_sense(file, tmp_path):
    layer = QgsVectorLayer(run("strainrate", **inputs(), SLIP_RATES=tmp_path / file)["SLIP_RATES"])
    renderer, context, labels = layer.renderer(), QgsRenderContext(), set()
    renderer.startRender(context, layer.fields())
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        (rule,) = [r for r in renderer.rootRule().children() if r.isFilterOK(feature, context)]
        labels.add(rule.label().partition(",")[0])
    renderer.stopRender(context)
    assert labels == {"left-lateral", "within two errors of 0"}


def test_catalogue_fields_are_read_as_catalogues_spell_them(tmp_path):
    result = run(
        "strainrate",
        **inputs(
            rate=["(14.0,10,18)", "(,12,20)", None],
            lower=[9.0, None, 0.0],
            average_dip=["(88,80,90)", "-999", "30"],
            dip_dir=["Vertical", None, "north-west"],
        ),
        SLIP_RATE_FIELD="rate",
        LOCKING_DEPTH_FIELD="lower",
        SLIP_RATES="memory:",
        OUTPUT_MODEL=tmp_path / "m.json",
    )
    west, east, _ = among_stations(result).values()
    assert (west["depth"], west["depth_sd"]) == (9000, 0) and east["depth_sd"] > 0
    assert "read as kilometres" in result.warnings and "taken as unknown" in result.warnings
    slip = json.loads((tmp_path / "m.json").read_text())["slip"]
    assert set(slip["dips"]) == {30, 90}
    assert {14.6, 16.5} < {round(row[0], 1) for row in slip["prior"]}


def test_barriers_alone_are_as_they_were(tmp_path):
    maps = []
    for more in (
        {"FAULT_BEHAVIOUR": "creeping"},
        {"FAULT_STRENGTH": 0.3},
        {"METHOD": "collocation"},
        {},
    ):
        result = run(
            "strainrate",
            **inputs(),
            **more,
            OUTPUT_MODEL=tmp_path / "m.json",
            MAX_SHEAR=tmp_path / "s.tif",
        )
        assert ("slip" in json.loads((tmp_path / "m.json").read_text())) == (not more)
        maps.append(raster(result["MAX_SHEAR"]).values)
    assert not np.allclose(maps[0], maps[-1])


@pytest.mark.parametrize(
    ("message", "more"),
    [
        ("without FAULTS", {"FAULTS": None}),
        ("Set METHOD to auto", {"METHOD": "elastic"}),
        ("FAULT_STRENGTH is given", {"FAULT_STRENGTH": 0.5}),
        ("is creeping", {"FAULT_BEHAVIOUR": "creeping"}),
        ("Set it to auto", {"MODEL_TYPE": "gaussian"}),
        ("Give it in metres", {"LOCKING_DEPTH": 1e7}),
        ("no field 'nothing'", {"SLIP_RATE_FIELD": "nothing"}),
    ],
)
def test_slip_rates_that_cannot_be_had_are_refused(message, more, refused):
    refused(message, "strainrate", **{**inputs(), **more}, SLIP_RATES="memory:")


def test_too_few_stations_give_a_map_but_no_slip_rates(refused, tmp_path):
    assert "only barriers" in run("strainrate", **inputs(6), MAX_SHEAR=tmp_path / "s.tif").warnings
    refused("at least 8", "strainrate", **inputs(6), SLIP_RATES="memory:")
