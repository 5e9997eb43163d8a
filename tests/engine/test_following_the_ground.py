"""When `auto` lets a model follow the ground, and what that does for the map."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from krigstrain import engine
from krigstrain.engine import Kriging, ModelSettings, Request, Survey, Targets, with_faults
from krigstrain.engine.covariance.summary import local_ellipses
from krigstrain.engine.fitting import selection, sharpening
from krigstrain.engine.fitting.multiscale import Extent
from krigstrain.engine.fitting.selection import fit_model
from support import fields

AUTO = ModelSettings(joint=True)
TRACE = [[(3e4, -9e5), (3e4, 9e5)]]
TARGETS = np.random.default_rng(9).uniform(-1.8e5, 1.8e5, (400, 2))
ZONES = ((10, 15e3, -8e4, 4), (115, 20e3, 6e4, 3))  # strike, half-width, offset, half the slip


def unit(azimuth):
    return np.array([np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))])


def shear_zones(xy):
    """Two that cross, with rigid ground between."""
    return sum(
        np.outer(slip * np.tanh((xy @ unit(strike + 90) - offset) / width), unit(strike))
        for strike, width, offset, slip in ZONES
    )


def true_strain(xy):
    east, north = ((shear_zones(xy + s) - shear_zones(xy - s)) * 5e5 for s in np.eye(2))
    return np.column_stack([east[:, 0], north[:, 1], (east[:, 1] + north[:, 0]) / 2])


def sheared(seed, count=200):
    random = np.random.default_rng(seed)
    xy, sigmas = random.uniform(-2e5, 2e5, (count, 2)), random.uniform(0.1, 0.4, (count, 2))
    return Survey.of(xy, shear_zones(xy) + random.normal(0, sigmas), sigmas=sigmas)


def collocated(survey, settings=AUTO, **options):
    return engine.fit(survey, Kriging(settings, filter_nugget=True, needs_gradient=True), **options)


def strain(result, targets=TARGETS):
    names = ["exx", "eyy", "exy", "exx_sd", "eyy_sd", "exy_sd"]
    bands = engine.strain_bands(result.field.predict(Targets(targets), Request(True)), names)
    return np.hsplit(np.column_stack(list(bands.values())), 2)


def test_crossing_zones_are_mapped_better_with_errors_that_tell_quiet_ground_from_fast():
    truth, found = true_strain(TARGETS), []
    size = np.linalg.norm(truth, axis=1)
    quiet, fast = size < np.median(size), size > np.quantile(size, 0.85)
    for seed in range(3):
        found.append([strain(collocated(sheared(seed), s)) for s in (AUTO, ModelSettings())])
    (local, local_sd), (plain, _) = np.transpose(found, (1, 2, 3, 0, 4))
    local, plain = (np.abs(mapped - truth[:, None]) for mapped in (local, plain))
    assert local.mean() < 0.83 * plain.mean()
    assert local[quiet].mean() < 0.75 * plain[quiet].mean()
    assert local_sd[quiet].mean() < 0.6 * local_sd[fast].mean()
    assert 0.9 < np.mean(local < 1.96 * local_sd) < 0.995


def test_the_local_ellipses_lie_along_each_zone():
    result = collocated(sheared(0, 300))
    places = np.array([o * unit(strike + 90) + 1.4e5 * unit(strike) for strike, _, o, _ in ZONES])
    ellipses = local_ellipses(result.model, result.survey.frame, places)
    assert ellipses.azimuth == pytest.approx([zone[0] for zone in ZONES], abs=12)
    assert (ellipses.elongation > 1.5).all()


def test_the_fit_ignores_origin_order_units_and_rigid_motion():
    survey = sheared(0)

    def rigid(xy):
        return (30, -7) + 1e-4 * xy[:, ::-1] * (-1, 1)

    other = Survey.of(
        survey.xy[::-1] + 4e6,
        1e-3 * (survey.values + rigid(survey.xy))[::-1],
        sigmas=1e-3 * np.sqrt(survey.variances)[::-1],
    )
    assert collocated(survey).model.local
    first = collocated(survey).field.predict(Targets(TARGETS))
    second = collocated(other).field.predict(Targets(TARGETS + 4e6))
    assert 1e3 * second.mean - rigid(TARGETS) == pytest.approx(first.mean, abs=1e-4)
    assert 1e3 * second.std_error == pytest.approx(first.std_error, abs=1e-4)


def test_even_ground_mostly_keeps_one_stationary_model():
    """By chance an even field looks uneven about one time in five."""
    kept = 0
    for family, seed in itertools.product(["gaussian", "matern32", None], range(4)):
        survey = sheared(seed, 120)
        values = survey.values - shear_zones(survey.xy)
        if family:
            waves = (fields.random_waves(2 * seed + i, family, 3e5)(survey.xy)[0] for i in (0, 1))
            values = values + 3 * np.column_stack(list(waves))
        survey = replace(survey, values=values)
        kept += fit_model(survey, AUTO, True).model.local is None
    assert kept >= 9


@pytest.mark.parametrize("uneven", [False, True])
def test_one_quantity_follows_the_ground_only_where_it_is_uneven(uneven):
    spreads = []
    for seed in range(1, 4):
        random = np.random.default_rng(seed)
        xy = random.uniform(0, 1e5, (900, 2))
        size = 0.1 + uneven * np.exp(-(((xy - 3e4) / 2.5e4) ** 2).sum(axis=1))
        values = size * fields.random_waves(2 + seed, "matern32", 2e4)(xy)[0]
        values += random.normal(0, 0.01, 900)
        result = engine.fit(Survey.of(xy[:300], values[:300]), Kriging())
        assert bool(result.model.local) == uneven
        estimate = result.field.predict(Targets(xy[300:]))
        z = (estimate.mean[:, 0] - values[300:]) / estimate.std_error[:, 0]
        near = np.linalg.norm(xy[300:] - 3e4, axis=1) < 3e4
        spreads.append([z[near].std(), z[~near].std()])
    # One variance for the uneven field gives about 2 and 0.4.
    assert np.mean(spreads, axis=0) == pytest.approx([1, 1], abs=0.35)


def test_noise_alone_gives_next_to_no_strain_and_errors_to_match():
    for seed in range(4):
        survey = sheared(seed, 150)
        mapped, error = strain(
            collocated(replace(survey, values=survey.values - shear_zones(survey.xy)))
        )
        # Neighbouring stations' noise alone would make about 10 nanostrain/yr.
        assert np.abs(mapped).mean() < 0.4 and error.mean() < 1.5


def test_reported_scores_are_those_of_refitting():
    result = collocated(sheared(2, 60))
    reported, refitted = (
        np.sqrt(
            np.mean(engine.cross_validate(result, engine.ValidationPlan(refit=r)).residual ** 2)
        )
        for r in (False, True)
    )
    flattered = np.sqrt(np.mean((result.field.leave_one_out().mean - result.survey.values) ** 2))
    assert reported == pytest.approx(refitted, rel=0.05)
    assert flattered < 0.95 * refitted


def test_folds_are_not_flattered_either():
    result = collocated(sheared(1))
    reported, refitted = (
        engine.cross_validate(result, engine.ValidationPlan("kfold", 5, refit=r)).scores
        for r in (False, True)
    )
    assert [s.rmse for s in reported] == pytest.approx([s.rmse for s in refitted], rel=0.05)


def test_a_stray_station_gets_little_weight_and_is_counted():
    survey, notes = sheared(0), []
    quiet = np.argmin(np.linalg.norm(true_strain(survey.xy), axis=1))
    values = survey.values.copy()
    values[quiet] += 5
    result = collocated(replace(survey, values=values), progress=engine.Progress(note=notes.append))
    there = result.field.predict(Targets(survey.xy[[quiet]])).mean
    assert there == pytest.approx(shear_zones(survey.xy[[quiet]]), abs=1)
    assert any("1 station got little weight" in note for note in notes)


@pytest.mark.parametrize(("strength", "factor"), [(0.0, 0.0), (0.002, 0.7)])
def test_a_held_strength_and_sigma_factor_keep_their_values(strength, factor):
    held = replace(AUTO, fault_strength=strength, sigma_factor=factor)
    model = fit_model(with_faults(sheared(0), TRACE), held, True).model
    assert [signal.fault_strength for signal in model.signals] == [strength] * 8
    assert [component.sigma_factor for component in model.components] == [factor] * 2


@pytest.mark.parametrize("slip", [0, 8])
def test_only_a_fault_that_slips_gets_a_strength(slip):
    survey = sheared(1)
    survey = replace(survey, values=survey.values + np.outer(survey.xy[:, 0] > 3e4, (0, slip)))
    result = collocated(with_faults(survey, TRACE))
    left, right = result.field.predict(Targets(np.array([(29_999.0, 0), (30_001, 0)]))).mean
    assert result.model.local
    assert right - left == pytest.approx([0, slip], abs=0.01 + slip / 8)


@pytest.mark.parametrize("after", [2, 8])
def test_cancel_is_heard_within_a_step(after):
    polls = iter(range(1000))
    with pytest.raises(engine.Cancelled):
        collocated(sheared(0), progress=engine.Progress(is_cancelled=lambda: next(polls) >= after))
    assert next(polls) < after + 3


@pytest.mark.parametrize("has_sigmas", [False, True])
def test_a_component_of_zeros_does_not_spoil_the_other(has_sigmas):
    survey = sheared(0, 100)
    survey = replace(survey, values=survey.values * (0, 1), noise=survey.noise * has_sigmas)
    assert fit_model(survey, AUTO, True) == fit_model(survey, ModelSettings(), True)


def test_sigmas_in_the_wrong_units_are_pointed_out():
    survey = sheared(0)
    inflated = fit_model(replace(survey, noise=survey.noise * 1e4), AUTO, True)
    assert any("Check the sigmas' units" in text for text in inflated.findings)


def test_the_log_describes_the_model_that_the_maps_use():
    survey, notes = sheared(1), []
    survey = replace(survey, values=survey.values + np.outer(survey.xy[:, 0] > 3e4, (0, 8)))
    model = collocated(
        with_faults(survey, TRACE), progress=engine.Progress(note=notes.append)
    ).model
    assert any(f"Fault strength {model.signals[0].fault_strength:.2g}:" in note for note in notes)
    assert any(f"nugget {model.components[0].nugget:.4g}" in note for note in notes)
    assert len(notes) < 10 and not any("single structure" in note for note in notes)


def test_a_map_does_not_change_when_windows_and_patches_take_over(monkeypatch):
    """Of the fit and the solver. Sharpening has windows of its own, which are tested apart."""
    monkeypatch.setattr(selection, "sharpened", lambda survey, model, progress: model)
    survey = sheared(3, 560)
    whole, whole_sd = strain(collocated(survey))
    monkeypatch.setattr("krigstrain.engine.fitting.partitions.MOST_IN_ONE_SAMPLE", 100)
    monkeypatch.setattr("krigstrain.engine.solvers.patches.MOST_BEFORE_PATCHES", 100)
    parted, parted_sd = strain(collocated(survey))
    assert np.sqrt(np.mean(((parted - whole) / whole_sd) ** 2)) < 0.3
    assert np.abs(np.log(parted_sd / whole_sd)).mean() < 0.15


def test_sharpening_in_windows_is_that_of_the_whole_survey(monkeypatch):
    survey = sheared(3, 560)
    whole, whole_sd = strain(collocated(survey))
    monkeypatch.setattr("krigstrain.engine.fitting.sharpening.MOST_IN_ONE_SAMPLE", 100)
    parted, parted_sd = strain(collocated(survey))
    assert 0 < np.sqrt(np.mean(((parted - whole) / whole_sd) ** 2)) < 0.05
    assert np.abs(np.log(parted_sd / whole_sd)).mean() < 0.03


def test_several_stations_at_each_site_leave_the_spacing_as_it_is():
    sites = sheared(0, 30)
    xy = np.repeat(sites.xy, 5, axis=0) + np.random.default_rng(0).normal(0, 20, (150, 2))
    crowded = Extent.of(Survey.of(xy, shear_zones(xy)))
    assert crowded.spacing == pytest.approx(Extent.of(sites).spacing, rel=0.01)


def test_a_few_stations_with_a_clear_signal_are_mapped_as_well_as_by_one_structure():
    errors = []
    for seed in range(6):
        survey = sheared(seed, 30)
        mapped = (strain(collocated(survey, settings))[0] for settings in (AUTO, ModelSettings()))
        errors.append([np.abs(each - true_strain(TARGETS)).mean() for each in mapped])
    auto, plain = np.mean(errors, axis=0)
    assert auto < plain


def test_sharpening_narrows_the_zones_and_moves_the_errors_into_them(monkeypatch):
    truth = true_strain(TARGETS)
    is_fast = np.linalg.norm(truth, axis=1) > np.quantile(np.linalg.norm(truth, axis=1), 0.8)

    def scores():
        mapped, sd = np.mean([strain(collocated(sheared(seed))) for seed in (0, 1)], axis=0)
        return np.abs(mapped - truth).mean(), sd[is_fast].mean() / sd[~is_fast].mean()

    miss, contrast = scores()
    monkeypatch.setattr(selection, "sharpened", lambda survey, model, progress: model)
    blunt_miss, blunt_contrast = scores()
    assert miss < 0.97 * blunt_miss
    assert contrast > 1.1 * blunt_contrast


def test_a_lone_station_gets_no_sharpening_of_its_own():
    body = sheared(0)
    xy = np.vstack([body.xy, [[5e5, 0]]])
    survey = Survey.of(xy, np.vstack([body.values, [[3, 3]]]), sigmas=np.full(xy.shape, 0.2))
    nodes = collocated(survey).model.local.layers[-1].nodes
    assert len(nodes) > len(body)
    assert np.linalg.norm(nodes - xy[-1], axis=1).min() > 1.5e5


def test_a_new_station_is_noisier_in_a_zone_while_the_fitted_ones_keep_their_weights(monkeypatch):
    survey, results = sheared(0), []
    for share in (0.0, sharpening._UNRESOLVED):
        monkeypatch.setattr(sharpening, "_UNRESOLVED", share)
        results.append(collocated(survey))
    new = Survey.of(TARGETS, np.zeros(TARGETS.shape), sigmas=np.full(TARGETS.shape, 0.2))
    before, after = (result.method.measurement_variances(new)[:, 0] for result in results)
    size, ratios = np.linalg.norm(true_strain(TARGETS), axis=1), after / before
    assert np.median(ratios[size > np.quantile(size, 0.85)]) > 1.3
    assert np.median(ratios[size < np.quantile(size, 0.3)]) < 1.05
    (mean, error), (other, _) = map(strain, results)
    assert (np.abs(mean - other) < 1e-3 * error).all()
