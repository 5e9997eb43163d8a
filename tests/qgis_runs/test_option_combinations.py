"""Options that are each right alone, and easily wrong together."""

import numpy as np
import pytest
from pyproj import Transformer
from support import fields
from support.layers import boxes, lines, points, raster, run, table, write_raster

ORIGIN = np.array([500e3, 3.9e6])
RANDOM = np.random.default_rng(0)
XY = RANDOM.uniform(0, 6000, (200, 2)) + ORIGIN
NOISE = RANDOM.normal(size=200)
WAVY = fields.random_waves(0, "matern32", 3000)(XY)[0]
BOX, EXTENT = (501e3, 3901e3, 505e3, 3905e3), "501000,505000,3901000,3905000"


@pytest.mark.parametrize(
    "options", [{"TRANSFORM": "log"}, {"NEIGHBOURS": 16}, {"TRANSFORM": "log", "NEIGHBOURS": 16}]
)
def test_an_area_mean_with_a_drift_is_the_mean_of_the_map(options, tmp_path):
    cells = np.tile(np.sin(np.arange(10, 6000, 20) / 500), (3, 1))
    drift = write_raster(tmp_path / "d.tif", cells, (500e3, 20, 0, 3906e3, 0, -2000))
    z = np.exp(2 * np.sin((XY[:, 0] - 500e3) / 500) + 0.02 * WAVY)
    common = {
        "INPUT": points(XY, z=z),
        "FIELD": "z",
        "DRIFT_RASTERS": [drift],
        "EXTENT": EXTENT,
        "MODEL_TYPE": "matern32",
        **options,
    }
    result = run(
        "externaldrift",
        CELL_SIZE=50,
        OUTPUT=tmp_path / "z.tif",
        TARGETS=boxes([BOX]),
        PREDICTIONS="memory:",
        **common,
    )
    mean = raster(tmp_path / "z.tif").values.mean()
    assert table(result["PREDICTIONS"])["estimate"] == pytest.approx(mean, rel=0.01)
    if "TRANSFORM" in options:
        run("externaldrift", CELL_SIZE=1000, BLOCK=True, OUTPUT=tmp_path / "b.tif", **common)
        assert raster(tmp_path / "b.tif").values.mean() == pytest.approx(mean, rel=0.01)


def test_a_large_polygons_error_does_not_swell_with_a_neighbourhood():
    common = {
        "INPUT": points(XY, z=WAVY + 0.1 * NOISE),
        "FIELD": "z",
        "TARGETS": boxes([BOX]),
        "PREDICTIONS": "memory:",
    }
    whole, local = (table(run("kriging", NEIGHBOURS=n, **common)["PREDICTIONS"]) for n in (0, 16))
    # The exact error, and beside it what the local mean strays from the exact one.
    expected = np.hypot(whole["std_error"], local["estimate"] - whole["estimate"])
    assert local["std_error"] == pytest.approx(expected)
    assert local["estimate"] == pytest.approx(whole["estimate"], abs=whole["std_error"][0])


def test_filtering_a_lognormal_nugget_keeps_the_mean(tmp_path):
    z = np.exp(0.5 * WAVY + NOISE)
    for algorithm in ("kriging", "collocation"):
        run(
            algorithm,
            INPUT=points(XY, z=z),
            FIELD="z",
            TRANSFORM="log",
            CELL_SIZE=200,
            OUTPUT=tmp_path / f"{algorithm}.tif",
        )
    assert raster(tmp_path / "collocation.tif").values == pytest.approx(
        raster(tmp_path / "kriging.tif").values
    )


@pytest.mark.parametrize(
    ("crs", "centre"),
    [(2048, (19, -33)), (5513, (15, 50)), (3031, (90, -72))],
    ids=["south-west", "krovak", "polar"],
)
def test_a_gradient_points_north_where_the_grid_does_not(crs, centre, tmp_path):
    lonlat = fields.scatter(centre, 10e3, 40)
    xy = np.transpose(Transformer.from_crs(4326, crs, always_xy=True).transform(*lonlat.T))
    north = fields.tangent_plane(lonlat, centre)[0][:, 1]
    run(
        "collocation",
        INPUT=points(xy, f"EPSG:{crs}", z=north),
        FIELD="z",
        CELL_SIZE=5000,
        GRADIENT=tmp_path / "g.tif",
    )
    gradient = raster(tmp_path / "g.tif").bands
    assert gradient["d_north"] == pytest.approx(1, abs=0.01)
    assert gradient["d_east"] == pytest.approx(0, abs=0.02)


def test_a_rough_model_does_not_take_a_faults_jump_for_strain(tmp_path):
    stations = points(XY, ve=0.001 * NOISE, vn=10.0 * (XY[:, 0] > 503020) + 0.001 * WAVY)
    fault = lines([ORIGIN + [(3020, -9000), (3020, 15000)]])
    run(
        "strainrate",
        INPUT=stations,
        FAULTS=fault,
        MODEL_TYPE="exponential",
        EXTENT=EXTENT,
        CELL_SIZE=200,
        MAX_SHEAR=tmp_path / "s.tif",
    )
    assert raster(tmp_path / "s.tif").values.max() < 0.02 * 1e6 * 10 / 200 / 2


@pytest.mark.parametrize(
    "area",
    [
        lambda: {"EXTENT": "178,-178,-20,-16"},
        lambda: {"EXTENT": "3116946,3562223,-2258423,-1792951 [EPSG:3832]"},
        lambda: {"MASK": boxes([(178, -20, 180, -16), (-180, -20, -178, -16)], "EPSG:4326")},
    ],
    ids=["reversed", "projected", "split mask"],
)
def test_an_area_across_the_antimeridian_is_the_small_one(area, tmp_path):
    lonlat = fields.scatter((180, -18), 250e3, 30)
    run(
        "kriging",
        INPUT=points(lonlat, "EPSG:4326", z=lonlat[:, 0] % 360),
        FIELD="z",
        CELL_SIZE=0.4,
        OUTPUT=tmp_path / "z.tif",
        **area(),
    )
    surface = raster(tmp_path / "z.tif")
    assert surface.values.shape[1] in (10, 11)
    assert surface.values == pytest.approx(surface.centres[..., 0] % 360, abs=0.01)


def test_a_wild_station_does_not_turn_the_pole():
    lonlat = fields.scatter((20, 45), 900e3, 40)
    ve, vn, _ = fields.rigid_rotation(lonlat, (-98, 55, 0.26))
    ve[3] = 900
    result = run("eulerpole", INPUT=points(lonlat, "EPSG:4326", ve=ve, vn=vn), OUTPUT="memory:")
    assert result["FITTED_POLE_RATE"] == pytest.approx(0.26)
    assert table(result["OUTPUT"])["reference"].sum() == 39


def test_a_trends_z_scores_allow_for_each_points_sigma():
    sigma = np.tile([0.3, 3.0], 100)
    result = run(
        "trend",
        INPUT=points(XY, z=sigma * NOISE, s=sigma),
        FIELD="z",
        SIGMA_FIELD="s",
        TREND_ORDER=1,
        RESIDUALS="memory:",
    )
    assert table(result["RESIDUALS"])["z_score"].reshape(-1, 2).std(axis=0) == pytest.approx(
        1, abs=0.15
    )


def test_both_sigmas_of_a_velocity_shrink_alike_in_a_block():
    stations = points(XY, ve=WAVY, vn=NOISE, se=[0.5] * 200, sn=[1.0] * 200)
    blocks = table(
        run("blockreduce", INPUT=stations, SIGMA_FIELD="se", BLOCK_SIZE=2000, OUTPUT="memory:")[
            "OUTPUT"
        ]
    )
    assert blocks["sn"] == pytest.approx(2 * blocks["se"]) and blocks["se"].max() < 0.3


@pytest.mark.parametrize(
    ("algorithm", "idle"),
    [
        ("kriging", {"FOLDS": 5}),
        ("kriging", {"FAULT_STRENGTH": 1}),
        ("kriging", {"EXPONENT": 1}),
        ("strainrate", {"POISSON": 0.25}),
        ("strainrate", {"METHOD": "biharmonic", "MODEL_TYPE": "gaussian"}),
    ],
)
def test_a_parameter_without_effect_is_named(algorithm, idle):
    common = {
        "INPUT": points(XY[:40], ve=WAVY[:40], vn=NOISE[:40]),
        "FIELD": "ve",
        "SECTORS": 1.0,
        "FIT": "reml",
    }
    warnings = run(algorithm, **common, **idle).warnings
    assert [
        line.rpartition(": ")[2] for line in warnings.splitlines() if "Without effect" in line
    ] == [f"{list(idle)[-1]}."]


def test_settings_that_give_no_map_or_a_poor_one_are_explained(tmp_path, refused):
    common = {
        "INPUT": points(XY, ve=WAVY, vn=NOISE),
        "FIELD": "ve",
        "MODEL_TYPE": "matern32",
        "OUTPUT": tmp_path / "z.tif",
    }
    refused(
        "No cell could be estimated",
        "kriging",
        TREND_ORDER=2,
        NEIGHBOURS=5,
        CELL_SIZE=500,
        **common,
    )
    refused("whose unit is the degree", "kriging", TARGET_CRS="EPSG:4326", CELL_SIZE=500, **common)
    assert "understates gradients" in run("strainrate", NEIGHBOURS=8, **common).warnings


def test_gdal_has_nothing_to_say_about_a_good_run(tmp_path, capfd):
    run(
        "strainrate",
        INPUT=points(XY[:40], ve=WAVY[:40], vn=NOISE[:40]),
        CELL_SIZE=500,
        STRAIN=tmp_path / "s.tif",
        AXES=tmp_path / "a.gpkg",
    )
    assert "ERROR" not in capfd.readouterr().err


def test_a_drift_that_is_constant_in_a_neighbourhood_blanks_nothing():
    rock = 1.0 * (XY[:, 0] > 503e3)
    common = {
        "INPUT": points(XY, z=WAVY + 5 * rock, rock=rock),
        "FIELD": "z",
        "DRIFT_FIELDS": ["rock"],
    }
    local, whole = (run("externaldrift", NEIGHBOURS=n, **common) for n in (16, 0))
    assert local["CV_N"] == 200
    assert local["CV_RMSE"] == pytest.approx(whole["CV_RMSE"], rel=0.15)
