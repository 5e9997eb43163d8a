"""Means of the gradient over round windows, and their errors."""

from dataclasses import replace

import numpy as np
import pytest
from krigstrain import engine
from krigstrain.engine import Covariance, Kriging, Model, Request, Structure, Survey, Targets
from krigstrain.engine.core.barriers import Trace
from krigstrain.engine.geodesy.averaging import InBatches
from scipy import special

RANDOM = np.random.default_rng(0)
XY = RANDOM.uniform(0, 100e3, (120, 2))
VELOCITIES = np.column_stack([np.sin(XY[:, 1] / 12e3), np.cos(XY.sum(axis=1) / 15e3)])
SURVEY = Survey.of(XY, VELOCITIES, sigmas=np.full(XY.shape, 0.05))
CENTRES = np.array([[50e3, 50e3], [37e3, 61e3], [58e3, 33e3]])
GRADIENTS = [1, 2, 4, 5]


def kriged(*structures, survey=SURVEY, search=engine.Search(), strength=None, **options):
    model = Model((Covariance(structures, fault_strength=strength),) * survey.components, **options)
    return engine.fit(survey, Kriging(model=model, search=search, filter_nugget=True))


def disc(centre, width, rings=40, spokes=120):
    """As nodes that fill it."""
    along, shares = np.polynomial.legendre.leggauss(rings)
    angles = (np.arange(spokes) + 0.31) * 2 * np.pi / spokes
    offsets = (along[:, None] + 1) * width / 4 * np.exp(1j * angles)
    weights = np.repeat(shares * (along + 1), spokes)
    return centre + offsets.reshape(-1, 1).view(float), weights / weights.sum()


def assert_is_fine_average(fitted, width, tolerance):
    ours = InBatches(fitted).predict(Targets(CENTRES), Request(True, window=width)).mean
    fine = np.array(
        [
            weights @ fitted.field.predict(Targets(nodes), Request(True, False)).mean
            for nodes, weights in (disc(centre, width) for centre in CENTRES)
        ]
    )[:, GRADIENTS]
    assert ours[:, GRADIENTS] == pytest.approx(fine, abs=tolerance * np.abs(fine).max())
    assert ours[:, ::3] == pytest.approx(fitted.field.predict(Targets(CENTRES)).mean)


@pytest.mark.parametrize("width", [1e3, 10e3, 100e3, 250e3])
def test_the_error_far_from_any_point_has_its_closed_form(width):
    """For exp(−r²/2L²) the mean slope over a disc has the variance 2·e⁻ᶻ·I₁(z)/R², z = R²/L²."""
    survey = Survey.of(XY, VELOCITIES[:, 0], sigmas=np.full(len(XY), 0.1))
    field = kriged(Structure("gaussian", 1, 10e3), survey=survey, mean=0.0).field
    error = field.predict(Targets([[9e5, 9e5]]), Request(True, window=width)).std_error[0, 1:]
    radius = width / 2
    assert error == pytest.approx(np.sqrt(2 * special.i1e(6 * radius**2 / 1e8)) / radius, rel=1e-4)


def test_a_wave_is_damped_by_its_closed_form():
    xy = np.indices((21, 21)).reshape(2, -1).T * 5e3
    wave, radius = 2 * np.pi / 40e3, 15e3
    survey = Survey.of(xy, np.sin(wave * xy[:, 0]), sigmas=np.full(len(xy), 1e-4))
    field = kriged(Structure("gaussian", 1, 30e3), survey=survey).field
    slopes = field.predict(Targets(CENTRES), Request(True, window=2 * radius)).mean[:, 1]
    damped = 2 * special.j1(wave * radius) / radius * np.cos(wave * CENTRES[:, 0])
    assert slopes == pytest.approx(damped, abs=1e-3 * wave)


@pytest.mark.parametrize("order", [0, 4])
@pytest.mark.parametrize("width", [5e3, 60e3])
def test_it_is_the_average_of_point_gradients(width, order):
    structures = Structure("matern32", 1, 60e3), Structure("matern32", 0.05, 3e3)
    assert_is_fine_average(kriged(*structures, trend_order=order), width, 3e-3)


@pytest.mark.parametrize("kind", ["biharmonic", "elastic"])
def test_so_it_is_for_splines(kind):
    assert_is_fine_average(engine.fit(SURVEY, engine.Spline(kind, trend_order=3)), 40e3, 3e-3)


@pytest.mark.parametrize("finest", [20e3, 3e3])
def test_the_error_is_that_of_the_mean(finest):
    fitted = kriged(Structure("matern32", 1, 60e3), Structure("matern32", 0.05, finest))
    field, centre = fitted.field, CENTRES[:1]
    ours = field.predict(Targets(centre), Request(True, window=60e3)).std_error[0]
    angles = np.linspace(0, 2 * np.pi, 1500, endpoint=False)
    rim = centre + 30e3 * np.column_stack([np.cos(angles), np.sin(angles)])
    fine = field.predict(Targets(centre, None, rim[None], np.cos(angles) * 2 / 30e3 / 1500))
    assert ours[[1, 4]] == pytest.approx(fine.std_error[0], rel=0.01)
    assert ours[1] < field.predict(Targets(centre), Request(True)).std_error[0, 1] / 5


@pytest.mark.parametrize("is_spline", [False, True])
def test_a_jump_is_no_strain(is_spline):
    line = np.array([[-200e3, -60e3], [30e3, 42e3], [55e3, 50e3], [300e3, 190e3]])
    is_left = XY[:, 1] > np.interp(XY[:, 0], *line.T)
    moved = Survey.of(XY, VELOCITIES + is_left[:, None] * [8, 3], sigmas=np.full(XY.shape, 0.05))
    trace = Trace(line, np.array([0.0, 1, 1, 0]), 1.0)
    survey = replace(moved, faults=(trace,))
    fitted = (
        engine.fit(survey, engine.Spline())
        if is_spline
        else kriged(Structure("matern32", 9, 150e3), survey=survey)
    )
    assert_is_fine_average(fitted, 40e3, 0.02)


def test_patches_and_neighbourhoods_give_nearly_the_same(monkeypatch):
    structure, request = Structure("matern32", 1, 60e3), Request(True, window=20e3)
    exact = kriged(structure).field.predict(Targets(CENTRES), request)
    monkeypatch.setattr("krigstrain.engine.solvers.patches.MOST_BEFORE_PATCHES", 10)
    for search in (engine.Search(), engine.Search(80)):
        local = kriged(structure, search=search).field.predict(Targets(CENTRES), request)
        assert (np.abs(local.mean - exact.mean) < 0.2 * exact.std_error).all()
        assert local.std_error == pytest.approx(exact.std_error, rel=0.02)


def test_a_window_has_a_width():
    with pytest.raises(engine.KrigStrainError, match="above 0"):
        Request(True, window=-1)
