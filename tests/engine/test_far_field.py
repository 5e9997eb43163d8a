"""Large grids take a shortcut for distant points, which must change nothing."""

import numpy as np
import pytest
from krigstrain.engine import (
    Covariance,
    Grid,
    Kriging,
    Model,
    Request,
    Spline,
    Structure,
    Survey,
    Targets,
    interpolate,
)
from krigstrain.engine.numerics.sparse_pairs import coincident
from krigstrain.engine.solvers import farfield
from scipy.spatial import cKDTree

RANDOM = np.random.default_rng(0)
CELLS = Grid(0, 1e5, 400, 400, 250, 250).centres()
XY = np.vstack([RANDOM.uniform(0, 1e5, (590, 2)), CELLS[::6500]])
SOME = np.arange(0, len(CELLS), 50)  # too few for the shortcut, and those on points among them


def whole_and_some(survey, method, request, monkeypatch):
    tiles, basis = [], farfield.Tile.basis
    monkeypatch.setattr(farfield.Tile, "basis", lambda *given: tiles.append(given) or basis(*given))
    field = interpolate(survey, method).field
    some = field.predict(Targets(CELLS[SOME]), request)
    assert not tiles
    whole = field.predict(Targets(CELLS), request).take(SOME)
    assert len(tiles) > 20
    return whole, some


@pytest.mark.parametrize(
    ("family", "length", "nugget"),
    [
        ("exponential", 3e4, 0.04),
        ("matern52", 1e4, 0),
        ("gaussian", 3e3, 0),
        ("gaussian", 3e4, 1e-4),
        ("hirvonen", 2e4, 0.1),
        ("power", 5e4, 0),
        ("spherical", 1.3e5, 0.04),
        ("spherical", 2e6, 1e-4),
        ("cubic", 1e4, 0.01),
    ],
)
def test_kriging(family, length, nugget, monkeypatch):
    model = Model((Covariance((Structure(family, 1, length, length / 1.5, 30),), nugget),), 1)
    whole, some = whole_and_some(
        Survey.of(XY, RANDOM.normal(size=600)), Kriging(model=model), Request(), monkeypatch
    )
    assert np.abs(whole.mean - some.mean).max() < 2e-8
    assert np.abs(whole.covariance - some.covariance).max() < 2e-8
    assert np.abs(whole.std_error - some.std_error).max() < 2e-7


@pytest.mark.parametrize(
    "method", [Spline(trend_order=1, damping=0.01), Spline("elastic", 1, 0, min_distance=2e3)]
)
def test_splines(method, monkeypatch):
    survey = Survey.of(XY, RANDOM.normal(size=(600, 2)))
    whole, some = whole_and_some(survey, method, Request(True, False), monkeypatch)
    assert (np.abs(whole.mean - some.mean).max(axis=0) < 2e-7 * some.mean.std(axis=0)).all()


@pytest.mark.parametrize("seed", range(6))
def test_tiles_hold_every_target_once_and_are_small(seed):
    random = np.random.default_rng(seed)
    xy = random.normal(size=(30_000, 2)) ** (1 + 2 * (seed % 2)) * (1, (1, 1e-2, 0)[seed % 3])
    tiles = farfield.tiles_of(xy)
    assert np.array_equal(np.sort(np.concatenate(tiles)), np.arange(len(xy)))
    assert all(0 < len(tile) <= 2 * farfield.TILE for tile in tiles)


@pytest.mark.parametrize("count", [20, 2000])
def test_places_on_points_are_found_among_others_in_their_column(count):
    points, places = CELLS[::700], CELLS[:: len(CELLS) // count] + 1e-7
    gaps, nearest = cKDTree(points).query(places)
    expected = np.where(gaps < 1e-6, nearest, -1)
    assert 0 < (expected >= 0).sum() < len(places)
    assert np.array_equal(coincident(cKDTree(points), places, 1e-6), expected)
