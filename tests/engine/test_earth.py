"""The local frame against PROJ, and gradients on the globe against finite differences."""

import numpy as np
import pytest
from krigstrain.engine.core.field import Estimate, Request, Targets
from krigstrain.engine.core.survey import Survey
from krigstrain.engine.earth.frames import LocalFrame
from krigstrain.engine.geodesy.poles import EulerPole, fit_pole
from krigstrain.engine.geodesy.strain import STRAIN_BANDS, STRAIN_ERROR_BANDS, strain_bands
from krigstrain.engine.methods.interpolation import interpolate
from krigstrain.engine.methods.kriging import Kriging
from krigstrain.engine.methods.splines.method import Spline
from pyproj import Proj
from support import fields

CENTRES = [(52, 33), (-179, -45), (10, 80), (0, 0)]


@pytest.mark.parametrize("centre", CENTRES)
def test_the_frame_is_projs_stereographic(centre):
    lonlat, frame = fields.scatter(centre, 2500e3, 40), LocalFrame(*centre)
    projection = Proj(proj="stere", lon_0=centre[0], lat_0=centre[1], ellps="WGS84")
    assert frame.project(lonlat) == pytest.approx(np.transpose(projection(*lonlat.T)), abs=1e-5)
    assert frame.unproject(frame.project(lonlat)) == pytest.approx(lonlat, abs=1e-11)
    factors, distortion = projection.get_factors(*lonlat.T), frame.distortion(lonlat)
    assert distortion.scale == pytest.approx(factors.parallel_scale, rel=1e-7)
    assert np.sin(distortion.east_angle) == pytest.approx(
        np.sin(np.radians(factors.meridian_convergence)), abs=1e-7
    )


@pytest.mark.parametrize(
    "method",
    [
        Kriging(needs_gradient=True, filter_nugget=True),
        Kriging(needs_gradient=True),
        Spline(),
        Spline("elastic"),
        Spline("elastic", 2, 0, 90e3, -0.3, 5e3),
    ],
)
@pytest.mark.parametrize(("centre", "radius"), [((30, 65), 900e3), ((170, -10), 2500e3)])
def test_strain_is_the_textbook_formula_on_differences_of_velocity(method, centre, radius):
    lonlat, targets = fields.scatter(centre, radius, 60), fields.scatter(centre, 0.9 * radius, 8, 1)
    xy = fields.tangent_plane(lonlat, centre)[0]
    along, across = (fields.random_waves(seed, "matern32", radius)(xy)[0] for seed in (0, 1))
    velocities = np.column_stack([20 * along + across, 10 * along - across]) * radius / 1e6
    velocities += (30, -20)
    field = interpolate(Survey.of(lonlat, velocities, geographic=True), method).field

    def slope(azimuth):
        ahead, behind = (
            np.transpose(fields.GEOD.fwd(*targets.T, [azimuth] * 8, [s] * 8)[:2]) for s in (20, -20)
        )
        return (
            1e6 * (field.predict(Targets(ahead)).mean - field.predict(Targets(behind)).mean).T / 40
        )

    (ve_x, vn_x), (ve_y, vn_y), (ve, vn) = (
        slope(90),
        slope(0),
        1e6 * field.predict(Targets(targets)).mean.T,
    )
    latitude = np.radians(targets[:, 1])
    t = np.tan(latitude) * np.sqrt(1 - fields.GEOD.es * np.sin(latitude) ** 2) / fields.GEOD.a
    expected = {
        "exx": ve_x - t * vn,
        "eyy": vn_y,
        "exy": (ve_y + vn_x + t * ve) / 2,
        "rotation": (vn_x - ve_y + t * ve) / 2,
    }
    strain = strain_bands(field.predict(Targets(targets), Request(True, False)), list(expected))
    for name, values in expected.items():
        # On an ellipsoid ω × r itself strains by the flattening times ω, which we count as none.
        assert strain[name] == pytest.approx(values, abs=0.05), name
    assert np.abs(strain["exy"]).max() > 3


@pytest.mark.parametrize("size", [0, 1, 3, 50])
def test_errors_of_the_invariants_match_monte_carlo(size):
    random = np.random.default_rng(size)
    mean, root = size * random.normal(size=6) * 1e-6, random.normal(size=(6, 6)) * 0.4e-6
    bands = strain_bands(
        Estimate(mean[None], (root @ root.T)[None]), STRAIN_BANDS + STRAIN_ERROR_BANDS
    )
    drawn = strain_bands(Estimate(mean + random.normal(size=(100_000, 6)) @ root.T))
    for name in STRAIN_BANDS:
        change = drawn[name] - bands[name]
        change = (change + 90) % 180 - 90 if name == "shortening_azimuth" else change
        assert bands[f"{name}_sd"] == pytest.approx(np.sqrt(np.mean(change**2)), rel=0.06), name


def test_a_poles_errors_match_the_scatter_of_repeated_fits():
    lonlat, truth = fields.scatter((20, 48), 1500e3, 25), (-98.0, 55.0, 0.26)
    exact = np.transpose(fields.rigid_rotation(lonlat, truth)[:2])
    assert EulerPole(*truth).velocities(lonlat) == pytest.approx(exact, abs=1e-9)
    random = np.random.default_rng(0)
    fits = [
        fit_pole(Survey.of(lonlat, exact + random.normal(0, 0.3, (25, 2)), geographic=True))
        for _ in range(300)
    ]
    poles = np.array([(f.pole.longitude, f.pole.latitude, f.pole.rate) for f in fits])
    assert poles.mean(axis=0) == pytest.approx(truth, rel=2e-3)
    assert np.mean([fit.errors() for fit in fits], axis=0) == pytest.approx(
        poles.std(axis=0), rel=0.12
    )
