"""Lets the faults that slip run on past the tips of their traces.

A map often ends where the fault does not. Slip that stopped there would draw lobes of strain round
the tip, and the ground's smooth structures could not take over so abruptly.
"""

from __future__ import annotations

from dataclasses import astuple, replace

import numpy as np

from ..core.survey import Survey
from ..covariance.slip import CREEP, FaultSlip, PieceTable
from ..faults.mesh import FaultMesh
from ..runtime.dependencies import spatial

# In locking depths: the shortest fault that runs on, and how far it does.
_SHORTEST, _REACH = 4.0, 3.0
# Within that reach of either tip. With fewer, nothing would tell whether it does.
_LEAST_STATIONS = 2
_MOST_FAULTS = 150  # the longest come first


def continued(slip: FaultSlip, survey: Survey) -> FaultSlip:
    """With the long faults continued. A new piece is like the tip that it continues, but never
    creeps: a step belongs on a trace."""
    slip = _on(slip.mesh.mapped, slip, np.flatnonzero(slip.mesh.is_mapped))
    mesh, depth = slip.mesh, float(np.median(slip.prior.depth))
    spans = np.linalg.norm(mesh.ends[:, 1] - mesh.ends[:, 0], axis=1)
    is_long = (spans > _SHORTEST * depth) & (np.bincount(mesh.owners) > 1)
    stations = spatial.cKDTree(mesh.cartesian(survey.coordinates))
    gaps = stations.query(mesh.ends, [_LEAST_STATIONS])[0].min(axis=(1, 2))
    chosen = np.flatnonzero(is_long & (gaps < _REACH * depth))
    chosen = np.sort(chosen[np.argsort(-spans[chosen], kind="stable")[:_MOST_FAULTS]])
    mesh = mesh.with_continuations(survey.frame, chosen, _REACH * depth)
    return _on(mesh, slip, mesh.mapped_pieces)


def cut_back_where_idle(slip: FaultSlip) -> tuple[FaultSlip, np.ndarray]:
    """Only the faults that move stay continued, which saves time. Also the pieces that are left."""
    mesh = slip.mesh
    moving = mesh.owners[slip.table.slip.any(axis=1) | (slip.table.slip_sd[:, CREEP] > 0)]
    rows = np.flatnonzero(mesh.is_mapped | np.isin(mesh.owners, moving))
    return _on(mesh.cut_back(set(mesh.continued) - set(moving.tolist())), slip, rows), rows


def _on(mesh: FaultMesh, slip: FaultSlip, rows: np.ndarray) -> FaultSlip:
    def taken(table: PieceTable) -> PieceTable:
        table = PieceTable(*(column[rows] for column in astuple(table)))
        table.slip_sd[~mesh.is_mapped, CREEP] = 0
        return table

    dips, fitted = tuple(np.take(slip.dips, rows).tolist()), slip.fitted
    return replace(
        slip, mesh=mesh, dips=dips, prior=taken(slip.prior), fitted=fitted and taken(fitted)
    )
