"""Every route from an uneven survey to a number agrees with the others, and with the truth.

The field's logarithm is smooth, under noise of sd 0.1 in the west and 1.2 in the east.
"""

import functools
from dataclasses import replace

import numpy as np
import pytest
from krigstrain import engine
from krigstrain.engine import Kriging, ModelSettings, Search, Survey, Targets
from krigstrain.engine.covariance.modelfile import parse_model
from krigstrain.engine.methods.areas import for_large_areas
from support import fields

WIDTH, COUNT = 100e3, 2600
RANDOM = np.random.default_rng(4)
XY = RANDOM.uniform(0, WIDTH, (COUNT, 2))
SMOOTH = fields.random_waves(2, "matern32", 60e3)
SOLVERS = {"patches": Search(), "exact": Search(0), "moving": Search(32)}
# Clear of the boundary, where no smooth variance can follow a step.
HALVES = [RANDOM.uniform((left, 5e3), (left + 30e3, 95e3), (120, 2)) for left in (5e3, 65e3)]
PLACES = np.vstack(HALVES)
SQUARE = np.stack(np.meshgrid(*[np.linspace(-5e3, 5e3, 8)] * 2), -1).reshape(-1, 2)
CENTRES = np.array([(x, y) for x in (15e3, 85e3) for y in (20e3, 50e3, 80e3)])
AREAS = Targets(CENTRES, None, CENTRES[:, None] + SQUARE, np.full(64, 1 / 64))


def signal(xy):
    return 0.3 * SMOOTH(xy)[0]


def noise_sd(xy):
    return np.where(xy[:, 0] < WIDTH / 2, 0.1, 1.2)


LOGS = signal(XY) + noise_sd(XY) * RANDOM.normal(size=COUNT)


def survey_for(transform):
    return Survey.of(XY, np.exp(LOGS) if transform == "log" else LOGS)


def expected(xy, transform):
    """The mean of many measurements at each place."""
    return np.exp(signal(xy) + noise_sd(xy) ** 2 / 2) if transform == "log" else signal(xy)


@functools.cache
def model_of(origin):
    """Through its file. "flag" is what earlier releases stored: one structure, and a flag."""
    settings = ModelSettings("matern32" if origin == "named" else "auto")
    if origin == "flag":
        covariance = engine.Covariance((engine.Structure("matern32", 0.09, 60e3),), 0.7)
        return engine.Model((covariance,), local_variance=True)
    model = Kriging(settings).tuned(survey_for("none")).fitted.model
    assert model.local
    return parse_model(engine.ModelFile(model).text()).model


@functools.cache
def fitted(origin, transform, solver, filtered):
    model = replace(model_of(origin), transform=transform)
    method = Kriging(model=model, search=SOLVERS[solver], filter_nugget=filtered)
    return engine.fit(survey_for(transform), method)


def by_half(values):
    return np.reshape(values, (2, -1)).mean(axis=1)


ROUTES = [
    *(("auto", solver) for solver in SOLVERS),
    ("named", "patches"),
    ("flag", "patches"),
    ("flag", "moving"),
]


@pytest.mark.parametrize("filtered", [False, True], ids=["kriging", "collocation"])
@pytest.mark.parametrize("transform", ["none", "log"])
@pytest.mark.parametrize(("origin", "solver"), ROUTES)
def test_points_and_areas_are_right_in_both_halves(origin, solver, transform, filtered):
    result = fitted(origin, transform, solver, filtered)
    points, truth = result.field.predict(Targets(PLACES)), expected(PLACES, transform)
    size = by_half(truth) if transform == "log" else 1
    # 500 points of the noisy half give its mean to 0.055 in logarithms, and its variance to 0.09.
    assert (np.abs(by_half(points.mean[:, 0] - truth) / size) < (0.02, 0.15)).all()
    gaussian = result.transformed_field.predict(Targets(PLACES))
    if not filtered:
        assert by_half(gaussian.std_error) == pytest.approx([0.11, 1.22], rel=0.2)
    else:
        z_squares = ((gaussian.mean[:, 0] - signal(PLACES)) / gaussian.std_error[:, 0]) ** 2
        assert (by_half(z_squares) < 2).all()
    areas = for_large_areas(result).predict(AREAS)
    truth = AREAS.over_nodes(expected(AREAS.at_nodes().coordinates, transform))
    assert (np.abs(areas.mean[:, 0] - truth) < 3.5 * areas.std_error[:, 0]).all()
    quiet, noisy = by_half(areas.std_error[:, 0] / (truth if transform == "log" else 1))
    # A square holds 26 points, whose plain mean would have an error of 0.02, or of 0.24.
    assert 0.01 < quiet < 0.03 and 0.08 < noisy < 0.26


@pytest.mark.parametrize("transform", ["none", "log"])
@pytest.mark.parametrize("solver", ["patches", "moving"])
def test_local_solvers_agree_with_the_exact_one(solver, transform):
    local, exact = (fitted("auto", transform, name, True) for name in (solver, "exact"))
    for targets in (Targets(PLACES), AREAS):
        ours, theirs = (for_large_areas(result).predict(targets) for result in (local, exact))
        assert np.mean(((ours.mean - theirs.mean) / ours.std_error) ** 2) < 0.5
        assert by_half(ours.std_error / theirs.std_error) == pytest.approx([1.1, 1.1], abs=0.25)


@pytest.mark.parametrize(
    ("origin", "transform"), [("auto", "none"), ("auto", "log"), ("flag", "log")]
)
def test_realisations_average_to_the_map_and_spread_as_its_errors(origin, transform):
    result, count = fitted(origin, transform, "exact", False), 500
    targets = Targets(np.vstack([PLACES, AREAS.at_nodes().coordinates]))
    drawn = np.array(list(engine.realisations(result.survey, result.model, targets, count)))
    at_points, at_nodes = drawn[:, : len(PLACES)], drawn[:, len(PLACES) :]
    kriged = result.field.predict(Targets(PLACES))
    z = (at_points - kriged.mean[:, 0]) / kriged.std_error[:, 0]
    assert by_half(z.mean(axis=0)) == pytest.approx([0, 0], abs=0.04)
    assert by_half((z**2).mean(axis=0)) == pytest.approx([1, 1], abs=0.15)
    assert at_points[:, : len(HALVES[0])].max() < (3 if transform == "log" else np.log(3))
    # An area holds no nugget, but the 64 nodes of a realisation hold a 64th of it.
    areas, means = for_large_areas(result).predict(AREAS), AREAS.over_nodes(at_nodes.T)
    rough = AREAS.over_nodes(result.field.predict(AREAS.at_nodes()).std_error ** 2)[:, 0] / 64
    spread = np.sqrt(areas.std_error[:, 0] ** 2 + rough)
    assert np.abs(means.mean(axis=1) - areas.mean[:, 0]) == pytest.approx(0, abs=0.2 * spread.max())
    assert means.std(axis=1) == pytest.approx(spread, rel=0.15)


def test_a_flag_alone_is_followed_in_simulation_too():
    model = replace(model_of("flag"), transform="log")
    drawn = np.array(list(engine.realisations(survey_for("log"), model, Targets(PLACES), 50)))
    assert by_half(np.log(drawn).std(axis=0)) == pytest.approx([0.11, 1.22], rel=0.25)


@pytest.mark.parametrize("solver", ["patches", "moving"])
def test_an_area_too_large_for_one_solve_gets_the_exact_error(solver):
    nodes = engine.Grid.covering(engine.Box(0, 0, 1.3 * WIDTH, WIDTH), WIDTH / 24).centres()
    for inside in (nodes[:, 0] < WIDTH, nodes[:, 0] > 0):  # the second takes in empty ground
        weights = np.full(inside.sum(), 1 / inside.sum())
        area = Targets(nodes[inside].mean(axis=0)[None], None, nodes[inside][None], weights)
        ours, exact = (
            for_large_areas(fitted("auto", "none", name, False)).predict(area)
            for name in (solver, "exact")
        )
        assert ours.mean == pytest.approx(exact.mean, abs=2 * ours.std_error[0, 0])
        assert 0.8 < ours.std_error[0, 0] / exact.std_error[0, 0] < 1.7
