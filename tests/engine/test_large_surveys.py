"""What a large survey is spared must not show in its results."""

from dataclasses import replace

import numpy as np
import pytest
from krigstrain import engine
from krigstrain.engine.solvers import patches
from scipy.spatial.distance import pdist


@pytest.fixture(scope="module")
def fitted():
    random = np.random.default_rng(0)
    xy = random.uniform(-3e5, 3e5, (1300, 2))
    values = np.outer(5 * np.tanh(xy @ (1, 0.3) / 2e4), (-0.3, 1)) + random.normal(0, 0.3, xy.shape)
    survey = engine.Survey.of(xy, values, sigmas=np.full(xy.shape, 0.3))
    method = engine.Kriging(
        engine.ModelSettings(joint=True), filter_nugget=True, needs_gradient=True
    )
    result = engine.fit(survey, method)
    assert result.model.local and isinstance(result.transformed_field, patches.PatchField)
    return result


def test_the_misfit_from_windows_is_that_of_the_map(fitted):
    survey = fitted.survey
    mapped = fitted.field.predict(engine.Targets(survey.coordinates), engine.Request(False, False))
    exact = np.sqrt(((survey.values - mapped.mean) ** 2).mean(axis=0))
    misfit = engine.misfit_rmse(fitted, engine.cross_validate(fitted))
    assert misfit == pytest.approx(exact, rel=0.02)


def test_tabulated_scales_are_the_same_and_do_not_outlive_a_change(fitted):
    survey, scales = fitted.survey, fitted.model.local
    tabulated = scales.tabulated_at(survey.coordinates, survey.frame)
    for places in (survey.coordinates[::-7], survey.coordinates[:9] + 1e3):
        assert np.allclose(
            tabulated.at(places, survey.frame).logs, scales.at(places, survey.frame).logs
        )
    assert not replace(tabulated, layers=()).at(survey.coordinates, survey.frame).logs.any()


def test_a_second_pass_over_more_patches_than_fit_reuses_those_kept(fitted, monkeypatch):
    monkeypatch.setattr(patches, "_CACHED_BYTES", 2e7)
    field, solved = fitted.method.solve(fitted.survey), []
    solve = field._solve
    field._solve = lambda patch, *rest: solved.append(patch) or solve(patch, *rest)
    targets = engine.Targets(fitted.survey.coordinates[::10])
    first, count = field.predict(targets), len(solved)
    second = field.predict(targets)
    assert count > 2 * field._room and len(solved) == 2 * count - field._room
    assert np.allclose(first.mean, second.mean)


@pytest.mark.parametrize(("seed", "offset"), [(0, 0), (1, 1e7), (2, -50)])
def test_a_variogram_of_many_tiles_is_that_of_every_pair(seed, offset):
    random = np.random.default_rng(seed)
    xy = np.unique(random.integers(0, 90, (900, 2)), axis=0) * 100.0
    values = offset + np.sin(xy[:, 0] / 2e3) + random.normal(0, 0.01, len(xy))
    bins = engine.empirical_variogram(engine.Survey.of(xy, values), values, engine.Lags(500, 7))
    first, second = np.triu_indices(len(xy), 1)
    lengths = pdist(xy)
    for lag in range(7):
        own = (lengths > 500 * lag) & (lengths <= 500 * (lag + 1))
        here, there = values[first[own]], values[second[own]]
        expected = own.sum(), lengths[own].mean(), ((here - there) ** 2).mean() / 2
        found = [getattr(bins.overall, n)[0, lag] for n in ("pairs", "distance", "semivariance")]
        assert found == pytest.approx(expected, rel=1e-10)
        assert bins.overall.covariance[0, lag] == pytest.approx((here * there).mean(), rel=1e-10)
