"""The fits and validations of this QGIS session, which later runs reuse."""

from __future__ import annotations

import os

from qgis.core import QgsProcessingFeedback

from ..engine.runtime.reuse import Reuse, Store

STORE = Store()
REUSED = "Fits whose data and settings have not changed are reused from an earlier run."
_MEGABYTES = 200


def reuse_for(feedback: QgsProcessingFeedback) -> Reuse | None:
    asked = os.environ.get("KRIGSTRAIN_REUSE_MB", "")
    megabytes = int(asked) if asked.isdecimal() else _MEGABYTES
    # Not as a note of the run: those go into its files, which must equal a fresh run's.
    return Reuse(STORE, 1e6 * megabytes, lambda: feedback.pushInfo(REUSED)) if megabytes else None
