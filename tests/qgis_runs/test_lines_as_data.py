"""Contours, breaklines and Z values as data, against surfaces that are known in closed form."""

import json

import numpy as np
import pytest
from krigstrain.engine.core import line_sampling
from pyproj import Transformer
from support.layers import layer, lines, points, raster, run, table, vertices, write_raster
from support.references import ROOT

CASES = ROOT / "tests" / "cases"
ORIGIN, CRS = np.array([500_000.0, 5_000_000.0]), "EPSG:32631"
RADII = np.arange(50.0, 301, 50)
EXACT = {"MODEL_TYPE": "matern32", "SILL": 100, "RANGE": 900, "NUGGET": 0}


def circle(radius, count=400):
    turns = np.linspace(0, 2 * np.pi, count + 1)[[*range(count), 0]]
    return ORIGIN + radius * np.column_stack([np.cos(turns), np.sin(turns)])


def hill(radius):
    return 100 / (1 + (radius / 200) ** 2)


def contours():
    return lines(map(circle, RADII), CRS, elev=hill(RADII), name=list("abcdef"))


def with_z(kind, rows):
    return f"{kind}({', '.join(' '.join(map(str, map(float, row))) for row in rows)})"


def at(algorithm, xy, **given):
    result = run(algorithm, TARGETS=points(xy, CRS), PREDICTIONS="memory:", **given)
    return table(result["PREDICTIONS"])["estimate"]


def used(**given):
    """The points that a run works with: their places and columns, and the run."""
    result = run("inversedistance", RESIDUALS="memory:", VALIDATION="loo", **given)
    columns = table(result["RESIDUALS"])
    columns["value"] = columns["estimate"] + columns["residual"]
    return np.concatenate(vertices(result["RESIDUALS"])), columns, result


def soundings():
    """In the middle of a round lake 300 m in radius, which shoals suddenly at its edge."""
    offsets = np.random.default_rng(0).uniform(-150, 150, (30, 2))
    depths = 10 * (1 - (np.hypot(*offsets.T) / 300) ** 4)
    return {"INPUT": points(ORIGIN + offsets, CRS, d=depths, s=[0.1] * 30), "FIELD": "d"}


@pytest.mark.parametrize("algorithm", ["kriging", "spline"])
def test_a_map_from_contours_has_neither_terraces_nor_beads(algorithm):
    radii = np.arange(50.0, 301, 2)
    across = ORIGIN + radii[:, None] * (np.cos(0.4), np.sin(0.4))
    found = at(algorithm, [*across, *circle(150), *circle(175)], INPUT=contours(), FIELD="elev")
    profile, on_line, between = np.split(found, [len(radii), len(radii) + 401])
    interval = np.abs(np.diff(hill(RADII))).min()
    assert np.abs(profile - hill(radii)).max() < 0.05 * interval
    assert np.diff(profile) / np.diff(hill(radii)) == pytest.approx(1, abs=0.2)
    assert max(np.ptp(on_line), np.ptp(between)) < 0.02 * interval


def test_inverse_distance_owns_up_to_its_terraces():
    given = {"INPUT": contours(), "FIELD": "elev", "NEIGHBOURS": 12}
    assert "terraces" in run("inversedistance", **given).warnings
    assert abs(at("inversedistance", circle(160, 4), **given) - hill(160)).max() > 1


def test_the_contours_case(tmp_path):
    given = {"INPUT": CASES / "contours.geojson", "FIELD": "elev"}
    result = run("kriging", OUTPUT=tmp_path / "a.tif", CELL_SIZE=10, **given)
    assert "5 lines taken as" in result.notes and "Centroids" not in result.warnings
    made = raster(result["OUTPUT"])
    east, north = np.moveaxis(made.centres - ORIGIN, -1, 0)
    # The contours are those of a pyramid with twelve sides.
    off_axis = np.arctan2(north, east) % (np.pi / 6) - np.pi / 12
    radius = np.hypot(east, north) * np.cos(off_axis) / np.cos(np.pi / 12)
    assert np.abs(made.values - (60 - radius / 5))[(radius > 50) & (radius < 250)].max() < 1


def test_the_log_counts_the_points_and_residuals_hold_them_with_their_attributes():
    xy, columns, result = used(INPUT=contours(), FIELD="elev")
    assert f"6 lines taken as {len(xy)} points" in result.notes
    assert "Of 2,406 vertices" in result.notes and len(xy) < 500
    radii = RADII[["abcdef".index(name) for name in columns["name"]]]
    assert np.hypot(*(xy - ORIGIN).T) == pytest.approx(radii, abs=0.02)
    assert columns["value"] == pytest.approx(hill(radii))


@pytest.mark.parametrize("seed", range(5))
def test_the_points_keep_ends_and_corners_however_a_line_was_digitised(seed):
    random = np.random.default_rng(seed)
    corners = np.column_stack([np.arange(5) * 200.0, np.arange(5) % 2 * random.uniform(100, 300)])
    stations = np.union1d(np.arange(5), random.uniform(0, 4, 500))
    found = []
    for line in (corners, line_sampling.at_stations(corners, stations)):
        sample = line_sampling.sample_lines([line], [np.zeros(len(line))], spacing=30)
        found.append(line_sampling.at_stations(line, sample.stations[0]))
    np.testing.assert_allclose(*found, atol=1e-6)
    assert np.linalg.norm(found[1][:, None] - corners, axis=2).min(axis=0).max() < 1e-6
    steps = np.linalg.norm(np.diff(found[1], axis=0), axis=1)
    assert 20 < steps.min() <= steps.max() <= 30


def test_points_are_closer_where_lines_are():
    rows = [0, 20, 40, 100, 160]
    paths = [ORIGIN + np.array([(0, y), (1000, y)]) for y in rows]
    columns = used(INPUT=lines(paths, CRS, v=[3, 1, 4, 5, 9.0]), FIELD="v")[1]
    assert [(columns["v"] == v).sum() for v in (1, 9)] == pytest.approx([101, 35], abs=2)


def test_line_spacing_and_the_advice_about_it(monkeypatch, refused):
    given = {"INPUT": contours(), "FIELD": "elev"}
    monkeypatch.setattr(line_sampling, "MOST_POINTS", 50)
    few, _, result = used(**given)
    assert "set LINE_SPACING below" in result.warnings
    many, _, result = used(LINE_SPACING=10, **given)
    assert "LINE_SPACING" not in result.warnings
    assert len(few) < 150 and len(many) == pytest.approx(2 * np.pi * RADII.sum() / 10, rel=0.15)
    refused("Raise it, or leave it unset", "spline", LINE_SPACING=1e-4, **given)
    refused("LINE_SPACING", "spline", LINE_SPACING=0, **given)


def test_awkward_lines():
    shapes = [
        "MultiCurve(CircularString(500000 5000000, 500100 5000100, 500200 5000000))",
        "MultiCurve((500000 5000200, 500000 5000200, 500100 5000200),"
        "(500100 5000200, 500200 5000200))",
        "MultiCurve((500050 5000300, 500050 5000300))",
        "MultiCurve((500000 5000400, 500200 5000400))",
        None,
    ]
    xy, columns, result = used(
        INPUT=layer("MultiCurve", shapes, CRS, v=["1,5", "2", "3", None, "4"]), FIELD="v"
    )
    assert "1 line skipped" in result.warnings and "1 feature without" in result.warnings
    assert "repeated" not in result.warnings and len(np.unique(xy, axis=0)) == len(xy)
    on_arc = np.isclose(columns["value"], 1.5)
    assert np.hypot(*(xy[on_arc] - ORIGIN - (100, 0)).T) == pytest.approx(100, abs=0.1)
    assert np.isclose(columns["value"], 3).sum() == 1


def test_lines_cross_the_antimeridian_the_short_way():
    paths = [[(179.5, y), (-179.5, y)] for y in (10, 10.2, 10.4)]
    xy = used(INPUT=lines(paths, "EPSG:4326", v=[1, 2, 4.0]), FIELD="v")[0]
    assert len(xy) > 30 and 179.5 <= np.abs(xy[:, 0]).min() <= np.abs(xy[:, 0]).max() <= 180


@pytest.mark.parametrize(
    ("algorithm", "output", "more"),
    [
        ("explore", "VORONOI", {}),
        ("trend", "RESIDUALS", {"TREND_ORDER": 1}),
        ("collocation", "RESIDUALS", EXACT),
    ],
)
def test_other_algorithms_take_lines_and_breaklines(algorithm, output, more):
    given = {"INPUT": contours(), "FIELD": "elev", "LINE_SPACING": 100}
    given["BREAKLINES"] = lines([circle(500)], CRS)
    made = table(run(algorithm, **{output: "memory:"}, **given, **more)[output])
    assert len(made["elev"]) == len(used(**given)[0])
    assert np.array_equal(np.isnan(made["elev"]), made["breakline"] == 1)


def test_a_shoreline_brings_the_map_to_zero_and_a_mask_blanks_the_land(tmp_path):
    shore = np.transpose(Transformer.from_crs(CRS, 4326, always_xy=True).transform(*circle(300).T))
    lake = layer("Polygon", [f"Polygon({with_z('', shore)})"], "EPSG:4326")
    assert at("kriging", circle(300, 50), **soundings(), **EXACT).mean() > 2
    mapped = {"BREAKLINES": lake, "MASK": lake, "OUTPUT": tmp_path / "a.tif", "CELL_SIZE": 20}
    assert np.abs(at("kriging", circle(300, 50), **soundings(), **mapped)).max() < 0.1
    depths = raster(tmp_path / "a.tif").values
    assert np.nanmin(depths) > -0.1 and np.isfinite(depths).sum() == pytest.approx(707, abs=15)


def test_breaklines_take_a_field_or_their_z():
    river = [(*ORIGIN + (-200, 200), 2), (*ORIGIN + (0, 200), 8), (*ORIGIN + (200, 200), 4)]
    source = layer("LineStringZ", [with_z("LineStringZ", river)], CRS, level=[7.0])
    xy, columns, result = used(BREAKLINES=source, SIGMA_FIELD="s", **soundings())
    added = columns["breakline"] == 1
    assert added.sum() > 5 and (~added).sum() == 30 and "sigma" not in result.warnings
    assert columns["value"][added] == pytest.approx(
        np.interp(xy[added, 0], *np.transpose(river)[::2])
    )
    assert columns["value"][added].max() == pytest.approx(8)
    columns = used(BREAKLINES=source, BREAKLINE_FIELD="level", **soundings())[1]
    assert columns["value"][columns["breakline"] == 1] == pytest.approx(7)


def test_a_distant_coast_is_left_out_and_an_unlikely_value_is_doubted():
    coast = lines([circle(300), circle(50_000)], CRS, level=[8.0, 8.0], altitude=[372.0] * 2)
    xy, _, result = used(BREAKLINES=coast, **soundings())
    assert "400 segments left out" in result.notes and np.abs(xy - ORIGIN).max() < 301
    assert not result.warnings
    result = used(BREAKLINES=coast, BREAKLINE_FIELD="altitude", **soundings())[2]
    assert "choose a BREAKLINE_FIELD" in result.warnings
    assert not used(BREAKLINES=coast, BREAKLINE_FIELD="level", **soundings())[2].warnings
    assert "true CRS" in used(BREAKLINES=lines([circle(50_000)], CRS), **soundings())[2].warnings


def test_breaklines_need_a_drift_that_is_known_along_them(refused, tmp_path):
    given = {**soundings(), **EXACT, "BREAKLINES": lines([circle(300)], CRS)}
    refused("give the drift in DRIFT_RASTERS", "externaldrift", DRIFT_FIELDS=["s"], **given)
    corner = (499_500, 100, 0, 5_000_500, 0, -100)
    drift = write_raster(tmp_path / "d.tif", np.indices((10, 10))[0] ** 2.0, corner, 32631)
    found = at("externaldrift", circle(300, 20), DRIFT_RASTERS=[drift], **given)
    assert np.abs(found).max() < 0.1
    refused("no lines or polygons", "spline", BREAKLINES=given["INPUT"], **soundings())


def test_the_value_in_z_case(refused):
    path = CASES / "value_in_z.geojson"
    xyz = np.array([f["geometry"]["coordinates"] for f in json.loads(path.read_text())["features"]])
    refused("set USE_Z", "kriging", INPUT=path)
    assert "set USE_Z" in run("inversedistance", INPUT=path, FIELD="id").warnings
    plain = points(xyz[:, :2], CRS, v=xyz[:, 2])
    assert run("kriging", INPUT=path, USE_Z=True)["CV_RMSE"] == pytest.approx(
        run("kriging", INPUT=plain, FIELD="v")["CV_RMSE"]
    )
    refused("Clear USE_Z, and choose a FIELD", "kriging", INPUT=plain, USE_Z=True)


def test_flat_z_and_a_field_beside_it_are_pointed_out():
    shapes = [with_z("PointZ", [(*place, 0)]) for place in circle(100, 6)[:-1]]
    given = {"INPUT": layer("PointZ", shapes, CRS, v=[3, 1, 4, 1, 5, 9.0]), "FIELD": "v"}
    warnings = run("inversedistance", USE_Z=True, **given).warnings
    assert "Every Z value of INPUT is 0" in warnings and "with USE_Z: FIELD" in warnings
    assert not run("inversedistance", **given).warnings


def test_z_of_multipoints_and_of_lines():
    rows = np.column_stack([circle(100, 6)[:-1], [3, 1, 4, 1.5, 9, 2]])
    parts = ", ".join(with_z("", [row]) for row in rows)
    source = layer("MultiPointZ", [f"MultiPointZ({parts})"], CRS)
    assert used(INPUT=source, USE_Z=True)[1]["value"] == pytest.approx(rows[:, 2])
    plane = [[(*ORIGIN + (x, y), x / 10 + y / 5) for x in (0, 500)] for y in (0, 100, 200)]
    source = layer("LineStringZ", [with_z("LineStringZ", line) for line in plane], CRS)
    assert at("spline", [ORIGIN + (230, 150)], INPUT=source, USE_Z=True) == pytest.approx(53)


def test_breaklines_are_not_scored():
    _, columns, result = used(BREAKLINES=lines([circle(300)], CRS), **soundings())
    own = columns["residual"][columns["breakline"] == 0]
    assert (result["CV_N"], result["CV_RMSE"]) == pytest.approx((30, np.mean(own**2) ** 0.5))


def test_the_log_says_that_contours_flatter_the_scores_and_blocks_do_not():
    given = {"INPUT": contours(), "FIELD": "elev"}
    pointwise, blocks = (run("spline", VALIDATION=name, **given) for name in ("loo", "blocks"))
    assert "scores understate" in pointwise.warnings and "scores understate" not in blocks.warnings
    assert blocks["CV_RMSE"] > 2 * pointwise["CV_RMSE"]


def test_compare_takes_z():
    assert run("compare", INPUT=CASES / "value_in_z.geojson", USE_Z=True)["BEST_RMSE"] > 0
