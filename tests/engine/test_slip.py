"""Slip at depth, against Okada's exact dislocations and the arctangent profile."""

import json
from dataclasses import replace

import numpy as np
import pytest
from krigstrain import engine
from krigstrain.engine.covariance.modelfile import parse_model
from krigstrain.engine.covariance.slip_kernel import SlipKernel
from krigstrain.engine.faults.dislocation import buried_slip
from krigstrain.engine.solvers import patches
from support.benchmarks import benchmark_module

known_faults = benchmark_module("known_faults")
TRACE = np.array([[-1.3e6, 0.0], [1.3e6, 0.0]])
GRADIENT = engine.Request(gradient=True)


def profile(count=90, seed=0, rate=20.0, depth=12e3, creep=0.0, at=0.0):
    random = np.random.default_rng(seed)
    xy = random.uniform(-1, 1, (count, 2)) ** [1, 3] * 1e5
    across = xy[:, 1] - at
    east = (rate - creep) / np.pi * np.arctan(across / depth) + creep / 2 * np.sign(across)
    values = np.column_stack([east, 0 * east]) + random.normal(0, 0.3, xy.shape)
    return engine.Survey.of(xy, values, sigmas=np.full(xy.shape, 0.3))


def fitted(survey, lines=(TRACE,), search=engine.Search(), **more):
    survey = engine.with_faults(survey, lines)
    settings = engine.ModelSettings(joint=True, slip=engine.fault_slip(survey, **more))
    return engine.fit(survey, engine.Kriging(settings, None, search, True, True))


def in_the_middle(result, fault=0):
    rates = engine.slip_rates(result)
    piece = np.argmin(np.abs(rates.mesh.middles[:, 0]) + 1e9 * (rates.mesh.owners != fault))
    return {name: column[piece] for name, column in rates.columns.items()}


@pytest.fixture(scope="module")
def partly_creeping():
    return fitted(profile(creep=8.0))


def test_the_reference_gives_okadas_own_check_values():
    motion = known_faults.okada(np.array([2.0]), np.array([3.0]), 4, 70, 3, 2)[..., 0]
    published = [[-8.689e-3, -4.298e-3], [-4.682e-3, -3.527e-2], [-2.660e-4, 1.056e-2]]
    assert motion == pytest.approx(np.array(published), rel=1e-3)


def test_a_long_segment_gives_the_arctangent_and_any_its_own_gradient():
    xy = np.random.default_rng(0).uniform(-5e4, 5e4, (40, 2))
    long = buried_slip(xy, np.array([[-1e10, 0]]), np.array([[1e10, 0]]), np.array([9e3]), False)
    assert long[0, :, 0] == pytest.approx(np.arctan(xy[:, 1] / 9e3) / np.pi, abs=1e-5)
    segments = xy[:5], xy[5:10], np.linspace(2e3, 2e4, 5)
    for axis, step in enumerate(np.eye(2), 1):
        ahead, behind = (buried_slip(xy + way * step, *segments, False)[0] for way in (1, -1))
        exact = buried_slip(xy, *segments, True)[axis]
        assert exact == pytest.approx((ahead - behind) / 2, abs=1e-10)


@pytest.mark.parametrize(("dip", "is_reversed"), [(30, False), (30, True), (60, False)])
def test_a_long_dipping_fault_moves_the_ground_as_okadas_does(dip, is_reversed):
    trace = np.array([-4e6, 4e6]) + 0j
    truth = known_faults.Fault(trace, np.array([1.0]), np.array([-1.0]), 12e3, dip)
    survey = engine.with_faults(profile(), [truth.line[:: -1 if is_reversed else 1]])
    catalogue = engine.FaultCatalogue([truth.line], dips=[dip], dip_directions=[180])
    slip = engine.fault_slip(survey, catalogue, depth=12e3, may_creep=False)
    slip = replace(
        slip, fitted=replace(slip.prior, slip_sd=np.ones((len(slip.mesh), 1)) * [1, 1, 0])
    )
    wide = survey.take(np.arange(2))
    kernel = SlipKernel.felt_by(replace(wide, coordinates=truth.line), slip, 0.0)
    xy = np.column_stack([np.full(41, 1e3), np.linspace(-8e4, 6e4, 41)])
    ours = np.einsum("mabp,b->ma", kernel.motions(xy)["deep"][:, :, 0], [1.0, -1.0])
    theirs = truth.velocity(xy)
    assert ours - ours.mean(axis=0) == pytest.approx(theirs - theirs.mean(axis=0), abs=0.04)


@pytest.mark.parametrize(("rate", "depth"), [(20, 8e3), (-12, 19e3)])
def test_a_locked_faults_slip_and_depth_are_found(rate, depth):
    found = [in_the_middle(fitted(profile(90, seed, rate, depth))) for seed in range(10)]
    for name, truth, share in (("strike_slip", rate, 0.08), ("depth", depth, 0.2)):
        values, errors = np.transpose([(each[name], each[f"{name}_sd"]) for each in found])
        assert values.mean() == pytest.approx(truth, rel=share)
        assert 0.4 < np.sqrt(np.mean(((values - truth) / errors) ** 2)) < 1.6
    assert max(abs(each["creep"]) for each in found) < 1


def test_creep_is_a_part_of_the_slip_and_a_jump(partly_creeping):
    found = in_the_middle(partly_creeping)
    assert found["creep"] == pytest.approx(8, abs=1)
    assert abs(found["strike_slip"] - 20) < 2 * found["strike_slip_sd"] < 6
    jumps = engine.fault_jumps(partly_creeping, engine.fault_pieces(partly_creeping.survey))
    assert np.median(jumps["strike_slip"]) == pytest.approx(8, abs=1)


def test_a_locked_fault_takes_no_step_and_a_given_depth_is_held():
    found = in_the_middle(fitted(profile(creep=8.0), may_creep=False, depth=5e3))
    assert (found["depth"], found["depth_sd"]) == (5e3, 0)
    assert abs(found["creep"]) < 0.1


def test_strain_gathers_on_the_fault_even_if_its_trace_is_off():
    places = np.column_stack([np.zeros(30), np.linspace(-6e4, 6e4, 30)])
    true = 20 / np.pi * 12e3 / (12e3**2 + (places[:, 1] - 4e3) ** 2)
    estimate = fitted(profile(at=4e3)).field.predict(engine.Targets(places), GRADIENT)
    assert np.abs(estimate.mean[:, 2] - true).max() < 0.12 * true.max()


def test_close_parallel_faults_trade_their_slip():
    survey = profile()
    alone = in_the_middle(fitted(survey))
    both = fitted(survey, (TRACE + [0, 500], TRACE[::-1] - [0, 500]))
    first, second = in_the_middle(both, 0), in_the_middle(both, 1)
    assert first["strike_slip"] + second["strike_slip"] == pytest.approx(
        alone["strike_slip"], abs=2 * alone["strike_slip_sd"]
    )
    assert min(first["strike_slip_sd"], second["strike_slip_sd"]) > 2 * alone["strike_slip_sd"]


def test_a_fault_through_a_rigid_plate_is_idle():
    result = fitted(profile(rate=0.0))
    assert not result.model.slip.is_active
    found = in_the_middle(result)
    assert abs(found["strike_slip"]) < 2 * found["strike_slip_sd"] < 1


def test_slip_intervals_hold_the_truth_on_exact_dislocations():
    within = []
    for seed in (200, 201, 202):
        system = known_faults.FaultSystem.drawn(seed, 120)
        survey = engine.Survey.of(system.stations, system.velocities, sigmas=system.sigmas)
        result = fitted(survey, system.catalogue.lines, catalogue=system.catalogue)
        rows = system.misses(engine.slip_rates(result))
        within.append(np.abs(rows[:, [1, 3]]) < 1.96 * rows[:, [2, 4]])
    assert 0.88 <= np.concatenate(within).mean() <= 0.99


def test_every_route_sees_the_slip(partly_creeping):
    result, places = partly_creeping, np.array([[1e4, 3e3], [-2e4, -9e3], [3e4, 4e4]])
    exact = result.field.predict(engine.Targets(places), GRADIENT)
    for axis, step in enumerate(np.eye(2), 1):
        ahead, behind = (
            result.field.predict(engine.Targets(places + way * step)).mean for way in (1, -1)
        )
        assert exact.mean[:, axis::3] == pytest.approx((ahead - behind) / 2, abs=1e-8)
    narrow = result.field.predict(engine.Targets(places), replace(GRADIENT, window=100.0))
    area = engine.Targets(places, None, places[:, None], np.ones(1))
    small = result.field.predict(area, replace(GRADIENT, cell_size=100.0))
    moving = replace(result.method, search=engine.Search(neighbours=89)).solve(result.survey)
    for other in (narrow, small, moving.predict(engine.Targets(places), GRADIENT)):
        assert (np.abs(other.mean - exact.mean) < 0.1 * exact.std_error).all()
        assert other.std_error == pytest.approx(exact.std_error, rel=0.05)
    others = result.method.for_observations().solve(result.survey.take(np.arange(1, 90)))
    direct = others.predict(engine.Targets(result.survey.coordinates[:1]))
    assert result.field.leave_one_out().mean[0] == pytest.approx(direct.mean[0], abs=0.02)


def test_a_window_across_a_creeping_fault_leaves_its_jump_out(partly_creeping):
    request = replace(GRADIENT, window=2e3)
    mean = partly_creeping.field.predict(engine.Targets(np.array([[0.0, 100.0]])), request).mean
    assert mean[0, 2] == pytest.approx(12 / np.pi / 12e3, rel=0.3)


def test_patches_give_the_exact_solvers_map_and_rates(monkeypatch):
    result, targets = fitted(profile(260)), engine.Targets(np.array([[1e4, 3e3], [-5e4, -2e4]]))
    exact, rates = result.field.predict(targets, GRADIENT), in_the_middle(result)
    monkeypatch.setattr(patches, "MOST_BEFORE_PATCHES", 100)
    field = result.method.solve(result.survey)
    assert isinstance(field, patches.PatchField)
    assert (np.abs(field.predict(targets, GRADIENT).mean - exact.mean) < exact.std_error).all()
    assert in_the_middle(result)["strike_slip"] == pytest.approx(rates["strike_slip"], abs=0.5)


def test_the_model_file_holds_the_slip(partly_creeping):
    text = engine.ModelFile(partly_creeping.model).text()
    assert json.loads(text)["version"] == 6
    assert parse_model(text).model == partly_creeping.model
    survey, targets = (
        replace(partly_creeping.survey, faults=()),
        engine.Targets(np.array([[0, 2e3]])),
    )
    again = engine.fit(survey, engine.Kriging(model=parse_model(text).model, filter_nugget=True))
    assert again.field.predict(targets).mean == pytest.approx(
        partly_creeping.field.predict(targets).mean
    )


@pytest.mark.parametrize(
    "damage",
    [
        {"dips": [90]},
        {"faults": []},
        {"prior": [[1, 2]]},
        {"fitted": "x"},
        {"faults": [{"vertices": [[0, 0]], "cuts": [0, 1]}]},
    ],
)
def test_a_damaged_slip_entry_is_refused(partly_creeping, damage):
    document = json.loads(engine.ModelFile(partly_creeping.model).text())
    document["slip"].update(damage)
    with pytest.raises(engine.KrigStrainError, match="slip|fault"):
        parse_model(json.dumps(document))


def test_stored_slip_is_left_out_on_other_ground(partly_creeping):
    survey, warnings = profile(), []
    survey = engine.Survey.of(survey.coordinates + 5e6, survey.values)
    method = engine.Kriging(model=partly_creeping.model, filter_nugget=True)
    assert engine.fit(survey, method, engine.Progress(warn=warnings.append)).model.slip is None
    assert any("other ground" in text and "slip" in text for text in warnings)


def test_no_step_is_drawn_on_a_trace_that_lies_far_from_the_creep():
    result = fitted(profile(150, creep=8.0, at=6e3))
    assert abs(in_the_middle(result)["creep"]) < 0.1
    assert "can hide creep" in " ".join(result.method.describe())
