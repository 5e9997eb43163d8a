"""The fault profile's panel, with a line drawn on the real map."""

import os
import threading

import pytest
from desktop.gestures import LEFT, NO_KEYS, action, breathe, click, pick, run_dialog, wait_until
from qgis import utils
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsPointXY, QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest

# Square to the examples' fault, which slips 14 mm/yr, right-lateral, and creeps here.
ENDS = (-25.6, -35.72), (-24.4, -34.27)


@pytest.fixture
def dock(examples):
    utils.iface.mainWindow().resize(1300, 950)
    utils.iface.setActiveLayer(examples["wells"])
    breathe()
    action("Profile").trigger()
    breathe()
    canvas = utils.iface.mapCanvas()
    QTest.qWait(100)  # QGIS gives a project the CRS of its first layer a little later
    QgsProject.instance().setCrs(QgsCoordinateReferenceSystem("EPSG:3857"))
    stations = examples["velocities"]
    canvas.setExtent(canvas.mapSettings().layerExtentToOutputExtent(stations, stations.extent()))
    yield utils.plugins["krigstrain"].profile
    plugin = utils.plugins["krigstrain"]
    if plugin.profile is not None:
        plugin.profile.form.creep.setChecked(False)
        plugin.profile.form.swath_width.setValue(0)
        plugin.profile.close()


def pixel(dock, lonlat):
    crs = dock.tool.canvas().mapSettings().destinationCrs()
    wgs84 = QgsCoordinateReferenceSystem("EPSG:4326")
    to_map = QgsCoordinateTransform(wgs84, crs, QgsProject.instance())
    return dock.tool.toCanvasCoordinates(to_map.transform(QgsPointXY(*lonlat)))


def click_on_map(dock, *places, button=LEFT):
    for place in places:
        QTest.mouseClick(dock.tool.canvas().viewport(), button, NO_KEYS, pixel(dock, place))


def settle(dock):
    breathe()
    wait_until(lambda: not dock.worker.is_busy and not dock.plot.worker.is_busy)


def test_two_clicks_plot_a_profile_and_the_algorithm_agrees(dock, examples):
    assert dock.form.layer.currentLayer() is examples["velocities"]
    click_on_map(dock, *ENDS)
    settle(dock)
    assert "right-lateral" in dock.status.toPlainText() and not dock.outcome.profile.fit.creep
    dock.form.swath_width.setValue(80)
    dock.form.creep.setChecked(True)
    settle(dock)
    slip, error = dock.outcome.profile.fit.estimate("slip_rate")
    assert abs(slip - 14) < 3 * error < 6
    assert dock.tool.canvas().mapSettings().destinationCrs().authid() == "EPSG:3857"
    assert "It creeps" in dock.status.toPlainText()
    assert dock.plot.pixmap().width() == pytest.approx(dock.plot.width(), abs=2)
    assert all(band.numberOfVertices() > 1 for band in dock.bands.values())
    if "KRIGSTRAIN_PICTURES" in os.environ:
        dock.tool.canvas().refresh()
        QTest.qWait(800)
        utils.iface.mainWindow().grab().save(f"{os.environ['KRIGSTRAIN_PICTURES']}/profile.png")
    click(dock.save_button)
    results = run_dialog(dock.saving_dialogs[-1])
    dock.saving_dialogs[-1].close()
    assert results["SLIP_RATE"] == pytest.approx(slip)
    added = QgsProject.instance().mapLayer(results["OUTPUT"])
    assert added.renderer().classAttribute() == "v_parallel"


def test_a_drag_draws_too_and_a_right_click_abandons(dock):
    click_on_map(dock, (-27, -36))
    click_on_map(dock, (-26, -36), button=Qt.MouseButton.RightButton)
    viewport = dock.tool.canvas().viewport()
    QTest.mousePress(viewport, LEFT, NO_KEYS, pixel(dock, ENDS[1]))
    QTest.mouseRelease(viewport, LEFT, NO_KEYS, pixel(dock, ENDS[0]))
    settle(dock)
    assert dock.outcome.profile.swath.corridor.length == pytest.approx(195e3, rel=0.03)
    assert dock.outcome.profile.fit.estimate("slip_rate")[0] > 10


def test_a_wrong_layer_is_explained_and_closing_clears_the_map(dock, examples):
    click_on_map(dock, *ENDS)
    settle(dock)
    pick(dock.form.layer, examples["wells"].name())
    settle(dock)
    assert "no field 've'" in dock.status.toPlainText()
    assert dock.outcome is None and not dock.bands["fault"].numberOfVertices()
    dock.close()
    assert dock.tool.canvas().mapTool() is not dock.tool
    assert not any(band.numberOfVertices() for band in dock.bands.values())


def test_the_plugin_unloads_during_a_profile(dock):
    canvas, bands = dock.tool.canvas(), list(dock.bands.values())
    click_on_map(dock, *ENDS)
    assert dock.worker.is_busy
    assert utils.unloadPlugin("krigstrain")
    assert not [t for t in threading.enumerate() if t.name.startswith("krigstrain")]
    breathe()
    assert sip.isdeleted(dock) and not set(bands) & set(canvas.scene().items())
    assert utils.loadPlugin("krigstrain") and utils.startPlugin("krigstrain")
