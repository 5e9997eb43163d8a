"""What both plots share: a painter, and handles that the mouse drags."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable

from qgis.PyQt.QtCore import QLineF, QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QMouseEvent, QPainter, QPalette, QPen
from qgis.PyQt.QtWidgets import QSizePolicy, QWidget

from ...engine.covariance.empirical import Variogram
from .session import Session

ACCENT = QColor("#e8821e")
CENTRED = Qt.AlignmentFlag.AlignCenter
_GRIP, _HANDLE = 12, 5  # radii in pixels


@dataclass(frozen=True)
class Handle:
    name: str
    hint: str
    place: QPointF
    move_to: Callable[[QPointF], None]  # changes the model as it was when the handle was made
    is_selected: bool = True


class Canvas(QWidget):
    """The scale holds still during a drag, or the handle would slide away from the mouse."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._held: Handle | None = None
        self._grip_offset = QPointF()
        self.setMouseTracking(True)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        session.changed.connect(self._refresh)

    def rescale(self, variogram: Variogram) -> None:
        raise NotImplementedError

    def draw(self, painter: QPainter, variogram: Variogram) -> None:
        raise NotImplementedError

    def handles(self) -> list[Handle]:
        raise NotImplementedError

    def ink(self, opacity: float = 1.0) -> QColor:
        colour = QColor(self.palette().color(QPalette.ColorRole.Text))
        colour.setAlphaF(opacity)
        return colour

    def write(self, painter: QPainter, text: str, x: float, y: float, align: Any = CENTRED) -> None:
        """Centred on a point, or ending or starting there."""
        shift = {Qt.AlignmentFlag.AlignLeft: 0, Qt.AlignmentFlag.AlignRight: 600}.get(align, 300)
        painter.setPen(self.ink())
        box = QRectF(x - shift, y - 20, 600, 40)
        painter.drawText(box, align | Qt.AlignmentFlag.AlignVCenter, text)

    def paintEvent(self, _event: Any) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().color(QPalette.ColorRole.Base))
            if self.session.variogram is None:
                return
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.draw(painter, self.session.variogram)
            for handle in self.handles():
                painter.setPen(QPen(QColor("black"), 1.2))
                painter.setBrush(ACCENT if handle.is_selected else QColor("white"))
                x, y = handle.place.x(), handle.place.y()
                painter.drawRect(QRectF(x - _HANDLE, y - _HANDLE, 2 * _HANDLE, 2 * _HANDLE))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._held = self._handle_near(QPointF(event.pos()))
            if self._held:
                self._grip_offset = self._held.place - QPointF(event.pos())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held:
            self._held.move_to(QPointF(event.pos()) + self._grip_offset)
            return
        near = self._handle_near(QPointF(event.pos()))
        self.setCursor(Qt.CursorShape.SizeAllCursor if near else Qt.CursorShape.ArrowCursor)
        self.setToolTip(near.hint if near else "")

    def mouseReleaseEvent(self, _event: QMouseEvent) -> None:
        self._held = None
        self._refresh()

    def _handle_near(self, point: QPointF) -> Handle | None:
        def gap(handle: Handle) -> float:
            return QLineF(handle.place, point).length()

        handles = self.handles() if self.session.variogram else []
        return min((h for h in handles if gap(h) <= _GRIP), key=gap, default=None)

    def _refresh(self) -> None:
        if self.session.variogram and not self._held:
            self.rescale(self.session.variogram)
        self.update()
