"""Engine work off the interface's thread. A new job supersedes the one before it."""

from __future__ import annotations

import threading
import traceback
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any, Callable

from qgis.core import QgsMessageLog
from qgis.PyQt.QtCore import QObject, Qt, pyqtSignal

from ...engine.runtime.errors import Cancelled, KrigStrainError
from ...engine.runtime.progress import Progress
from ...processing.resources import tr


@dataclass(frozen=True)
class _Job:
    work: Callable[[Progress], Any]
    deliver: Callable[[Any], None]
    cancelled: threading.Event = field(default_factory=threading.Event)


class Worker(QObject):
    """A thread, not a QgsTask: unloading must wait for it, and a drag starts a job at each move."""

    changed = pyqtSignal()
    failed = pyqtSignal(str)
    _ended = pyqtSignal(object, object, str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._pool = ThreadPoolExecutor(1, "krigstrain-editor")
        self._job: _Job | None = None
        self._ended.connect(self._finish, Qt.ConnectionType.QueuedConnection)

    @property
    def is_busy(self) -> bool:
        return self._job is not None

    def start(self, work: Callable[[Progress], Any], deliver: Callable[[Any], None]) -> None:
        """`deliver` gets the result in the interface's thread, unless the job is superseded."""
        self.cancel()
        self._job = _Job(work, deliver)
        self._pool.submit(self._run, self._job)
        self.changed.emit()

    def cancel(self) -> None:
        if self._job is not None:
            self._job.cancelled.set()
            self._job = None
            self.changed.emit()

    def shut_down(self) -> None:
        """Returns once the thread has gone."""
        self.cancel()
        self._pool.shutdown(wait=True, cancel_futures=True)

    def _run(self, job: _Job) -> None:
        progress = Progress(is_cancelled=job.cancelled.is_set)
        result, problem = None, ""
        try:
            progress.check()
            result = job.work(progress)
        except Cancelled:
            return
        except KrigStrainError as error:
            problem = str(error)
        except Exception as error:  # else the pool would swallow it, and the editor wait for ever
            QgsMessageLog.logMessage(traceback.format_exc(), "KrigStrain")
            problem = tr("The work failed: {}. The Log Messages panel has the details.").format(
                repr(error)
            )
        self._ended.emit(job, result, problem)

    def _finish(self, job: _Job, result: Any, problem: str) -> None:
        if job is not self._job:
            return
        self._job = None
        if problem:
            self.failed.emit(problem)
        else:
            job.deliver(result)
        self.changed.emit()
