"""demo_area.py GEOPACKAGE prints the EXTENT and MAX_DISTANCE that frame a network's core.

Velocity files often hold a few remote reference stations. They help the fit, but a map that
reached out to them would be mostly guesswork.
"""

from __future__ import annotations

import sys

import numpy as np
from krigstrain.engine.core.grid import Box, round_size
from krigstrain.engine.earth import ellipsoid
from osgeo import gdal, ogr
from scipy.spatial import cKDTree

gdal.UseExceptions()
package = ogr.Open(sys.argv[1])
stations = np.array([f.GetGeometryRef().GetPoint_2D() for f in package.GetLayer("stations")])
stations = np.unique(stations.round(3), axis=0)
if len(stations) >= 30:
    positions = ellipsoid.geocentric(stations)
    spacing = cKDTree(positions).query(positions, [4])[0][:, 0]
    reach = round_size(2 * np.quantile(spacing, 0.9))
    print(f"MAX_DISTANCE={reach:g}")
    core = stations[spacing <= 2 * reach]
    core[:, 0] = ellipsoid.wrap_longitude(core[:, 0], ellipsoid.middle_longitude(core[:, 0]))
    box = Box.around(core).grown(reach / 222_000)
    if box.width < 270 and max(box.top, -box.bottom) < 90:
        print(f"EXTENT={box.left:.3f},{box.right:.3f},{box.bottom:.3f},{box.top:.3f} [EPSG:4326]")
