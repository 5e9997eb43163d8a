"""Grids, masks, contours, drifts, collocation, and the algorithms built on them."""

import json
import subprocess

import numpy as np
import pytest
from krigstrain.processing import gridding
from pyproj import Transformer
from qgis.core import QgsRasterLayer, QgsRasterRange
from scipy.stats import norm
from support import fields
from support.layers import (
    box_ring,
    boxes,
    layer,
    lines,
    opened,
    points,
    raster,
    run,
    table,
    vertices,
    write_raster,
)
from support.references import GSTAT, VERDE

ORIGIN = np.array([500e3, 3.9e6])
XY = np.random.default_rng(0).uniform(0, 1000, (60, 2)) + ORIGIN
WAVY = fields.random_waves(0, "matern32", 700)
EXTENT = "500000,501000,3900000,3901000"


def extent(left, right, bottom, top):
    return ",".join(map(str, np.array([left, right, bottom, top]) + ORIGIN.repeat(2)))


@pytest.mark.parametrize("algorithm", ["kriging", "collocation", "spline", "trend"])
def test_northing_comes_back_at_the_centres_of_a_ragged_extent(algorithm, tmp_path):
    run(
        algorithm,
        INPUT=points(XY, z=XY[:, 1]),
        FIELD="z",
        EXTENT=extent(10, 955, 20, 987),
        CELL_SIZE=70,
        OUTPUT=tmp_path / "z.tif",
    )
    surface = raster(tmp_path / "z.tif")
    assert surface.geotransform == (500010, 70, 0, 3900987, 0, -70)
    assert surface.values.shape == (14, 14)
    assert surface.values[0, 0] == pytest.approx(3900952, abs=1e-6)
    assert surface.values == pytest.approx(surface.centres[..., 1], abs=1e-6)
    assert surface.epsg == "32639"
    assert json.loads(surface.metadata["KRIGSTRAIN_SETTINGS"])["CELL_SIZE"] == "70"


def test_another_output_crs_puts_values_at_the_right_places(tmp_path):
    run(
        "kriging",
        INPUT=points(XY, z=XY[:, 1]),
        FIELD="z",
        TARGET_CRS="EPSG:4326",
        EXTENT=f"{EXTENT} [EPSG:32639]",
        CELL_SIZE=0.001,
        OUTPUT=tmp_path / "z.tif",
    )
    surface = raster(tmp_path / "z.tif")
    northing = Transformer.from_crs(4326, 32639, always_xy=True).transform(*surface.centres.T)[1].T
    assert surface.values == pytest.approx(northing, abs=1e-4)


@pytest.mark.parametrize("ending", ["asc", "nc", "img", "gpkg", "sdat"])
def test_the_format_follows_the_extension(ending, tmp_path):
    run(
        "trend",
        INPUT=points(XY, z=XY[:, 1] - 3.9e6),
        FIELD="z",
        CELL_SIZE=100,
        EXTENT=EXTENT,
        OUTPUT=tmp_path / f"z.{ending}",
    )
    assert raster(tmp_path / f"z.{ending}").values[:, 3] == pytest.approx(
        np.arange(950, 0, -100), abs=1e-3
    )
    assert not (tmp_path / f"z.{ending}").read_bytes().startswith(b"II*")
    assert not [path for path in tmp_path.iterdir() if path.name.startswith(".")]


def test_masks_have_holes_islands_and_overlaps(tmp_path):
    def ring(*bounds):
        return box_ring(*(np.array(bounds) + np.tile(ORIGIN, 2)))

    shapes = [
        f"MultiPolygon(({ring(0, 0, 700, 700)}, {ring(100, 100, 600, 600)}), "
        f"({ring(300, 300, 400, 400)}))",
        f"MultiPolygon(({ring(600, 600, 1000, 800)}))",
    ]
    result = run(
        "kriging",
        INPUT=points(XY, z=WAVY(XY)[0]),
        FIELD="z",
        MASK=layer("MultiPolygon", shapes, "EPSG:32639"),
        CELL_SIZE=100,
        OUTPUT=tmp_path / "z.tif",
    )
    expected = np.zeros((8, 10), dtype=bool)
    expected[1:, :7], expected[2:7, 1:6], expected[4, 3], expected[:2, 6:] = True, False, True, True
    assert np.isfinite(raster(tmp_path / "z.tif").values).tolist() == expected.tolist()
    assert f"{80 - expected.sum()} outside the mask" in result.notes


@pytest.mark.parametrize("limit", [{"MAX_DISTANCE": 60}, {"SEARCH_RADIUS": 60}])
def test_distant_cells_are_blank_and_counted(limit, tmp_path):
    result = run(
        "kriging",
        INPUT=points(XY, z=WAVY(XY)[0]),
        FIELD="z",
        ANISOTROPY="none",
        TREND_ORDER=0,
        EXTENT=EXTENT,
        CELL_SIZE=50,
        OUTPUT=tmp_path / "z.tif",
        **limit,
    )
    surface = raster(tmp_path / "z.tif")
    far = np.linalg.norm(surface.centres[:, :, None] - XY, axis=3).min(axis=2) > 60
    assert np.isnan(surface.values).tolist() == far.tolist()
    assert f"{far.sum()} of 400 cells are NoData" in result.notes + result.warnings


def test_contours_lie_at_their_levels_and_are_labelled(tmp_path):
    run(
        "kriging",
        INPUT=points(XY, z=XY[:, 1] - 3.9e6),
        FIELD="z",
        EXTENT=EXTENT,
        CELL_SIZE=30,
        CONTOUR_INTERVAL=200,
        CONTOURS=tmp_path / "c.gpkg",
    )
    levels = table(tmp_path / "c.gpkg")["level"]
    assert sorted(levels) == [0, 200, 400, 600, 800]
    for level, line in zip(levels, vertices(tmp_path / "c.gpkg")):
        assert line[:, 1] - 3.9e6 == pytest.approx(level, abs=1e-3)
    assert opened(tmp_path / "c.gpkg").labelsEnabled()
    assert [path.name for path in tmp_path.iterdir() if "-" not in path.name] == ["c.gpkg"]


def hills(xy):
    return 50 * np.sin((xy[..., 0] - 500e3) / 90) * np.cos((xy[..., 1] - 3.9e6) / 130) + 400


@pytest.fixture
def dem(tmp_path):
    """In longitude and latitude, while the wells are in UTM."""
    to_utm = Transformer.from_crs(4326, 32639, always_xy=True).transform
    lon, lat = np.meshgrid(
        50.998 + 5e-5 * (np.arange(320) + 0.5), 35.254 - 5e-5 * (np.arange(260) + 0.5)
    )
    return write_raster(
        tmp_path / "dem.tif",
        hills(np.stack(to_utm(lon, lat), -1)),
        (50.998, 5e-5, 0, 35.254, 0, -5e-5),
        4326,
    )


@pytest.fixture
def wells():
    return points(
        XY, z=0.5 * hills(XY) + WAVY(XY)[0], h=hills(XY), twice=2 * hills(XY) + 1, flat=[7.0] * 60
    )


def test_a_raster_drift_in_another_crs_sets_the_grid_and_sharpens_the_map(wells, dem, tmp_path):
    result = run(
        "externaldrift",
        INPUT=wells,
        FIELD="z",
        DRIFT_RASTERS=[dem],
        OUTPUT=tmp_path / "z.tif",
        REPORT=tmp_path / "r.html",
    )
    surface = raster(tmp_path / "z.tif")
    left, width, _, top, _, _ = surface.geotransform
    assert (surface.epsg, width) == ("4326", 5e-5)
    assert np.sin(np.pi * np.array([left - 50.998, top - 35.254]) / 5e-5) == pytest.approx(
        0, abs=1e-6
    )
    utm = np.stack(
        Transformer.from_crs(4326, 32639, always_xy=True).transform(
            *surface.centres.reshape(-1, 2)[::50].T
        ),
        -1,
    )
    assert np.std(surface.values.ravel()[::50] - 0.5 * hills(utm) - WAVY(utm)[0]) < 0.3
    assert "The drift helps" in result.notes
    page = (tmp_path / "r.html").read_text()
    assert "ordinary kriging" in page and "plain regression" in page


def test_a_field_a_raster_and_a_denser_layer_give_the_same_drift(wells, dem):
    dense = np.stack(np.meshgrid(*[np.linspace(-50, 1050, 24)] * 2), -1).reshape(-1, 2) + ORIGIN
    places = XY[:20] / 2 + XY[20:40] / 2
    common = {
        "INPUT": wells,
        "FIELD": "z",
        "MODEL_TYPE": "matern32",
        "SILL": 1,
        "RANGE": 700,
        "NUGGET": 0.01,
        "PREDICTIONS": "memory:",
    }
    by_field = table(
        run("externaldrift", DRIFT_FIELDS=["h"], TARGETS=points(places, h=hills(places)), **common)[
            "PREDICTIONS"
        ]
    )
    for drift in (
        {"DRIFT_RASTERS": [dem]},
        {"DRIFT_RASTERS": [dem], "DRIFT_FIELDS": ["h"]},
        {"DRIFT_POINTS": points(dense, s=hills(dense)), "DRIFT_POINT_FIELDS": ["s"]},
    ):
        other = table(
            run("externaldrift", TARGETS=points(places), **drift, **common)["PREDICTIONS"]
        )
        assert other["estimate"] == pytest.approx(by_field["estimate"], abs=0.03)


def test_the_drifts_coefficient_and_its_error_equal_nlme(meuse, tmp_path):
    run(
        "externaldrift",
        INPUT=meuse,
        FIELD="lzinc",
        DRIFT_FIELDS=["rdist"],
        MODEL_TYPE="exponential",
        ANISOTROPY="none",
        REPORT=tmp_path / "r.html",
    )
    expected = GSTAT["reml"]["exponential"]
    assert (
        f">{expected['coefficient']:.4g}</td><td class=number>{expected['std_error']:.4g}<"
        in (tmp_path / "r.html").read_text()
    )


def test_drift_troubles_are_named(wells, tmp_path, refused):
    common = {"INPUT": wells, "FIELD": "z"}
    refused("'flat' is constant", "externaldrift", DRIFT_FIELDS=["h", "flat"], **common)
    refused("'twice' is collinear with 'h'", "externaldrift", DRIFT_FIELDS=["h", "twice"], **common)
    refused("No drift is given", "externaldrift", **common)
    refused(
        "needs the drift 'h' in every cell",
        "externaldrift",
        DRIFT_FIELDS=["h"],
        OUTPUT=tmp_path / "z.tif",
        **common,
    )
    cells = hills(
        np.stack(np.meshgrid(np.arange(5, 1200, 10), np.arange(995, 0, -10)), -1) + ORIGIN
    )
    cells[:, :20], cells[:, 110:] = np.nan, 3000
    holed = write_raster(tmp_path / "holed.tif", cells, (500e3, 10, 0, 3901e3, 0, -10))
    result = run(
        "externaldrift",
        DRIFT_RASTERS=[holed],
        EXTENT=extent(0, 1200, 0, 1000),
        CELL_SIZE=100,
        OUTPUT=tmp_path / "z.tif",
        **common,
    )
    assert f"is NoData, or does not reach, at {(XY[:, 0] < 500200).sum()} points" in result.warnings
    assert (
        "far outside its range at the points" in result.warnings
        and "for 10 estimates" in result.warnings
    )
    assert np.isnan(raster(tmp_path / "z.tif").values).sum(axis=0).tolist() == [10, 10] + [0] * 10


def test_nodata_that_the_user_set_on_a_drift_layer_is_respected(wells, dem):
    layer = QgsRasterLayer(dem, "dem")
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(430, 1000)])
    result = run("externaldrift", INPUT=wells, FIELD="z", DRIFT_RASTERS=[layer])
    assert result["CV_N"] == pytest.approx((hills(XY) < 430).sum(), abs=1)
    assert result["CV_N"] < 57


def test_collocation_filters_noise_and_gives_the_gradient(tmp_path):
    xy = np.random.default_rng(1).uniform(0, 1000, (300, 2)) + ORIGIN
    noise = np.random.default_rng(2).normal(0, 0.3, 300)
    z = WAVY(xy)[0] + 0.004 * (xy[:, 0] - 500e3) + noise
    result = run(
        "collocation",
        INPUT=points(xy, z=z),
        FIELD="z",
        TREND_ORDER=1,
        VALUE_UNITS="m",
        EXTENT=EXTENT,
        CELL_SIZE=5,
        OUTPUT=tmp_path / "z.tif",
        GRADIENT=tmp_path / "g.tif",
        RESIDUALS="memory:",
        REPORT=tmp_path / "r.html",
    )
    parts, surface, gradient = (
        table(result["RESIDUALS"]),
        raster(tmp_path / "z.tif"),
        raster(tmp_path / "g.tif"),
    )
    assert parts["trend"] + parts["signal"] + parts["noise"] == pytest.approx(z)
    assert np.std(parts["noise"] - noise) < 0.6 * noise.std()
    southwards, eastwards = np.gradient(surface.values, 5)
    assert gradient.bands["d_east"][:, 1:-1] == pytest.approx(eastwards[:, 1:-1], abs=1e-4)
    assert gradient.bands["d_north"][1:-1] == pytest.approx(-southwards[1:-1], abs=1e-4)
    truth = WAVY(surface.centres.reshape(-1, 2)[::29])[1] + 0.004
    assert np.std(
        (gradient.bands["d_east"].ravel()[::29] - truth) / gradient.bands["d_east_sd"].ravel()[::29]
    ) == pytest.approx(1, abs=0.25)
    assert gradient.units["d_east"] == "m/m"


def test_cell_means_of_a_lognormal_field_are_means_of_its_values(meuse, tmp_path):
    common = {
        "INPUT": meuse,
        "FIELD": "zinc",
        "TRANSFORM": "log",
        "EXTENT": "179500,180100,330500,331100",
    }
    run("kriging", CELL_SIZE=10, OUTPUT=tmp_path / "fine.tif", **common)
    run("kriging", CELL_SIZE=200, BLOCK=True, OUTPUT=tmp_path / "means.tif", **common)
    fine = raster(tmp_path / "fine.tif").values.reshape(3, 20, 3, 20).mean(axis=(1, 3))
    assert raster(tmp_path / "means.tif").values == pytest.approx(fine, rel=0.02)


def test_the_spline_algorithm_equals_verde():
    result = run(
        "spline",
        INPUT=points(VERDE["points"], z=VERDE["values"][:, 0]),
        FIELD="z",
        TREND_ORDER=2,
        DAMPING=0,
        TARGETS=points(VERDE["targets"]),
        PREDICTIONS="memory:",
    )
    assert table(result["PREDICTIONS"])["estimate"] == pytest.approx(
        VERDE["biharmonic 2"], abs=1e-5
    )
    assert (result["FITTED_DAMPING"], result["CV_N"], result["CV_RMSSE"]) == (0, 60, None)


@pytest.mark.parametrize(
    ("count", "search"),
    [(60, {}), (2700, {}), (2700, {"NEIGHBOURS": 16})],
    ids=["exact", "patches", "moving"],
)
def test_tiles_from_one_model_file_join_into_the_whole_map(count, search, tmp_path):
    xy = np.random.default_rng(0).uniform(0, 1000, (count, 2)) + ORIGIN
    z = (WAVY(xy)[0] + np.random.default_rng(1).normal(0, 0.1, count)) * (
        1 + (xy[:, 0] - 500e3) / 150
    )
    common = {
        "INPUT": points(xy, z=z),
        "FIELD": "z",
        "CELL_SIZE": 25,
        "VALIDATION": "none",
        **search,
    }
    run(
        "kriging",
        MODEL_TYPE="matern32",
        EXTENT=EXTENT,
        OUTPUT_ERROR=tmp_path / "e.tif",
        OUTPUT=tmp_path / "z.tif",
        OUTPUT_MODEL=tmp_path / "m.json",
        **common,
    )
    for index, bounds in enumerate(
        [(0, 400, 0, 1000), (400, 1000, 0, 275), (400, 1000, 275, 1000)]
    ):
        run(
            "kriging",
            MODEL=tmp_path / "m.json",
            EXTENT=extent(*bounds),
            OUTPUT=tmp_path / f"z{index}.tif",
            OUTPUT_ERROR=tmp_path / f"e{index}.tif",
            **common,
        )
    for kind in "ze":
        subprocess.run(
            ["gdalbuildvrt", "-q", f"{kind}.vrt", *(f"{kind}{i}.tif" for i in range(3))],
            cwd=tmp_path,
            check=True,
        )
        assert raster(tmp_path / f"{kind}.vrt").values == pytest.approx(
            raster(tmp_path / f"{kind}.tif").values, abs=1e-8
        )


def test_strips_join_without_a_mark(tmp_path, monkeypatch):
    common = {
        "INPUT": points(XY, z=WAVY(XY)[0]),
        "FIELD": "z",
        "MASK": boxes([(500100, 3900100, 500900, 3900300)]),
        "EXTENT": EXTENT,
        "CELL_SIZE": 20,
    }
    run("kriging", OUTPUT=tmp_path / "whole.tif", **common)
    monkeypatch.setattr(gridding, "STRIP_CELLS", 150)
    run("kriging", OUTPUT=tmp_path / "strips.tif", **common)
    np.testing.assert_allclose(
        raster(tmp_path / "strips.tif").values, raster(tmp_path / "whole.tif").values, atol=1e-10
    )


def test_simulation_maps_the_probability_that_kriging_implies(tmp_path):
    common = {
        "INPUT": points(XY, z=WAVY(XY)[0]),
        "FIELD": "z",
        "EXTENT": EXTENT,
        "CELL_SIZE": 40,
        "MAX_DISTANCE": 100,
    }
    run("kriging", OUTPUT=tmp_path / "z.tif", OUTPUT_ERROR=tmp_path / "e.tif", **common)
    run(
        "simulate",
        COUNT=400,
        THRESHOLD=0.2,
        OUTPUT=tmp_path / "s.tif",
        PROBABILITY=tmp_path / "p.tif",
        **common,
    )
    expected = norm.sf(0.2, raster(tmp_path / "z.tif").values, raster(tmp_path / "e.tif").values)
    np.testing.assert_allclose(raster(tmp_path / "p.tif").values, expected, atol=0.1)
    assert list(raster(tmp_path / "s.tif").bands)[-1] == "realisation_400"


@pytest.mark.parametrize(
    "area",
    [
        {"EXTENT": f"{EXTENT} [EPSG:32639]", "CELL_SIZE": 20},
        {"EXTENT": "10,10.02,60,60.01", "TARGET_CRS": "EPSG:4326", "CELL_SIZE": 4e-4},
        {"EXTENT": "0,1000,0,1000", "CELL_SIZE": 20},
    ],
)
def test_an_unconditional_simulation_has_the_given_mean_and_sill(area, tmp_path):
    run(
        "simulate",
        MODEL_TYPE="spherical",
        SILL=4,
        RANGE=150,
        MEAN=10,
        COUNT=30,
        OUTPUT=tmp_path / "s.tif",
        **area,
    )
    maps = np.array(list(raster(tmp_path / "s.tif").bands.values()))
    assert (maps.mean(), maps.var()) == pytest.approx((10, 4), abs=0.25)


def test_compare_finds_the_drift_and_the_fault_and_saves_that_model(tmp_path):
    z = 0.2 * hills(XY) + WAVY(XY)[0] + 15 * (XY[:, 0] > 500500)
    common = {
        "INPUT": points(XY, z=z, h=hills(XY)),
        "FIELD": "z",
        "DRIFT_FIELDS": ["h"],
        "FAULTS": lines([ORIGIN + [(500, -900), (500, 1900)]]),
        "VALIDATION": "kfold",
        "FOLDS": 5,
    }
    result = run(
        "compare",
        TABLE="memory:",
        OUTPUT_MODEL=tmp_path / "m.json",
        REPORT=tmp_path / "r.html",
        **common,
    )
    ranking = table(result["TABLE"])
    assert ranking["candidate"][0] == result["BEST"]
    assert result["BEST"].startswith("external drift") and result["BEST"].endswith("with faults")
    assert "model is that of 'external drift: h, with faults'" in result.notes
    assert (np.diff(ranking["cv_rmse"]) >= -1e-9).all()
    plain = np.equal(np.array(ranking["transform"], dtype=object), "none")
    assert ranking["within_noise"][plain].sum() == 1
    assert run("externaldrift", MODEL=tmp_path / "m.json", **common)["CV_RMSE"] == pytest.approx(
        ranking["rmse"][plain][0]
    )
