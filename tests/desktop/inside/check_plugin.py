"""The menu, the toolbar, the examples and unloading."""

import threading

from desktop.gestures import action, breathe, click
from qgis import utils
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt import sip


def menus():
    return [entry for entry in utils.iface.pluginMenu().actions() if "KrigStrain" in entry.text()]


def test_the_menu_and_the_toolbar_offer_the_editor():
    (entry,) = menus()
    labels = [item.text() for item in entry.menu().actions()]
    assert labels == ["Variogram editor…", "Fault profile…", "Load the examples"]
    assert action("Editor") in utils.iface.pluginToolBar().actions()


def test_the_examples_load_once_and_are_in_view(examples):
    counts = {name: examples[name].featureCount() for name in ("velocities", "wells", "fault")}
    assert counts == {"velocities": 260, "wells": 90, "fault": 1}
    assert examples["DEM"].width() == 150
    assert examples["velocities"].fields().field("ve").isNumeric()
    breathe()
    canvas = utils.iface.mapCanvas()
    extent = canvas.mapSettings().layerExtentToOutputExtent(
        examples["velocities"], examples["velocities"].extent()
    )
    assert canvas.extent().contains(extent)
    assert canvas.extent().height() < 3 * extent.height()
    action("Examples").trigger()
    assert len(QgsProject.instance().mapLayers()) == 4


def test_it_unloads_during_a_fit_and_loads_again(editor):
    click(editor.krige_button)
    (kriging,) = editor.kriging_dialogs
    click(editor.data.fit_button)
    assert editor.session.activity == "Fitting…"
    assert utils.unloadPlugin("krigstrain")
    assert not [t for t in threading.enumerate() if t.name.startswith("krigstrain")]
    breathe()
    assert sip.isdeleted(editor)
    assert sip.isdeleted(kriging)
    assert (menus(), action("Editor")) == ([], None)
    registry = QgsApplication.processingRegistry()
    assert registry.providerById("krigstrain") is None
    assert utils.loadPlugin("krigstrain") and utils.startPlugin("krigstrain")
    assert registry.algorithmById("krigstrain:watertable").canExecute()[0]
