"""The fit of a fault profile: against closed forms, quadrature and simulation."""

import numpy as np
import pytest
from krigstrain import engine
from scipy.stats import multivariate_normal
from support.profiles import arctangent, simulated_errors

RANDOM = np.random.default_rng(3)
X = np.sort(RANDOM.uniform(-120e3, 120e3, 36))
NOISE, SIGMAS = RANDOM.normal(0, 0.5, 36), np.full(36, 0.5)
V = arctangent(X - 8e3, 22, 14e3) + NOISE


def fitted(*arrays, **options):
    warnings = []
    fit = engine.fit_profile(*arrays, progress=engine.Progress(warn=warnings.append), **options)
    return fit, " ".join(warnings)


def assert_holds(fit, **truth):
    for name, value in truth.items():
        mean, error = fit.estimate(name)
        assert abs(mean - value) < 3 * error, name


@pytest.mark.parametrize(("creep", "count"), [(False, 30), (True, 9)])
def test_the_errors_hold_the_truth_as_often_as_they_should(creep, count):
    scores, left_out = simulated_errors(count, creep)
    assert (np.abs(scores) < 2).mean() > 0.88
    assert 0.7 < np.sqrt((scores**2).mean()) < 1.25
    assert left_out <= 1


def test_the_draws_match_a_quadrature_with_full_covariance_matrices():
    x, v = X[::3], V[::3]
    fit, _ = fitted(x, v, extent=(-20e3, 40e3), keep_outliers=True)
    cells = np.meshgrid(
        np.linspace(-10e3, 26e3, 25), np.linspace(500, 50e3, 28), np.geomspace(0.15, 3, 12)
    )
    position, depth, scatter = (c.ravel() for c in cells)
    shapes = arctangent(x - position[:, None], 1, depth[:, None])
    prior = (3 * np.ptp(v)) ** 2
    base = prior * shapes[:, :, None] * shapes[:, None] + 1e6
    base += scatter[:, None, None] ** 2 * np.eye(len(x))
    matrices = np.stack([base, base + 1e-10 * np.outer(x, x)])
    solved = np.linalg.inv(matrices) @ v
    logs = -(solved @ v + np.linalg.slogdet(matrices)[1]) / 2
    assert logs[0, 0] - logs[0, 9] == pytest.approx(
        multivariate_normal(cov=base[0]).logpdf(v) - multivariate_normal(cov=base[9]).logpdf(v),
        rel=1e-3,
    )
    weights = np.exp(logs - logs.max() - depth / 20e3)
    weights /= weights.sum()
    slip = prior * (solved * shapes).sum(axis=-1)
    for name, values in {"position": position, "locking_depth": depth, "slip_rate": slip}.items():
        mean, error = fit.estimate(name)
        expected = (weights * values).sum()
        assert mean == pytest.approx(expected, abs=0.1 * error)
        if name != "slip_rate":
            assert error == pytest.approx(
                (weights * (values - expected) ** 2).sum() ** 0.5, rel=0.12
            )


def test_exact_velocities_give_the_exact_fault_with_its_creep():
    x = np.linspace(-80e3, 80e3, 80)
    fit, warnings = fitted(x, arctangent(x - 300, -30, 18e3, -12, 4e3), creep=True)
    truth = {"slip_rate": -30, "locking_depth": 18e3, "creep_rate": -12, "creep_depth": 4e3}
    assert {name: fit.estimate(name)[0] for name in truth} == pytest.approx(truth, rel=0.02)
    assert fit.used.all() and not warnings


def test_wild_stations_are_left_out_even_at_the_ends_and_side_by_side():
    wild = V.copy()
    wild[[0, 9, 10, 30]] += (9999, 12, 14, -8)
    fit, _ = fitted(X, wild, SIGMAS)
    assert np.flatnonzero(~fit.used).tolist() == [0, 9, 10, 30]
    assert_holds(fit, slip_rate=22, locking_depth=14e3, position=8e3)
    assert fitted(X, wild, SIGMAS, keep_outliers=True)[0].used.all()


@pytest.mark.parametrize(
    ("x", "v", "words"),
    [
        (X, NOISE, "do not resolve"),
        (X, 0 * X, "do not resolve"),
        (X[X > 25e3], V[X > 25e3], "do not resolve"),
        (X, X / 1e4 + NOISE, "do not resolve|Shear this broad"),
        (X[abs(X) > 50e3], V[abs(X) > 50e3] + NOISE[abs(X) > 50e3] * 3, "resolve"),
        (X, 10 * np.sign(X) + NOISE / 5, "Try CREEP"),
    ],
)
def test_what_is_not_resolved_is_said(x, v, words):
    warnings = fitted(x, v, extent=(-120e3, 120e3))[1]
    assert any(phrase in warnings for phrase in words.split("|"))


def test_thousands_of_points_are_binned_without_losing_their_weight():
    x = np.linspace(-100e3, 100e3, 5000)
    v = arctangent(x, 20, 12e3) + np.random.default_rng(1).normal(0, 2, len(x))
    fit, _ = fitted(x, v, spin=(0, 0), keep_outliers=True)
    assert_holds(fit, slip_rate=20, locking_depth=12e3, position=0, scatter=2)
    slopes = [x * 0 + 1, np.arctan(x / 12e3) / np.pi, *(c / (x**2 + 12e3**2) for c in (x, 1e4))]
    linearised = 2 * np.linalg.inv(np.inner(slopes, slopes))[1, 1] ** 0.5
    assert fit.estimate("slip_rate")[1] == pytest.approx(linearised, rel=0.15)


def test_unusable_arrays_are_refused():
    for arrays, cause in (
        ((X[:5], V[:5]), "5 stations"),
        ((X * 0, V), "one distance"),
        ((X, V[1:]), "one finite number"),
        ((X, V * np.nan), "one finite number"),
    ):
        with pytest.raises(engine.KrigStrainError, match=cause):
            engine.fit_profile(*arrays)
