"""The joint model of velocities: its equations, its likelihood, and when `auto` takes it."""

from dataclasses import replace

import numpy as np
import pytest
from krigstrain.engine.core.field import Request, Targets
from krigstrain.engine.core.survey import Survey
from krigstrain.engine.covariance.model import Covariance, Model, Structure
from krigstrain.engine.faults.network import with_faults
from krigstrain.engine.fitting.findings import findings_about
from krigstrain.engine.fitting.joint import Posterior, joint_model, prior_for
from krigstrain.engine.fitting.likelihood import RestrictedLikelihood
from krigstrain.engine.fitting.samples import Geometry, LikelihoodSample
from krigstrain.engine.fitting.selection import fit_model
from krigstrain.engine.fitting.settings import ModelSettings
from krigstrain.engine.methods.interpolation import interpolate
from krigstrain.engine.methods.kriging import Kriging
from krigstrain.engine.runtime.errors import Cancelled
from krigstrain.engine.runtime.progress import Progress
from krigstrain.engine.solvers.neighbours import Search
from support import fields

AUTO = ModelSettings(averaged=True, joint=True)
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


def test_the_posteriors_gradient_equals_differences():
    survey, model, _ = random_case(2, 20)
    survey = with_faults(survey, [*TRACE, [(5e4, -9e4), (9e4, 0)]], [None, 0.5])
    plain = model.with_signals([replace(c, fault_strength=0.3) for c in model.components])
    geometry = Geometry(survey)
    prior, samples = (
        prior_for([geometry], plain, AUTO),
        [LikelihoodSample.of(geometry, 0, plain.axes_angle)],
    )
    centre = prior.expected + np.random.default_rng(0).normal(0, 0.4, len(prior.expected))
    differences = [
        np.subtract(*(Posterior(prior, samples, centre + s).deviance for s in (step, -step))) / 2e-5
        for step in 1e-5 * np.eye(len(centre))
    ]
    assert Posterior(prior, samples, centre).score()[0] == pytest.approx(differences, abs=1e-4)


def shear_zones(seed, xy):
    """Locked strike-slip faults of several strikes and widths."""
    random, total = np.random.default_rng([seed, 7]), 0
    for strike, depth in zip((10, 55, 100, 150), (8e3, 30e3, 15e3, 10e3)):
        across = xy @ unit(strike + 90) - random.uniform(-1e5, 1e5)
        total += np.outer(3 * np.arctan(across / depth), unit(strike))
    return total


def sheared(seed, count=120):
    random = np.random.default_rng(seed)
    xy, sigmas = random.uniform(-2e5, 2e5, (count, 2)), random.uniform(0.1, 0.4, (count, 2))
    return Survey.of(xy, shear_zones(seed, xy) + random.normal(0, sigmas), sigmas=sigmas)


def mapped(survey, settings, targets):
    method = Kriging(settings, filter_nugget=True, needs_gradient=True)
    return interpolate(survey, method).field.predict(Targets(targets))


def test_it_maps_crossing_shear_zones_better_than_the_average_with_honest_errors():
    targets, misses, z_scores = np.random.default_rng(9).uniform(-2e5, 2e5, (300, 2)), [], []
    for seed in range(4):
        joint, averaged = (
            mapped(sheared(seed), s, targets) for s in (AUTO, ModelSettings(averaged=True))
        )
        misses.append([e.mean - shear_zones(seed, targets) for e in (joint, averaged)])
        z_scores.append(misses[-1][0] / joint.std_error)
    joint, averaged = np.sqrt(np.mean(np.square(misses), axis=(0, 2, 3)))
    assert joint < averaged
    assert 0.92 < np.mean(np.abs(z_scores) < 1.96) < 0.99


def test_the_fit_ignores_origin_order_units_and_rigid_motion():
    survey, targets = sheared(0), np.random.default_rng(9).uniform(-2e5, 2e5, (20, 2))

    def rigid(xy):
        return (30, -7) + 1e-4 * xy[:, ::-1] * (-1, 1)

    other = Survey.of(
        survey.xy[::-1] + 4e6,
        1e-3 * (survey.values + rigid(survey.xy))[::-1],
        sigmas=1e-3 * np.sqrt(survey.variances)[::-1],
    )
    first, second = mapped(survey, AUTO, targets), mapped(other, AUTO, targets + 4e6)
    assert fit_model(survey, AUTO, True).model.diagonals
    assert 1e3 * second.mean - rigid(targets) == pytest.approx(first.mean, abs=1e-4)
    assert 1e3 * second.std_error == pytest.approx(first.std_error, abs=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_a_smooth_field_keeps_its_smooth_model(seed):
    survey = sheared(seed)
    waves = [3 * fields.random_waves(2 * seed + i, "gaussian", 3e5)(survey.xy)[0] for i in (0, 1)]
    noise = survey.values - shear_zones(seed, survey.xy)
    survey = replace(survey, values=np.transpose(waves) + noise)
    assert fit_model(survey, AUTO, True) == fit_model(survey, ModelSettings(averaged=True), True)


@pytest.mark.parametrize(
    "held", [{"family": "matern32"}, {"nugget": 0.1}, {"anisotropy": "none"}, {"fit": "wls"}]
)
def test_a_choice_of_the_users_rules_it_out(held):
    assert not fit_model(sheared(0), replace(AUTO, **held), True).model.diagonals


@pytest.mark.parametrize(("strength", "factor"), [(0.0, 0.0), (0.002, 0.7)])
def test_a_held_strength_and_sigma_factor_keep_their_values(strength, factor):
    held = replace(AUTO, fault_strength=strength, sigma_factor=factor)
    model = fit_model(with_faults(sheared(0), TRACE), held, True).model
    assert [signal.fault_strength for signal in model.signals] == [strength] * 4
    assert [component.sigma_factor for component in model.components] == [factor] * 2


@pytest.mark.parametrize("slip", [0, 8])
def test_only_a_fault_that_slips_gets_a_strength(slip):
    survey = sheared(1)
    survey = replace(survey, values=survey.values + np.outer(survey.xy[:, 0] > 3e4, (0, slip)))
    fitted = interpolate(
        with_faults(survey, [[(3e4, -9e5), (3e4, 9e5)]]), Kriging(AUTO, needs_gradient=True)
    )
    left, right = fitted.field.predict(Targets(np.array([(29_999.0, 0), (30_001, 0)]))).mean
    assert fitted.method.fitted.model.diagonals
    assert right - left == pytest.approx([0, slip], abs=0.01 + slip / 8)


def test_a_stored_model_gets_strengths_for_new_faults():
    survey, model, _ = random_case(0)
    survey = replace(survey, values=survey.values + 20 * (survey.xy[:, :1] > 0))
    tuned = Kriging(model=model).tuned(with_faults(survey, [[(0, -9e5), (0, 9e5)]]))
    assert [signal.fault_strength > 0.3 for signal in tuned.fitted.model.signals] == [True] * 4


def test_cancel_is_heard_within_a_step():
    survey, model, _ = random_case(0)
    polls = iter(range(100))
    with pytest.raises(Cancelled):
        progress = Progress(is_cancelled=lambda: next(polls) >= 2)
        joint_model([Geometry(survey)], replace(model, diagonals=()), AUTO, progress)
    assert next(polls) == 3


@pytest.mark.parametrize("has_sigmas", [False, True])
def test_a_component_of_zeros_does_not_spoil_the_other(has_sigmas):
    survey = sheared(0, 60)
    survey = replace(survey, values=survey.values * (1, 0), noise=survey.noise * has_sigmas)
    assert fit_model(survey, AUTO, True) == fit_model(survey, ModelSettings(averaged=True), True)


def test_noise_is_still_called_a_pure_nugget():
    warned = 0
    for seed in range(6):
        survey = random_case(seed, 60)[0]
        joint, plain = (fit_model(survey, s, True) for s in (AUTO, ModelSettings()))
        said = [[text for text in fit.findings if "Pure nugget" in text] for fit in (joint, plain)]
        assert said[0] == said[1]
        warned += bool(said[0] and joint.model.diagonals)
    assert warned


def test_sigmas_in_the_wrong_units_are_pointed_out():
    survey = sheared(0)
    fit = fit_model(survey, AUTO, True)
    east, *rest = fit.model.signals
    odd = fit.model.with_signals([replace(east, sigma_factor=5e-4), *rest])
    (finding,) = findings_about(odd, [ranked[0] for ranked in fit.rankings], survey, AUTO)
    assert odd.diagonals and "0.0005: the points scatter far less" in finding
    inflated = fit_model(replace(survey, noise=survey.noise * 1e4), AUTO, True)
    assert sum("Check the sigmas' units" in text for text in inflated.findings) == 2


def test_the_log_gives_the_noise_and_the_strengths_that_the_maps_use():
    survey, notes = sheared(1), []
    survey = replace(survey, values=survey.values + np.outer(survey.xy[:, 0] > 3e4, (0, 8)))
    method = Kriging(AUTO, search=Search(radius=3e5), needs_gradient=True)
    faulted = with_faults(survey, [[(3e4, -9e5), (3e4, 9e5)]])
    model = interpolate(faulted, method, Progress(note=notes.append)).method.fitted.model
    strengths = [note.split(":")[0].split()[-1] for note in notes if "Fault strength" in note]
    factors = [note.split()[-1] for note in notes if note.startswith("Noise")]
    assert strengths == [f"{signal.fault_strength:.2g}" for signal in model.signals]
    assert factors == [f"{component.sigma_factor:.2g}." for component in model.components]
    assert "Each estimate uses all points within 300 km." in notes
