"""Bounds in the engine, against scipy's truncated normal, sampling and simulated fields."""

import runpy

import numpy as np
import pytest
from krigstrain import engine
from krigstrain.engine import Covariance, Kriging, KrigStrainError, Model, Structure, Survey
from krigstrain.engine.core.bounds import truncated_moments
from krigstrain.engine.core.merging import merge_coincident
from krigstrain.engine.solvers import propagation
from scipy import stats
from support.references import ROOT

STRUCTURES = (Structure("exponential", 1.0, 400.0),)
MODEL = Model((Covariance(STRUCTURES, 0.1),))


def covariance_of(xy):
    return np.exp(-3 * np.linalg.norm(xy[:, None] - xy, axis=2) / 400) + 0.1 * np.eye(len(xy))


def field(count, seed=0, side=1000):
    random = np.random.default_rng(seed)
    xy = random.uniform(0, side, (count, 2))
    return xy, np.linalg.cholesky(covariance_of(xy)) @ random.standard_normal(count)


def cut(xy, values, low, high=np.inf, **more):
    sides = (values > high) * 1 - (values < low)
    return Survey.of(xy, values.clip(low, high), censored=sides, **more)


@pytest.mark.parametrize(
    "low, high",
    [(-np.inf, 0), (-np.inf, -40), (-np.inf, 90), (30, np.inf), (0, 0.5), (9, 9.1), (-3, 20)],
)
def test_truncated_moments_are_scipys(low, high):
    found = truncated_moments(np.ones(1), np.full(1, 4.0), np.full(1, low), np.full(1, high))
    expected = stats.truncnorm((low - 1) / 2, (high - 1) / 2, 1, 2).stats()
    assert np.ravel(found) == pytest.approx(np.ravel(expected), rel=1e-4)


def test_the_posterior_is_that_of_a_gibbs_sampler():
    xy, values = field(50)
    survey = cut(xy[:40], values[:40], *np.quantile(values[:40], [0.5, 0.9]))
    # A large constant in the covariance stands for the unknown mean.
    covariance = covariance_of(xy) + 1e4
    precision, random = np.linalg.inv(covariance[:40, :40]), np.random.default_rng(1)
    chains = np.tile(survey.values, (1, 3000))
    for _ in range(40):
        for i in np.flatnonzero(survey.sides):
            spread, side = precision[i, i] ** -0.5, survey.sides[i]
            mean = chains[i] - precision[i] @ chains * spread**2
            mass = stats.norm.cdf(side * (mean - survey.values[i]) / spread)
            chains[i] = mean - side * spread * stats.norm.ppf(mass * random.uniform(size=3000))
    weights = covariance[40:, :40] @ precision
    left = np.diag(covariance[40:, 40:] - weights @ covariance[:40, 40:])
    means = np.vstack([chains, weights @ chains])
    errors = np.sqrt(means.var(axis=1) + np.append(np.zeros(40), left))

    found = engine.fit(survey, Kriging(model=MODEL)).field.predict(engine.Targets(xy))
    assert found.mean[:, 0] == pytest.approx(means.mean(axis=1), abs=0.05)
    assert found.std_error[:, 0] == pytest.approx(errors, abs=0.04)


def test_windows_agree_with_all_points_at_once(monkeypatch):
    xy, values = field(700, side=2000)
    survey, targets = cut(xy, values, np.quantile(values, 0.7)), engine.Targets(xy[:200] + 9)
    exact = engine.fit(survey, Kriging(model=MODEL)).field.predict(targets)
    monkeypatch.setattr(propagation, "MOST_AT_ONCE", 100)
    windowed = engine.fit(survey, Kriging(model=MODEL)).field.predict(targets)
    assert 0 < np.abs((windowed.mean - exact.mean) / exact.std_error).max() < 0.1
    assert windowed.std_error == pytest.approx(exact.std_error, rel=0.03)


@pytest.mark.parametrize("scheme", ["loo", "kfold"])
@pytest.mark.parametrize("side", [-1, 0])
def test_a_held_out_point_has_no_say_in_its_own_estimate(scheme, side):
    xy, values = field(40)
    # Negative throughout, or the change would also decide whether 0 is a floor.
    survey, estimates = cut(xy, values - 9, np.median(values) - 9), []
    point = np.flatnonzero(survey.sides == side)[0]
    for change in (0, -2):
        moved = survey.values[:, 0] + change * (np.arange(40) == point)
        fitted = engine.fit(Survey.of(xy, moved, censored=survey.sides), Kriging(model=MODEL))
        estimates.append(engine.cross_validate(fitted, engine.ValidationPlan(scheme)).estimate)
    changes = np.abs(estimates[0] - estimates[1])
    assert changes[point] < 2e-3 and changes.max() > 0.2


def test_bounds_are_not_scored_as_their_limits():
    xy, values = field(40)
    survey = cut(xy, values, np.median(values))
    validation = engine.cross_validate(engine.fit(survey, Kriging(model=MODEL)))
    assert validation.scores[0].n == 20
    assert (np.isnan(validation.residual[:, 0]) == survey.is_censored).all()
    assert np.isfinite(validation.estimate).all()


def test_bounds_are_less_biased_than_half_the_limit():
    errors_on_field = runpy.run_path(str(ROOT / "benchmarks/censoring.py"))["errors_on_field"]
    ways = ("bounds", "half the limit")
    fields = [errors_on_field(seed, share, ways) for seed, share in enumerate((0.3, 0.5, 0.7))]
    ours, half = (np.mean([f[way] for f in fields], axis=0) for way in ways)
    assert abs(ours[0]) < abs(half[0]) and ours[1] < half[1]
    assert 0.90 <= ours[2] <= 0.98


def test_realisations_keep_to_the_bounds():
    xy, values = field(40)
    survey = cut(xy, values, np.median(values))
    drawn = np.array(list(engine.realisations(survey, MODEL, engine.Targets(xy), 100)))
    excess = drawn - survey.values[:, 0]
    assert np.abs(excess[:, ~survey.is_censored]).max() < 1e-3
    assert (excess[:, survey.is_censored] < 0).mean() > 0.9


def test_merging_respects_bounds():
    xy = np.repeat([[0, 0], [100, 0], [0, 100], [100, 100]], 3, axis=0)
    values = [5, 1, 2, 4, 5, 6, 3, 1, 1, 7, 9, 8]
    sides = [-1, -1, -1, 0, 0, 0, 0, -1, -1, 1, 1, 1]
    places = merge_coincident(Survey.of(xy, values, censored=sides)).survey
    order = np.lexsort(places.coordinates.T)
    assert places.sides[order].tolist() == [-1, 0, 0, 1]
    below, measured, mixed, above = places.values[order, 0]
    assert (below, measured, above) == pytest.approx((1, 5, 9))
    assert 3 / 3 < mixed < 5 / 3


def test_what_cannot_use_bounds_refuses():
    xy, values = field(20)
    survey = cut(xy, values, 0)
    with pytest.raises(KrigStrainError, match="only limits"):
        engine.fit(survey, engine.Spline())
    with pytest.raises(KrigStrainError, match="Set it to 'reml'"):
        engine.fit(survey, Kriging(engine.ModelSettings(fit="wls")))
    with pytest.raises(KrigStrainError, match="Every value is beyond a limit"):
        engine.fit(cut(xy, values, 99), Kriging())
    with pytest.raises(KrigStrainError, match="censoring flag"):
        Survey.of(xy, values, censored=np.full(20, 2))
