"""Large and worldwide surveys."""

import numpy as np
import pytest
from krigstrain.engine.core.field import Request, Targets
from krigstrain.engine.core.survey import Survey
from krigstrain.engine.covariance.model import Covariance, Model, Structure
from krigstrain.engine.faults.network import with_faults
from krigstrain.engine.fitting.settings import ModelSettings
from krigstrain.engine.geodesy.strain import strain_bands
from krigstrain.engine.methods.interpolation import interpolate
from krigstrain.engine.methods.kriging import Kriging
from krigstrain.engine.methods.splines.method import Spline
from krigstrain.engine.runtime.errors import KrigStrainError
from krigstrain.engine.runtime.progress import Progress
from krigstrain.engine.solvers.neighbours import Search
from krigstrain.engine.statistics.crossvalidation import cross_validate
from support import fields

RANDOM = np.random.default_rng(0)
XY = np.vstack([RANDOM.uniform(0, 100e3, (2400, 2)), RANDOM.normal(30e3, 2e3, (600, 2))])
NOISE = RANDOM.normal(0, 0.2, 3000)
SMOOTH = fields.random_waves(0, "matern32", 30e3)(XY)[0]
MODEL = Model((Covariance((Structure("matern32", 1, 30e3),), 0.04, fault_strength=0.9),))


def globe(count, seed=0):
    random = np.random.default_rng(seed)
    return np.column_stack(
        [random.uniform(-180, 180, count), np.degrees(np.arcsin(random.uniform(-1, 1, count)))]
    )


@pytest.mark.parametrize("with_all", [False, True], ids=["plain", "drift and fault"])
def test_patches_stay_within_two_percent_of_the_exact_solver(with_all):
    survey = Survey.of(XY, fields.random_waves(0, "exponential", 30e3)(XY)[0] + NOISE)
    if with_all:
        step = (XY[:, :1] > 70e3) * 1.0  # constant in most patches
        values = survey.values[:, 0] + 3 * step[:, 0] + fields.crack(XY - 50e3, 30e3)
        survey = with_faults(Survey.of(XY, values, drifts=step), [[(50e3, 20e3), (50e3, 80e3)]])
    notes = []
    patched = interpolate(
        survey, Kriging(ModelSettings("exponential")), Progress(note=notes.append)
    )
    exact = interpolate(survey, Kriging(model=patched.method.fitted.model, search=Search(0)))
    ours, theirs = (cross_validate(fitted).scores[0] for fitted in (patched, exact))
    print("patches", ours.rmse, theirs.rmse)
    assert "overlapping patches" in notes[-1]
    assert ours.rmse == pytest.approx(theirs.rmse, rel=0.02)
    assert ours.rmsse == pytest.approx(1, abs=0.08)


def test_the_surface_its_gradient_and_its_error_have_no_seams():
    survey = Survey.of(XY, SMOOTH + NOISE)
    patched, exact = (
        interpolate(survey, Kriging(model=MODEL, search=Search(n), filter_nugget=True)).field
        for n in (None, 0)
    )
    along = np.linspace(-10e3, 110e3, 6001)
    transect = Targets(np.column_stack([along, 0.3 * along + 22e3]))
    ours, theirs = (field.predict(transect, Request(gradient=True)) for field in (patched, exact))
    slope = ours.mean[:, 1:] @ (1, 0.3)
    # The blend's gradient leaves out the slope of its weights, which is small among the points.
    assert np.std(np.diff(ours.mean[:, 0]) / 20 - (slope[1:] + slope[:-1]) / 2) < 0.03 * slope.std()
    assert (np.abs(ours.mean - theirs.mean) / theirs.std_error).mean() < 0.05

    def excess(targets):
        ours, theirs = (
            field.predict(targets, Request(gradient=True)) for field in (patched, exact)
        )
        return np.hstack([ours.mean - theirs.mean, ours.std_error - theirs.std_error]) / np.tile(
            theirs.std_error, 2
        )

    # A seam would keep its height however closely one looked.
    steps = np.abs(np.diff(excess(transect), axis=0))
    for column, worst in enumerate(steps.argmax(axis=0)):
        closer = Targets(np.linspace(*transect.coordinates[worst : worst + 2], 21))
        assert np.abs(np.diff(excess(closer)[:, column])).max() < steps[worst, column] / 10


def test_a_variance_that_changes_across_the_map_is_followed():
    loud = XY[:, 0] > 50e3
    survey = Survey.of(XY, (SMOOTH + NOISE) * (1 + 4 / (1 + np.exp((50e3 - XY[:, 0]) / 5e3))))
    fitted = interpolate(survey, Kriging(ModelSettings("matern32")))
    validation = cross_validate(fitted)
    assert fitted.method.fitted.model.local_variance
    assert [validation.scores_among(side)[0].rmsse for side in (loud, ~loud)] == pytest.approx(
        [1, 1], abs=0.12
    )


@pytest.mark.parametrize("method", [Kriging(), Kriging(search=Search(20)), Spline()])
def test_a_worldwide_field_is_as_good_at_the_poles_and_the_antimeridian(method):
    def truth(lonlat):
        lon, lat = np.radians(lonlat).T
        return np.sin(2 * np.cos(lat) * np.cos(lon) + 1) + np.cos(lat) * np.sin(lon) * np.sin(lat)

    lonlat = globe(500)
    field = interpolate(Survey.of(lonlat, truth(lonlat), geographic=True), method).field
    awkward = np.array([(0, 90), (77, 90), (0, -90), (180, 10), (-180, 10), (540, 10), (45, 35.26)])
    mean = field.predict(Targets(awkward)).mean[:, 0]
    assert mean == pytest.approx(truth(awkward), abs=0.02)
    assert mean[[1, 4, 5]] == pytest.approx(mean[[0, 3, 3]], abs=1e-9)


def test_a_rigid_globe_has_no_strain():
    lonlat, targets = globe(600), np.vstack([globe(100, 1), [(0, 90), (180, 0)]])
    velocities = np.transpose(fields.rigid_rotation(lonlat, (60, 20, 1))[:2]).round(4)
    field = interpolate(
        Survey.of(lonlat, velocities, geographic=True), Kriging(needs_gradient=True)
    ).field
    strain = strain_bands(field.predict(Targets(targets), Request(gradient=True)))
    assert strain["second_invariant"].max() < 0.1
    assert strain["rotation"] == pytest.approx(
        fields.rigid_rotation(targets, (60, 20, 1))[2], abs=0.05
    )


def test_work_past_a_limit_is_refused_with_a_setting_that_fits():
    many = Survey.of(RANDOM.uniform(0, 1e5, (12_500, 2)), RANDOM.normal(size=12_500))
    with pytest.raises(KrigStrainError, match="Leave NEIGHBOURS unset"):
        interpolate(many, Kriging(search=Search(0)))
    with pytest.raises(KrigStrainError, match="Simplify"):
        with_faults(many, [RANDOM.uniform(0, 1e5, (200_001, 2))])


def test_an_uneven_survey_gets_no_single_ellipse():
    streaked = fields.random_waves(1, "matern32", 30e3, 6, 45)(XY)[0]
    survey = Survey.of(
        XY, SMOOTH + NOISE + 9 * streaked * np.exp(-(((XY - 30e3) / 9e3) ** 2).sum(axis=1))
    )
    model = interpolate(survey, Kriging()).method.fitted.model
    assert model.local_variance and model.components[0].main.is_isotropic
