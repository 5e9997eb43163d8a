"""Users keep copies of the last release's .model3 files, and those run on today's algorithms."""

import lzma

import numpy as np
import pytest
from qgis.core import QgsProcessingModelAlgorithm, QgsVectorLayer
from support.layers import Log, raster, run
from support.references import FOLDER, ROOT

DATA = ROOT / "examples" / "data"
GRID = {"CELL_SIZE": 0.2}
FAULTS = {"FAULTS": str(DATA / "synthetic_fault.geojson")}


@pytest.fixture
def file(tmp_path):
    """Part of the example, which is quicker to fit."""
    lines = (DATA / "synthetic_velocities.csv").read_text().splitlines()
    path = tmp_path / "velocities.csv"
    path.write_text("\n".join(lines[:90]))
    return str(path)


@pytest.fixture
def stations(file, tmp_path):
    return run("importtable", INPUT=file, OUTPUT=tmp_path / "stations.gpkg")["OUTPUT"]


def run_released(name, folder, **parameters):
    """Asks for every output of the model, and checks that each is written."""
    import processing

    path = folder / f"{name}.model3"
    path.write_bytes(lzma.decompress((FOLDER / "release" / f"{path.name}.xz").read_bytes()))
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(path))
    assert model.validate() == (True, [])
    for child in model.childAlgorithms().values():
        # QGIS drops a parameter that its algorithm no longer has, without a word.
        declared = {p.name() for p in child.algorithm().parameterDefinitions()}
        assert set(child.parameterSources()) <= declared
    endings = {"rasterDestination": "tif", "fileDestination": "html"}
    outputs = {
        p.name(): folder / f"{p.name().replace(':', '_')}.{endings.get(p.type(), 'gpkg')}"
        for p in model.destinationParameterDefinitions()
    }
    given = {**parameters, **{key: str(output) for key, output in outputs.items()}}
    processing.run(model, given, feedback=Log())
    for output in outputs.values():
        assert output.stat().st_size
        if output.suffix == ".gpkg":
            assert QgsVectorLayer(str(output)).featureCount() > 0
    return outputs


def assert_shortens_in_the_thrust_belt(outputs):
    """The truth is −73 nanostrain/yr over this strip, which so few stations blur."""
    dilatation = raster(outputs["strain:dilatation"])
    lon, lat = np.moveaxis(dilatation.centres, -1, 0)
    belt = (abs(lat + 33.74) < 0.25) & (abs(lon + 24) < 1.5)
    assert -100 < dilatation.values[belt].mean() < -35


def test_filetostrain(file, tmp_path):
    outputs = run_released("filetostrain", tmp_path, INPUT=file, **FAULTS, **GRID)
    assert_shortens_in_the_thrust_belt(outputs)


def test_krigedstrain(stations, tmp_path):
    sigmas = {"SE_FIELD": "se", "SN_FIELD": "sn"}
    outputs = run_released("krigedstrain", tmp_path, INPUT=stations, **sigmas, **FAULTS, **GRID)
    assert_shortens_in_the_thrust_belt(outputs)


def test_splinestrain(stations, tmp_path):
    outputs = run_released("splinestrain", tmp_path, INPUT=stations, BLOCK_SIZE=30_000, **GRID)
    assert_shortens_in_the_thrust_belt(outputs)


def test_watertable(tmp_path):
    wells, dem = str(DATA / "synthetic_wells.geojson"), str(DATA / "synthetic_dem.tif")
    outputs = run_released("watertable", tmp_path, INPUT=wells, FIELD="level", DEM=dem)
    # The levels were made as 0.6 of the ground, and a smooth field with a deviation of 6 m.
    level, ground = raster(outputs["water:level"]).values, raster(dem).values
    assert np.nanstd(level) == pytest.approx(0.6 * np.nanstd(ground), rel=0.25)
