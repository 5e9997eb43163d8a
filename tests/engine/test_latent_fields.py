"""Latent fields that tie east to north: the equations and the likelihood against a textbook."""

from dataclasses import replace

import numpy as np
import pytest
from krigstrain.engine.core.field import Request, Targets
from krigstrain.engine.core.survey import Survey
from krigstrain.engine.covariance.model import Covariance, Model, Structure
from krigstrain.engine.faults.network import with_faults
from krigstrain.engine.fitting.likelihood import RestrictedLikelihood
from krigstrain.engine.fitting.samples import Geometry, LikelihoodSample
from krigstrain.engine.fitting.settings import ModelSettings
from krigstrain.engine.methods.interpolation import interpolate
from krigstrain.engine.methods.kriging import Kriging
from krigstrain.engine.solvers.neighbours import Search

TRACE = [[(-2e5, -1e5), (0, 2e4), (1.5e5, 2e5)]]


def random_case(seed, count=30):
    random = np.random.default_rng(seed)
    survey = Survey.of(
        random.uniform(-1e5, 1e5, (count, 2)),
        random.normal(size=(count, 2)),
        sigmas=random.uniform(0.1, 0.5, (count, 2)),
        correlations=random.uniform(-0.8, 0.8, count),
    )
    first, second, *diagonals = (
        Covariance(
            (Structure("matern32", *random.uniform((0.2, 9e4, 3e4, 0), (3, 2e5, 9e4, 180))),)
        )
        for _ in range(4)
    )
    components = replace(first, nugget=0.1), replace(second, nugget=0.03)
    model = Model(components, axes_azimuth=random.uniform(-45, 45), diagonals=tuple(diagonals))
    return survey, model, random.uniform(-1e5, 1e5, (7, 2))


def unit(azimuth):
    return np.array([np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))])


def textbook_covariance(model, first, second):
    """East then north, from the model file's description alone."""
    total = 0
    for signal, turn in zip(model.signals, (90, 0, 45, 135)):
        way, (structure,) = unit(model.axes_azimuth + turn), signal.structures
        offsets = first[:, None] - second
        s = 4.749031386012701 * np.hypot(
            offsets @ unit(structure.azimuth) / structure.range,
            offsets @ unit(structure.azimuth + 90) / structure.minor,
        )
        same = ~offsets.any(axis=2)
        total += np.kron(
            np.outer(way, way), structure.sill * (1 + s) * np.exp(-s) + signal.nugget * same
        )
    return total


def textbook_system(survey, model):
    matrix = textbook_covariance(model, survey.xy, survey.xy)
    matrix += np.block([[np.diag(survey.noise[:, i, j]) for j in (0, 1)] for i in (0, 1)])
    return matrix, rigid_columns(survey.xy), survey.values.T.ravel()


def rigid_columns(xy):
    x, y = xy.T / 1e5
    return np.column_stack([np.kron(np.eye(2), np.ones((len(x), 1))), np.append(-y, x)])


@pytest.mark.parametrize("search", [Search(), Search(radius=1e7)])
@pytest.mark.parametrize("seed", range(4))
def test_estimates_and_errors_equal_textbook_cokriging(seed, search):
    survey, model, targets = random_case(seed)
    targets = np.vstack([targets, survey.xy[:2]])
    matrix, columns, values = textbook_system(survey, model)
    known = np.vstack([textbook_covariance(model, survey.xy, targets), rigid_columns(targets).T])
    weights = np.linalg.solve(np.block([[matrix, columns], [columns.T, np.zeros((3, 3))]]), known)
    errors = textbook_covariance(model, targets, targets) - known.T @ weights
    field = interpolate(survey, Kriging(model=model, search=search)).field
    estimate = field.predict(Targets(targets))
    assert estimate.mean.T.ravel() == pytest.approx(values @ weights[:-3], abs=1e-8)
    assert estimate.covariance == pytest.approx(
        np.einsum("anbn->nab", errors.reshape(2, 9, 2, 9)), abs=1e-8
    )


@pytest.mark.parametrize("search", [Search(), Search(radius=1e7)])
@pytest.mark.parametrize("faults", [[], TRACE])
def test_gradients_and_their_errors_are_the_limit_of_differences(faults, search):
    survey, model, targets = random_case(0)
    method = Kriging(ModelSettings(fault_strength=0.6), model, search)
    field = interpolate(with_faults(survey, faults) if faults else survey, method).field
    exact = field.predict(Targets(targets), Request(gradient=True))
    for axis, step in enumerate(2 * np.eye(2), 1):
        nodes = targets[:, None] + [step, -step]
        across = field.predict(Targets(targets, None, nodes, np.array([0.25, -0.25])))
        assert across.mean == pytest.approx(exact.mean[:, axis::3], rel=1e-4, abs=1e-10)
        assert across.covariance == pytest.approx(
            exact.covariance[:, axis::3, axis::3], rel=2e-3, abs=1e-13
        )


def test_the_deviance_is_the_textbook_one():
    survey, first, _ = random_case(0)
    second = replace(random_case(1)[1], axes_azimuth=first.axes_azimuth, diagonals=())

    def textbook(model):
        matrix, columns, values = textbook_system(survey, model)
        contrasts = np.linalg.svd(columns)[0][:, 3:]
        among, seen = contrasts.T @ matrix @ contrasts, values @ contrasts
        return np.linalg.slogdet(among)[1] + seen @ np.linalg.solve(among, seen)

    stations = LikelihoodSample.of(Geometry(survey), 0, first.axes_angle)
    ours = [RestrictedLikelihood(stations, model).deviance for model in (first, second)]
    assert ours[0] - ours[1] == pytest.approx(textbook(first) - textbook(second), abs=1e-5)


def test_a_stored_model_gets_strengths_for_new_faults():
    survey, model, _ = random_case(0)
    survey = replace(survey, values=survey.values + 20 * (survey.xy[:, :1] > 0))
    tuned = Kriging(model=model).tuned(with_faults(survey, [[(0, -9e5), (0, 9e5)]]))
    assert [signal.fault_strength > 0.3 for signal in tuned.fitted.model.signals] == [True] * 4
