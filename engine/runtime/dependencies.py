"""Libraries that some QGIS installers lack, imported on first use.

The provider then loads without them, and a run says what to install.
"""

from __future__ import annotations

import importlib
from typing import Any

from .errors import KrigStrainError


class _LazyModule:
    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, attribute: str) -> Any:
        if attribute.startswith("_"):
            raise AttributeError(attribute)
        value = getattr(require(self._name), attribute)
        setattr(self, attribute, value)
        return value


def require(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        package = name.partition(".")[0]
        raise KrigStrainError(
            f"KrigStrain needs the Python package {package}, which cannot be imported ({error}). "
            f"Install it and restart QGIS. Debian or Ubuntu: apt install python3-{package}. "
            f"Windows: python3-{package} in the OSGeo4W setup. Flatpak: flatpak run "
            f"--command=pip3 org.qgis.qgis install --user {package}."
        ) from error


lapack: Any = _LazyModule("scipy.linalg.lapack")
scipy_linalg: Any = _LazyModule("scipy.linalg")
csgraph: Any = _LazyModule("scipy.sparse.csgraph")
distance: Any = _LazyModule("scipy.spatial.distance")
ndimage: Any = _LazyModule("scipy.ndimage")
optimize: Any = _LazyModule("scipy.optimize")
sparse: Any = _LazyModule("scipy.sparse")
spatial: Any = _LazyModule("scipy.spatial")
special: Any = _LazyModule("scipy.special")
