"""Every shortcut equals solving again without the point, and folds are what they claim."""

from dataclasses import replace

import numpy as np
import pytest
from krigstrain.engine.core.field import Targets
from krigstrain.engine.core.survey import Survey
from krigstrain.engine.covariance.model import Covariance, Model, Structure
from krigstrain.engine.faults.network import with_faults
from krigstrain.engine.fitting.settings import ModelSettings
from krigstrain.engine.methods.interpolation import interpolate
from krigstrain.engine.methods.inverse_distance import InverseDistance
from krigstrain.engine.methods.kriging import Kriging
from krigstrain.engine.methods.regression import Regression
from krigstrain.engine.methods.splines.method import Spline
from krigstrain.engine.solvers.neighbours import Search
from krigstrain.engine.statistics.comparison import Contender, compare, contenders_for
from krigstrain.engine.statistics.crossvalidation import cross_validate
from krigstrain.engine.statistics.folds import ValidationPlan
from support import fields
from support.references import MEUSE, MEUSE_XY

PART = Covariance((Structure("matern32", 2, 9e4, 5e4, 60),), 0.1, 0.7, 0.6)
JOINT = Model(
    (PART, PART),
    axes_azimuth=30,
    diagonals=tuple(Covariance((Structure("matern32", s, 60e3),), 0, 1, 0.5) for s in (2, 0.1)),
)
ZINC = Survey.of(MEUSE_XY, MEUSE["lzinc"])
GIVEN = Kriging(ModelSettings("spherical", 0.05, 0.59, 900))


def survey_of(components, drifts=False, faults=True):
    random = np.random.default_rng(components)
    survey = Survey.of(
        fields.scatter((-120, 36), 80e3, 36),
        random.uniform(1, 3, (36, components)),
        geographic=True,
        sigmas=random.uniform(0.1, 0.6, (36, components)),
        correlations=random.uniform(-0.7, 0.7, 36),
        drifts=random.normal(size=(36, 2)) if drifts else None,
    )
    return (
        with_faults(survey, [[(-120.5, 35.5), (-120, 36.1), (-119.4, 36.3)]]) if faults else survey
    )


@pytest.mark.parametrize(
    ("survey", "method"),
    [
        (survey_of(1, drifts=True), Kriging(model=Model((PART,), 1))),
        (survey_of(1), Kriging(model=Model((PART,), mean=2.0), filter_nugget=True)),
        (survey_of(1), Kriging(model=Model((PART,), 1, "log"))),
        (
            survey_of(1, drifts=True),
            Kriging(model=Model((PART,), 0, "log"), search=Search(12, sectors=4)),
        ),
        (
            survey_of(2),
            Kriging(
                model=Model((PART, replace(PART, nugget=0.3)), axes_azimuth=30), filter_nugget=True
            ),
        ),
        (survey_of(2), Kriging(model=Model((PART, PART)), search=Search(10), filter_nugget=True)),
        (survey_of(2), Kriging(model=JOINT, filter_nugget=True)),
        (survey_of(2), Kriging(model=JOINT, search=Search(10))),
        (survey_of(1), Spline(trend_order=2, damping=0.1, fault_strength=0.9)),
        (survey_of(2), Spline(trend_order=0, damping=0.0, fault_strength=0.5)),
        (survey_of(2), Spline("elastic", 0, 0.2, min_distance=8e3, fault_strength=0.5)),
        (survey_of(1, faults=False), Spline(trend_order=2, damping=0.1, reduce_size=35e3)),
        (survey_of(2, faults=False), Spline(trend_order=0, damping=0, reduce_size=35e3)),
        (survey_of(2, faults=False), Spline("elastic", 0, 0.2, 35e3, min_distance=8e3)),
        (survey_of(1, drifts=True), Regression(1)),
        (survey_of(2), InverseDistance()),
    ],
)
def test_leave_one_out_equals_brute_force(survey, method):
    fitted = interpolate(survey, method)
    quick, slow = (
        cross_validate(fitted, ValidationPlan(scheme, 36)) for scheme in ("loo", "kfold")
    )
    assert quick.scores[0].n == 36
    np.testing.assert_allclose(quick.estimate, slow.estimate, atol=1e-7)
    if not isinstance(method, Regression):  # whose residual variance is estimated anew in a fold
        np.testing.assert_allclose(quick.std_error, slow.std_error, atol=1e-7)


def test_a_held_out_station_never_enters_a_median():
    survey, method = survey_of(2, faults=False), Spline("elastic", 2, 0.1, 50e3, min_distance=8e3)
    before = cross_validate(interpolate(survey, method)).estimate
    for station in (0, 11, 23):
        values = survey.values.copy()
        values[station] += 100
        after = cross_validate(interpolate(replace(survey, values=values), method)).estimate
        assert after[station] == pytest.approx(before[station], abs=1e-7)


@pytest.mark.parametrize("scheme", ["loo", "kfold", "blocks", "holdout"])
def test_coincident_points_are_held_out_together(scheme):
    doubled = Survey.of(np.vstack([MEUSE_XY, MEUSE_XY + 1e-4]), np.tile(MEUSE["lzinc"], 2))
    once, twice = (
        cross_validate(interpolate(s, GIVEN), ValidationPlan(scheme)) for s in (ZINC, doubled)
    )
    assert twice.folds[:155].tolist() == twice.folds[155:].tolist()
    assert twice.scores[0].n == 2 * once.scores[0].n
    assert twice.scores[0].rmse == pytest.approx(once.scores[0].rmse)


@pytest.mark.parametrize(
    "plan",
    [
        ValidationPlan("kfold", 5),
        ValidationPlan("blocks", 4, 500),
        ValidationPlan("holdout", test_share=0.3),
    ],
)
def test_folds_follow_the_seed_and_not_the_order_of_the_points(plan):
    fitted, backwards = (
        interpolate(ZINC, GIVEN),
        interpolate(ZINC.take(np.arange(155)[::-1]), GIVEN),
    )
    folds = cross_validate(fitted, plan).folds
    assert cross_validate(backwards, plan).folds[::-1].tolist() == folds.tolist()
    assert cross_validate(fitted, replace(plan, seed=1)).folds.tolist() != folds.tolist()
    sizes = np.bincount(folds)[1:]
    assert sizes == pytest.approx([155 / plan.folds] * plan.folds if plan.folds else [46.5], abs=8)


@pytest.mark.parametrize("scheme", ["blocks", "holdout"])
def test_a_block_is_never_split_between_folds(scheme):
    folds = cross_validate(interpolate(ZINC, GIVEN), ValidationPlan(scheme, block_size=600)).folds
    squares = (MEUSE_XY - MEUSE_XY.min(axis=0)) // 600 @ [100, 1]
    assert all(len(set(folds[squares == square])) == 1 for square in squares)
    assert len(set(folds)) > 1


def test_refitting_uses_none_of_the_held_out_values():
    method, plan = (
        Kriging(ModelSettings("exponential", anisotropy="none", trend_order=0)),
        ValidationPlan("holdout", refit=True),
    )
    validation = cross_validate(interpolate(ZINC, method), plan)
    held = validation.folds > 0
    alone = interpolate(ZINC.take(~held), method).field.predict(Targets(MEUSE_XY[held]))
    assert validation.estimate[held] == pytest.approx(alone.mean)
    kept = cross_validate(interpolate(ZINC, method), replace(plan, refit=False))
    assert np.abs(kept.std_error[held] - validation.std_error[held]).max() > 1e-3


def test_compare_tells_a_clear_loser_from_a_near_tie():
    near = Kriging(ModelSettings("spherical", 0.055, 0.59, 900))
    entries = {"mean": Regression(0), "given": GIVEN, "near": near}
    standings = compare(
        [Contender(name, ZINC, method) for name, method in entries.items()], ValidationPlan("kfold")
    )
    assert [s.within_noise for s in standings] == [True, True, False]
    assert standings[2].contender.name == "mean"
    assert standings[0].validation.folds.tolist() == standings[2].validation.folds.tolist()


def test_the_candidates_cover_drifts_faults_and_poissons_ratio():
    one, two = (
        [c.name for c in contenders_for(s)] for s in (survey_of(1, drifts=True), survey_of(2))
    )
    assert {
        "external drift: drift 2",
        "external drift: all drifts, with faults",
        "inverse distance",
    } < set(one)
    assert sum("anisotropic" in name for name in one) == 10
    assert sum("Poisson" in name for name in two) == 8
