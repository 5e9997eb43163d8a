"""Trimming, averaging, significance, resolution, the report's summary, and awkward networks."""

import re

import numpy as np
import pytest
from qgis.core import QgsApplication
from scipy.spatial import ConvexHull
from support.layers import layer, path_text, points, raster, run, table
from support.references import ROOT

RANDOM = np.random.default_rng(3)
ORIGIN = np.array([500e3, 3900e3])
XY = RANDOM.uniform(0, 100e3, (60, 2))
NOISE = RANDOM.normal(0, 0.2, (2, 60))
SITES = [f"S{i:02}" for i in range(60)]
MODEL = {"MODEL_TYPE": "matern32", "SILL": 1, "RANGE": 80e3, "NUGGET": 0, "METHOD": "collocation"}


def stations(xy=XY, ve=NOISE[0], vn=NOISE[1], **columns):
    sigmas = {"se": np.full(len(xy), 0.2), "sn": np.full(len(xy), 0.2)}
    return points(xy + ORIGIN, ve=ve, vn=vn, **{**sigmas, **columns})


def case(name):
    return run("importtable", INPUT=ROOT / "tests" / "cases" / name, OUTPUT="memory:")["OUTPUT"]


def finding(result):
    with open(result["REPORT"], encoding="utf-8") as page:
        return re.search('class="finding">(.*?)</div>', page.read())[1]


def mean_dilatation(result):
    return list(map(float, re.search(r"network is (\S+) ± (\S+)", finding(result)).groups()))


def test_every_grid_trims_in_dialogs_only():
    provider = QgsApplication.processingRegistry().providerById("krigstrain")
    gridded = [a for a in provider.algorithms() if a.parameterDefinition("MAX_DISTANCE")]
    trims = [a.parameterDefinition("TRIM") for a in gridded if a.groupId() != "models"]
    assert len(trims) >= 7
    assert all(t.defaultValueForGui() is True and t.defaultValue() is False for t in trims)


@pytest.mark.parametrize("algorithm", ["kriging", "trend"])
def test_trim_fits_the_body_and_what_is_given_wins(algorithm, tmp_path):
    xy = np.vstack([XY[XY.sum(axis=1) < 110e3], [(300e3, 400e3)]])
    source = points(xy + ORIGIN, z=np.sin(xy[:, 0] / 30e3))

    def mapped(**given):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.tif"
        result = run(algorithm, INPUT=source, FIELD="z", OUTPUT=path, **given)
        return raster(path), result.notes

    whole = mapped(CELL_SIZE=5000)[0]
    assert np.isfinite(whole.values).all() and np.ptp(whole.centres[..., 1]) > 390e3
    trimmed, notes = mapped(TRIM=True, CELL_SIZE=2000)
    known, places = np.isfinite(trimmed.values), trimmed.centres - ORIGIN
    assert trimmed.geotransform[1] == 2000 and np.ptp(places[..., 1]) < 130e3
    assert not known[places.sum(axis=-1) > 140e3].any()
    assert known[np.linalg.norm(places - 40e3, axis=-1) < 20e3].all()
    assert "1 remote point" in notes and f"{(~known).sum():,} outside the outline" in notes
    extent = "400000,700000,3800000,4100000"
    given = mapped(TRIM=True, CELL_SIZE=10e3, EXTENT=extent, MAX_DISTANCE=1e6)[0]
    assert given.values.shape == (30, 30) and np.isfinite(given.values).all()


def test_cells_suit_a_dense_core_or_the_log_warns(tmp_path):
    source = case("dense_core.csv")
    assert "may miss peaks" in run("strainrate", INPUT=source).warnings
    result = run("strainrate", INPUT=source, TRIM=True)
    assert float(re.search(r"cells of (\S+) degrees", result.notes)[1]) <= 0.025
    assert "may miss peaks" not in result.warnings
    path = tmp_path / "peak.tif"
    run("strainrate", INPUT=source, TRIM=True, EXTENT="-3,3,-3,3", SECOND_INVARIANT=path)
    assert np.nanmax(raster(path).values) == pytest.approx(1350, rel=0.15)
    assert "may miss peaks" in run("trend", INPUT=source, FIELD="vn", OUTPUT=path).warnings


def test_every_output_is_averaged_alike(tmp_path):
    source = stations(ve=2 * np.tanh((XY[:, 0] - 50e3) / 10e3) + NOISE[0])
    common = {"INPUT": source, "CELL_SIZE": 10e3, "SYMBOL_STEP": 1, **MODEL}
    run("strainrate", STRAIN=tmp_path / "point.tif", **common)
    point = raster(tmp_path / "point.tif")
    paths = {name: tmp_path / f"{name}.tif" for name in ("STRAIN", "SIGNIFICANCE", "RESOLUTION")}
    result = run(
        "strainrate",
        AVERAGE_OVER=50e3,
        TARGETS=points(point.centres.reshape(-1, 2), n=np.zeros(point.values.size)),
        PREDICTIONS="memory:",
        AXES="memory:",
        REPORT=tmp_path / "r.html",
        **paths,
        **common,
    )
    mean, predicted = raster(paths["STRAIN"]).bands, table(result["PREDICTIONS"])
    assert mean["exx"].max() < 0.7 * point.bands["exx"].max()
    assert (mean["exx_sd"] < 0.6 * point.bands["exx_sd"]).all()
    assert list(predicted)[-2:] == ["shortening_azimuth_sd", "significance"]
    mean.update(raster(paths["SIGNIFICANCE"]).bands)
    for band in ("exx", "e1_sd", "significance"):
        assert predicted[band] == pytest.approx(mean[band].ravel(), rel=1e-5, abs=1e-4)
    crosses = table(result["AXES"])["value"]
    assert crosses[: point.values.size] == pytest.approx(mean["e1"].ravel(), rel=1e-5, abs=1e-4)
    assert (mean["significance"][3:-3, 5:7] > 3).all()
    resolution = raster(paths["RESOLUTION"])
    assert resolution.units == {"resolution": "m"} and 50e3 < resolution.values.min() < 60e3
    assert "means over 50 km" in (tmp_path / "r.html").read_text()
    assert all(path.with_suffix(".qml").exists() for path in paths.values())


def test_a_spline_has_a_resolution_but_no_significance_or_verdict(tmp_path, refused):
    common = {"INPUT": stations(ve=-XY[:, 0] / 1e4), "METHOD": "biharmonic", "CELL_SIZE": 10e3}
    refused("gives no errors", "strainrate", SIGNIFICANCE=tmp_path / "s.tif", **common)
    result = run(
        "strainrate",
        AVERAGE_OVER=30e3,
        RESOLUTION=tmp_path / "r.tif",
        REPORT=tmp_path / "r.html",
        **common,
    )
    assert np.isfinite(raster(tmp_path / "r.tif").values).all()
    assert "no stated error" in finding(result) and "dominates" not in finding(result)


def test_a_window_in_kilometres_is_pointed_out():
    assert "is in metres" in run("strainrate", INPUT=stations(), AVERAGE_OVER=50, **MODEL).warnings


def test_the_summary_is_of_the_network_with_the_error_of_its_mean(tmp_path):
    common = {"INPUT": stations(ve=NOISE[0] - XY[:, 0] / 5e4), "CELL_SIZE": 20e3, **MODEL}
    ring = XY[ConvexHull(XY).vertices] + ORIGIN
    result = run(
        "strainrate",
        REPORT=tmp_path / "a.html",
        TARGETS=layer(
            "Polygon", [f"Polygon(({path_text([*ring, ring[0]])}))"], "EPSG:32639", n=[1]
        ),
        PREDICTIONS="memory:",
        **common,
    )
    (mean, error), hull = mean_dilatation(result), table(result["PREDICTIONS"])
    assert "Shortening dominates" in finding(result) and abs(mean + 20) < 2 * error
    assert error == pytest.approx(hull["dilatation_sd"][0], rel=0.3)
    for other in ({"TRIM": True}, {"EXTENT": "200000,900000,3600000,4300000"}):
        again = run("strainrate", REPORT=tmp_path / "b.html", **common, **other)
        assert mean_dilatation(again) == pytest.approx([mean, error], rel=0.05)


def test_no_verdict_is_drawn_from_noise(tmp_path):
    result = run("strainrate", INPUT=stations(), CELL_SIZE=20e3, REPORT=tmp_path / "r.html")
    assert "No net change of area is resolved" in finding(result)


def test_a_site_on_another_plate_is_kept_and_named(tmp_path):
    source = case("other_plate.csv")
    result = run("strainrate", INPUT=source, CELL_SIZE=1, REPORT=tmp_path / "r.html")
    assert result["CV_N_E"] == 31 and re.search(r"edge kept.*\(WEST\)", result.warnings)
    assert "dominates" not in finding(result)
    assert re.search(r"left out.*\(WEST\)", run("eulerpole", INPUT=source).warnings)


def test_a_blunder_inside_the_network_is_left_out_and_named(tmp_path):
    middle = np.linalg.norm(XY - 50e3, axis=1).argmin()
    names = [*SITES[:middle], "<b>&", *SITES[middle + 1 :]]
    source = stations(ve=NOISE[0] + 40 * (np.arange(60) == middle), site=names)
    result = run("strainrate", INPUT=source, CELL_SIZE=20e3, REPORT=tmp_path / "r.html", **MODEL)
    assert result["CV_N_E"] == 59 and "(<b>&)" in result.warnings
    assert "(&lt;b&gt;&amp;)" in (tmp_path / "r.html").read_text()


@pytest.mark.parametrize(("algorithm", "more"), [("strainrate", {}), ("kriging", {"FIELD": "ve"})])
def test_repeated_rows_count_once(algorithm, more, tmp_path):
    lines = (ROOT / "tests" / "cases" / "repeated_rows.csv").read_text().splitlines()
    (tmp_path / "once.csv").write_text("\n".join(dict.fromkeys(lines)))
    once, repeated = (
        run(algorithm, INPUT=case(name), CELL_SIZE=0.5, REPORT=tmp_path / "r.html", **more)
        for name in (tmp_path / "once.csv", "repeated_rows.csv")
    )
    scores = [name for name in once if name.startswith("CV_")]
    # The last bit of a sum can differ from run to run.
    assert [repeated[n] for n in scores] == pytest.approx([once[n] for n in scores], rel=1e-9)
    assert repeated["CV_N" if more else "CV_N_E"] == 20
    assert re.search("30 repeated rows.*S00", repeated.warnings)
    assert not re.search(r"\b50 ", re.search("<h1>.*</h1>", (tmp_path / "r.html").read_text())[0])


@pytest.mark.parametrize("sigma", [9999.99, 99.99, 500.0])
def test_a_row_with_useless_sigmas_is_named_and_not_scored(sigma):
    sigmas = np.append(np.full(59, 0.2), sigma)
    without = stations(XY[:59], *NOISE[:, :59])
    source = stations(se=sigmas, sn=sigmas, site=SITES)
    for algorithm, more, suffix in (
        ("strainrate", {}, "_E"),
        ("kriging", {"FIELD": "ve", "SIGMA_FIELD": "se"}, ""),
    ):
        model = {name: value for name, value in MODEL.items() if name != "METHOD" or not more}
        result, clean = (run(algorithm, INPUT=s, **more, **model) for s in (source, without))
        assert result[f"CV_N{suffix}"] == 59 and "1 point (S59)" in result.warnings
        assert result[f"CV_ASE{suffix}"] == pytest.approx(clean[f"CV_ASE{suffix}"], rel=1e-3)


def test_the_measured_component_of_such_a_row_is_still_scored():
    result = run("strainrate", INPUT=stations(sn=np.append(np.full(59, 0.2), 9999)), **MODEL)
    assert (result["CV_N_E"], result["CV_N_N"]) == (60, 59)


def test_sigmas_that_are_a_share_of_large_values_are_scored():
    values = np.exp(12 * NOISE[0])
    source = points(XY + ORIGIN, z=values, s=values / 5)
    assert run("kriging", INPUT=source, FIELD="z", SIGMA_FIELD="s")["CV_N"] == 60
