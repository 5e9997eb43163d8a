"""QGIS geometries from arrays of vertices."""

from __future__ import annotations

import struct

import numpy as np
from qgis.core import QgsGeometry, QgsPointXY


def point(xy: np.ndarray) -> QgsGeometry:
    return QgsGeometry.fromPointXY(QgsPointXY(float(xy[0]), float(xy[1])))


def line(vertices: np.ndarray) -> QgsGeometry:
    return _from_wkb(struct.pack("<BII", 1, 2, len(vertices)), vertices)


def polygon(ring: np.ndarray) -> QgsGeometry:
    """The first vertex is repeated to close the ring."""
    return _from_wkb(struct.pack("<BIII", 1, 3, 1, len(ring) + 1), np.vstack([ring, ring[:1]]))


def _from_wkb(header: bytes, vertices: np.ndarray) -> QgsGeometry:
    geometry = QgsGeometry()
    if np.isfinite(vertices).all():
        geometry.fromWkb(header + np.asarray(vertices, dtype="<f8").tobytes())
    return geometry
