"""The plugin's own files and words."""

from __future__ import annotations

import configparser
import functools
from pathlib import Path

from qgis.PyQt.QtCore import QCoreApplication

ROOT = Path(__file__).resolve().parents[1]


def tr(text: str) -> str:
    # pylupdate files a bare tr() under this context.
    return QCoreApplication.translate("@default", text)


def icon_path(name: str) -> str:
    return str(ROOT / "icons" / f"{name}.svg")


@functools.cache
def version() -> str:
    metadata = configparser.ConfigParser()
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    return metadata["general"]["version"]
