"""Seeded properties that every solver must have, whatever the model."""

from dataclasses import replace

import numpy as np
import pytest
from krigstrain.engine.core.field import Request, Targets
from krigstrain.engine.core.survey import Survey
from krigstrain.engine.covariance.families import FAMILIES
from krigstrain.engine.covariance.model import Covariance, Model, Structure
from krigstrain.engine.methods.interpolation import interpolate
from krigstrain.engine.methods.kriging import Kriging
from krigstrain.engine.numerics import linalg
from krigstrain.engine.runtime.errors import Cancelled
from krigstrain.engine.runtime.progress import Progress
from krigstrain.engine.solvers.neighbours import NeighbourFinder, Search
from support import fields

SEARCHES = [Search(), Search(14), Search(16, sectors=4), Search(radius=900)]


def case(seed, family, count=50):
    random = np.random.default_rng(seed)
    xy = random.uniform(0, 1000, (count, 2))
    long = random.uniform(200, 600)
    structure = Structure(
        family, random.uniform(0.5, 3), long, long * random.uniform(0.5, 1), random.uniform(0, 180)
    )
    model = Model(
        (Covariance((structure,), nugget=0.1 * (seed % 2 or family == "gaussian")),), seed % 3
    )
    return xy, random.normal(size=count), random.uniform(100, 900, (25, 2)), model


def kriged(xy, z, targets, model, search=Search(), request=Request()):
    field = interpolate(Survey.of(xy, z), Kriging(model=model, search=search)).field
    estimate = field.predict(Targets(targets), request)
    return estimate.mean, estimate.std_error


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("family", FAMILIES)
def test_data_are_honoured_and_errors_are_positive_elsewhere(family, search):
    for seed in range(3):
        xy, z, targets, model = case(seed, family)
        mean, error = kriged(xy, z, np.vstack([xy, targets]), model, search)
        assert mean[:50, 0] == pytest.approx(z, abs=1e-6)
        assert error[:50] == pytest.approx(0, abs=1e-4)
        assert (error[50:] > 0).all()


@pytest.mark.parametrize("search", SEARCHES[:2] + SEARCHES[3:])
@pytest.mark.parametrize("family", FAMILIES)
def test_shifting_turning_reordering_and_rescaling_change_nothing(family, search):
    xy, z, targets, model = case(5, family)
    mean, error = kriged(xy, z, targets, model, search)
    (covariance,) = model.components
    sine, cosine = np.sin(np.radians(40)), np.cos(np.radians(40))

    def moved(points):
        return points @ [[cosine, -sine], [sine, cosine]] + (5e5, 4e6)

    turned = replace(
        covariance.main, azimuth=covariance.main.azimuth + 40, sill=covariance.sill * 1e6
    )
    other = replace(model, components=(Covariance((turned,), covariance.nugget * 1e6),))
    order = np.random.default_rng(0).permutation(50)
    new_mean, new_error = kriged(
        moved(xy)[order], 7 - 1000 * z[order], moved(targets), other, search
    )
    assert new_mean == pytest.approx(7 - 1000 * mean, abs=1e-4)
    assert new_error == pytest.approx(1000 * error, abs=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_a_fitted_map_ignores_origin_order_and_scale(seed):
    xy, noise, targets, _ = case(seed, "matern32", 80)
    z = fields.random_waves(seed, "matern32", 500)(xy)[0] + 0.1 * noise
    mean, error = kriged(xy, z, targets, None)
    new_mean, new_error = kriged(xy[::-1] + 4e6, 1e4 + 1e-3 * z[::-1], targets + 4e6, None)
    assert (new_mean - 1e4) * 1e3 == pytest.approx(mean, abs=2e-3)
    assert new_error * 1e3 == pytest.approx(error, abs=2e-3)


@pytest.mark.parametrize("components", [1, 2])
@pytest.mark.parametrize("family", ["matern52", "exponential", "power"])
def test_a_neighbourhood_of_all_points_is_the_dense_solver(family, components):
    random = np.random.default_rng(1)
    lonlat, targets = fields.scatter((10, 50), 50e3, 30), fields.scatter((10, 50), 50e3, 9, 1)
    survey = Survey.of(
        lonlat,
        random.normal(size=(30, components)),
        geographic=True,
        sigmas=random.uniform(0.1, 0.5, (30, components)),
        correlations=random.uniform(-0.8, 0.8, 30),
    )
    parts = tuple(
        Covariance((Structure(family, 1 + i, 4e4, 2e4, 30 + 60 * i),), 0.1)
        for i in range(components)
    )
    model = Model(parts, 1, axes_azimuth=20.0 * (components - 1))
    dense, moving = (
        interpolate(survey, Kriging(model=model, search=search)).field
        for search in (Search(0), Search(radius=1e7))
    )
    for ask in (
        lambda f: f.predict(Targets(targets), Request(True, True, 2e3)),
        lambda f: f.leave_one_out(),
    ):
        assert ask(moving).mean == pytest.approx(ask(dense).mean, rel=1e-7, abs=1e-12)
        assert ask(moving).covariance == pytest.approx(ask(dense).covariance, rel=1e-6, abs=1e-16)
        assert components == 2 or ask(moving).lagrange == pytest.approx(
            ask(dense).lagrange, abs=1e-8
        )


@pytest.mark.parametrize("family", [name for name, shape in FAMILIES.items() if shape.curvature])
def test_a_gradient_and_its_error_are_the_limit_of_differences(family):
    xy, z, targets, model = case(1, family)
    field = interpolate(Survey.of(xy, z), Kriging(model=model)).field
    exact = field.predict(Targets(targets), Request(gradient=True))
    for axis, step in enumerate(0.02 * np.eye(2), 1):
        across = Targets(targets, None, targets[:, None] + [step, -step], np.array([25.0, -25.0]))
        assert field.predict(across).mean[:, 0] == pytest.approx(exact.mean[:, axis], abs=1e-7)
        assert field.predict(across).std_error[:, 0] == pytest.approx(
            exact.std_error[:, axis], rel=2e-3
        )


@pytest.mark.parametrize("family", [name for name, shape in FAMILIES.items() if shape.bounded])
def test_the_range_is_where_the_interface_says(family):
    compact = family in ("spherical", "circular", "cubic")
    assert FAMILIES[family].correlation(np.array([0.0, 1.0])) == pytest.approx(
        [1, 0 if compact else np.exp(-3)], abs=1e-12
    )


def test_the_radius_follows_the_ellipse():
    model = Model((Covariance((Structure("spherical", 1, 100, 25, 30),)),))
    along, across = np.array([[0.5, 0.75**0.5], [0.75**0.5, -0.5]])
    xy = np.array([190 * along, 210 * along, 45 * across, 55 * across])
    found = NeighbourFinder(xy, Search(radius=200), model).around(np.zeros((1, 2)))
    assert sorted(found[0]) == [0, 2]


@pytest.mark.parametrize("sectors", [4, 8])
def test_sectors_reach_past_a_cluster(sectors):
    angles = np.radians(np.arange(sectors) * 360 / sectors + 20)
    ring = 100 * np.column_stack([np.sin(angles), np.cos(angles)])
    xy = np.vstack([ring, np.random.default_rng(0).uniform((1, 10), (5, 20), (30, 2))])
    model = Model((Covariance((Structure("spherical", 1, 100),)),))
    found = NeighbourFinder(xy, Search(sectors, sectors=sectors), model).around(np.zeros((1, 2)))
    assert sorted(found[0])[:-1] == list(range(1, sectors))


def test_the_lognormal_estimate_is_unbiased_and_its_error_is_in_the_datas_units():
    xy, _, targets, _ = case(0, "exponential", 12)
    places = np.vstack([xy, targets[:1], [(1500, 1500)]])
    root = np.linalg.cholesky(
        0.5 * np.exp(-3 * np.linalg.norm(places[:, None] - places, axis=2) / 700)
    )
    draws = np.exp(1 + root @ np.random.default_rng(0).normal(size=(14, 1500)))
    model = Model((Covariance((Structure("exponential", 0.5, 700),)),), transform="log")
    mean, error = np.array([kriged(xy, z, places[12:], model) for z in draws[:12].T])[
        ..., 0
    ].transpose(1, 2, 0)
    misses = draws[12:] - mean
    assert (np.abs(misses.mean(axis=1)) < 2.5 * misses.std(axis=1) / 1500**0.5).all()
    # Both of the usual wrong answers, exp(ŷ) and exp(ŷ + σ²/2), miss this by more than 5 %.
    assert mean.mean(axis=1) == pytest.approx(np.exp(1.25), rel=0.03)
    inside, outside = np.sqrt((error**2).mean(axis=1)) / misses.std(axis=1)
    assert inside == pytest.approx(1, abs=0.1)
    # Far away the error allows for any mean, and so errs on the safe side.
    assert 1 < outside < 1.5


def test_jitter_is_reported():
    xy, z, targets, _ = case(0, "gaussian")
    smooth = Model((Covariance((Structure("gaussian", 1, 20_000),)),))
    for search in SEARCHES[:2]:
        warnings = []
        progress = Progress(warn=warnings.append)
        field = interpolate(Survey.of(xy, z), Kriging(model=smooth, search=search), progress).field
        assert np.isfinite(field.predict(Targets(targets), progress=progress).std_error).all()
        assert "was added at each point" in warnings[0]


def test_panelled_factorisation_equals_numpy(monkeypatch):
    monkeypatch.setattr(linalg, "PANEL", 16)
    half = np.random.default_rng(0).normal(size=(53, 80))
    lower = linalg.cholesky(half @ half.T)
    assert lower == pytest.approx(np.linalg.cholesky(half @ half.T))
    assert linalg.invert_lower(lower.copy("F")) == pytest.approx(np.linalg.inv(lower))
    assert linalg.cholesky(half.T @ half - np.eye(80)) is None
    for left, right in (
        (half, half.T),
        (half.T[::2], half[:, 3:4]),
        (half[:1, :53], lower[:, 5:9]),
    ):
        assert linalg.product(left, right) == pytest.approx(left @ right)


@pytest.mark.parametrize("after", [1, 5, 40])
def test_cancel_is_heard_in_fitting(after):
    xy, z, _, _ = case(0, "gaussian")
    polls = iter(range(10**6))
    with pytest.raises(Cancelled):
        interpolate(
            Survey.of(xy, z), Kriging(), Progress(is_cancelled=lambda: next(polls) >= after)
        )
    assert next(polls) < after + 10
