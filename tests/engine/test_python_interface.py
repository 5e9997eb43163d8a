"""What a user of `krigstrain.engine` meets: documented names, and slips that are not silent."""

import dataclasses
import inspect
import re

import numpy as np
import pytest
from krigstrain import engine
from krigstrain.engine import Covariance, Kriging, Model, Structure, Survey, Targets

RANDOM = np.random.default_rng(0)
XY, PLACES = RANDOM.uniform(0, 1000, (40, 2)), RANDOM.uniform(0, 1000, (6, 2))
VALUES = 150 * np.exp(np.sin(XY[:, 0] / 200))
SHAPE = Covariance((Structure("matern32", 0.5, 600),), 0.01)
CALLABLES = [
    value
    for value in (Survey.of, *(getattr(engine, name) for name in engine.__all__))
    if callable(value) and value not in (engine.KrigStrainError, engine.Cancelled)
]


@pytest.mark.parametrize("public", CALLABLES, ids=lambda value: value.__name__)
def test_every_public_name_documents_its_arguments(public):
    documented = re.findall(r"^    (\w+): ", inspect.getdoc(public), re.MULTILINE)
    assert documented == list(inspect.signature(public).parameters)


def test_fit_gives_a_result_with_its_model():
    result = engine.fit(Survey.of(XY, VALUES), Kriging())
    assert result.model == engine.interpolate(result.survey, Kriging()).method.fitted.model
    assert engine.fit(result.survey, engine.Spline()).model is None


@pytest.mark.parametrize(
    "make",
    [
        engine.Spline,
        engine.ModelSettings,
        lambda **options: Model((SHAPE,), **options),
        lambda **options: engine.contenders_for(Survey.of(XY, VALUES), **options),
    ],
)
def test_an_unknown_transform_is_refused(make):
    with pytest.raises(engine.KrigStrainError, match="TRANSFORM is 'logit'; use 'none' or 'log'"):
        make(transform="logit")


def test_drifts_are_never_dropped_in_silence():
    with pytest.raises(engine.KrigStrainError, match="Velocities take no drifts"):
        Survey.of(XY, XY / 100, drifts=VALUES)
    warnings = []
    survey = Survey.of(XY, VALUES, drifts=XY[:, 1])
    engine.fit(survey, engine.Spline(), engine.Progress(warn=warnings.append))
    assert warnings == ["A spline takes no drifts, so it leaves them out. Kriging uses them."]


def test_targets_take_what_a_survey_takes():
    field = engine.fit(Survey.of(XY, VALUES, drifts=np.cos(XY[:, 1])), Kriging()).field
    drift = np.cos(PLACES[:, 1])
    expected = field.predict(Targets(PLACES, drift[:, None])).mean
    assert (field.predict(Targets(PLACES.tolist(), drift.tolist())).mean == expected).all()
    for drifts, cause in ((drift[:-1], "one row for each"), (PLACES, "the survey has 1")):
        with pytest.raises(engine.KrigStrainError, match=cause):
            field.predict(Targets(PLACES, drifts))


def test_realisations_take_a_survey_as_it_was_measured():
    repeated = Survey.of(np.vstack([XY, XY[:3]]), np.append(VALUES, VALUES[:3]))
    result = engine.fit(repeated, Kriging(model=Model((SHAPE,), transform="log")))
    drawn, of_merged = (
        np.array(list(engine.realisations(survey, result.model, Targets(PLACES), 400)))
        for survey in (repeated, result.merged.survey)
    )
    kriged = result.field.predict(Targets(PLACES))
    assert (np.abs(drawn.mean(axis=0) - kriged.mean[:, 0]) < kriged.std_error[:, 0] / 5).all()
    assert of_merged == pytest.approx(drawn)


@pytest.mark.parametrize("kind", [Kriging, engine.Spline])
def test_tuning_by_hand_applies_the_transform(kind):
    logged = engine.ModelSettings(transform="log")
    method = Kriging(logged) if kind is Kriging else engine.Spline(transform="log")
    survey = Survey.of(XY, VALUES)
    by_hand = method.tuned(survey).solve(survey).predict(Targets(PLACES))
    whole = engine.fit(survey, method).transformed_field.predict(Targets(PLACES))
    assert by_hand.mean == pytest.approx(whole.mean)


@pytest.mark.parametrize("search", [engine.Search(), engine.Search(12)])
@pytest.mark.parametrize("axes_azimuth", [0.0, 30.0])
def test_a_known_mean_shifts_neither_component_of_a_velocity(search, axes_azimuth):
    velocities, warnings = np.sin(XY / 300) + 50, []
    model = Model((dataclasses.replace(SHAPE, nugget=0),), mean=50.0, axes_azimuth=axes_azimuth)
    method, progress = Kriging(model=model, search=search), engine.Progress(warn=warnings.append)
    field = engine.fit(Survey.of(XY, velocities), method, progress).field
    assert field.predict(Targets(XY)).mean == pytest.approx(velocities)
    assert field.predict(Targets(XY), engine.Request(True)).mean[:, ::3] == pytest.approx(
        velocities
    )
    assert "known mean of 50" in warnings[0]


def test_a_lone_contender_is_refused():
    with pytest.raises(engine.KrigStrainError, match="two or more"):
        engine.compare([engine.Contender("alone", Survey.of(XY, VALUES), Kriging())])
