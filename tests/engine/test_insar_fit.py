"""What the joint fit learns from frames: the grain of the motion, and its belts of strain."""

import numpy as np
import pytest
from krigstrain import engine
from krigstrain.engine.core.insar_rows import InsarRows
from krigstrain.engine.core.observations import Observations
from krigstrain.engine.fitting.insar import fit_with_frames
from krigstrain.engine.fitting.insar_belts import Belts
from krigstrain.engine.fitting.insar_grain import Grain, GrainSearch, GrainTrial
from krigstrain.engine.fitting.multiscale import FOR_STRAIN, multiscale_model
from krigstrain.engine.runtime.progress import SILENT
from krigstrain.engine.solvers.system import KrigingSystem
from support.benchmarks import benchmark_module

known = benchmark_module("known_insar")


def inputs(scene):
    sigmas = np.full((len(scene.stations), 2), known.STATION_SIGMA)
    survey = engine.Survey.of(scene.stations, scene.velocities[:, :2], sigmas=sigmas)
    return survey, tuple(engine.InsarFrame.of(f.xy, f.los, f.looks) for f in scene.frames)


def test_the_grains_gradient_is_that_of_its_deviance():
    survey, frames = inputs(known.scene(0, 8, 5))
    rows, random = InsarRows(survey, None, frames, 0.0), np.random.default_rng(0)
    values, root = random.normal(size=rows.count), random.normal(size=(rows.count, 5))
    observations = Observations(values, np.zeros((0, 1, 1)), np.ones((rows.count, 1)))
    unit = np.eye(rows.count)
    search = GrainSearch(rows.horizontal, observations, unit, (root @ root.T, unit), 3.0)
    position = search.usual + random.normal(0, 0.3, len(search.usual))
    steps = 1e-5 * np.eye(len(position))
    ahead, behind = (
        np.array([GrainTrial(search, position + step).deviance for step in own])
        for own in (steps, -steps)
    )
    gradient = GrainTrial(search, position).score()[0]
    assert gradient == pytest.approx((ahead - behind) / 2e-5, abs=1e-5)


@pytest.mark.parametrize("azimuth", [0.0, 20.0, 57.0, 90.0, 133.0, 176.0])
def test_a_grain_moves_along_and_across_its_own_azimuth(azimuth):
    survey = inputs(known.scene(0, 8, 4))[0]
    start = multiscale_model(survey, engine.ModelSettings(), 0, FOR_STRAIN)
    along = engine.Structure("matern32", 9.0, 8e5, 1e5, azimuth)
    model = Grain(along, 2.0, 0.0).added_to(start, start.local)
    between = KrigingSystem(survey, model, True).covariance().reshape(2, 8, 2, 8)[:, 0, :, 1]
    heading = np.radians(azimuth - model.axes_azimuth)
    axes = np.array([[np.sin(heading), np.cos(heading)], [np.cos(heading), -np.sin(heading)]])
    correlation = 1 - along.semivariance(survey.xy[:1] - survey.xy[1])[0] / 9
    correlation += (1 - along.semivariance(4 * (survey.xy[:1] - survey.xy[1]))[0] / 9) / 32
    assert axes @ between @ axes.T == pytest.approx(correlation * np.diag([9, 2]), abs=1e-9)


def model_of(name):
    return joint_model(*inputs(known.scene(3, 15, 15, field=known.OTHER_FIELDS[name])))


def joint_model(survey, frames):
    alone = engine.Model((engine.Covariance((engine.Structure("matern52", 30, 2e5),)),) * 2)
    settings = engine.ModelSettings(joint=True)
    return fit_with_frames(survey, None, frames, alone, settings, SILENT)[0]


def test_a_fault_that_bends_gets_no_grain():
    model = model_of("curved")
    assert model.axes_azimuth == 0
    assert max(s.range / s.minor for s in model.structures) == pytest.approx(FOR_STRAIN.elongation)


@pytest.mark.parametrize(("name", "strike", "motion"), [("oblique", 35, 35), ("thrust", 20, 110)])
def test_the_fit_finds_a_faults_strike_and_its_motion(name, strike, motion):
    model = model_of(name)
    signal, (first, second) = max(zip(model.signals, model.loadings), key=lambda s: s[0].main.sill)
    assert signal.main.azimuth == pytest.approx(strike, abs=6)
    assert signal.main.range > 8 * signal.main.minor
    moves = (np.degrees(np.arctan2(first, second)) + model.axes_azimuth) % 180
    assert moves == pytest.approx(motion, abs=6)


class Shear:
    """Eastward motion that changes only within 15 km of the middle, beside a rigid rotation."""

    def __init__(self, rate):
        self._rate = rate

    def predict(self, targets, request, progress):
        mean = np.tile([0, 0, -5.0, 0, 5.0, 0], (len(targets), 1))
        mean[:, 2] += self._rate * (np.abs(targets.coordinates[:, 1] - 100e3) < 15e3)
        return engine.Estimate(mean)


@pytest.mark.parametrize("rate", [0.0, 1.0])
def test_only_the_finer_scales_gather_in_a_belt(rate):
    xy = known.lattice(40)
    survey = engine.Survey.of(xy, 0 * xy)
    shapes = [engine.Structure("matern52", 1, length) for length in (3e4, 9e4, 1e6, 4e5, 2e5)]
    belts = Belts(survey, shapes, True)
    belts.follow(Shear(rate), SILENT)
    logs, gaps = belts.at_points(), np.abs(xy[:, 1] - 100e3)
    assert not logs[:, [2, 4]].any() and logs.any() == bool(rate)
    if rate:
        finer = logs[:, [0, 1, 3]]
        assert finer[gaps < 5e3].min() > 0.5 and finer[gaps > 50e3].max() < -0.9


def test_a_lone_station_draws_no_disc_in_the_belts():
    xy = np.vstack([known.lattice(20), [[500e3, 300e3]]])
    belts = Belts(engine.Survey.of(xy, 0 * xy), [engine.Structure("matern52", 1, 3e4)], False)
    belts.follow(Shear(1.0), SILENT)
    assert abs(belts.at_points()[-1, 0]) < 0.05


def test_a_noisy_corner_of_a_frame_does_not_raise_the_horizontal_scales():
    scene = known.scene(3, 15, 11, field=known.OTHER_FIELDS["curved"])
    first, corner = scene.frames[0], np.array([170e3, 180e3])
    near = np.exp(-((first.xy - corner) ** 2).sum(axis=1) / 50e3**2)
    first.los[:] += 8 * near * np.random.default_rng(0).normal(size=len(near))
    survey, frames = inputs(scene)
    logs = joint_model(survey, frames).local_at(corner[None], survey.frame).logs
    assert logs[0, :-2].max() < 0.1


def test_a_map_on_the_lattice_is_within_a_hundredth_of_its_error():
    survey, frames = inputs(known.scene(3, 15, 11, field=known.OTHER_FIELDS["curved"]))
    method = engine.InsarKriging.extending(engine.Kriging(engine.ModelSettings(joint=True)), frames)
    field, request = engine.fit(survey, method).field, engine.Request(gradient=True)
    cells = known.lattice(110)
    some = np.arange(0, len(cells), 31)
    mapped, exact = (field.predict(engine.Targets(xy), request) for xy in (cells, cells[some]))
    assert 1e-5 < np.abs((mapped.mean[some] - exact.mean) / exact.std_error).max() < 0.01
