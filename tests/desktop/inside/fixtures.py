"""For the tests that run inside the QGIS desktop, which ../test_desktop.py starts."""

import gc
import sys
import traceback

import pytest
from desktop.gestures import action, breathe, settle
from qgis import utils
from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QApplication

QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)


@pytest.fixture(autouse=True)
def clean_desktop(monkeypatch):
    """An exception in a slot or in a paint event fails the test."""
    raised = []
    monkeypatch.setattr(sys, "excepthook", lambda *e: raised.extend(traceback.format_exception(*e)))
    yield
    QgsProject.instance().clear()
    breathe()
    # Or a later test's worker thread might destroy this one's dialogs, which Qt cannot survive.
    gc.collect()
    assert not raised, "".join(raised)


@pytest.fixture
def examples():
    action("Examples").trigger()
    return {layer.name().split()[1]: layer for layer in QgsProject.instance().mapLayers().values()}


@pytest.fixture
def editor(examples):
    """A new editor, with the wells fitted."""
    plugin = utils.plugins["krigstrain"]
    utils.iface.setActiveLayer(examples["wells"])
    action("Editor").trigger()
    settle(plugin.editor)
    yield plugin.editor
    if plugin.editor is not None:
        plugin.editor.shut_down()
        plugin.editor.deleteLater()
        plugin.editor = None
