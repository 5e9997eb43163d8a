"""The strain benchmark's made-up truth, against the stretching of short geodesics."""

import numpy as np
import pytest
from pyproj import Geod
from support.benchmarks import benchmark_module

known_fields = benchmark_module("known_fields")

GEOD = Geod(ellps="WGS84")


def stretching(field, lon, lat, azimuth):
    """Of a line 50 m long, in nanostrain/yr, from its length a century before and after."""
    lengths = []
    for years in (-100, 100):
        ends = []
        for heading in (azimuth, azimuth + 180):
            x, y, _ = GEOD.fwd(lon, lat, np.full_like(lon, heading), np.full_like(lon, 25))
            ve, vn = years * field.velocity(x, y) / 1e3
            ends += GEOD.fwd(x, y, np.degrees(np.arctan2(ve, vn)), np.hypot(ve, vn))[:2]
        lengths.append(GEOD.inv(*ends)[2])
    return 1e9 * np.log(lengths[1] / lengths[0]) / 200


@pytest.mark.parametrize("name", known_fields.FIELDS)
def test_the_truth_is_the_strain_of_the_velocities(name, tmp_path):
    field = known_fields.FIELDS[name]
    field.write(tmp_path / "stations.csv", tmp_path / "truth.csv")
    stations, truth = (
        np.loadtxt(tmp_path / file, delimiter=",", skiprows=1)
        for file in ("stations.csv", "truth.csv")
    )
    lon, lat, _, _, exx, eyy, exy = truth[::7].T.copy()
    for azimuth, expected in ((90, exx), (0, eyy), (45, (exx + eyy) / 2 + exy)):
        assert stretching(field, lon, lat, azimuth) == pytest.approx(expected, rel=1e-3, abs=0.02)
    z = (stations[:, 2:4] - field.velocity(*stations[:, :2].T).T) / stations[:, 4:]
    assert len(z) == field.stations and z.std() == pytest.approx(1, abs=0.2)
    assert name != "rigid" or np.abs(truth[:, 4:]).max() < 0.02
