"""explore, trend and variogram, against R where it has the same thing."""

import html
import json
import re

import numpy as np
import pytest
from pyproj import Geod, Proj
from qgis.core import QgsGeometry, QgsPointXY
from support import fields
from support.layers import points, raster, run, table
from support.references import GSTAT, MEUSE, MEUSE_XY, numbers

UTM = np.random.default_rng(0).uniform(0, 50e3, (120, 2)) + (480e3, 3.9e6)
BINS = {
    "FIELD": "lzinc",
    "LAG_SIZE": 100,
    "LAG_COUNT": 15,
    "TABLE": "memory:",
    "TREND_ORDER": 0,
    "MODEL_TYPE": "spherical",
}


@pytest.mark.parametrize(("reference", "sigma"), [("anova", None), ("weighted_anova", "sigma")])
def test_anova_equals_lm(reference, sigma, meuse):
    result = run("trend", INPUT=meuse, FIELD="lzinc", SIGMA_FIELD=sigma, ANOVA="memory:")
    anova = table(result["ANOVA"])
    assert anova["order"].tolist() == [0, 1, 2, 3, 4]
    for row in GSTAT[reference]:
        assert {name: anova[name][row["order"]] for name in row} == pytest.approx(row, rel=1e-6)
    assert "spatially correlated" in result.warnings


def test_regression_on_drift_fields_equals_lm(meuse):
    result = run(
        "trend",
        INPUT=meuse,
        FIELD="lzinc",
        DRIFT_FIELDS=["rdist", "elev"],
        MAX_ORDER=0,
        ANOVA="memory:",
        RESIDUALS="memory:",
    )
    expected = GSTAT["regression"]
    assert (result["R2"], table(result["ANOVA"])["f"][0]) == pytest.approx(
        (expected["r2"], expected["f"])
    )
    assert table(result["RESIDUALS"])["residual"] == pytest.approx(expected["residuals"], abs=1e-8)


def quartic(xy):
    u, v = np.moveaxis((xy - (500e3, 3.92e6)) / 20e3, -1, 0)
    return 100 + 3 * u - v**2 + u * v**2 + 2 * u**4 - u**2 * v**2


def test_order_four_is_exact_on_utm_coordinates(tmp_path):
    result = run(
        "trend",
        INPUT=points(UTM, z=quartic(UTM)),
        FIELD="z",
        CELL_SIZE=2500,
        OUTPUT=tmp_path / "t.tif",
    )
    surface = raster(result["OUTPUT"])
    assert result["ORDER"] == 4
    assert surface.values == pytest.approx(quartic(surface.centres), abs=1e-9)


@pytest.mark.parametrize(
    ("order", "shape"),
    [(0, lambda u, v: 0 * u), (1, lambda u, v: u - v), (2, lambda u, v: u * u + v * v)],
)
def test_the_true_order_is_recommended_without_a_warning(order, shape):
    u, v = ((UTM - UTM.mean(axis=0)) / 10e3).T
    result = run(
        "trend",
        INPUT=points(UTM, z=shape(u, v) + np.random.default_rng(2).normal(0, 0.5, 120)),
        FIELD="z",
    )
    assert result["ORDER"] == order
    assert not result.warnings


@pytest.mark.parametrize("crs", ["EPSG:32639", "EPSG:2227", "EPSG:4326"])
def test_the_reported_formula_gives_the_surface(crs, tmp_path):
    xy = {"EPSG:32639": UTM, "EPSG:2227": UTM + (6e6, -2e6), "EPSG:4326": UTM / 1e4 - (0, 350)}[crs]
    layer = points(xy, crs, z=quartic(UTM), h=np.cos(UTM[:, 0]))
    result = run(
        "trend",
        INPUT=layer,
        FIELD="z",
        TREND_ORDER=3,
        DRIFT_FIELDS=["h"],
        RESIDUALS="memory:",
        REPORT=tmp_path / "r.html",
    )
    page = html.unescape((tmp_path / "r.html").read_text())
    if crs == "EPSG:4326":
        xy = np.transpose(Proj(re.search(r"\+proj.*?WGS84", page)[0])(*xy.T))
    scope = {"x": xy[:, 0], "y": xy[:, 1], "h": np.cos(UTM[:, 0])}
    exec(
        re.search("<pre>(.*)</pre>", page, re.S)[1].replace("\n    +", " +").replace('"', ""), scope
    )
    assert scope["z"] == pytest.approx(table(result["RESIDUALS"])["estimate"], abs=1e-7)


@pytest.mark.parametrize(
    ("case", "parameters"),
    [
        ("plain", {}),
        ("cressie", {"ESTIMATOR": "cressie"}),
        ("covariance", {}),
        ("four", {"DIRECTIONS": 4}),
        ("eight", {"DIRECTIONS": 8}),
        ("plane", {"TREND_ORDER": 1}),
        ("drift", {"DRIFT_FIELDS": ["rdist"]}),
    ],
)
def test_empirical_variograms_equal_gstat(case, parameters, meuse):
    bins, expected = (
        table(run("variogram", INPUT=meuse, **{**BINS, **parameters})["TABLE"]),
        GSTAT["variograms"][case],
    )
    bins["value"] = bins["covariance" if case == "covariance" else "semivariance"]
    for name, values in expected.items():
        assert bins[name] == pytest.approx(numbers(values), abs=1e-6)


@pytest.mark.parametrize("family", GSTAT["reml"])
def test_reml_agrees_with_nlme(family, meuse):
    result = run(
        "variogram",
        INPUT=meuse,
        FIELD="lzinc",
        DRIFT_FIELDS=["rdist"],
        MODEL_TYPE=family,
        ANISOTROPY="none",
    )
    for name in ("nugget", "sill", "range"):
        assert result[f"FITTED_{name.upper()}"] == pytest.approx(
            GSTAT["reml"][family][name], rel=2e-3
        )


def test_weighted_least_squares_agrees_with_gstat(meuse):
    result = run("variogram", INPUT=meuse, FIT="wls", ANISOTROPY="none", **BINS)
    assert {name: result[f"FITTED_{name.upper()}"] for name in GSTAT["wls"]} == pytest.approx(
        GSTAT["wls"], rel=2e-3
    )


def test_lags_on_the_globe_are_geodesics():
    lonlat = fields.scatter((180, 62), 900e3, 40)
    first, second = np.triu_indices(40, 1)
    lengths = Geod(ellps="WGS84").inv(*lonlat[first].T, *lonlat[second].T)[2]
    layer = points(lonlat, "EPSG:4326", lzinc=np.arange(40.0))
    bins = table(
        run("variogram", INPUT=layer, **{**BINS, "LAG_SIZE": 2e6, "LAG_COUNT": 1})["TABLE"]
    )
    assert (bins["pairs"][0], bins["distance"][0]) == pytest.approx((780, lengths.mean()), rel=2e-5)


def test_the_variogram_map_shows_the_long_axis(tmp_path):
    xy = np.random.default_rng(0).uniform(0, 10e3, (400, 2)) + UTM[0]
    layer = points(xy, z=fields.random_waves(1, "exponential", 5000, 5, 45)(xy)[0])
    run(
        "variogram",
        INPUT=layer,
        FIELD="z",
        MODEL_TYPE="exponential",
        LAG_SIZE=400,
        LAG_COUNT=5,
        MAP=tmp_path / "m.tif",
    )
    cells = raster(tmp_path / "m.tif")
    assert cells.centres[5, 5].tolist() == [0, 0]
    assert cells.values[4, 6] == cells.values[6, 4] < 0.6 * cells.values[4, 4]


def test_a_model_file_repeats_the_run_that_wrote_it(meuse, tmp_path):
    common = {"INPUT": meuse, "FIELD": "zinc", "CELL_SIZE": 200}
    run(
        "variogram",
        INPUT=meuse,
        FIELD="zinc",
        TRANSFORM="log",
        VALUE_UNITS="ppm",
        OUTPUT_MODEL=tmp_path / "m.json",
    )
    run("kriging", TRANSFORM="log", OUTPUT=tmp_path / "fitted.tif", **common)
    run("kriging", MODEL=tmp_path / "m.json", OUTPUT=tmp_path / "stored.tif", **common)
    stored = json.loads((tmp_path / "m.json").read_text())
    assert (stored["version"], stored["transform"], stored["units"]["value"]) == (1, "log", "ppm")
    assert raster(tmp_path / "stored.tif").values == pytest.approx(
        raster(tmp_path / "fitted.tif").values, rel=1e-9
    )


def test_explore_finds_the_planted_outlier_and_not_its_neighbours(tmp_path):
    z = 10 * fields.random_waves(3, "matern32", 40e3)(UTM)[0] + np.random.default_rng(1).normal(
        0, 0.3, 120
    )
    z[17] += 14
    layer = points(np.vstack([UTM, UTM[:1]]), z=np.append(z, z[0] + 0.1), n=np.arange(121.0))
    result = run(
        "explore",
        INPUT=layer,
        FIELD="z",
        OUTLIER_Z=3.5,
        OUTLIERS="memory:",
        REPORT=tmp_path / "r.html",
    )
    outliers = table(result["OUTLIERS"])
    assert outliers["n"].tolist() == [17]
    assert outliers["residual"] == pytest.approx(14, abs=3)
    assert "2 points share their place" in (tmp_path / "r.html").read_text()


@pytest.mark.parametrize("crs", ["EPSG:28992", "EPSG:4326"])
def test_each_voronoi_cell_holds_its_own_point(crs):
    xy = MEUSE_XY if crs != "EPSG:4326" else (MEUSE_XY - (180e3, 331e3)) / 1000 + (10, 60)
    cells = run(
        "explore", INPUT=points(xy, crs, zinc=MEUSE["zinc"]), FIELD="zinc", VORONOI="memory:"
    )["VORONOI"]
    shapes = [feature.geometry() for feature in cells.getFeatures()]
    assert table(cells)["value"].tolist() == MEUSE["zinc"].tolist()
    assert all(shape.contains(QgsPointXY(*place)) for shape, place in zip(shapes, xy))
    assert sum(shape.area() for shape in shapes) == pytest.approx(
        QgsGeometry.unaryUnion(shapes).area(), rel=1e-4
    )
