"""A model that follows the ground, used on other values and other ground than its own."""

import numpy as np
import pytest
from krigstrain import engine
from krigstrain.engine import Kriging, Survey, Targets


def rough_in_a_corner(xy):
    east, north = xy.T / 2e5
    corner = np.exp(-((east - 0.25) ** 2 + (north - 0.25) ** 2) / 0.06)
    return np.sin(3 * east) + north + 3 * corner * np.sin(25 * east) * np.cos(22 * north)


@pytest.fixture(scope="module")
def fitted():
    random = np.random.default_rng(0)
    xy = random.uniform(0, 2e5, (190, 2))
    result = engine.fit(
        Survey.of(xy, rough_in_a_corner(xy) + random.normal(0, 0.02, 190)), Kriging()
    )
    assert result.model.local
    return result


def scores(survey, model, scheme):
    result = engine.fit(survey, Kriging(model=model))
    return engine.cross_validate(result, engine.ValidationPlan(scheme)).scores[0]


@pytest.mark.parametrize("scheme", ["loo", "kfold"])
def test_validation_shows_that_stored_scales_do_not_suit_other_values(fitted, scheme):
    xy, values = fitted.survey.coordinates, fitted.survey.values
    assert scores(Survey.of(xy, 100 * values), fitted.model, scheme).rmsse > 50
    assert scores(Survey.of(2e5 - xy, values), fitted.model, scheme).rmsse > 3


def test_stored_scales_do_not_flatter_their_own_values(fitted):
    stored = engine.cross_validate(engine.fit(fitted.survey, Kriging(model=fitted.model)))
    assert stored.is_adapted
    fresh = engine.cross_validate(fitted)
    assert stored.scores[0].rmsse == pytest.approx(fresh.scores[0].rmsse, rel=0.05)


@pytest.mark.parametrize("shift", [0, 6e5])
def test_a_simulation_off_the_scales_ground_warns(fitted, shift):
    warnings = []
    targets, progress = (
        Targets(fitted.survey.coordinates + shift),
        engine.Progress(warn=warnings.append),
    )
    next(engine.realisations(fitted.survey, fitted.model, targets, 1, 0, False, progress))
    assert any("cover less than half" in text for text in warnings) == bool(shift)


def test_scales_of_one_quantity_are_not_dropped_in_silence(fitted):
    warnings, survey = [], fitted.survey
    velocities = Survey.of(survey.coordinates, np.tile(survey.values, 2))
    engine.fit(
        velocities, Kriging(model=fitted.model), progress=engine.Progress(warn=warnings.append)
    )
    assert any("belong to one quantity" in text for text in warnings)
