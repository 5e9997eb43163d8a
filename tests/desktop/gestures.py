"""What a user does, as real Qt events."""

import time

from qgis.PyQt.QtCore import QEvent, QPointF, Qt, QTimer
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QApplication, QLineEdit, QTextEdit
from qgis.utils import iface

LEFT, NO_KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def breathe():
    QApplication.processEvents()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    time.sleep(0.005)


def wait_until(condition):
    """The launcher ends a wait that never would."""
    breathe()
    while not condition():
        breathe()


def settle(editor):
    breathe()
    wait_until(lambda: not editor.session.activity)


def action(name):
    return iface.mainWindow().findChild(QAction, f"krigstrain{name}")


def click(button):
    QTest.mouseClick(button, LEFT)


def type_in(edit, text):
    edit.selectAll()
    QTest.keyClicks(edit, text)
    QTest.keyClick(edit, Qt.Key.Key_Return)


def pick(box, text):
    row = box.findText(text)
    assert row >= 0
    while box.currentIndex() != row:
        QTest.keyClick(box, Qt.Key.Key_Down if box.currentIndex() < row else Qt.Key.Key_Up)


def drag(plot, handle, end):
    start = next(h.place for h in plot.handles() if h.name == handle)
    QTest.mousePress(plot, LEFT, NO_KEYS, start.toPoint())
    for share in (0.3, 0.7, 1.0):
        # Qt 5's QTest.mouseMove forgets the button that is held.
        point = QPointF((start + (end - start) * share).toPoint())
        move = QMouseEvent(QEvent.Type.MouseMove, point, Qt.MouseButton.NoButton, LEFT, NO_KEYS)
        QApplication.sendEvent(plot, move)
        breathe()
    QTest.mouseRelease(plot, LEFT, NO_KEYS, end.toPoint())


def log_of(dialog):
    return dialog.findChild(QTextEdit, "txtLog").toPlainText()


def run_dialog(dialog):
    click(dialog.runButton())
    wait_until(dialog.runButton().isEnabled)
    assert dialog.results(), log_of(dialog)
    return dialog.results()


def click_and_name_file(button, path):
    def answer():
        dialog = QApplication.activeModalWidget()
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    QTimer.singleShot(0, answer)
    click(button)
