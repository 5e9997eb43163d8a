"""Inverse distance through QGIS, against gstat's idw and against sums done by hand."""

import numpy as np
import pytest
from krigstrain.engine.methods import inverse_distance
from pyproj import Geod
from support.layers import boxes, lines, points, raster, run, table
from support.references import FOLDER, MEUSE

IDW = np.genfromtxt(FOLDER / "gstat_idw.csv", delimiter=",", names=True)
CASES = {
    "all": {},
    "nearest": {"NEIGHBOURS": 12},
    "gentle": {"NEIGHBOURS": 5, "POWER": 0.5},
    "steep": {"POWER": 4, "NEIGHBOURS": 0},
    "radius": {"SEARCH_RADIUS": 250.5, "MIN_NEIGHBOURS": 3},
}
ORIGIN = np.array([500_000, 4_000_000])


def estimates(source, targets, **more):
    given = {"FIELD": "v", "TARGETS": targets, "PREDICTIONS": "memory:", **more}
    return table(run("inversedistance", INPUT=source, **given)["PREDICTIONS"])["estimate"]


def scattered(count, seed=0):
    random = np.random.default_rng(seed)
    return ORIGIN + random.uniform(0, 1000, (count, 2)), random.uniform(1, 9, count)


@pytest.mark.parametrize("case", CASES)
def test_estimates_and_validation_equal_those_of_gstat(case):
    result = run(
        "inversedistance",
        INPUT=points(zip(IDW["x"], MEUSE["y"]), "EPSG:28992", zinc=MEUSE["zinc"]),
        FIELD="zinc",
        TARGETS=points(zip(IDW["target_x"], IDW["target_y"]), "EPSG:28992"),
        PREDICTIONS="memory:",
        RESIDUALS="memory:",
        **CASES[case],
    )
    left_out = IDW[f"{case}_left_out"]
    np.testing.assert_allclose(
        table(result["PREDICTIONS"])["estimate"], IDW[f"{case}_estimate"], rtol=1e-6
    )
    np.testing.assert_allclose(table(result["RESIDUALS"])["estimate"], left_out, rtol=1e-6)
    assert result["CV_RMSE"] == pytest.approx(np.nanmean((left_out - MEUSE["zinc"]) ** 2) ** 0.5)


@pytest.mark.parametrize("power", [0, 2, 500])
def test_it_honours_the_data_and_stays_within_them(power, tmp_path):
    xy, values = scattered(30)
    source = points(xy, v=values)
    at_data = estimates(source, source, POWER=power, OUTPUT=tmp_path / "a.tif", CELL_SIZE=50)
    assert at_data == pytest.approx(values)
    cells = raster(tmp_path / "a.tif").values
    assert values.min() - 1e-6 <= cells.min() <= cells.max() <= values.max() + 1e-6


def test_distances_are_on_the_ground_across_the_antimeridian():
    places, values = np.array([(179, 60), (-178, 61), (179.5, 58), (-179, 59.0)]), [1, 5, 2, 9.0]
    metres = Geod(ellps="WGS84").inv(*places.T, [180] * 4, [60] * 4)[2]
    found = estimates(points(places, "EPSG:4326", v=values), points([(180, 60)], "EPSG:4326"))
    assert found == pytest.approx([np.average(values, weights=np.power(metres, -2))], rel=2e-3)


def test_sectors_reach_past_a_cluster():
    offsets = np.array([(10, 10), (11, 12), (13, 10), (14, 14), (90, -90), (-90, -90), (-90, 90)])
    source, target = points(ORIGIN + offsets, v=[0, 0, 0, 0, 4, 8, 12.0]), points([ORIGIN])
    assert estimates(source, target, NEIGHBOURS=4, POWER=0) == [0]
    assert estimates(source, target, NEIGHBOURS=4, POWER=0, SECTORS=4) == [6]


def test_a_polygon_gets_the_mean_of_the_map_and_log_gives_a_geometric_mean():
    source = points(ORIGIN + np.array([(-100, 0), (100, 0)]), v=[1.0, 9.0])
    assert estimates(source, boxes([(*ORIGIN - 150, *ORIGIN + 150)])) == pytest.approx(5, abs=0.05)
    assert estimates(source, points([ORIGIN]), TRANSFORM="log") == pytest.approx(3)


def test_a_value_that_was_not_measured_has_no_weight():
    xy, values = scattered(20)
    source = points(xy, v=np.append(50, values[1:]), s=[9999.99, *[0.1] * 19])
    assert estimates(source, points(xy[:1]), SIGMA_FIELD="s") == pytest.approx(
        estimates(points(xy[1:], v=values[1:]), points(xy[:1]))
    )


@pytest.mark.parametrize("scheme", ["kfold", "blocks", "holdout"])
def test_the_folds_are_those_of_kriging(scheme):
    xy, values = scattered(40)
    given = {"INPUT": points(xy, v=values), "FIELD": "v", "VALIDATION": scheme}
    ours = table(run("inversedistance", RESIDUALS="memory:", **given)["RESIDUALS"])
    model = {"MODEL_TYPE": "spherical", "SILL": 1, "RANGE": 300, "NUGGET": 1}
    theirs = table(run("kriging", RESIDUALS="memory:", **given, **model)["RESIDUALS"])
    np.testing.assert_array_equal(ours["fold"], theirs["fold"])
    held = ours["fold"] == 1
    weights = np.linalg.norm(xy[held, None] - xy[~held], axis=2) ** -2
    assert ours["estimate"][held] == pytest.approx(weights @ values[~held] / weights.sum(axis=1))


def test_many_points_use_the_nearest_unless_told_otherwise(monkeypatch):
    monkeypatch.setattr(inverse_distance, "MOST_AT_ONCE", 100)
    xy, values = scattered(200)
    source, gaps = points(xy, v=values), np.linalg.norm(xy - ORIGIN, axis=1)
    notes = run("inversedistance", INPUT=source, FIELD="v").notes
    assert "Set NEIGHBOURS (“Neighbours”, under Advanced) to 0" in notes
    for neighbours, used in ((None, np.argsort(gaps)[:64]), (0, slice(None))):
        assert estimates(source, points([ORIGIN]), NEIGHBOURS=neighbours) == pytest.approx(
            np.average(values[used], weights=gaps[used] ** -2)
        )


def test_refusals_and_their_advice(refused, tmp_path):
    xy, values = scattered(20)
    given = {"INPUT": points(xy, v=values), "FIELD": "v"}
    fault = lines([ORIGIN + np.array([(500, -100), (500, 1100)])])
    refused("takes no faults. Use krigstrain:kriging", "inversedistance", FAULTS=fault, **given)
    for advised in ("kriging", "spline"):
        assert run(advised, FAULTS=fault, **given)["CV_N"] == 20
    refused("Lower it", "inversedistance", MIN_NEIGHBOURS=21, **given)
    written = {"REPORT": tmp_path / "r.html", "CONTOURS": "memory:"}
    result = run("inversedistance", MIN_NEIGHBOURS=5, **written, **given)
    assert "1/distance²" in (tmp_path / "r.html").read_text()
    assert result["CONTOURS"].featureCount() > 5
