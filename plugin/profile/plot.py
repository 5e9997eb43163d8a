"""Shows a profile's figure, redrawn off the interface's thread whenever its size changes."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtGui import QPixmap
from qgis.PyQt.QtWidgets import QLabel, QSizePolicy

from ...processing.profiling import Profile
from ..editor.worker import Worker
from .job import picture

_DOTS_PER_INCH = 96
_PAUSE = 150  # milliseconds without a resize before the figure is drawn again


class Plot(QLabel):
    def __init__(self) -> None:
        super().__init__()
        self._profile: Profile | None = None
        self.worker = Worker(self)
        self.worker.failed.connect(self.setText)
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._draw)
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setMinimumSize(520, 300)

    def show_profile(self, profile: Profile | None) -> None:
        self._profile = profile
        self.worker.cancel()
        self.clear()
        self._draw()

    def shut_down(self) -> None:
        self._profile = None
        self.worker.shut_down()

    def resizeEvent(self, _event: Any) -> None:
        self._timer.start(_PAUSE)

    def _draw(self) -> None:
        profile, dpi = self._profile, _DOTS_PER_INCH * self.devicePixelRatioF()
        width, height = self.width() / _DOTS_PER_INCH, self.height() / _DOTS_PER_INCH
        if profile is not None:
            self.worker.start(lambda _: picture(profile, width, height, dpi), self._take)

    def _take(self, drawn: bytes | str) -> None:
        if isinstance(drawn, str):
            self.setText(drawn)
            return
        pixmap = QPixmap()
        pixmap.loadFromData(drawn)
        pixmap.setDevicePixelRatio(self.devicePixelRatioF())
        self.setPixmap(pixmap)
