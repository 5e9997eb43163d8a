"""Fitting recovers what was simulated, holds what is given, and explains itself."""

from dataclasses import replace

import numpy as np
import pytest
from krigstrain.engine.core.survey import Survey
from krigstrain.engine.covariance.families import FAMILIES
from krigstrain.engine.covariance.model import Covariance, Structure
from krigstrain.engine.faults.network import with_faults
from krigstrain.engine.fitting.parameters import FreeParameters, Parameter
from krigstrain.engine.fitting.reml import Likelihood
from krigstrain.engine.fitting.samples import Geometry, component_samples, scales_of
from krigstrain.engine.fitting.selection import fit_model
from krigstrain.engine.fitting.settings import ModelSettings
from krigstrain.engine.runtime.errors import KrigStrainError
from support import fields
from support.references import MEUSE, MEUSE_XY

ZINC = Survey.of(MEUSE_XY, MEUSE["lzinc"])


def simulated(seed, count=250, noise=0.1, family="matern32", **shape):
    random = np.random.default_rng(seed)
    xy = random.uniform(0, 1000, (count, 2))
    return Survey.of(
        xy, fields.random_waves(seed, family, 400, **shape)(xy)[0] + random.normal(0, noise, count)
    )


def fitted(survey, **settings):
    return fit_model(survey, ModelSettings(**settings)).model.components[0]


@pytest.mark.parametrize("family", FAMILIES)
def test_the_likelihoods_gradient_equals_differences(family):
    survey = simulated(0, 40)
    survey = Survey.of(survey.xy, survey.values, sigmas=np.linspace(0.05, 0.3, 40))
    survey = with_faults(survey, [[(100, 0), (600, 800)], [(900, 100), (700, 600)]], [None, 0.5])
    (samples,) = component_samples([Geometry(survey)], 1)
    structures = (Structure(family, 1.3, 450, 260, 35), Structure("matern52", 0.4, 200, 150, 100))
    start = Covariance(structures, 0.07, 0.8, 0.4)
    names = ["sill", "range", "ratio", "azimuth", "nugget", "sigma_factor", "fault_strength"] + [
        "exponent"
    ] * (family == "power")
    freedom = FreeParameters(
        (*map(Parameter, names), Parameter("stretch", 1), Parameter("sill", 1)), scales_of(samples)
    )
    centre = freedom.vector(start)
    differences = [
        np.subtract(
            *(
                Likelihood(samples, freedom.moved(start, centre + s), freedom).deviance
                for s in (step, -step)
            )
        )
        / 2e-6
        for step in 1e-6 * np.eye(len(centre))
    ]
    assert Likelihood(samples, start, freedom).score()[0] == pytest.approx(
        differences, rel=1e-4, abs=1e-5
    )


def test_reml_recovers_the_range_the_ratio_and_a_30_degree_azimuth():
    fits = [
        fitted(simulated(s, ratio=2.5, azimuth=30), family="matern32", trend_order=0).main
        for s in range(8)
    ]
    assert np.median([fit.range for fit in fits]) == pytest.approx(400, rel=0.15)
    assert np.median([fit.range / fit.minor for fit in fits]) == pytest.approx(2.5, rel=0.15)
    assert [fit.azimuth for fit in fits] == pytest.approx([30] * 8, abs=10)


@pytest.mark.parametrize("fit", ["wls", "covariance"])
def test_fits_to_bins_recover_an_ellipse_too(fit):
    surveys = [simulated(seed, 400, ratio=3, azimuth=30) for seed in range(3)]
    fits = [
        fitted(s, family="matern32", trend_order=0, fit=fit, anisotropy="geometric").main
        for s in surveys
    ]
    assert np.median([f.azimuth for f in fits]) == pytest.approx(30, abs=10)
    assert np.median([f.minor for f in fits]) == pytest.approx(400 / 3, rel=0.3)


def test_auto_keeps_no_ellipse_and_no_trend_that_is_not_there():
    models = [fit_model(simulated(seed, 120), ModelSettings()).model for seed in range(10)]
    assert sum(model.components[0].main.is_isotropic for model in models) >= 9
    assert sum(model.trend_order == 0 for model in models) >= 9


def test_auto_tells_rough_from_smooth():
    assert not fitted(simulated(1, family="exponential", noise=0.01)).is_differentiable
    assert fitted(simulated(1, family="gaussian", noise=0.01)).main.family == "gaussian"


def test_a_steep_quadratic_under_noise_is_taken_for_a_trend():
    survey = simulated(0, 60)
    bowl = ((survey.xy - 500) ** 2).sum(axis=1) / 1e4 + np.random.default_rng(0).normal(size=60)
    assert (
        fit_model(Survey.of(survey.xy, bowl), ModelSettings(family="spherical")).model.trend_order
        == 2
    )


@pytest.mark.parametrize("fit", ["reml", "wls", "covariance"])
@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_fits_in_every_way(family, fit):
    settings = {"family": family, "fit": fit, "anisotropy": "none", "trend_order": 0}
    if fit == "covariance" and not FAMILIES[family].bounded:
        with pytest.raises(KrigStrainError, match="no covariance"):
            fitted(ZINC, **settings)
        return
    # The empirical semivariance of log zinc at 250 m is 0.30.
    assert fitted(ZINC, **settings).semivariance(np.array([[250.0, 0]])) == pytest.approx(
        0.3, abs=0.13
    )


@pytest.mark.parametrize("fit", ["reml", "wls", "covariance"])
@pytest.mark.parametrize(
    "held",
    [
        {"nugget": 0.0},
        {"sill": 0.7},
        {"range": 810.0},
        {"range_minor": 333.0},
        {"azimuth": 0.0},
        {"range": 1200.0, "range_minor": 500.0},
    ],
)
def test_any_parameter_can_be_held(held, fit):
    covariance = fitted(ZINC, family="spherical", fit=fit, trend_order=0, **held)
    assert {
        name: getattr(covariance if name == "nugget" else covariance.main, name) for name in held
    } == held
    assert covariance.main.is_isotropic or list(held) != ["range"]


def test_sixteen_points_end_on_a_usable_model_with_a_caution():
    lag, ratios = np.array([[150.0, 150.0]]), []
    truth = Covariance((Structure("matern32", 1, 400),), 0.01).semivariance(lag)[0]
    for seed in range(12):
        fit = fit_model(simulated(seed, 16), ModelSettings())
        ratios.append(fit.model.components[0].semivariance(lag)[0] / truth)
        assert any("only 16 points" in finding for finding in fit.findings)
    # Twelve variances, each from 15 independent values, keep within these 99 times in 100.
    assert min(ratios) > 0.2 and max(ratios) < 2.7
    assert np.median(ratios) == pytest.approx(1, abs=0.25)


def test_a_pure_nugget_a_long_range_and_a_bound_are_explained():
    noise = fit_model(
        replace(ZINC, values=np.random.default_rng(0).normal(size=(155, 1))), ModelSettings()
    )
    assert noise.model.components[0].sill == 0
    assert "Pure nugget" in noise.findings[0]
    rising = fit_model(ZINC, ModelSettings("exponential", anisotropy="none", trend_order=0))
    assert "beyond the data" in rising.findings[0]
    assert "upper bound" in rising.findings[1]


def test_a_very_long_ellipse_is_pointed_out():
    fit = fit_model(simulated(0, ratio=8, azimuth=120), ModelSettings("matern32", trend_order=0))
    assert any("streaks along azimuth 1" in finding for finding in fit.findings)


def test_the_sigma_factor_is_fitted_but_held_at_one_for_a_whole_model():
    survey, random = simulated(0, noise=0), np.random.default_rng(9)
    sigmas = random.uniform(0.05, 1, 250)
    survey = Survey.of(
        survey.xy, survey.values[:, 0] + sigmas * random.normal(size=250), sigmas=2 * sigmas
    )
    assert fitted(survey, family="matern32").sigma_factor == pytest.approx(0.25, rel=0.3)
    assert fitted(survey, family="matern32", sill=1, range=400, nugget=0).sigma_factor == 1


@pytest.mark.parametrize("strike", [0, 25, -40])
def test_velocities_that_vary_along_one_strike_get_its_axes(strike):
    along, across = simulated(0, 100), simulated(1, 100)
    sine, cosine = np.sin(np.radians(strike)), np.cos(np.radians(strike))
    small = 0.2 * fields.random_waves(5, "matern32", 400)(along.xy)[0] + 0.02 * across.values[:, 0]
    velocities = np.outer(along.values, (sine, cosine)) + np.outer(small, (cosine, -sine))
    model = fit_model(Survey.of(along.xy, velocities), ModelSettings(), needs_gradient=True).model
    assert model.axes_azimuth == pytest.approx(strike, abs=4 if strike else 0)
