"""What has been released stays: saved models and scripts depend on these names."""

import json

import pytest
from krigstrain import engine
from qgis.core import QgsApplication
from support.references import FOLDER

RELEASED = json.loads((FOLDER / "interface.json").read_text())


@pytest.mark.parametrize("name", RELEASED["algorithms"])
def test_an_algorithm_keeps_its_parameters_options_and_outputs(name):
    algorithm = QgsApplication.processingRegistry().algorithmById(f"krigstrain:{name}")
    released = {key: set(text.split()) for key, text in RELEASED["algorithms"][name].items()}
    assert released.pop("parameters") <= {p.name() for p in algorithm.parameterDefinitions()}
    assert released.pop("outputs") <= {output.name() for output in algorithm.outputDefinitions()}
    for parameter, options in released.items():
        assert options <= set(algorithm.parameterDefinition(parameter).options())


def test_the_engine_keeps_its_public_names():
    assert set(RELEASED["engine"].split()) <= set(engine.__all__) <= set(dir(engine))
