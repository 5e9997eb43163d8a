"""What a user meets in the toolbox and in a dialog. tests/desktop works the dialogs themselves."""

import re

import pytest
from qgis.core import QgsApplication, QgsProcessingParameterDefinition
from qgis.PyQt.QtGui import QTextDocument
from qgis.PyQt.QtSvg import QSvgRenderer
from support.layers import run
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


def test_tooltips_show_the_whole_help(algorithms):
    """QGIS reads the help as HTML, so text between < and > would vanish."""
    tooltip = QTextDocument()
    for algorithm in algorithms:
        for parameter in algorithm.parameterDefinitions():
            tooltip.setHtml(parameter.toolTip())
            assert parameter.help() in tooltip.toPlainText()


def test_each_algorithm_has_an_icon_of_its_own(algorithms):
    assert all(QSvgRenderer(algorithm.svgIconPath()).isValid() for algorithm in algorithms)
    icons = list((ROOT / "icons").glob("*.svg"))
    assert len({icon.read_bytes() for icon in icons}) == len(icons)
    names = {a.name() for a in algorithms if a.groupId() != "models"}
    assert {icon.stem for icon in icons} == names | {"krigstrain", "editor", "model"}


@pytest.mark.parametrize(
    ("name", "lacks"),
    [
        ("spline", "sill|nugget|std_error|z-score|its error|model file|JSON|drift"),
        ("strainrate", "0 is a constant|drift"),
        ("straininvariants", "their errors|Interpolation"),
        ("explore", "sill|nugget"),
        ("trend", "sill|nugget"),
        ("eulerpole", "nanostrain"),
        ("kriging", "drift|velocities"),
    ],
)
def test_the_help_promises_nothing_that_the_algorithm_lacks(name, lacks):
    algorithm = QgsApplication.processingRegistry().algorithmById(f"krigstrain:{name}")
    hidden = QgsProcessingParameterDefinition.Flag.FlagHidden
    offered = [p for p in algorithm.parameterDefinitions() if not p.flags() & hidden]
    assert [p.name() for p in offered if re.search(lacks, p.help())] == []


def test_a_spline_still_accepts_the_model_file_that_it_does_not_offer(meuse, tmp_path):
    result = run("spline", INPUT=meuse, FIELD="lzinc", OUTPUT_MODEL=tmp_path / "m.json")
    assert "OUTPUT_MODEL is not written" in result.warnings
    assert result["OUTPUT_MODEL"] is None and not list(tmp_path.iterdir())
    assert [result[f"CV_{name}"] for name in ("MSE", "RMSSE", "ASE", "COVERAGE")] == [None] * 4
