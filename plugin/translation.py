"""Loads the translation for QGIS's language, when i18n/ has one."""

from __future__ import annotations

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

from ..processing.resources import ROOT


def install_translator() -> QTranslator | None:
    """Qt tries krigstrain_pt_BR.qm, then krigstrain_pt.qm."""
    translator = QTranslator()
    if not translator.load(f"krigstrain_{QgsApplication.locale()}", str(ROOT / "i18n")):
        return None
    QCoreApplication.installTranslator(translator)
    return translator
