"""East and north with a model each: from two files, or fitted with the axes held."""

import json
from dataclasses import replace

import numpy as np
import pytest
from krigstrain.engine.covariance.model import Covariance, Model, Structure
from krigstrain.engine.covariance.modelfile import ModelFile, read_model
from support.fields import random_waves
from support.layers import lines, points, run, table

RANDOM = np.random.default_rng(0)
# On the central meridian and the equator, where grid north is true north.
XY = RANDOM.uniform(-2e4, 2e4, (70, 2)) + (5e5, 3e4)
VE = 3 * random_waves(1, "matern32", 3e4)(XY)[0] + 0.2 * RANDOM.normal(size=70)
VN = random_waves(2, "gaussian", 1.5e4)(XY)[0] + 0.2 * RANDOM.normal(size=70)
EAST = Model((Covariance((Structure("matern32", 9, 3e4, 1e4, 40),), 0.04),))
NORTH = Model((Covariance((Structure("gaussian", 1, 1.5e4),), 0.09),))
FAULT = [[(5e5, 0), (5e5, 6e4)]]


def stations(scale=1.0):
    return points(XY, ve=VE * scale, vn=VN * scale)


def saved(folder, east, north):
    paths = {"MODEL": folder / "east.json", "MODEL_N": folder / "north.json"}
    for path, own in zip(paths.values(), (east, north)):
        path.write_text((own if isinstance(own, ModelFile) else ModelFile(own)).text())
    return paths


def at_targets(algorithm, **parameters):
    targets = points(XY[:20] + (700, -900))
    return table(
        run(algorithm, TARGETS=targets, PREDICTIONS="memory:", **parameters)["PREDICTIONS"]
    )


def test_two_fitted_files_give_what_kriging_gives_for_each(tmp_path):
    files = {"MODEL": tmp_path / "e.json", "MODEL_N": tmp_path / "n.json"}
    common = {"INPUT": stations(), "TREND_ORDER": 1, "MODEL_TYPE": "matern32"}
    run("variogram", FIELD="ve", OUTPUT_MODEL=files["MODEL"], **common)
    run("kriging", FIELD="vn", ZONAL_AZIMUTH=20, OUTPUT_MODEL=files["MODEL_N"], **common)
    joint = tmp_path / "both.json"
    both = at_targets("strainrate", INPUT=stations(), METHOD="kriging", OUTPUT_MODEL=joint, **files)
    for field, path in zip(("ve", "vn"), files.values()):
        alone = at_targets("kriging", INPUT=stations(), FIELD=field, MODEL=path)
        assert both[field] == pytest.approx(alone["estimate"], abs=2e-3)
        assert both[f"{field}_sd"] == pytest.approx(alone["std_error"], rel=2e-3)
    components = tuple(read_model(path).model.components[0] for path in files.values())
    assert read_model(joint).model == Model(components, 1)


@pytest.mark.parametrize("units", ["", "m/yr"])
def test_files_fitted_in_metres_are_converted(units, tmp_path):
    expected = at_targets("strainrate", INPUT=stations(), **saved(tmp_path, EAST, NORTH))
    small = [ModelFile(Model((m.components[0].scaled(1e-6),)), units) for m in (EAST, NORTH)]
    files, common = saved(tmp_path, *small), {"INPUT": stations(1e-3), "UNITS": "m/yr"}
    assert at_targets("strainrate", **common, **files)["vn_sd"] == pytest.approx(expected["vn_sd"])
    alone = run("strainrate", MODEL=files["MODEL"], **common)
    assert "m/yr" in alone.warnings


@pytest.mark.parametrize("is_north", [False, True])
@pytest.mark.parametrize(
    ("odd", "message"),
    [
        (replace(NORTH, trend_order=1), "the same TREND_ORDER"),
        (replace(NORTH, transform="log"), "take no transform"),
        (replace(NORTH, mean=0.0), "known mean"),
        (replace(NORTH, local_variance=True), "is non-stationary"),
        (replace(NORTH, repeat_variance=0.1), "variance of repeats"),
        (replace(NORTH, axes_azimuth=10), "turned axes"),
        (Model(NORTH.components * 2), "two components"),
        (ModelFile(NORTH, drifts=("dem",)), "residuals of drifts"),
    ],
)
def test_a_file_that_cannot_be_used_whole_is_refused(odd, message, is_north, tmp_path, refused):
    files = saved(tmp_path, *((EAST, odd) if is_north else (odd, EAST)))
    refused(message, "strainrate", INPUT=stations(), **files)


def test_swapped_and_lone_files_are_refused(tmp_path, refused):
    files = saved(tmp_path, ModelFile(NORTH, fields=("vn",)), ModelFile(EAST, fields=("ve",)))
    refused("Swap them", "strainrate", INPUT=stations(), **files)
    refused("without MODEL", "strainrate", INPUT=stations(), MODEL_N=files["MODEL_N"])
    spline = run("strainrate", INPUT=stations(), METHOD="biharmonic", TURN_AXES=False, **files)
    assert "TURN_AXES, MODEL, MODEL_N" in spline.warnings


def test_each_file_keeps_its_fault_strength(tmp_path, refused):
    east, north = (
        Model((replace(model.components[0], fault_strength=strength),))
        for model, strength in ((EAST, 0.2), (NORTH, 0.7))
    )
    common = {"INPUT": stations(), "FAULTS": lines(FAULT)}
    result = run("strainrate", **common, **saved(tmp_path, east, north))
    assert [result[f"FITTED_FAULT_STRENGTH_{c}"] for c in "EN"] == [0.2, 0.7]
    refused("MODEL_N was fitted without", "strainrate", **common, **saved(tmp_path, east, NORTH))


def test_the_axes_are_held_while_ellipses_are_fitted(tmp_path, refused):
    along = 3 * random_waves(3, "matern32", 8e4, 4, 30)(XY)[0]
    oblique = points(XY, ve=0.5 * along + 0.1 * VN, vn=0.866 * along - 0.06 * VN)
    path = tmp_path / "model.json"

    def fitted(**parameters):
        run("strainrate", INPUT=oblique, OUTPUT_MODEL=path, TREND_ORDER=0, **parameters)
        return json.loads(path.read_text())

    named = {"MODEL_TYPE": "matern32", "ANISOTROPY": "geometric"}
    assert fitted(**named)["axes_azimuth"] == pytest.approx(30, abs=5)
    for held in (fitted(TURN_AXES=False, **named), fitted(TURN_AXES=False)):
        assert held["axes_azimuth"] == 0 and "diagonals" not in held
        for component in held["components"]:
            (structure,) = component["structures"]
            assert structure["range"] > 2 * structure["range_minor"]
            assert structure["azimuth"] == pytest.approx(30, abs=10)
    slips = {"FAULTS": lines(FAULT), "SLIP_RATES": "memory:"}
    refused("TURN_AXES is off", "strainrate", INPUT=oblique, TURN_AXES=False, **slips)
