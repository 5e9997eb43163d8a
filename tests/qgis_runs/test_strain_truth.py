"""strainrate on fields whose strain is known in closed form."""

import json

import numpy as np
import pytest
from pyproj import Transformer
from support import fields
from support.layers import boxes, points, raster, run, table

METHODS = ["auto", "collocation", "kriging", "biharmonic", "elastic"]
POLE = (-20.0, 35.0, 0.9)
CENTRE = (53.2, 35.0)  # well off UTM zone 39's meridian, so that grid north is not north
TENSOR = ("exx", "eyy", "exy")


def at_targets(stations, targets, crs="EPSG:4326", **parameters):
    result = run(
        "strainrate",
        INPUT=stations,
        TARGETS=points(targets, crs),
        PREDICTIONS="memory:",
        **parameters,
    )
    return table(result["PREDICTIONS"])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("centre", [(52, 33), (20, 70), (180, -17), (0, 90), (100, -88)])
def test_a_rigid_plate_has_no_strain_and_the_right_spin(method, centre, tmp_path):
    lonlat = fields.scatter(centre, 600e3, 50)
    ve, vn, _ = fields.rigid_rotation(lonlat, POLE)
    stations = points(
        lonlat, "EPSG:4326", ve=ve.round(4), vn=vn.round(4), se=[0.3] * 50, sn=[0.4] * 50
    )
    result = run(
        "strainrate",
        INPUT=stations,
        METHOD=method,
        CELL_SIZE=2,
        MAX_DISTANCE=300e3,
        STRAIN=tmp_path / "s.tif",
        VELOCITY=tmp_path / "v.tif",
    )
    strain, velocity = raster(result["STRAIN"]), raster(result["VELOCITY"])
    known = np.isfinite(strain.values)
    ve, vn, spin = fields.rigid_rotation(strain.centres[known], POLE)
    assert known.sum() > 20
    assert strain.bands["second_invariant"][known].max() < 0.1
    assert strain.bands["rotation"][known] == pytest.approx(spin, abs=0.05)
    assert velocity.bands["ve"][known] == pytest.approx(ve, abs=0.01)
    assert velocity.bands["vn"][known] == pytest.approx(vn, abs=0.01)
    assert strain.values.shape[1] <= (10 if abs(centre[1]) < 60 else 181)


@pytest.mark.parametrize("method", METHODS)
def test_strain_is_the_same_in_every_reference_frame(method):
    lonlat = fields.scatter(CENTRE, 700e3, 70)
    xy = fields.tangent_plane(lonlat, CENTRE)[0]
    random = np.random.default_rng(1)
    ve, vn = (
        4 * fields.random_waves(s, "matern32", 900e3)(xy)[0] + random.normal(0, 0.3, 70)
        for s in (1, 2)
    )
    sigmas = {
        "se": random.uniform(0.1, 1, 70),
        "sn": random.uniform(0.1, 1, 70),
        "corr": random.uniform(-0.5, 0.5, 70),
    }
    targets = fields.scatter(CENTRE, 700e3, 40, seed=3)
    turned = fields.rigid_rotation(lonlat, POLE)
    plain, moved = (
        at_targets(
            points(lonlat, "EPSG:4326", ve=ve + k * turned[0], vn=vn + k * turned[1], **sigmas),
            targets,
            METHOD=method,
        )
        for k in (0, 1)
    )
    assert plain["second_invariant"].mean() > 5
    for band in TENSOR:
        assert moved[band] == pytest.approx(plain[band], abs=0.001)
    spin = fields.rigid_rotation(targets, POLE)[2]
    assert moved["rotation"] - plain["rotation"] == pytest.approx(spin, abs=0.001)


def oblique_case(profile, crs, method="auto", count=160):
    """`profile` takes metres along and across azimuth 30° to velocities along and across it."""
    along, across = np.array([[0.5, 0.75**0.5], [0.75**0.5, -0.5]])
    lonlat = fields.scatter(CENTRE, 100e3, count)
    xy, turn = fields.tangent_plane(lonlat, CENTRE)
    parallel, normal = profile(xy @ along, xy @ across)
    ve, vn = fields.true_components(np.outer(parallel, along) + np.outer(normal, across), turn)
    offsets = np.array([0, 15e3, -30e3])
    targets = np.column_stack(fields.GEOD.fwd(*np.transpose([CENTRE] * 3), [120] * 3, offsets)[:2])
    placed = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform
    stations = points(np.transpose(placed(*lonlat.T)), crs, ve=ve, vn=vn)
    return at_targets(stations, targets, METHOD=method), offsets


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:32639", "EPSG:3857"])
def test_uniform_extension(crs, method):
    strain, _ = oblique_case(lambda s, d: (50e-6 * s, 0 * d), crs, method, 40)
    assert strain["e1"] == pytest.approx(50, abs=0.1)
    assert strain["dilatation"] == pytest.approx(50, abs=0.1)
    assert strain["max_shear"] == pytest.approx(25, abs=0.1)
    assert strain["rotation"] == pytest.approx(0, abs=0.1)
    assert strain["shortening_azimuth"] == pytest.approx(120, abs=0.25)
    assert [strain[band][0] for band in TENSOR] == pytest.approx([12.5, 37.5, 21.65], abs=0.1)


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:32639"])
def test_left_lateral_simple_shear(crs):
    strain, _ = oblique_case(lambda s, d: (80e-6 * d, 0 * d), crs, count=40)
    assert strain["e1"] == pytest.approx(40, abs=0.1)
    assert strain["e2"] == pytest.approx(-40, abs=0.1)
    assert strain["second_invariant"] == pytest.approx(40 * 2**0.5, abs=0.1)
    assert strain["determinant"] == pytest.approx(-1600, rel=0.005)
    assert strain["rotation"] == pytest.approx(40, abs=0.1)
    assert strain["shortening_azimuth"] == pytest.approx(165, abs=0.25)


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:32639"])
def test_a_locked_right_lateral_fault(crs):
    strain, offsets = oblique_case(lambda s, d: (-30 / np.pi * np.arctan(d / 20e3), 0 * d), crs)
    shear = 0.5e6 * 30 / np.pi * 20e3 / (20e3**2 + offsets**2)
    assert strain["max_shear"] == pytest.approx(shear, rel=0.02)
    assert strain["rotation"] == pytest.approx(-shear, rel=0.02)
    assert strain["dilatation"] == pytest.approx(0, abs=0.02 * shear[0])
    assert strain["shortening_azimuth"] == pytest.approx(75, abs=1)


def test_real_strain_round_the_pole():
    lonlat = fields.scatter((0, 90), 400e3, 40)
    outwards = 20e-6 * fields.tangent_plane(lonlat, (0, 90))[0]
    stations = points(lonlat, "EPSG:4326", ve=[0.0] * 40, vn=-np.linalg.norm(outwards, axis=1))
    strain = at_targets(stations, [(0, 90), (135, 89.999), (-60, 88)])
    assert strain["dilatation"] == pytest.approx(40, abs=0.05)
    assert strain["max_shear"] == pytest.approx(0, abs=0.05)


def simulated(seed, count=120, family="matern32"):
    lonlat, targets = (
        fields.scatter(CENTRE, 250e3, count, seed),
        fields.scatter(CENTRE, 220e3, 60, seed + 999),
    )
    xy, turn = fields.tangent_plane(lonlat, CENTRE)
    target_xy, target_turn = fields.tangent_plane(targets, CENTRE)
    east, north = (
        fields.gaussian_sample(2 * seed + i, family, 300e3, xy, target_xy) for i in (0, 1)
    )
    ve, vn = fields.true_components(3 * np.column_stack([east[0], north[0]]), turn)
    random = np.random.default_rng(seed)
    se, sn, first, second = *random.uniform(0.2, 0.8, (2, count)), *random.normal(size=(2, count))
    stations = points(
        lonlat,
        "EPSG:4326",
        ve=ve + se * first,
        vn=vn + sn * (0.6 * first + 0.8 * second),
        se=se,
        sn=sn,
        corr=[0.6] * count,
    )
    gradient = 3e6 * np.array([fields.true_components(g.T, target_turn) for _, g in (east, north)])
    (ex, nx), (ey, ny) = (fields.true_components(gradient[:, i].T, target_turn) for i in (0, 1))
    return (
        stations,
        targets,
        {"exx": ex, "eyy": ny, "exy": (ey + nx) / 2, "rotation": (nx - ey) / 2},
    )


KNOWN = {"MODEL_TYPE": "matern32", "SILL": 9, "RANGE": 300e3, "NUGGET": 0}


@pytest.mark.parametrize("model", [KNOWN, {}], ids=["given", "fitted"])
def test_intervals_cover_the_truth(model):
    covered = []
    for seed in range(30):
        stations, targets, truth = simulated(seed)
        strain = at_targets(stations, targets, VALIDATION="none", **model)
        covered.append([np.abs(strain[b] - truth[b]) < 1.96 * strain[f"{b}_sd"] for b in truth])
    shares = np.mean(covered, axis=(0, 2))
    print("coverage", shares)
    assert ((shares > 0.92) & (shares < 0.98)).all(), shares


def test_strain_and_its_errors_do_not_depend_on_the_cell_size(tmp_path):
    stations = simulated(0)[0]
    coarse, fine = (
        raster(
            run(
                "strainrate",
                INPUT=stations,
                EXTENT="52,54.4,34,35.8",
                CELL_SIZE=size,
                STRAIN=tmp_path / f"{size}.tif",
            )["STRAIN"]
        )
        for size in (0.3, 0.1)
    )
    assert len(coarse.bands) == 22
    for name, values in coarse.bands.items():
        assert fine.bands[name][1::3, 1::3] == pytest.approx(values, rel=1e-6, abs=1e-6)


def test_the_east_north_correlation_reaches_the_errors():
    stations, targets, _ = simulated(1)
    with_it, without = (
        at_targets(stations, targets, CORR_FIELD=name, **KNOWN) for name in ("corr", "")
    )
    assert np.abs(with_it["exx"] - without["exx"]).max() > 1
    assert with_it["ve_sd"].mean() < without["ve_sd"].mean()


def test_a_rough_model_gives_the_mean_over_a_cell_and_says_so(tmp_path):
    rough = {**KNOWN, "MODEL_TYPE": "exponential", "INPUT": simulated(0)[0]}
    coarse, fine = (
        run("strainrate", CELL_SIZE=s, STRAIN=tmp_path / f"{s}.tif", **rough) for s in (0.5, 0.2)
    )
    assert "mean strain over a cell" in coarse.warnings
    assert (
        raster(fine["STRAIN"]).bands["exx_sd"].mean()
        > 1.3 * raster(coarse["STRAIN"]).bands["exx_sd"].mean()
    )


def test_the_mean_over_a_polygon_is_better_known_than_a_point(tmp_path):
    given = {**KNOWN, "INPUT": simulated(0)[0]}
    result = run(
        "strainrate",
        TARGETS=boxes([(52.5, 34.5, 53.7, 35.5)], "EPSG:4326"),
        PREDICTIONS="memory:",
        EXTENT="52.5,53.7,34.5,35.5",
        CELL_SIZE=0.05,
        STRAIN=tmp_path / "s.tif",
        **given,
    )
    mean, cells = table(result["PREDICTIONS"]), raster(result["STRAIN"]).bands
    assert mean["exx"] == pytest.approx(cells["exx"].mean(), abs=0.1 * cells["exx"].std())
    assert 0.1 < mean["exx_sd"][0] / cells["exx_sd"].mean() < 0.5


@pytest.mark.parametrize(
    ("units", "factor", "label"),
    [("m/yr", 1e-3, "nanostrain/yr"), ("cm/yr", 0.1, "nanostrain/yr"), ("m", 1e-3, "nanostrain")],
)
def test_units_are_converted(units, factor, label, tmp_path):
    stations = simulated(2, 40)[0]
    scaled = {k: v * (1 if k == "corr" else factor) for k, v in table(stations).items()}
    other = points(fields.scatter(CENTRE, 250e3, 40, 2), "EPSG:4326", **scaled)
    usual, converted = (
        raster(
            run(
                "strainrate",
                INPUT=layer,
                UNITS=u,
                CELL_SIZE=1,
                STRAIN=tmp_path / f"{len(u)}{u[0]}.tif",
                **KNOWN,
            )["STRAIN"]
        )
        for layer, u in ((stations, "mm/yr"), (other, units))
    )
    assert converted.units["exx"] == label
    assert converted.bands["exx_sd"] == pytest.approx(usual.bands["exx_sd"])
    assert converted.bands["exx"] == pytest.approx(usual.bands["exx"])


def test_a_stored_local_model_gives_the_same_strain(tmp_path):
    lonlat, targets = fields.scatter(CENTRE, 200e3, 120), fields.scatter(CENTRE, 200e3, 20, 1)
    x, y = fields.tangent_plane(lonlat, CENTRE)[0].T / 15e3
    oblique, noise = np.arctan(x - y), np.random.default_rng(0).normal(0, 0.2, (2, 120))
    ve, vn = 3 * np.array([np.arctan(y + 4) + oblique, np.arctan(x - 5) + oblique]) + noise
    stations, path = points(lonlat, "EPSG:4326", ve=ve, vn=vn), tmp_path / "model.json"
    fitted = at_targets(stations, targets, OUTPUT_MODEL=path, REPORT=tmp_path / "report.html")
    stored = at_targets(stations, targets, MODEL=path)
    assert json.loads(path.read_text())["version"] == 3
    report = (tmp_path / "report.html").read_text()
    assert "The model is non-stationary" in report and "local ellipses" in report
    assert "single structure" not in report and report.index("<details>") < report.index(
        "Partial sill"
    )
    for band in ("ve", "vn_sd", "exy", "dilatation_sd"):
        assert stored[band] == pytest.approx(fitted[band], rel=1e-6)
