"""What a user meets in the toolbox and in a dialog. tests/desktop works the dialogs themselves."""

import pytest
from qgis.core import QgsApplication, QgsProcessingParameterDefinition
from qgis.PyQt.QtSvg import QSvgRenderer
from support.references import ROOT

MOST_INPUTS_ON_SHOW = 11


@pytest.fixture
def algorithms():
    found = QgsApplication.processingRegistry().providerById("krigstrain").algorithms()
    assert len(found) >= 18
    return found


def inputs_of(algorithm):
    return [p for p in algorithm.parameterDefinitions() if not p.isDestination()]


def test_each_dialog_opens_short(algorithms):
    advanced = QgsProcessingParameterDefinition.Flag.FlagAdvanced
    shown = {a.name(): sum(not p.flags() & advanced for p in inputs_of(a)) for a in algorithms}
    assert {name: count for name, count in shown.items() if count > MOST_INPUTS_ON_SHOW} == {}


def test_everything_has_help_and_can_be_searched_for(algorithms):
    for algorithm in algorithms:
        assert algorithm.shortDescription().endswith(".")
        assert len(algorithm.tags()) >= 4
        assert [p.name() for p in algorithm.parameterDefinitions() if not p.help()] == []
        labels = [p.description() for p in inputs_of(algorithm)]
        assert len(set(labels)) == len(labels), algorithm.name()


def test_each_algorithm_has_an_icon_of_its_own(algorithms):
    assert all(QSvgRenderer(algorithm.svgIconPath()).isValid() for algorithm in algorithms)
    icons = list((ROOT / "icons").glob("*.svg"))
    assert len({icon.read_bytes() for icon in icons}) == len(icons)
    names = {a.name() for a in algorithms if a.groupId() != "models"}
    assert {icon.stem for icon in icons} == names | {"krigstrain", "editor", "model"}
