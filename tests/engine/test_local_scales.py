"""A model with local scales is one valid covariance, whoever asks it."""

import json
from dataclasses import replace

import numpy as np
import pytest
from krigstrain import engine
from krigstrain.engine import Kriging, Request, Search, Survey, Targets
from krigstrain.engine.covariance.modelfile import parse_model
from krigstrain.engine.covariance.scales import LocalScales, LocalValues, ScaleLayer
from krigstrain.engine.fitting.likelihood import RestrictedLikelihood
from krigstrain.engine.fitting.samples import Geometry, LikelihoodSample
from support import fields

TRACE = [[(-2e5, -1e5), (0, 2e4), (1.5e5, 2e5)]]


def case(seed, geographic=False, count=25):
    random = np.random.default_rng(seed)

    def places(number):
        if geographic:
            return fields.scatter((179.5, 70), 1e5, number, random.integers(1000))
        return random.uniform(-1e5, 1e5, (number, 2))

    survey = Survey.of(
        places(count),
        random.normal(size=(count, 2)),
        geographic=geographic,
        sigmas=random.uniform(0.1, 0.5, (count, 2)),
        correlations=random.uniform(-0.8, 0.8, count),
    )
    low, high = (0.2, 9e4, 3e4, 0), (3, 2e5, 9e4, 180)
    shared = engine.Structure("matern32", *random.uniform(low, high))
    signals = [
        engine.Covariance(
            (engine.Structure("matern52", *random.uniform(low, high)), shared),
            nugget=0.1 * (index < 2),
            fault_strength=0.6 if index else 0.3,
        )
        for index in range(6)
    ]
    layers = [
        ScaleLayer(reach, places(12), own, random.normal(size=(12, len(own))))
        for reach, own in ((2e5, (0, 1, 2, 3, 4, 5, 6, 7)), (8e4, (6, 2, 8)))
    ]
    scales = LocalScales(geographic, tuple(f for i in range(6) for f in (i, 6)), tuple(layers))
    model = engine.Model(tuple(signals[:2]), diagonals=tuple(signals[2:]), local=scales)
    return survey, model, places(6)


def textbook_fields(scales, xy):
    """From the model file's description alone."""
    logs = np.zeros((len(xy), 9))
    for layer in scales.layers:
        squares = ((xy[:, None] - layer.nodes) ** 2).sum(axis=2) / layer.reach**2
        weights = np.maximum(1 - squares, 0) ** 4
        logs[:, layer.fields] += weights @ layer.logs / (weights.sum(axis=1)[:, None] + 0.5)
    return logs


def textbook_covariance(model, first, second):
    here, there = (np.exp(textbook_fields(model.local, xy) / 2) for xy in (first, second))
    offsets, total, own = first[:, None] - second, 0, iter(model.local.structure_fields)
    for signal, angle in zip(model.signals, np.radians([0, 90, 30, 60, 120, 150])):
        way = np.array([np.cos(angle), np.sin(angle)])
        for structure, field in zip(signal.structures, own):
            part = (structure.sill - structure.semivariance(offsets)) * np.outer(
                here[:, field], there[:, field]
            )
            total += np.kron(np.outer(way, way), part)
    nugget = 0.1 * (here[:, 7] * here[:, 8])[:, None] ** 2 * ~offsets.any(axis=2)
    return total + np.kron(np.eye(2), nugget)


@pytest.mark.parametrize("search", [Search(), Search(radius=1e7)])
@pytest.mark.parametrize("seed", range(3))
def test_estimates_and_errors_equal_textbook_cokriging(seed, search):
    survey, model, targets = case(seed)
    targets, xy = np.vstack([targets, survey.xy[:2]]), survey.xy

    def rigid(xy):
        x, y = xy.T / 1e5
        return np.column_stack([np.kron(np.eye(2), np.ones((len(x), 1))), np.append(-y, x)])

    noise = survey.noise * np.exp(textbook_fields(model.local, xy)[:, 8, None, None])
    matrix = textbook_covariance(model, xy, xy)
    matrix += np.block([[np.diag(noise[:, i, j]) for j in (0, 1)] for i in (0, 1)])
    known = np.vstack([textbook_covariance(model, xy, targets), rigid(targets).T])
    weights = np.linalg.solve(
        np.block([[matrix, rigid(xy)], [rigid(xy).T, np.zeros((3, 3))]]), known
    )
    errors = textbook_covariance(model, targets, targets) - known.T @ weights
    estimate = engine.fit(survey, Kriging(model=model, search=search)).field.predict(
        Targets(targets)
    )
    assert estimate.mean.T.ravel() == pytest.approx(
        survey.values.T.ravel() @ weights[:-3], abs=1e-8
    )
    assert estimate.covariance == pytest.approx(
        np.einsum("anbn->nab", errors.reshape(2, 8, 2, 8)), abs=1e-8
    )


@pytest.mark.parametrize(("geographic", "faults"), [(False, []), (False, TRACE), (True, [])])
def test_gradients_and_their_errors_are_the_limit_of_differences(geographic, faults):
    survey, model, targets = case(0, geographic)
    survey = engine.with_faults(survey, faults) if faults else survey
    field = engine.fit(survey, Kriging(model=model, filter_nugget=True)).field
    exact = field.predict(Targets(targets), Request(gradient=True))
    across = field.predict(Targets(targets), Request(gradient=True, window=4.0))
    scale = exact.std_error[:, :, None] * exact.std_error[:, None]
    assert (across.mean - exact.mean) / exact.std_error == pytest.approx(0, abs=1e-4)
    assert (across.covariance - exact.covariance) / scale == pytest.approx(0, abs=2e-3)


def test_the_evidence_is_the_deviances_gradient():
    survey, model, _ = case(1, count=12)
    sample = LikelihoodSample.of(Geometry(engine.with_faults(survey, TRACE)), 0)
    logs = model.local.at(survey.xy, survey.frame).logs

    def likelihood(change):
        return RestrictedLikelihood(sample, model, LocalValues(logs + change, np.zeros((0, 12, 9))))

    seen, expected = likelihood(0).scale_evidence()
    to_fields = np.eye(9)[[*model.local.structure_fields, 7, 8]]
    to_fields[-2, 8] = 1  # the last field scales the nugget too
    differences = [
        (likelihood(step).deviance - likelihood(-step).deviance) / 2e-5
        for step in 1e-5 * np.eye(logs.size).reshape(-1, *logs.shape)
    ]
    assert ((expected - seen) @ to_fields).ravel() == pytest.approx(differences, abs=1e-5)


def test_the_file_holds_it_whole_as_version_3():
    model = case(0, True)[1]
    text = engine.ModelFile(model, fields=("[\n1, 2]",)).text()
    stored = parse_model(text)
    assert json.loads(text)["version"] == 3
    assert stored.model == model != case(1, True)[1] and stored.fields == ("[\n1, 2]",)


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (lambda local: local.update(coordinates="feet"), "metres"),
        (lambda local: local.update(width=1), "not part of the format"),
        (lambda local: local["structure_fields"].pop(), "for 11 structure"),
        (lambda local: local["structure_fields"].append(9), "without a gap"),
        (lambda local: local["structure_fields"].append("0"), "whole numbers"),
        (lambda local: local["layers"][0]["fields"].append(8), "a number for each field"),
        (lambda local: local["layers"][1].update(fields=[6, 6, 8]), "each once"),
        (lambda local: local["layers"][0].update(reach=0), "above 0"),
        (lambda local: local["layers"][0].update(nodes=[]), "two coordinates"),
        (lambda local: local["layers"][0]["nodes"][3].pop(), "all of one length"),
        (lambda local: local["layers"][1].update(nodes=[[0, 0, 1, 1e3, 1]]), "within ±40"),
        (lambda local: local["layers"][1].update(nodes=[[None, 0, 1, 1, 1]]), "lists of numbers"),
    ],
)
def test_damaged_scales_are_refused_with_the_reason(damage, reason):
    document = json.loads(engine.ModelFile(case(0)[1]).text())
    damage(document["local"])
    with pytest.raises(engine.KrigStrainError, match=reason):
        parse_model(json.dumps(document))


@pytest.mark.parametrize("elsewhere", ["other ground", "other CRS"])
def test_scales_of_other_ground_are_fitted_anew(elsewhere):
    survey, model, _ = case(0)
    survey = (
        case(0, True)[0]
        if elsewhere == "other CRS"
        else replace(survey, coordinates=survey.xy + 5e6)
    )
    warnings = []
    used = engine.fit(survey, Kriging(model=model), engine.Progress(warn=warnings.append)).model
    assert "fitted anew" in warnings[0]
    assert used.local.cover_most_of(survey.coordinates, survey.frame.geographic)
