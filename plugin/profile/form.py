"""The profile's settings: the same as those that the algorithm's dialog opens with."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsFields, QgsMapLayer, QgsMapLayerProxyModel
from qgis.gui import QgsFieldComboBox, QgsMapLayerComboBox
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QFormLayout, QWidget

from ...processing.algorithms.profile import FaultProfile
from ...processing.parameters.velocities import MILLIMETRES_IN
from ...processing.resources import tr
from ..editor.widgets import add_rows, combo

_USUAL_FIELDS = {"VE_FIELD": "ve", "VN_FIELD": "vn", "SE_FIELD": "se", "SN_FIELD": "sn"}


class Form(QWidget):
    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self._listed_id = ""
        self.layer = QgsMapLayerComboBox()
        self.layer.setFilters(QgsMapLayerProxyModel.Filter.PointLayer)
        self.fields = {name: QgsFieldComboBox() for name in _USUAL_FIELDS}
        self.units = combo(zip(MILLIMETRES_IN, MILLIMETRES_IN))
        self.swath_width = QDoubleSpinBox()
        self.swath_width.setRange(0, 3000)
        self.swath_width.setDecimals(1)
        self.swath_width.setSingleStep(10)
        self.swath_width.setSuffix(" km")
        self.swath_width.setSpecialValueText(tr("auto"))
        self.swath_width.setKeyboardTracking(False)
        self.creep = QCheckBox()
        self._lay_out()
        for box in self.fields.values():
            box.setAllowEmptyFieldName(True)
        self._take_layer()
        self.layer.currentIndexChanged.connect(lambda _: self._take_layer())
        for box in (self.layer, self.units, *self.fields.values()):
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            box.setMinimumContentsLength(14)
            box.currentIndexChanged.connect(lambda _: self.changed.emit())
        self.swath_width.valueChanged.connect(lambda _: self.changed.emit())
        self.creep.toggled.connect(lambda _: self.changed.emit())

    def suggest(self, active: QgsMapLayer | None) -> None:
        """Chooses the active layer if it holds points, unless only another has velocities."""
        layers = [self.layer.layer(row) for row in range(self.layer.count())]
        if layers:
            best = max(layers, key=lambda one: (one.fields().lookupField("ve") >= 0, one is active))
            self.layer.setLayer(best)

    def settings(self) -> dict[str, Any]:
        """As the algorithm names them."""
        return {
            **{name: box.currentField() for name, box in self.fields.items()},
            "UNITS": self.units.currentData(),
            "WIDTH": 1000 * self.swath_width.value() or None,
            "CREEP": self.creep.isChecked(),
        }

    def _lay_out(self) -> None:
        algorithm, layout = FaultProfile().create(), QFormLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        widgets = {"INPUT": self.layer, **self.fields, "UNITS": self.units}
        for name, widget in {**widgets, "WIDTH": self.swath_width, "CREEP": self.creep}.items():
            definition = algorithm.parameterDefinition(name)
            hint = tr(
                "The full width of the strip whose stations are used. auto is half the line's "
                "length."
            )
            hint = hint if name == "WIDTH" else definition.help()
            add_rows(layout, (definition.description(), widget, hint))

    def _take_layer(self) -> None:
        layer = self.layer.currentLayer()
        identity = "" if layer is None else layer.id()
        if identity == self._listed_id:  # its row moved, because another layer came or went
            return
        self._listed_id = identity
        fields = QgsFields() if layer is None else layer.fields()
        for name, box in self.fields.items():
            box.setFields(fields)
            index = fields.lookupField(_USUAL_FIELDS[name])
            box.setCurrentIndex(index + 1)  # after the empty row
