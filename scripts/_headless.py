"""For the scripts that need the algorithms: a headless QGIS with this checkout's provider."""

from __future__ import annotations

import importlib.util
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication

ROOT = Path(__file__).resolve().parents[1]


@contextmanager
def provider() -> Iterator[Any]:
    """Within it, the checkout can be imported as `krigstrain`."""
    spec = importlib.util.spec_from_file_location(
        "krigstrain", ROOT / "__init__.py", submodule_search_locations=[str(ROOT)]
    )
    package = sys.modules["krigstrain"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(package)
    with tempfile.TemporaryDirectory() as profile:
        os.environ["QGIS_CUSTOM_CONFIG_PATH"] = os.environ["XDG_RUNTIME_DIR"] = profile
        application = QgsApplication([], True)
        application.initQgis()
        plugin = package.classFactory(None)
        plugin.initProcessing()
        yield application.processingRegistry().providerById("krigstrain")
        plugin.unload()
        application.exitQgis()
