"""Fault layers as people have them, and the jumps along them."""

import numpy as np
import pytest
from pyproj import Transformer
from support import fields
from support.layers import boxes, layer, lines, points, raster, run, table, vertices

ORIGIN = np.array([500e3, 3.9e6])
XY = np.random.default_rng(0).uniform(0, 1000, (80, 2)) + ORIGIN
STEP = 10.0 * (XY[:, 0] > 500500) + fields.random_waves(0, "matern32", 1500)(XY)[0] / 2
GRID = {
    "EXTENT": "500000,501000,3900000,3901000",
    "CELL_SIZE": 40,
}  # a column of centres is on x = 500
WALL = "500500 3899000, 500500 3902000"


def mapped(faults, folder, algorithm="kriging", **more):
    result = run(
        algorithm,
        INPUT=points(XY, z=STEP),
        FIELD="z",
        FAULTS=faults,
        OUTPUT=folder / "z.tif",
        **GRID,
        **more,
    )
    return raster(result["OUTPUT"]).values, result


@pytest.mark.parametrize("algorithm", ["kriging", "collocation", "spline"])
def test_the_map_breaks_cleanly_and_the_jump_is_the_step(algorithm, tmp_path):
    cells, result = mapped(
        layer("LineString", [f"LineString({WALL})"], "EPSG:32639"),
        tmp_path,
        algorithm,
        FAULT_JUMPS="memory:",
        CONTOURS="memory:",
        REPORT=tmp_path / "r.html",
    )
    assert cells[:, 13] - cells[:, 11] == pytest.approx(10, abs=0.7)
    assert cells[:, 12] == pytest.approx(
        cells[:, 13], abs=0.2
    )  # on the trace: one side, always the same
    jumps, pieces = table(result["FAULT_JUMPS"]), vertices(result["FAULT_JUMPS"])
    within = [3.9e6 < piece[0, 1] < 3.901e6 for piece in pieces]
    assert all(piece[-1, 1] > piece[0, 1] for piece in pieces)
    assert jumps["jump"][within] == pytest.approx(-10, abs=0.7)
    assert np.isfinite(jumps["jump_sd"]).all() == (algorithm != "spline")
    assert result["FITTED_FAULT_STRENGTH"] > 0.2
    assert all(np.abs(line[:, 0] - 500500).min() > 39 for line in vertices(result["CONTOURS"]))


@pytest.mark.parametrize(
    ("kind", "shapes"),
    [
        ("LineStringZM", ["LineStringZM(500500 3899000 1 2, 500500 3902000 3 4)", None]),
        (
            "MultiLineString",
            ["MultiLineString((500500 3899000, 500500 3900400), (500500 3902000, 500500 3900400))"],
        ),
        (
            "LineString",
            [
                f"LineString({WALL})",
                "LineString(500500 3900900, 500500 3900100)",
                "LineString(1 1, 1 1)",
            ],
        ),
        (
            "LineString",
            [
                "LineString(500500 3899000, 500500 3900497)",
                "LineString(500500 3900503, 500500 3902000)",
            ],
        ),
        ("CompoundCurve", [f"CompoundCurve(({WALL}))"]),
    ],
    ids=["z and m", "multi-part", "duplicate", "gap", "compound"],
)
def test_the_way_a_line_is_stored_changes_nothing(kind, shapes, tmp_path):
    plain = mapped(layer("LineString", [f"LineString({WALL})"], "EPSG:32639"), tmp_path)[0]
    assert mapped(layer(kind, shapes, "EPSG:32639"), tmp_path)[0] == pytest.approx(plain, abs=1e-4)


def test_faults_in_another_crs(tmp_path):
    wall = np.array([(500510, 3899000), (500510, 3902000)])
    degrees = np.transpose(Transformer.from_crs(32639, 4326, always_xy=True).transform(*wall.T))
    assert mapped(lines([degrees], "EPSG:4326"), tmp_path)[0] == pytest.approx(
        mapped(lines([wall]), tmp_path)[0], abs=1e-3
    )


@pytest.mark.parametrize("shape", ["polygon", "circle"])
def test_a_closed_outline_parts_inside_from_outside(shape, tmp_path):
    def inside(xy):
        offsets = np.abs(xy - ORIGIN - 500)
        return (
            offsets.max(axis=-1) if shape == "polygon" else np.linalg.norm(offsets, axis=-1)
        ) < 290

    faults = boxes([(500210, 3900210, 500790, 3900790)])
    if shape == "circle":
        faults = layer(
            "CircularString",
            ["CircularString(500210 3900500, 500790 3900500, 500210 3900500)"],
            "EPSG:32639",
        )
    z = 10.0 * inside(XY) + np.random.default_rng(0).normal(0, 0.05, 80)
    run(
        "collocation",
        INPUT=points(XY, z=z),
        FIELD="z",
        FAULTS=faults,
        OUTPUT=tmp_path / "z.tif",
        **GRID,
    )
    surface = raster(tmp_path / "z.tif")
    assert surface.values == pytest.approx(10.0 * inside(surface.centres), abs=0.2)


def test_each_fault_can_have_its_own_strength(tmp_path, refused):
    walls = [ORIGIN + [(x, -2000), (x, 3000)] for x in (500, 250)]
    given = {
        "MODEL_TYPE": "matern32",
        "SILL": 20,
        "RANGE": 5000,
        "NUGGET": 0.001,
        "FAULT_STRENGTH_FIELD": "s",
    }
    alone = mapped(lines(walls[:1], s=[None]), tmp_path, FAULT_STRENGTH=0.9, **given)[0]
    assert mapped(lines(walls, s=["0.9", "0"]), tmp_path, **given)[0] == pytest.approx(
        alone, abs=1e-6
    )
    assert mapped(lines(walls, s=[0.9, None]), tmp_path, **given)[1]["FITTED_FAULT_STRENGTH"] < 0.01
    refused(
        "outside 0 to 1",
        "kriging",
        INPUT=points(XY, z=STEP),
        FIELD="z",
        FAULTS=lines(walls, s=[1, 12]),
        FAULT_STRENGTH_FIELD="s",
    )


def test_strength_zero_or_a_distant_fault_is_no_fault(tmp_path):
    plain = mapped(None, tmp_path)[0]
    assert mapped(lines([ORIGIN + [(500, -100), (500, 700)]]), tmp_path, FAULT_STRENGTH=0)[
        0
    ] == pytest.approx(plain, abs=1e-3)
    cells, result = mapped(lines([[(51, 35), (52, 36)]]), tmp_path, FAULT_JUMPS="memory:")
    assert cells == pytest.approx(plain)
    assert "No fault lies near the points" in result.warnings


def test_the_variogram_shows_pairs_across_the_fault_apart(tmp_path):
    faults = layer("LineString", [f"LineString({WALL})"], "EPSG:32639")
    result = run(
        "variogram",
        INPUT=points(XY, z=STEP),
        FIELD="z",
        FAULTS=faults,
        TREND_ORDER=0,
        TABLE="memory:",
        FAULT_TABLE="memory:",
        REPORT=tmp_path / "r.html",
    )
    assert table(result["TABLE"])["semivariance"].max() < 1
    assert table(result["FAULT_TABLE"])["semivariance"].min() > 35


@pytest.mark.parametrize("method", ["auto", "biharmonic", "elastic"])
@pytest.mark.parametrize("backwards", [False, True])
def test_creep_is_split_into_right_lateral_slip_and_opening(method, backwards, tmp_path):
    centre = (179.9, -40)
    lonlat = fields.scatter(centre, 60e3, 90)
    xy, turn = fields.tangent_plane(lonlat, centre)
    along, across = np.array([[0.5, 0.75**0.5], [0.75**0.5, -0.5]])
    # Seen from the north-west side, the south-east one moves to the right, and away.
    velocity = np.outer(xy @ across > 0, -12 * along + 3 * across) + np.random.default_rng(
        0
    ).normal(0, 0.1, (90, 2))
    ve, vn = fields.true_components(velocity, turn)
    trace = np.column_stack(
        fields.GEOD.fwd([centre[0]] * 41, [centre[1]] * 41, [30] * 41, np.linspace(-2e5, 2e5, 41))[
            :2
        ]
    )
    result = run(
        "strainrate",
        INPUT=points(lonlat, "EPSG:4326", ve=ve, vn=vn),
        METHOD=method,
        FAULTS=lines([trace[:: -1 if backwards else 1]], "EPSG:4326"),
        FAULT_JUMPS="memory:",
        MAX_DISTANCE=10e3,
        CELL_SIZE=0.05,
        SECOND_INVARIANT=tmp_path / "s.tif",
    )
    jumps = table(result["FAULT_JUMPS"])
    assert np.median(jumps["strike_slip"]) == pytest.approx(12, abs=0.3)
    assert np.median(jumps["opening"]) == pytest.approx(3, abs=0.3)
    assert np.nanmedian(raster(tmp_path / "s.tif").values) < 15
    assert max(np.ptp(piece[:, 0]) for piece in vertices(result["FAULT_JUMPS"])) < 1
