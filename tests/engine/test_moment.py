"""The moment rate's total against simulated fields whose true total is known."""

import numpy as np
import pytest
from krigstrain import engine
from krigstrain.engine import Covariance, Kriging, Model, Structure, Survey
from krigstrain.engine.geodesy.strain_sums import error_of_sum
from support.fields import random_waves

SIDE, RANGE, SIGMA = 200e3, 150e3, 0.3
XY = np.random.default_rng(0).uniform(0, SIDE, (60, 2))
CELLS = engine.Grid.covering(engine.Box(0, 0, SIDE, SIDE), 10e3).centres()
AREA = 1e8


def fitted(values, sill=1.0, order=1, **options):
    model = Model((Covariance((Structure("matern52", sill, RANGE),)),) * 2, trend_order=order)
    survey = Survey.of(XY, values, sigmas=np.full(XY.shape, SIGMA))
    return engine.fit(survey, Kriging(model=model, filter_nugget=True, **options))


def total_of(gradients):
    """From (cells, 2, 2) in mm per metre, in SI units, for 30 GPa and 15 km."""
    e = np.linalg.eigvalsh(gradients + gradients.transpose(0, 2, 1)) / 2e3
    return 2 * 30e9 * 15e3 * AREA * np.abs([*e.T, e.sum(axis=1)]).max(axis=0).sum()


def mapped(result):
    terms = result.field.predict(engine.Targets(CELLS), engine.Request(True, False)).mean
    return terms.reshape(-1, 2, 3)[:, :, 1:]


def simulated(seed, shear):
    """Noisy velocities at the stations, and true gradients at the cells."""
    waves = [random_waves([seed, axis], "matern52", RANGE, waves=300) for axis in (0, 1)]
    uniform = np.array([[0, shear], [0, -shear / 3]])
    values = np.column_stack([w(XY)[0] for w in waves]) + XY @ uniform.T
    noise = np.random.default_rng([seed, 2]).normal(0, SIGMA, XY.shape)
    return values + noise, np.array([w(CELLS)[1:] for w in waves]).transpose(2, 0, 1) + uniform


def test_the_formulas():
    e1, e2 = np.array([[5, -5], [0, -4], [4, 0], [3, 1], [-1, -3], [4, -2], [0, 0]]).T
    per_nanostrain = 2 * 20e9 * 10e3 * 1e6 * 1e-9
    assert engine.moment_rate(e1, e2, 20, 10e3) / per_nanostrain == pytest.approx(
        [5, 4, 4, 4, 4, 4, 0]
    )
    style = [0, -1, 1, 1, -1, 0.5, np.nan]
    assert engine.strain_style(e1, e2) == pytest.approx(style, nan_ok=True)


@pytest.mark.parametrize("shear", [0, 1e-4, 1e-3])
def test_the_error_covers_the_true_total(shear):
    misses, totals = [], []
    for seed in range(60):
        values, truth = simulated(seed, shear)
        result = fitted(values)
        misses.append(total_of(truth) - total_of(mapped(result)))
        if seed < 4:  # the errors hardly change from draw to draw
            totals.append(engine.total_moment_rate(result, CELLS, AREA))
            assert totals[-1].total == pytest.approx(total_of(mapped(result)))
    sd, shortfall, spread = np.mean([(t.sd, t.shortfall, t.spread) for t in totals], axis=0)
    assert np.sqrt(np.mean(np.square(misses))) == pytest.approx(sd, rel=0.25)
    assert np.mean(np.abs(misses) < 1.96 * sd) >= 0.88
    assert np.mean(misses) == pytest.approx(shortfall, abs=0.3 * sd)
    if shear:  # first order holds
        assert np.std(misses) == pytest.approx(spread, rel=0.3)


@pytest.mark.parametrize("search", [engine.Search(), engine.Search(40)])
def test_the_error_of_a_sum_whose_tensor_turns(search):
    angles = CELLS @ [2.0, 1.0] / SIDE
    weights = np.column_stack([np.cos(angles), np.sin(angles), CELLS[:, 1] / SIDE - 0.3])
    errors = []
    for seed in range(100):
        values, truth = simulated(seed, 0)
        (xx, xy), (yx, yy) = 1e6 * (truth - mapped(fitted(values))).transpose(1, 2, 0)
        errors.append((np.column_stack([xx - yy, xy + yx, xx + yy]) / 2 * weights).sum())
    result, areas = fitted(values, search=search), np.full(len(CELLS), AREA)
    stated = error_of_sum(result, CELLS, areas, weights, None, engine.Progress())
    assert stated == pytest.approx(np.std(errors), rel=0.2)


def test_the_noise_figures_are_those_of_noisy_surveys():
    noises = np.random.default_rng(5).normal(0, SIGMA, (40, *XY.shape))
    signal = simulated(0, 0)[0]
    stated = engine.total_moment_rate(fitted(signal + noises[0]), CELLS, AREA)
    rigid = np.mean([total_of(mapped(fitted(noise + (20, -5)))) for noise in noises])
    assert stated.noise_floor == pytest.approx(rigid, rel=0.1)
    noisy = np.mean([total_of(mapped(fitted(signal + s * n))) for n in noises for s in (1, -1)])
    assert 0.8 * stated.noise_added < noisy - total_of(mapped(fitted(signal))) < stated.noise_floor


def test_bad_arguments_are_refused():
    result = fitted(simulated(0, 0)[0])
    for arguments, cause in (((AREA, 3e10), "in GPa"), (([1, 2],), "area"), ((0,), "area")):
        with pytest.raises(engine.KrigStrainError, match=cause):
            engine.total_moment_rate(result, CELLS, *arguments)
    with pytest.raises(engine.KrigStrainError, match="needs velocities"):
        engine.total_moment_rate(engine.fit(Survey.of(XY, XY[:, 0]), engine.Spline()), CELLS, AREA)
