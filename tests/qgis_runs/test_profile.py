"""The profile algorithm, on faults laid out with pyproj's geodesics and on published profiles."""

import numpy as np
import pytest
from krigstrain import engine
from pyproj import Geod, Transformer
from qgis.core import (
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
)
from support.layers import lines, points, run, table, vertices
from support.profiles import arctangent

GEOD, WGS84 = Geod(ellps="WGS84"), "EPSG:4326"
NUMBERS = ("SLIP_RATE", "LOCKING_DEPTH", "FAULT_POSITION")
RANDOM = np.random.default_rng(5)
ACROSS, ALONG = RANDOM.uniform(-110e3, 110e3, 60), RANDOM.uniform(-45e3, 45e3, 60)
NOISE = RANDOM.normal(0, 0.3, (60, 2))
# Looking across the fault, the far side moves to the right: right-lateral.
RIGHTWARD = arctangent(ACROSS, 24, 15e3)


def go(origin, azimuth, distance):
    """Where a geodesic ends, and its azimuth there."""
    lon, lat, back = GEOD.fwd(*map(np.array, np.broadcast_arrays(*origin, azimuth, distance)))
    return np.array([lon, lat]), back + 180


def network(centre=(39.0, 40.0), azimuth=60.0, across=ACROSS, along=ALONG, rightward=RIGHTWARD):
    """Stations, and their east and north velocities, round a line at that azimuth."""
    feet, heading = go(centre, azimuth, across)
    places, right = go(feet, heading + 90, along)
    return places.T, (rightward * [np.sin(np.radians(right)), np.cos(np.radians(right))]).T


def line(centre=(39.0, 40.0), azimuth=60.0, ends=(-120e3, 120e3)):
    return go(centre, azimuth, np.array(ends))[0].T


def stations(places, velocities, crs=WGS84, sigma=0.3):
    sigmas = np.full(len(places), sigma)
    errors = {"se": sigmas, "sn": sigmas} if sigma else {}
    return points(places, crs, ve=velocities[:, 0], vn=velocities[:, 1], **errors)


def profile(layer, path, crs=WGS84, **options):
    return run("profile", INPUT=layer, LINE=lines([path], crs), OUTPUT="memory:", **options)


def assert_holds(result, *truth):
    for name, value in zip(NUMBERS, truth):
        assert abs(result[name] - value) < 3 * result[f"{name}_SD"], name


PLACES, CLEAN = network()
VELOCITIES = CLEAN + NOISE


@pytest.mark.parametrize("centre", [(39.0, 40.0), (179.9, -68.0)])
def test_a_known_fault_and_the_components_at_its_stations(centre, tmp_path):
    places, velocities = network(centre)
    files = {"REPORT": tmp_path / "r.html"} if centre[0] < 90 else {}
    result = profile(stations(places, velocities), line(centre), TRACE="memory:", **files)
    assert [result[n] for n in NUMBERS] == pytest.approx([24, 15e3, 120e3], rel=0.02)
    assert result["RESOLVED"] and not result.warnings and result["CREEP_RATE"] is None
    assert result["SLIP_DEPTH_CORRELATION"] > 0.5
    found = table(result["OUTPUT"])
    assert found["distance"] == pytest.approx(ACROSS + 120e3, abs=20)
    assert found["offset"] == pytest.approx(ALONG, abs=20)
    assert found["v_parallel"] == pytest.approx(RIGHTWARD, abs=0.01)
    assert found["v_normal"] == pytest.approx(0, abs=0.01)
    assert found["v_parallel_sd"] == pytest.approx(0.3)
    assert GEOD.inv(*vertices(result["TRACE"])[0][4], *centre)[2] < 300
    if files:
        page = files["REPORT"].read_text()
        assert page.count("<img") == 3 and "right-lateral, below" in page


def test_neither_the_lines_direction_nor_a_projection_changes_the_fault():
    forward = profile(stations(PLACES, VELOCITIES), line())
    backward = profile(stations(PLACES, VELOCITIES), line()[::-1])
    backward["FAULT_POSITION"] = 240e3 - backward["FAULT_POSITION"]

    def projected(lonlat, crs):
        return np.column_stack(
            Transformer.from_crs(WGS84, crs, always_xy=True).transform(*lonlat.T)
        )

    layer = stations(projected(PLACES, "EPSG:32636"), VELOCITIES, "EPSG:32636")
    on_grid = profile(layer, projected(line(), "EPSG:3857"), "EPSG:3857")
    assert_holds(forward, 24, 15e3, 120e3)
    for other in (backward, on_grid):
        assert [other[n] for n in NUMBERS] == pytest.approx([forward[n] for n in NUMBERS], 1e-3)
    assert profile(stations(PLACES, -VELOCITIES), line())["SLIP_RATE"] < -20


def test_a_frame_that_turns_is_allowed_for():
    turned = stations(PLACES, VELOCITIES + engine.EulerPole(32, 31, 1.2).velocities(PLACES))
    result = profile(turned, line())
    assert_holds(result, 24, 15e3, 120e3)
    assert result["SLIP_RATE_SD"] < 0.7
    assert profile(turned, line(), ROTATION="none")["SLIP_RATE"] < 20


def test_an_oblique_line_is_noticed_and_the_strike_mends_it():
    layer, oblique = stations(PLACES, VELOCITIES), line(azimuth=85.0)
    warnings = profile(layer, oblique).warnings
    assert float(warnings.partition("strikes at ")[2].split()[0]) == pytest.approx(150, abs=3)
    mended = profile(layer, oblique, STRIKE=150)
    assert_holds(mended, 24, 15e3, 120e3)
    assert not mended.warnings


def test_shortening_is_measured_and_warned_of():
    towards = np.array([np.sin(np.radians(60)), np.cos(np.radians(60))])
    result = profile(stations(PLACES, VELOCITIES - np.outer(RIGHTWARD / 2, towards)), line())
    assert result["OPENING"] == pytest.approx(-12, abs=0.7)
    assert "also shortens" in result.warnings


def test_the_width_is_from_edge_to_edge_and_odd_stations_are_counted():
    velocities, wild = VELOCITIES.copy(), int(np.argmin(np.abs(ALONG)))
    velocities[wild] += (40, -60)
    layer = stations(np.vstack([PLACES, PLACES]), np.vstack([velocities, velocities + 0.01]))
    bent = [line()[0], (39.0, 40.3), line()[1]]
    result = profile(layer, bent, WIDTH=60e3)
    used = table(result["OUTPUT"])["used"]
    assert len(used) == 2 * (np.abs(ALONG) < 30e3).sum() and (used == 0).sum() == 2
    assert "2 stations left out" in result.warnings and "LINE bends" in result.warnings
    assert "merged" in result.notes
    assert_holds(result, 24, 15e3, 120e3)


def test_a_station_with_a_placeholder_sigma_is_skipped():
    sigmas, east = np.append(9999.99, np.full(59, 0.3)), np.append(500, VELOCITIES[1:, 0])
    result = profile(
        points(PLACES, WGS84, ve=east, vn=VELOCITIES[:, 1], se=sigmas, sn=sigmas), line()
    )
    assert "1 station in the swath skipped" in result.warnings
    assert_holds(result, 24, 15e3, 120e3)


def test_a_model_hands_it_a_line_from_an_earlier_step():
    import processing

    model, source = QgsProcessingModelAlgorithm("m"), QgsProcessingModelChildParameterSource
    short, layer = lines([line(ends=(-60e3, 60e3))], WGS84), stations(PLACES, VELOCITIES)
    steps = {
        "native:reverselinedirection": {"INPUT": source.fromStaticValue(short)},
        "krigstrain:profile": {
            "INPUT": source.fromStaticValue(layer),
            "LINE": source.fromChildOutput("reverselinedirection", "OUTPUT"),
        },
    }
    for name, inputs in steps.items():
        step = QgsProcessingModelChildAlgorithm(name)
        step.setChildId(name.partition(":")[2])
        for parameter, value in inputs.items():
            step.addParameterSources(parameter, [value])
        model.addChildAlgorithm(step)
    assert_holds(processing.run(model, {})["CHILD_RESULTS"]["profile"], 24, 15e3, 60e3)


def test_stations_on_one_side_resolve_nothing():
    side = ACROSS > 15e3
    result = profile(stations(PLACES[side], VELOCITIES[side]), line())
    assert result["RESOLVED"] is False and "do not resolve a fault" in result.warnings


def test_unusable_lines_are_refused(refused):
    layer = stations(PLACES, VELOCITIES)
    for paths, options, cause in (
        ([], {}, "holds no line"),
        ([line(), line(azimuth=0.0)], {}, "holds 2 lines"),
        ([[*line(), line()[0]]], {}, "ends where it starts"),
        ([line((10.0, 10.0))], {}, "No station lies in the swath"),
        ([[(0, 0), (80, 40)]], {}, "too long"),
        ([[(5e5, 4e6), (6e5, 4e6)]], {}, "Check its CRS"),
        ([line()], {"WIDTH": 0}, "WIDTH is 0"),
        ([line()], {"WIDTH": 4000}, "needs 6 or more"),
    ):
        refused(cause, "profile", INPUT=layer, LINE=lines(paths, WGS84), **options)


def published(real_data, name, **options):
    file = real_data / "profiles" / f"{name}_observed.csv"
    km, v = np.loadtxt(file, delimiter=",", skiprows=1).T
    layer = stations(*network(across=km * 1e3, along=0 * km, rightward=v), sigma=None)
    return profile(layer, line(ends=(-200e3, 200e3)), **options)


@pytest.mark.parametrize(
    ("name", "slip", "depth"),
    [("locked_emed", 29.8, 20.8e3), ("sagaing", 25.1, 27.8e3), ("xiaojiang", 10.1, 19.5e3)],
)
def test_the_published_locked_profiles(real_data, name, slip, depth):
    """Castro-Perdomo et al. (2025). Their files do not say which way the velocities point."""
    result = published(real_data, name)
    assert abs(abs(result["SLIP_RATE"]) - slip) < 2 * result["SLIP_RATE_SD"] < slip / 2
    assert abs(result["LOCKING_DEPTH"] - depth) < 2 * result["LOCKING_DEPTH_SD"] < depth
    assert result["RESOLVED"]


@pytest.mark.parametrize("name", ["creeping_emed", "xianshuihe"])
def test_the_published_creeping_profiles(real_data, name):
    result = published(real_data, name, CREEP=True)
    file = real_data / "profiles" / f"{name}_published_curve.csv"
    km, curve = np.loadtxt(file, delimiter=",", skiprows=1).T
    found = table(result["OUTPUT"])
    gaps = found["fitted"] - np.interp(found["distance"] / 1e3 - 200, km, curve)
    assert np.sqrt((gaps**2).mean()) < found["residual"].std() / 2
    assert 0 < result["CREEP_RATE"] / result["SLIP_RATE"] < 1
