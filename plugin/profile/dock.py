"""The panel of the fault profile. It fits again whenever the line or a setting changes."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.core import QgsFeature, QgsGeometry, QgsProject, QgsVectorLayer, QgsWkbTypes
from qgis.gui import QgsMapCanvas
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QDockWidget, QHBoxLayout, QTextBrowser, QVBoxLayout, QWidget

from ...processing.resources import tr
from ...processing.writing import geometries
from ..editor.widgets import button, help_button
from ..editor.worker import Worker
from .form import Form
from .job import Outcome, ProfileJob
from .line_tool import LineTool, rubber_band
from .plot import Plot


class ProfileDock(QDockWidget):
    def __init__(self, canvas: QgsMapCanvas, parent: QWidget) -> None:
        super().__init__(tr("Fault profile"), parent)
        self.setObjectName("krigstrainProfileDock")
        self._canvas = canvas
        self._line: QgsVectorLayer | None = None
        self.outcome: Outcome | None = None
        self.saving_dialogs: list[Any] = []
        self.tool = LineTool(canvas)
        self.bands = {
            "line": rubber_band(canvas, "#0072b2", 2),
            "swath": rubber_band(canvas, "#0072b2", 1),
            "fault": rubber_band(canvas, "#d55e00", 3),
        }
        self.form, self.plot, self.status = Form(), Plot(), QTextBrowser()
        self.worker = Worker(self)
        self._lay_out()
        # One choice can change several boxes, and is then fitted once.
        self._refit = QTimer(self)
        self._refit.setSingleShot(True)
        self._refit.timeout.connect(self._fit)
        self.form.changed.connect(self._refit.start)
        self.tool.drawn.connect(self._take_line)
        self.worker.failed.connect(lambda problem: self._say("", problem))
        QgsProject.instance().cleared.connect(self._forget)
        self._forget()

    def start_drawing(self) -> None:
        self._canvas.setMapTool(self.tool)

    def closeEvent(self, event: Any) -> None:
        self._canvas.unsetMapTool(self.tool)
        self._forget()
        super().closeEvent(event)

    def shut_down(self) -> None:
        QgsProject.instance().cleared.disconnect(self._forget)
        self.close()
        self.worker.shut_down()
        self.plot.shut_down()
        for dialog in self.saving_dialogs:
            if not sip.isdeleted(dialog):
                dialog.close()
        for band in (*self.bands.values(), self.tool.sketch):
            self._canvas.scene().removeItem(band)
        self.tool.deleteLater()

    def _lay_out(self) -> None:
        self.draw_button = button(tr("Draw a line"), self.start_drawing)
        self.save_button = button(tr("Report and layers…"), self._save)
        self.save_button.setToolTip(
            tr("Adds the line to the project, and opens the algorithm with these settings.")
        )
        self.help_button = help_button("profiles.html")
        self.status.setFixedHeight(4 * self.fontMetrics().lineSpacing() + 12)
        buttons, left, right = QHBoxLayout(), QVBoxLayout(), QVBoxLayout()
        buttons.addWidget(self.draw_button)
        buttons.addWidget(self.save_button)
        buttons.addWidget(self.help_button)
        left.addWidget(self.form)
        left.addLayout(buttons)
        left.addStretch()
        right.addWidget(self.plot, 1)
        right.addWidget(self.status)
        self.setWidget(QWidget())
        row = QHBoxLayout(self.widget())
        row.addLayout(left)
        row.addLayout(right, 1)

    def _say(self, summary: str, *warnings: str) -> None:
        self.status.setHtml(" ".join([escape(summary), *(f"<b>{escape(w)}</b>" for w in warnings)]))

    def _forget(self) -> None:
        self._line = None
        self.bands["line"].reset(QgsWkbTypes.GeometryType.LineGeometry)
        self._fit()

    def _take_line(self, line: QgsGeometry) -> None:
        crs, feature = self._canvas.mapSettings().destinationCrs(), QgsFeature()
        feature.setGeometry(line)
        self._line = QgsVectorLayer("LineString?crs=EPSG:4326", tr("Profile line"), "memory")
        self._line.setCrs(crs)
        self._line.dataProvider().addFeatures([feature])
        self.bands["line"].setToGeometry(line, crs)
        self._fit()

    def _fit(self) -> None:
        self.worker.cancel()
        self.outcome, stations = None, self.form.layer.currentLayer()
        self.plot.show_profile(None)
        for name in ("swath", "fault"):
            self.bands[name].reset(QgsWkbTypes.GeometryType.LineGeometry)
        self.save_button.setEnabled(stations is not None and self._line is not None)
        if stations is None:
            self._say(tr("Add a layer of stations with velocities to the project."))
        elif self._line is None:
            self._say(tr("Click the two ends of a line on the map, at right angles to the fault."))
        else:
            self._say(tr("Fitting…"))
            job = ProfileJob(self.form.settings(), {"INPUT": stations, "LINE": self._line})
            self.worker.start(job.work, self._show)

    def _show(self, outcome: Outcome) -> None:
        self.outcome = outcome
        self._say(outcome.summary, *outcome.warnings)
        self.plot.show_profile(outcome.profile)
        for name, vertices in (("swath", outcome.outline), ("fault", outcome.trace)):
            if vertices is not None:
                self.bands[name].setToGeometry(geometries.line(vertices), outcome.crs)

    def _save(self) -> None:
        stations = self.form.layer.currentLayer()
        if stations is None or self._line is None:
            return
        try:
            from processing import createAlgorithmDialog
        except ImportError:
            self._say("", tr("Enable Processing under Manage and Install Plugins first."))
            return
        line = QgsProject.instance().addMapLayer(self._line.clone())
        values = {**self.form.settings(), "INPUT": stations.id(), "LINE": line.id()}
        self.saving_dialogs.append(createAlgorithmDialog("krigstrain:profile", values))
        self.saving_dialogs[-1].show()
