"""Slip at depth where the map of faults ends too soon, or its faults differ."""

import json

import numpy as np
import pytest
from krigstrain import engine
from krigstrain.engine.covariance.modelfile import parse_model
from krigstrain.engine.fitting.continuations import continued

GRADIENT = engine.Request(True, False)
# The fault runs along the whole x axis.
HALF = np.array([[-4e5, 0.0], [0.0, 0.0]])


def surveyed(east_at, xy, random):
    values = np.column_stack([east_at(xy[:, 1]), 0 * xy[:, 1]]) + random.normal(0, 0.3, xy.shape)
    return engine.Survey.of(xy, values, sigmas=np.full(xy.shape, 0.3))


def across_a_fault(seed, rate=30.0, creep=0.0, depth=6e3):
    def east_at(y):
        return (rate - creep) / np.pi * np.arctan(y / depth) + creep / 2 * np.sign(y)

    random = np.random.default_rng(seed)
    return surveyed(east_at, random.uniform(-1, 1, (120, 2)) ** [1, 3] * [1e5, 8e4], random)


def fitted(survey, lines):
    survey = engine.with_faults(survey, lines)
    settings = engine.ModelSettings(joint=True, slip=engine.fault_slip(survey))
    return engine.fit(survey, engine.Kriging(settings, filter_nugget=True, needs_gradient=True))


@pytest.fixture(scope="module")
def half_mapped():
    return fitted(across_a_fault(0, creep=12.0), [HALF])


def test_a_trace_that_ends_too_soon_draws_no_lobes_at_its_tip():
    places = np.mgrid[-2e4:2.1e4:4e3, -2e4:2.1e4:4e3].reshape(2, -1).T
    true = np.zeros((len(places), 4))
    true[:, 1] = 30 / np.pi * 6e3 / (6e3**2 + places[:, 1] ** 2)
    misses = []
    for seed in range(4):
        survey = across_a_fault(seed)
        plain = engine.Kriging(engine.ModelSettings(joint=True), None, engine.Search(), True, True)
        for result in (fitted(survey, [HALF]), engine.fit(survey, plain)):
            found = result.field.predict(engine.Targets(places), GRADIENT).mean[:, [1, 2, 4, 5]]
            misses.append(np.abs(found - true).mean())
    assert sum(misses[::2]) < sum(misses[1::2])


def test_a_shallow_fault_leaves_the_depth_of_another_alone():
    def east_at(y):
        return (30 * np.arctan(y / 3e3) + 8 * np.arctan((y - 1.5e5) / 14e3)) / np.pi

    random = np.random.default_rng(0)
    xy = random.uniform(-1, 1, (130, 2)) ** [1, 3] * [1e5, 6e4]
    xy[90:, 1] = random.uniform(6e4, 2.4e5, 40)
    lines = [np.array([[-6e5, y], [6e5, y]]) for y in (0, 1.5e5)]
    rates = engine.slip_rates(fitted(surveyed(east_at, xy, random), lines))
    gaps = np.abs(rates.mesh.middles @ [1, 1j] - np.array([[0], [1.5e5j]]))
    shallow, usual = rates.columns["depth"][gaps.argmin(axis=1)]
    assert shallow < 5e3
    assert usual == pytest.approx(14e3, rel=0.2)


def test_rates_and_steps_stay_on_the_trace(half_mapped):
    assert half_mapped.model.slip.mesh.corners[..., 0].max() > 3e4
    rates = engine.slip_rates(half_mapped)
    assert rates.mesh.corners[..., 0].max() == pytest.approx(0, abs=1e-3)
    assert rates.mesh.lengths.sum() == pytest.approx(4e5)
    assert rates.columns["creep"][-4:].mean() > 6
    sides = np.array([[x, y] for x in (-4e4, 2e3) for y in (1, -1)], float)
    east = half_mapped.field.predict(engine.Targets(sides)).mean[:, 0]
    assert east[::2] - east[1::2] == pytest.approx([12, 0], abs=0.05, rel=0.25)


def test_an_idle_fault_is_not_continued():
    assert not fitted(across_a_fault(0, rate=0.0), [HALF]).model.slip.mesh.continued


def test_continuing_again_changes_nothing_even_across_the_antimeridian():
    random = np.random.default_rng(0)
    places = random.uniform(-2, 2, (250, 2)) + np.array([180, -40])
    survey = engine.Survey.of(places, random.normal(size=(250, 2)), geographic=True)
    ring = [181, -41] + 0.5 * np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]])
    survey = engine.with_faults(survey, [np.array([[177.5, -39], [179.9, -40]]), ring])
    slip = engine.fault_slip(survey)
    once = continued(slip, survey)
    assert len(once.mesh.continued) == 1
    assert np.abs(np.diff(once.mesh.corners, axis=1)).max() < 1
    assert once.mesh.lengths[~once.mesh.is_mapped] == pytest.approx([21e3] * 4, rel=0.01)
    assert once.mesh.middles[once.mesh.is_mapped] == pytest.approx(slip.mesh.middles)
    twice = continued(once, survey)
    assert twice.prior == once.prior
    assert twice.mesh.corners == pytest.approx(once.mesh.corners)


def test_a_file_without_the_new_keys_keeps_its_version_and_its_shared_depth(half_mapped):
    document = json.loads(engine.ModelFile(half_mapped.model).text())
    assert document["version"] == 6
    assert parse_model(json.dumps(document)).model == half_mapped.model
    del document["slip"]["continued"], document["slip"]["shared_depth"]
    older = parse_model(json.dumps({**document, "version": 4})).model
    assert older.slip.shared_depth == 0.5
    assert json.loads(engine.ModelFile(older).text())["version"] == 4


@pytest.mark.parametrize(
    "damage",
    [{"continued": [1]}, {"continued": [0, 0]}, {"continued": [-1]}, {"shared_depth": 1.5}],
)
def test_damaged_continuations_are_refused(half_mapped, damage):
    document = json.loads(engine.ModelFile(half_mapped.model).text())
    document["slip"].update(damage)
    with pytest.raises(engine.KrigStrainError, match=next(iter(damage))):
        parse_model(json.dumps(document))
