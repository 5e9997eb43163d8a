"""A run reuses an earlier fit if, and only if, nothing that the fit depends on has changed."""

import numpy as np
import pytest
from krigstrain.engine.runtime import reuse
from krigstrain.processing.earlier_fits import REUSED, STORE
from qgis.core import QgsApplication, QgsProcessingException
from support.benchmarks import benchmark_module
from support.layers import Log, boxes, lines, points, raster, run, table, write_raster

RANDOM = np.random.default_rng(5)
ORIGIN, COUNT = np.array([400e3, 1000e3]), 40
XY = ORIGIN + RANDOM.uniform(0, 2e5, (COUNT, 2))
X, Y = (XY - ORIGIN).T / 1e5
COLUMNS = {
    "z": np.exp(np.sin(2 * X) + Y / 2 + RANDOM.normal(0, 0.1, COUNT)),
    "ve": 5 * np.arctan((Y - 1) * 8) + RANDOM.normal(0, 0.3, COUNT),
    "vn": np.sin(2 * X) + RANDOM.normal(0, 0.3, COUNT),
    "se": RANDOM.uniform(0.2, 0.4, COUNT),
    "sn": RANDOM.uniform(0.2, 0.4, COUNT),
    "corr": np.zeros(COUNT),
    "year": 2020.0 + np.arange(COUNT) % 2,
}
FAULT = ORIGIN + np.array([(-2e5, 1e5), (4e5, 1e5)])
QUICK = {"MODEL_TYPE": "matern52", "ANISOTROPY": "none", "TREND_ORDER": 0}
OF_Z = {"FIELD": "z", **QUICK}
known = benchmark_module("known_insar")


@pytest.fixture(autouse=True)
def worked(monkeypatch):
    """Turns reuse on, and lists the reusable functions that were worked through."""
    monkeypatch.delenv("KRIGSTRAIN_REUSE_MB", raising=False)
    STORE.clear()
    names, plain = [], reuse.Reuse.__call__

    def spying(self, function, arguments, progress):
        def spy(**given):
            names.append(function.__name__)
            return function(**given)

        spy.__module__, spy.__qualname__ = function.__module__, function.__qualname__
        return plain(self, spy, arguments, progress)

    monkeypatch.setattr(reuse.Reuse, "__call__", spying)
    yield names
    STORE.clear()


def stations(xy=XY, crs="EPSG:32639", **changes):
    return points(xy, crs, **{**COLUMNS, **changes})


def nudged(values, by=1e-6):
    """With one number changed a little."""
    values = np.array(values, dtype=float)
    values.flat[np.random.default_rng(values.size).integers(values.size)] += by
    return values


def frames(by=0.0):
    layers = []
    for frame in known.scene(2, 24, 7).frames:
        looks = dict(zip(("look_e", "look_n", "look_u"), frame.looks.T))
        layers.append(points(frame.xy + ORIGIN, los=nudged(frame.los, by), **looks))
        layers[-1].setName(frame.name)
    return layers


def everything(algorithm, folder, parameters):
    """The log, the numbers and the content of the outputs, which are given by file name."""
    folder.mkdir()
    files = {k: folder / v for k, v in parameters.items() if str(v).endswith((".tif", ".csv"))}
    result = run(algorithm, **{**parameters, **files})
    found = {k: v for k, v in result.items() if k not in files}
    for name, path in files.items():
        found[name] = vars(raster(path)) if path.suffix == ".tif" else table(path)
        found[name].get("metadata", {}).pop("TIFFTAG_DATETIME", None)
    return {**found, "notes": result.notes.split("\n")[:-1], "warnings": result.warnings}


def assert_same(found, expected, name=""):
    """Numbers to rounding error: numpy's last bit depends on where an array lies in memory."""
    if isinstance(expected, dict):
        assert found.keys() == expected.keys(), name
        for key in expected:
            assert_same(found[key], expected[key], key)
    elif isinstance(expected, (np.ndarray, float)):
        np.testing.assert_allclose(found, expected, rtol=1e-10, atol=1e-12, err_msg=name)
    else:
        assert found == expected, name


MAP = {"CELL_SIZE": 2e4, "OUTPUT": "z.tif", "RESIDUALS": "r.csv"}
STRAIN = {"CELL_SIZE": 4e4, "STRAIN": "s.tif", "RESIDUALS": "r.csv"}
JOBS = {
    "kriging": lambda: {"FIELD": "z", "TRANSFORM": "boxcox", "OUTPUT_ERROR": "e.tif", **MAP},
    "kriging by year": lambda: {**OF_Z, "SPLIT_FIELD": "year", **MAP},
    "collocation": lambda: {**OF_Z, "FAULTS": lines([FAULT]), **MAP},
    "externaldrift": lambda: {
        **OF_Z,
        "DRIFT_POINTS": stations(),
        "DRIFT_POINT_FIELDS": ["vn"],
        **MAP,
    },
    "cokriging": lambda: {**OF_Z, "COFIELDS": ["vn"], **MAP},
    "spline": lambda: {"FIELD": "z", **MAP},
    "inversedistance": lambda: {"FIELD": "z", **MAP},
    "indicator": lambda: {"FIELD": "z", "THRESHOLDS": "1.5, 3", **MAP},
    "simulate": lambda: {**OF_Z, "COUNT": 2, "CELL_SIZE": 2e4, "OUTPUT": "z.tif"},
    "variogram": lambda: {**OF_Z, "TABLE": "t.csv", "OUTPUT_MODEL": None},
    "compare": lambda: {"FIELD": "vn", "TABLE": "t.csv"},
    "profile": lambda: {"LINE": lines([ORIGIN + [(1e5, 0), (1e5, 2e5)]]), "OUTPUT": "p.csv"},
    "strainrate": lambda: {"FAULTS": lines([FAULT]), "SLIP_RATES": "slip.csv", **STRAIN},
    "strainrate with frames": lambda: {"METHOD": "collocation", "LOS": frames(), **QUICK, **STRAIN},
    "strainrate by spline": lambda: {"METHOD": "elastic", **STRAIN},
}


@pytest.mark.parametrize("job", JOBS)
def test_a_second_run_fits_nothing_and_gives_the_same(job, worked, tmp_path):
    algorithm = job.split()[0]
    fresh = everything(algorithm, tmp_path / "a", {**JOBS[job](), "INPUT": stations()})
    assert worked and REUSED not in fresh["notes"]
    worked.clear()
    again = everything(algorithm, tmp_path / "b", {**JOBS[job](), "INPUT": stations()})
    assert worked == []
    again["notes"].remove(REUSED)
    assert_same(again, fresh)


def test_a_stored_model_is_validated_alike_after_its_tuning_is_reused(worked, tmp_path):
    run("strainrate", INPUT=stations(), VALIDATION="none", OUTPUT_MODEL=tmp_path / "m.json")
    given = {"INPUT": stations(), "MODEL": tmp_path / "m.json", "VALIDATION": "none"}
    refitting = {**given, "VALIDATION": "kfold", "FOLDS": 2, "REFIT": True}
    STORE.clear()
    fresh = run("strainrate", **refitting)
    STORE.clear()
    run("strainrate", **given)
    again = run("strainrate", **refitting)
    assert REUSED in again.notes and again["CV_RMSE_E"] == fresh["CV_RMSE_E"]


def test_the_grid_and_the_outputs_may_change(worked, tmp_path):
    run("strainrate", INPUT=stations(), CELL_SIZE=4e4)
    worked.clear()
    changed = {
        "INPUT": stations(),
        "CELL_SIZE": 0.3,
        "TARGET_CRS": "EPSG:4326",
        "MASK": boxes([(*ORIGIN, *(ORIGIN + 1.5e5))]),
        "MAX_DISTANCE": 5e4,
        "TRIM": True,
        "TARGETS": points(XY[:3] + 10),
        "PREDICTIONS": "p.csv",
        "VELOCITY": "v.tif",
        "DILATATION": "d.tif",
    }
    again = everything("strainrate", tmp_path / "a", changed)
    assert worked == []
    STORE.clear()
    again["notes"].remove(REUSED)
    assert_same(again, everything("strainrate", tmp_path / "b", changed))


def changes_of_kriging(folder):
    def drift(values):
        write_raster(folder / "drift.tif", values, (3.9e5, 11e4, 0, 1.21e6, 0, -11e4))
        return {"DRIFT_RASTERS": [str(folder / "drift.tif")]}

    base = {**OF_Z, "SIGMA_FIELD": "se", "FAULTS": lines([FAULT]), "FAULT_STRENGTH": 0.5}
    yield {**base, **drift(np.eye(2))}
    yield from ({"INPUT": stations(**{name: nudged(COLUMNS[name])})} for name in ("z", "se"))
    yield {"INPUT": stations(nudged(XY, 0.01))}
    yield {"INPUT": stations(crs="EPSG:32239")}  # the same zone, on another datum
    yield {"FAULTS": lines([nudged(FAULT, 1)])}
    settings = {
        **{"FIELD": "vn", "SIGMA_FIELD": "sn", "FAULTS": None, "FAULT_STRENGTH": 0.6},
        **{"MODEL_TYPE": "exponential", "ANISOTROPY": "geometric", "TREND_ORDER": 1},
        **{"TRANSFORM": "log", "FIT": "wls", "NUGGET": 0.1, "SILL": 2, "RANGE": 1e5},
        **{"SIGMA_FACTOR": 2, "NEIGHBOURS": 20, "SEARCH_RADIUS": 1.5e5},
    }
    yield from ({name: value} for name, value in settings.items())
    yield drift(nudged(np.eye(2), 1e-3))  # the same path, with other content


def changes_of_strain(_):
    yield {"METHOD": "collocation", **QUICK, "LOS": frames(), "VU_FIELD": "z"}
    names = ("ve", "vn", "se", "sn", "corr", "z")
    yield from ({"INPUT": stations(**{name: nudged(COLUMNS[name])})} for name in names)
    yield from ({"LOS": frames(1e-6)}, {"LOS": frames()[:1]}, {"VU_FIELD": None})
    yield from ({"METHOD": "kriging"}, {"UNITS": "cm/yr"})


@pytest.mark.parametrize(
    ("algorithm", "changes"),
    [("externaldrift", changes_of_kriging), ("strainrate", changes_of_strain)],
)
def test_any_one_change_to_the_data_or_the_settings_fits_again(algorithm, changes, tmp_path):
    changes = changes(tmp_path)
    base = {"INPUT": stations(), "VALIDATION": "none", **next(changes)}
    run(algorithm, **base)
    assert REUSED in run(algorithm, **base).notes
    for change in changes:
        assert REUSED not in run(algorithm, **{**base, **change}).notes, change


def test_a_report_that_is_asked_for_again_refits_none_of_its_rivals(worked, tmp_path):
    job = {**JOBS["externaldrift"](), "INPUT": stations(), "REPORT": tmp_path / "report.html"}
    everything("externaldrift", tmp_path / "a", job)
    assert worked.count("cross_validate") == 3
    worked.clear()
    everything("externaldrift", tmp_path / "b", {**job, "CELL_SIZE": 3e4})
    assert worked == []


def test_a_change_of_validation_keeps_the_fit_and_validates_again(worked):
    base = {"INPUT": stations(), **OF_Z, "VALIDATION": "kfold", "FOLDS": 2}
    scores = {run("kriging", **base)["CV_RMSE"]}
    for change in ({"VALIDATION": "loo"}, {"FOLDS": 3}, {"REFIT": True}, {"LOWER_BOUND": 0.5}):
        worked.clear()
        scores.add(run("kriging", **{**base, **change})["CV_RMSE"])
        assert worked == ["cross_validate"], change
    assert len(scores) == 5


def test_an_edit_of_the_same_layer_or_model_file_is_seen(tmp_path):
    layer, path = stations(), tmp_path / "m.json"
    run("kriging", INPUT=layer, **OF_Z, OUTPUT_MODEL=path)
    layer.startEditing()
    layer.changeAttributeValue(1, 0, 1.234)
    assert REUSED not in run("kriging", INPUT=layer, **OF_Z).notes
    run("kriging", INPUT=layer, FIELD="z", MODEL=path)
    run("kriging", INPUT=layer, **OF_Z, NUGGET=0.3, OUTPUT_MODEL=path)
    assert REUSED not in run("kriging", INPUT=layer, FIELD="z", MODEL=path).notes


def test_a_cancelled_fit_is_not_kept():
    log = Log()
    log.progressChanged.connect(lambda percent: percent > 6 and log.cancel())
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("kriging", log, INPUT=stations(), FIELD="z")
    assert STORE.size == 0


def test_it_can_be_turned_off_and_is_emptied_with_the_plugin(plugin, monkeypatch):
    run("kriging", INPUT=stations(), **OF_Z)
    monkeypatch.setenv("KRIGSTRAIN_REUSE_MB", "0")
    assert REUSED not in run("kriging", INPUT=stations(), **OF_Z).notes and STORE.size
    plugin.unload()
    is_empty = not STORE.size and not QgsApplication.processingRegistry().providerById("krigstrain")
    plugin.initProcessing()
    assert is_empty
