"""The part of a model that slip on faults adds. Depths and offsets are metres."""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np

from ..faults.mesh import FaultMesh

STRIKE, NORMAL, CREEP = range(3)


@dataclass(frozen=True, eq=False)
class PieceTable:
    """What is expected of each piece of fault before the velocities are solved for."""

    slip_sd: np.ndarray  # (pieces, 3): along the strike, across it, and of the creep
    depth: np.ndarray  # of locking
    depth_spread: np.ndarray  # the sd of its logarithm; 0 holds it
    offset: np.ndarray  # of the fault to the left of its trace
    offset_sd: np.ndarray
    # (pieces, 2): the slip by which a change of depth or offset is multiplied.
    slip: np.ndarray

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PieceTable) and all(
            np.array_equal(getattr(self, f.name), getattr(other, f.name)) for f in fields(self)
        )

    def __hash__(self) -> int:
        return len(self.depth)


@dataclass(frozen=True)
class FaultSlip:
    """Slip below a locking depth, and creep up to the surface. `fault_slip` makes one.

    Args:
        mesh: The faults, cut into pieces.
        dips: Of each piece, in degrees from 0 to 180. Below 90 it dips to its left.
        prior: What a fit starts from.
        fitted: What the fit made of that. None until it is fitted.
        shared_depth: Of the variance of a depth's logarithm, the share that all faults have in
            common. The default is that of model files which do not state it.
    """

    mesh: FaultMesh
    dips: tuple[float, ...]
    prior: PieceTable
    fitted: PieceTable | None = None
    shared_depth: float = 0.5

    @property
    def table(self) -> PieceTable:
        return self.fitted or self.prior

    @property
    def is_active(self) -> bool:
        """Whether any fault slips or creeps by more than the stations' errors."""
        return bool(self.table.slip.any() or self.table.slip_sd[:, CREEP].any())
