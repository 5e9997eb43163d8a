"""Transforms, bounds, quantiles and probabilities, against closed forms and known fields."""

import json
from dataclasses import replace

import numpy as np
import pytest
from krigstrain import engine
from krigstrain.engine import Covariance, Estimate, Kriging, Model, Structure, Survey, Targets
from krigstrain.engine.covariance.modelfile import parse_model
from krigstrain.engine.statistics.comparison import compare, contenders_for
from krigstrain.engine.transforms import moments
from krigstrain.engine.transforms.back import BackTransform, EquivalentGaussianField, Estimator
from krigstrain.engine.transforms.logarithm import Logarithm
from krigstrain.engine.transforms.normal_scores import NormalScores
from krigstrain.engine.transforms.power import BoxCox, SquareRoot
from krigstrain.engine.transforms.registry import transform_named
from scipy import stats
from scipy.spatial.distance import cdist

NEW = ["sqrt", "boxcox", "normalscore"]
SHAPE = Covariance((Structure("exponential", 1, 300),))


def gaussian_field(count, seed):
    rng = np.random.default_rng(seed)
    xy = rng.uniform(0, 1000, (count, 2))
    return xy, np.linalg.cholesky(np.exp(-cdist(xy, xy) / 100)) @ rng.normal(size=count)


def kriging(name, **more):
    settings = engine.ModelSettings(
        family="exponential", anisotropy="none", trend_order=0, transform=name
    )
    return Kriging(settings, **more)


def normal(centre, variance, **more):
    return Estimate(np.array([[centre]], float), np.array([[[variance]]], float), **more)


XY, Y = gaussian_field(700, 1)
RAIN = np.maximum(Y + 0.3, 0) ** 2
SURVEY = Survey.of(XY[:120], RAIN[:120])


@pytest.mark.parametrize("name", NEW)
@pytest.mark.parametrize("seed", range(6))
def test_the_way_back_undoes_it_with_zeros_and_ties_in_any_unit(name, seed):
    rng = np.random.default_rng(seed)
    values = rng.gamma(0.7, 3, 9 + 150 * seed).round(1) * 10.0 ** (4 * seed - 9)
    values[:3] = 0
    transform = transform_named(name).fitted_to(values)
    forward = transform.forward(values)
    assert transform.back(forward) == pytest.approx(values, abs=1e-9 * values.max())
    assert (np.diff(transform.forward(np.unique(values))) > 0).all()
    assert (np.diff(transform.back(np.linspace(-50, 50, 999))) >= 0).all()
    assert transform.back(np.array([-50.0]))[0] >= 0
    assert np.isfinite(transform.forward_variance(values, np.full(len(values), values.var()))).all()


@pytest.mark.parametrize(("power", "shift"), [(0, 0), (0, 30), (0.5, 0), (1, 0)])
def test_box_cox_finds_the_power_that_made_the_values(power, shift):
    scores = stats.norm.ppf((np.arange(500) + 0.5) / 500)
    values = (np.exp(scores) if power == 0 else (scores + 3.2) ** (1 / power)) - shift
    fitted = BoxCox.fitted_to(values)
    assert fitted.power == pytest.approx(power, abs=0.051)
    assert np.corrcoef(fitted.forward(values), scores)[0, 1] > 0.9995


def test_limits_take_their_share_of_the_ranks():
    truth = np.exp(stats.norm.ppf((np.arange(2000) + 0.5) / 2000))
    limits = np.tile([0.5, 2.0], 1000)
    table = NormalScores.fitted_to(np.maximum(truth, limits), -1 * (truth < limits))
    places = np.array([0.5, 1, 2, 5])
    assert table.forward(places) == pytest.approx(np.log(places), abs=0.02)


@pytest.mark.parametrize("filtered", [0, 0.4])
def test_quadrature_gives_the_lognormal_formulas(filtered):
    gaussian = normal(1, 1.3, lagrange=np.array([-0.2]), filtered=np.array([filtered]))
    exact, summed = Logarithm().mean(gaussian), moments.mean_through(np.exp, gaussian)
    assert summed.mean == pytest.approx(exact.mean, rel=1e-8)
    assert summed.covariance == pytest.approx(exact.covariance, rel=1e-4)


def test_a_square_has_the_moments_of_a_noncentral_chi_square():
    estimate = SquareRoot().mean(normal(9, 1))
    assert (estimate.mean[0, 0], estimate.covariance[0, 0, 0]) == pytest.approx((82, 326))


def test_a_bounded_lognormal_has_its_mean_quantiles_and_probabilities():
    back, gaussian = BackTransform(Logarithm(), Estimator("mean", 0.5, 4)), normal(0, 1)
    law = stats.lognorm(1)
    mean = law.expect(lb=0.5, ub=4) + 0.5 * law.cdf(0.5) + 4 * law.sf(4)
    assert back.estimate(gaussian).mean[0, 0] == pytest.approx(mean, rel=2e-3)
    quantiles = [back.quantile(gaussian, share)[0] for share in (0.01, 0.7, 0.99)]
    assert quantiles == pytest.approx([0.5, law.ppf(0.7), 4])
    chances = [back.exceedance(gaussian, level)[0] for level in (0.4, 0.5, 2, 4)]
    assert chances == pytest.approx([1, law.sf(0.5), law.sf(2), 0])


@pytest.mark.parametrize("name", NEW)
def test_maps_of_rain_are_calibrated_at_other_places(name):
    fitted = engine.fit(Survey.of(XY[:250], RAIN[:250]), kriging(name))
    targets, truth = Targets(XY[250:]), RAIN[250:]
    gaussian, mean = fitted.transformed_field.predict(targets), fitted.field.predict(targets).mean
    assert mean.min() >= 0
    assert mean.mean() == pytest.approx(truth.mean(), rel=0.15)
    assert (truth <= fitted.back.quantile(gaussian, 0.9)).mean() == pytest.approx(0.9, abs=0.05)
    assert fitted.back.exceedance(gaussian, 1).mean() == pytest.approx((truth > 1).mean(), abs=0.05)


@pytest.mark.parametrize("name", NEW)
def test_a_stored_model_keeps_its_fit_of_the_transform(name):
    fitted = engine.fit(SURVEY, kriging(name))
    text = engine.ModelFile(fitted.model).text()
    assert json.loads(text)["version"] == 4
    stored = Kriging(model=parse_model(text).model)
    again, places = engine.fit(SURVEY, stored), Targets(XY[120:140])
    assert again.field.predict(places).mean == pytest.approx(fitted.field.predict(places).mean)
    other = engine.fit(Survey.of(XY[200:260], 3 * RAIN[200:260]), stored)
    assert vars(other.transform).get("scale") == vars(fitted.transform).get("scale")
    assert other.transform.back(Y) == pytest.approx(fitted.transform.back(Y))
    assert other.field.predict(Targets(XY[200:260])).mean[:, 0] == pytest.approx(
        3 * RAIN[200:260], abs=1e-5
    )
    with pytest.raises(engine.KrigStrainError, match="Clear"):
        engine.fit(Survey.of(XY[:50], Y[:50]), stored)


@pytest.mark.parametrize(
    ("name", "state", "message"),
    [
        ("boxcox", {"power": -1, "shift": 0, "scale": 1}, "power"),
        ("boxcox", {"power": 1, "scale": 1}, '"shift" is missing'),
        ("normalscore", {"values": [2, 1], "scores": [0, 1]}, "rising values"),
        ("normalscore", {"values": [], "scores": []}, "rising values"),
        ("log", {}, "nothing to fit"),
    ],
)
def test_a_damaged_fit_is_refused(name, state, message):
    document = json.loads(engine.ModelFile(Model((SHAPE,), transform=name)).text())
    with pytest.raises(engine.KrigStrainError, match=message):
        parse_model(json.dumps({**document, "transform_fit": state}))


@pytest.mark.parametrize("dry", [0, 0.4, 0.75])
def test_simulation_keeps_the_histogram_under_normal_scores(dry):
    values = np.maximum(np.exp(Y[:300]) - np.quantile(np.exp(Y[:300]), dry), 0)
    model = Model((SHAPE,), transform="normalscore")
    drawn = np.array(list(engine.realisations(Survey.of(XY[:300], values), model, Targets(XY), 20)))
    assert drawn[:, :300] == pytest.approx(np.tile(values, (20, 1)), abs=0.01)
    levels = [0, *np.quantile(values, [0.5, 0.8, 0.95])]
    assert [(drawn[:, 300:] <= level).mean() for level in levels] == pytest.approx(
        [(values <= level).mean() for level in levels], abs=0.05
    )


@pytest.mark.parametrize("name", ["log", *NEW])
def test_an_area_has_the_distribution_of_its_simulated_means(name):
    fitted = engine.fit(Survey.of(XY[:120], np.exp(0.7 * Y[:120])), kriging(name))
    nodes = np.stack(np.meshgrid(*[np.linspace(400, 600, 12)] * 2), axis=-1).reshape(-1, 2)
    area = Targets([[500, 500]], nodes=nodes[None], weights=np.full(144, 1 / 144))
    means = np.mean(list(engine.realisations(fitted.survey, fitted.model, Targets(nodes), 400)), 1)
    estimate = fitted.field.predict(area)
    assert estimate.mean[0, 0] == pytest.approx(fitted.field.predict(Targets(nodes)).mean.mean())
    assert estimate.std_error[0, 0] == pytest.approx(means.std(), rel=0.25)
    gaussian = EquivalentGaussianField(fitted.transformed_field, fitted.back).predict(area)
    assert fitted.back.quantile(gaussian, 0.9) == pytest.approx(np.quantile(means, 0.9), rel=0.08)


@pytest.mark.parametrize("name", ["log", *NEW])
def test_the_gradient_of_a_median_map_is_its_slope(name):
    smooth = Model((Covariance((Structure("matern52", 1, 400),), 0.1),), transform=name)
    survey = Survey.of(XY[:60], np.exp(Y[:60]))
    field = engine.fit(
        survey, Kriging(model=smooth, filter_nugget=True), estimator=Estimator("median")
    ).field
    places, step = XY[100:130], np.array([0.01, 0])
    east, west = (field.predict(Targets(places + side * step)).mean[:, 0] for side in (1, -1))
    slopes = field.predict(Targets(places), engine.Request(gradient=True)).mean[:, 1]
    assert np.median(slopes / ((east - west) / 0.02)) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("name", NEW)
def test_patches_agree_with_the_exact_solver(name):
    rng = np.random.default_rng(0)
    xy = rng.uniform(0, 1000, (3100, 2))
    survey = Survey.of(xy, np.maximum(np.sin(xy[:, 0] / 90) + np.cos(xy[:, 1] / 70), 0) ** 2)
    model = Model((replace(SHAPE, nugget=0.01),), transform=name)
    places = Targets(rng.uniform(480, 520, (5, 2)))
    patches, near = (
        engine.fit(survey, Kriging(model=model, search=search)).field.predict(places).mean
        for search in (engine.Search(), engine.Search(neighbours=60))
    )
    assert patches == pytest.approx(near, abs=0.01)


@pytest.mark.parametrize("name", ["log", "boxcox", "normalscore"])
def test_validation_judges_errors_where_they_are_gaussian(name):
    survey = Survey.of(XY[:300], np.exp(2 * Y[:300]))
    fitted = engine.fit(survey, kriging(name), estimator=Estimator("median"))
    validation, left_out = engine.cross_validate(fitted), fitted.transformed_field.leave_one_out()
    z = (fitted.transform.forward(survey.values) - left_out.mean) / left_out.std_error
    assert validation.z_score == pytest.approx(z)
    assert validation.estimate == pytest.approx(fitted.transform.back(left_out.mean))
    assert validation.scores[0].rmsse == pytest.approx(1, abs=0.1)
    assert validation.scores[0].coverage == pytest.approx(0.95, abs=0.025)


def test_transforms_are_ranked_in_the_units_of_the_data():
    survey = Survey.of(XY[:80], RAIN[:80])
    others = [c for c in contenders_for(survey) if "transform" in c.name]
    assert [c.method.transform for c in others] == NEW
    for standing in compare([replace(c, method=kriging(c.method.transform)) for c in others]):
        alone = engine.fit(survey, standing.contender.method).field.leave_one_out().mean[:, 0]
        assert standing.rmse == pytest.approx(np.sqrt(np.mean((alone - RAIN[:80]) ** 2)))
