"""Tracks and clusters, gross outliers, and the scores that go with them."""

from dataclasses import replace

import numpy as np
import pytest
from krigstrain import engine
from krigstrain.engine.fitting.between_tracks import best_between_tracks
from krigstrain.engine.fitting.tracks import TrackFolds
from krigstrain.engine.runtime.progress import SILENT
from krigstrain.engine.statistics.folds import ValidationPlan
from krigstrain.engine.statistics.map_error import map_rmse
from krigstrain.engine.statistics.outliers import gross_outliers
from krigstrain.engine.statistics.scores import Scores
from scipy import integrate, stats

PASSES = np.repeat(np.arange(10), 30)
ON_PASSES = np.column_stack([np.tile(np.arange(30) * 6.0, 10), PASSES * 30.0])


def waves(random, length):
    numbers, phases = random.normal(size=(200, 2)) / length, random.uniform(0, 7, 200)
    return lambda xy: np.cos(xy @ numbers.T + phases).sum(axis=1) / 10


def scattered(seed, count=150):
    random = np.random.default_rng(seed)
    xy = random.uniform(0, 1000, (count, 2))
    return xy, waves(random, 200)(xy) + 0.1 * random.normal(size=count)


def flagged(xy, values, **options):
    return np.flatnonzero(gross_outliers(engine.Survey.of(xy, values, **options))).tolist()


@pytest.mark.parametrize("seed", range(10))
def test_a_slipped_decimal_point_is_the_only_outlier(seed):
    xy, values = scattered(seed)
    assert flagged(xy, values) == flagged(xy, np.exp(2 * values)) == []
    assert flagged(xy, np.maximum(values - 1, 0)) == []
    values += 20
    values[7] *= 10
    assert flagged(xy, values) == [7]


def test_a_peak_that_a_neighbour_a_repeat_a_drift_or_a_sigma_explains_is_kept():
    xy, values = scattered(0)
    values[7] = 100
    assert flagged(xy, values) == [7]
    for step in (0, 20):
        assert flagged(np.vstack([xy, xy[7] + step]), np.append(values, 60)) == []
    assert flagged(xy, values, drifts=values / 3) == []
    assert flagged(xy, values, sigmas=np.abs(values) / 2) == []


def test_passes_are_found_whole_and_scattered_or_gridded_points_are_not_tracks():
    tracks = TrackFolds.of(engine.Survey.of(ON_PASSES, PASSES))
    assert len(set(zip(tracks.labels, tracks.folds, tracks.survey.values[:, 0]))) == 10
    assert tracks.labels.max() == 9 and tracks.gap == pytest.approx(7.5, rel=0.2)
    assert TrackFolds.of(engine.Survey.of(*scattered(0))) is None
    assert TrackFolds.of(engine.Survey.of(ON_PASSES * (5, 1), PASSES)) is None


def test_a_model_that_cannot_reach_the_next_pass_gives_way():
    survey = engine.Survey.of(ON_PASSES, waves(np.random.default_rng(0), 80)(ON_PASSES))
    short, long = (
        engine.fit(survey, engine.Kriging(engine.ModelSettings("matern32", 1e-4, 1, length))).model
        for length in (15, 400)
    )
    tracks = TrackFolds.of(survey)
    assert best_between_tracks(tracks, [short, long], SILENT) == 1
    assert best_between_tracks(tracks, [long, short], SILENT) == 0


def test_intervals_hold_on_new_passes_that_have_errors_of_their_own():
    covered = []
    for seed in range(4):
        random = np.random.default_rng(seed)
        xy = np.column_stack([np.tile(np.arange(25) * 5.0, 24), np.repeat(np.arange(24), 25) * 15])
        own = np.concatenate([waves(random, 30)(xy[:25]) for _ in range(24)])
        values, is_new = 2 * waves(random, 150)(xy) + own / 2, xy[:, 1] % 30 > 0
        settings = engine.ModelSettings(anisotropy="none")
        fit = engine.fit(engine.Survey.of(xy[~is_new], values[~is_new]), engine.Kriging(settings))
        new = fit.field.predict(engine.Targets(xy[is_new]))
        covered += [np.abs(values[is_new] - new.mean[:, 0]) < 1.96 * new.std_error[:, 0]]
    assert 0.88 < np.mean(covered) < 0.99


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("method", [engine.Kriging(), engine.Spline()], ids=["kriging", "spline"])
def test_the_map_error_of_clusters_is_near_the_true_one(seed, method):
    random = np.random.default_rng(seed)
    field, cells = waves(random, 40), random.uniform(0, 300, (500, 2))
    xy = random.uniform(0, 300, (30, 2)).repeat(6, axis=0) + 2 * random.normal(size=(180, 2))
    fit = engine.fit(engine.Survey.of(xy, field(xy) + 0.1 * random.normal(size=180)), method)
    true = np.sqrt(
        np.mean((fit.field.predict(engine.Targets(cells)).mean[:, 0] - field(cells)) ** 2)
    )
    validation = engine.cross_validate(fit)
    assert validation.scores[0].rmse < true / 2
    assert true / 2 < map_rmse(fit, validation, cells)[0] < true * 2


def test_groups_stay_whole_and_a_shared_place_is_held_out_once():
    xy, names = np.vstack([ON_PASSES, ON_PASSES[:1]]), (*map(str, PASSES), "9")
    fit = engine.fit(engine.Survey.of(xy, xy.sum(axis=1) ** 0.5), engine.Spline())
    plan = ValidationPlan("groups", groups=names)
    assert engine.cross_validate(fit, plan).folds.tolist() == [*(PASSES + 1), 1]
    folds = engine.cross_validate(fit, replace(plan, folds=3)).folds[:-1]
    assert set(folds) == {1, 2, 3} and len(set(zip(folds, PASSES))) == 10


def test_crps_and_the_fitted_r2_match_their_definitions():
    observed, estimate, error = np.random.default_rng(0).uniform(0.5, 3, (3, 5))

    def crps(value, mean, sd):
        below = integrate.quad(lambda x: stats.norm.cdf(x, mean, sd) ** 2, -40, value)[0]
        return below + integrate.quad(lambda x: stats.norm.sf(x, mean, sd) ** 2, value, 40)[0]

    scores = Scores.of(observed, estimate, error)
    assert scores.crps == pytest.approx(np.mean(list(map(crps, observed, estimate, error))))
    assert scores.r2_fit == pytest.approx(stats.linregress(observed, estimate).rvalue ** 2)
