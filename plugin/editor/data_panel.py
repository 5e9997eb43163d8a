"""The editor's left column: which data, how they are binned, and how they are fitted."""

from __future__ import annotations

from qgis.core import QgsFields, QgsMapLayer, QgsMapLayerProxyModel
from qgis.gui import QgsFieldComboBox, QgsMapLayerComboBox
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QComboBox, QFormLayout, QGroupBox, QSpinBox, QVBoxLayout, QWidget

from ...engine.covariance.families import FAMILIES
from ...engine.covariance.model import HIGHEST_TREND_ORDER
from ...engine.fitting.settings import ANISOTROPIES, ModelSettings
from ...engine.transforms.registry import TRANSFORMS
from ...processing.resources import tr
from .session import Binning, Session
from .source import Choice
from .widgets import NumberEdit, add_rows, button, combo

# Numbers that place or count a point, and so are no first guess at what was measured.
_NOT_MEASURED = {"fid", "id", "x", "y", "lon", "lat", "longitude", "latitude"}


class DataPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._loaded: dict[str, object] | None = None
        self._listed_id, self._is_stale = "", False
        # One choice can change several boxes, and is then read once.
        self._reload = QTimer(self)
        self._reload.setSingleShot(True)
        self._reload.timeout.connect(self._load)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        for group in (self._data_group(), self._lag_group(), self._fit_group()):
            column.addWidget(group)
        column.addStretch()
        self._take_layer()
        session.changed.connect(self._refresh)

    def choice(self) -> Choice | None:
        layer, field = self.layer.currentLayer(), self.field.currentField()
        if layer is None or not field:
            return None
        sigma, transform = self.sigma.currentField(), self.transform.currentData()
        return Choice(layer, field, sigma, self.faults.currentLayer(), transform)

    def suggest(self, layer: QgsMapLayer | None) -> None:
        """Chooses the layer, if it holds points."""
        if any(self.layer.layer(row) is layer for row in range(self.layer.count())):
            self.layer.setLayer(layer)

    def showEvent(self, _event: object) -> None:
        self._reload.start()

    def _data_group(self) -> QGroupBox:
        kinds = QgsMapLayerProxyModel.Filter
        self.layer, self.faults = QgsMapLayerComboBox(), QgsMapLayerComboBox()
        self.layer.setFilters(kinds.PointLayer)
        self.faults.setFilters(kinds.LineLayer | kinds.PolygonLayer)
        self.faults.setAllowEmptyLayer(True)
        self.faults.setLayer(None)
        self.field, self.sigma = QgsFieldComboBox(), QgsFieldComboBox()
        self.sigma.setAllowEmptyFieldName(True)
        self.transform = combo(zip(TRANSFORMS, TRANSFORMS))
        # Not layerChanged, which is silent when another layer takes a removed one's place.
        self.layer.currentIndexChanged.connect(lambda _: self._take_layer())
        for box in (self.layer, self.field, self.sigma, self.faults, self.transform):
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            box.setMinimumContentsLength(14)
            box.currentIndexChanged.connect(lambda _: self._reload.start())
        group = QGroupBox(tr("Data"))
        add_rows(
            QFormLayout(group),
            (tr("Points"), self.layer, tr("A layer of points, in any CRS.")),
            (tr("Values"), self.field, tr("The measured quantity.")),
            (
                tr("Errors"),
                self.sigma,
                tr(
                    "An optional field with each value's measurement error, as one standard "
                    "deviation."
                ),
            ),
            (
                tr("Faults"),
                self.faults,
                tr("Optional barrier lines, across which the values may jump."),
            ),
            (
                tr("Transform"),
                self.transform,
                tr("Use a transform if the values are skewed. All but log accept zeros."),
            ),
        )
        return group

    def _lag_group(self) -> QGroupBox:
        self.directions = combo((str(count), count) for count in (1, 2, 4, 6))
        self.directions.setCurrentIndex(self.directions.findData(self._session.binning.directions))
        self.lag_size, self.lag_count = NumberEdit(), QSpinBox()
        self.lag_size.setPlaceholderText(tr("auto"))
        self.lag_count.setRange(0, 100)
        self.lag_count.setSpecialValueText(tr("auto"))
        self.lag_count.setKeyboardTracking(False)
        self.directions.currentIndexChanged.connect(self._rebin)
        self.lag_size.entered.connect(self._rebin)
        self.lag_count.valueChanged.connect(self._rebin)
        group = QGroupBox(tr("Empirical variogram"))
        add_rows(
            QFormLayout(group),
            (
                tr("Directions"),
                self.directions,
                tr(
                    "The number of directions in which the variogram is computed. 1 is "
                    "omnidirectional."
                ),
            ),
            (
                tr("Lag (m)"),
                self.lag_size,
                tr("The width of each distance bin, in metres on the ground."),
            ),
            (tr("Lags"), self.lag_count, tr("How many bins.")),
        )
        return group

    def _fit_group(self) -> QGroupBox:
        auto = tr("auto")
        self.family = combo([(auto, "auto"), *((f.title, f.name) for f in FAMILIES.values())])
        self.anisotropy = combo(zip(ANISOTROPIES, ANISOTROPIES))
        self.trend = combo([(auto, -1), *((str(n), n) for n in range(HIGHEST_TREND_ORDER + 1))])
        for box in (self.family, self.anisotropy, self.trend):
            box.currentIndexChanged.connect(lambda _: self._refit())
        self.fit_button = button(tr("Fit"), self._refit)
        self.fit_button.setToolTip(
            tr("Replaces the model with one fitted by restricted maximum likelihood (REML).")
        )
        group = QGroupBox(tr("Automatic fit"))
        form = QFormLayout(group)
        add_rows(
            form,
            (
                tr("Family"),
                self.family,
                tr("The type of variogram model to fit. auto tries several and keeps the best."),
            ),
            (
                tr("Anisotropy"),
                self.anisotropy,
                tr(
                    "auto lets the range depend on direction only if the data clearly support that."
                ),
            ),
            (
                tr("Trend order"),
                self.trend,
                tr("A polynomial trend of this order is removed before the variogram is computed."),
            ),
        )
        form.addRow(self.fit_button)
        return group

    def _take_layer(self) -> None:
        layer = self.layer.currentLayer()
        layer_id = "" if layer is None else layer.id()
        if layer_id == self._listed_id:
            return
        self._listed_id = layer_id
        fields = QgsFields() if layer is None else layer.fields()
        numeric = [field.name() for field in fields if field.isNumeric()]
        likely = next((name for name in numeric if name.lower() not in _NOT_MEASURED), "")
        self._list_fields(fields, likely, "")
        if layer is not None:
            layer.updatedFields.connect(self._relist_fields)
            for signal in (layer.dataChanged, layer.layerModified, layer.crsChanged):
                signal.connect(self._mark_stale)

    def _list_fields(self, fields: QgsFields, value: str, sigma: str) -> None:
        # Not setLayer: such a box empties when any layer that it once showed is removed.
        for box, chosen in ((self.field, value), (self.sigma, sigma)):
            box.setFields(fields)
            box.setField(chosen)
        self._reload.start()

    def _relist_fields(self) -> None:
        layer = self.layer.currentLayer()
        if layer is not None:
            self._list_fields(layer.fields(), self.field.currentField(), self.sigma.currentField())

    def _mark_stale(self) -> None:
        """Reading again would discard the user's model, so that waits for the next fit."""
        self._is_stale = True

    def _load(self) -> None:
        choice = self.choice()
        wanted = choice.parameters() if choice else None
        # Adding a layer to the project shifts the boxes' rows, and must not discard a model.
        if self.isVisible() and (wanted != self._loaded or self._session.sample is None):
            self._loaded, self._is_stale = wanted, False
            self._session.load(choice)

    def _rebin(self, _value: object) -> None:
        self._session.problem = ""
        size, count = self.lag_size.value(), self.lag_count.value() or None
        self.lag_size.show_value(size)
        self._session.rebin(Binning(self.directions.currentData(), size, count))

    def _refit(self) -> None:
        if self._is_stale:
            self._session.load(None)
        order = self.trend.currentData()
        self._session.refit(
            ModelSettings(
                self.family.currentData(),
                anisotropy=self.anisotropy.currentData(),
                trend_order=None if order < 0 else order,
            )
        )
        if self._session.sample is None:  # the layer has changed, or reading it broke off
            self._load()

    def _refresh(self) -> None:
        self.fit_button.setEnabled(self._loaded is not None)
