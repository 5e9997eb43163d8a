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
    assert axes @ between @ axes.T == pytest.approx(correlation * np.diag([9, 2]), abs=1e-9)


@pytest.mark.parametrize(("name", "strike", "motion"), [("oblique", 35, 35), ("thrust", 20, 110)])
def test_the_fit_finds_a_faults_strike_and_its_motion(name, strike, motion):
    survey, frames = inputs(known.scene(3, 15, 11, field=known.OTHER_FIELDS[name]))
    alone = engine.Model((engine.Covariance((engine.Structure("matern52", 30, 2e5),)),) * 2)
    model = fit_with_frames(survey, None, frames, alone, engine.ModelSettings(joint=True), SILENT)[
        0
    ]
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
    shapes = [engine.Structure("matern52", 1, length) for length in (3e4, 9e4, 1e6, 2e5)]
    belts = Belts(survey, shapes, 3)
    belts.follow(Shear(rate), SILENT)
    logs, gaps = belts.at_points(), np.abs(xy[:, 1] - 100e3)
    assert not logs[:, 2:].any() and logs.any() == bool(rate)
    if rate:
        assert logs[gaps < 5e3, :2].min() > 0.5 and logs[gaps > 50e3, :2].max() < -1
