"""The covariance that slip on faults adds, as F(x)·F(x′)ᵀ.

Each column of F is the motion that one independent, standard normal unknown causes. The unknowns
come in groups: deep slip, creep, and small changes of each piece's depth and of its offset.
"""

from __future__ import annotations

import functools
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..core.barriers import Barriers
from ..core.survey import Survey
from ..faults.dislocation import buried_slip
from ..faults.mesh import SEGMENTS, FaultMesh
from ..numerics import linalg
from ..numerics.caching import cached
from ..runtime.dependencies import scipy_linalg, spatial
from .points import FramePoints
from .slip import CREEP, NORMAL, STRIKE, FaultSlip
from .slip_geometry import FaultGeometry

# How far along a fault creep is alike, and depth and offset are, beside deep slip.
_CREEP_REACH, _SHAPE_REACH = 0.12, 0.4
# The step of the differences by depth and by offset, as a share of the depth.
_STEP = 0.02
# Patterns of slip with less variance than this, in pieces' worth, are left out.
_LEAST_EIGENVALUE = 0.02
# Dip slip on a steeper fault is mostly vertical, and its opening is taken as a vertical fault's.
_STEEPEST_THRUST = 70.0


@dataclass(frozen=True)
class Group:
    """Piece j moves a point by basisⱼ(x) · loadingsⱼ · uⱼ, where u = root · unknowns."""

    pieces: np.ndarray  # of the mesh
    loadings: np.ndarray  # (pieces, 2 axes, numbers in uⱼ)
    root: np.ndarray  # (pieces, unknowns for each number)

    @property
    def size(self) -> int:
        return self.loadings.shape[2] * self.root.shape[1]

    def by_piece(self, unknowns: np.ndarray) -> np.ndarray:
        """From (rows, size) to each piece's u: (rows, numbers, pieces)."""
        shape = len(unknowns), self.loadings.shape[2]
        flat = unknowns.reshape(shape[0] * shape[1], self.root.shape[1])
        return linalg.product(flat, self.root.T).reshape(*shape, len(self.pieces))


class SlipKernel:
    def __init__(self, slip: FaultSlip, geometry: FaultGeometry, kind: type = float) -> None:
        """`kind` is the precision of its results."""
        self._slip, self._geometry, self._table, mesh = slip, geometry, slip.table, slip.mesh
        table, pieces, directions = slip.table, geometry.pieces, geometry.directions
        self._dips, self.directions, self._kind = np.array(slip.dips), directions, kind
        sizes = directions * table.slip_sd[:, None, [STRIKE, NORMAL]]
        # The symmetric root carries a vector round a bend, and pure strike slip along it.
        deep = sizes @ directions.transpose(0, 2, 1)
        creep = (
            deep * (table.slip_sd[:, CREEP] / np.hypot(*table.slip_sd[:, :CREEP].T))[:, None, None]
        )
        moved = directions @ table.slip[:, :, None]
        self.groups: dict[str, Group] = {}
        for name, loadings in (
            ("deep", deep),
            ("creep", creep),
            ("depth", moved * table.depth_spread[:, None, None]),
            ("offset", moved * table.offset_sd[:, None, None]),
        ):
            own = pieces[loadings[pieces].any(axis=(1, 2))]
            if len(own):
                self.groups[name] = Group(
                    own,
                    loadings[own].astype(kind),
                    _root(mesh, name, own.tobytes(), slip.shared_depth).astype(kind, copy=False),
                )
        edges = np.cumsum([0, *(group.size for group in self.groups.values())])
        self.columns = dict(zip(self.groups, map(slice, edges[:-1], edges[1:])))
        self.size = int(edges[-1])

    @classmethod
    def felt_by(cls, survey: Survey, slip: FaultSlip, axes_angle: float) -> SlipKernel | None:
        if slip.mesh.geographic != survey.frame.geographic:
            return None
        kernel = cls(slip, FaultGeometry(slip.mesh, survey, axes_angle))
        return kernel if kernel.size else None

    def in_precision(self, kind: type) -> SlipKernel:
        return SlipKernel(self._slip, self._geometry, kind)

    @cached
    def barriers(self) -> Barriers | None:
        """The stretches that creep."""
        creep = self.groups.get("creep")
        return self._geometry.creep_barriers(creep.pieces) if creep else None

    def safe_steps(self, xy: np.ndarray) -> np.ndarray:
        """At each place, the widest step of a lattice that follows the strain above the faults."""
        geometry, pieces = self._geometry, self._geometry.pieces
        middles = (geometry.starts + geometry.ends).reshape(-1, SEGMENTS, 2)[pieces] / 2
        gaps, nearest = spatial.cKDTree(middles.reshape(-1, 2)).query(xy)
        pieces = pieces[nearest // SEGMENTS]
        gaps -= geometry.mesh.lengths[pieces] / SEGMENTS / 2
        return np.maximum(gaps, self._table.depth[pieces]) / 2

    def motions(
        self,
        xy: np.ndarray,
        gradient: bool = False,
        offsets: np.ndarray | None = None,
        weights: np.ndarray | None = None,
    ) -> dict[str, np.ndarray]:
        """What each piece's u causes: for each group, (points, 2 axes, terms, numbers, pieces).

        With `offsets`, at each point moved by each, which stays on the point's side of any creep.
        With `weights`, (terms, nodes), the terms are sums over each so many places in a row.
        """
        places = FramePoints.at(xy, self.barriers, gradient or offsets is not None)
        return self._motions(
            places if offsets is None else places.spread(offsets), gradient, weights
        )

    def motions_of_stations(self) -> dict[str, np.ndarray]:
        creep = self.groups.get("creep")
        return self._motions(
            self._geometry.stations(creep.pieces if creep else np.zeros(0, int)), False, None
        )

    def _motions(
        self, places: FramePoints, gradient: bool, weights: np.ndarray | None
    ) -> dict[str, np.ndarray]:
        deep, result = self.groups["deep"].pieces, {}

        def summed(basis: np.ndarray) -> np.ndarray:
            if weights is None:
                return basis
            return np.tensordot(
                weights, basis.reshape(-1, weights.shape[1], basis.shape[2]), (1, 1)
            )

        def at(pieces: np.ndarray, deeper: float = 0.0, aside: float = 0.0) -> np.ndarray:
            return summed(self._basis(places.xy, gradient, pieces, deeper, aside))

        def change(name: str, pieces: np.ndarray) -> np.ndarray:
            """The derivative by the depth's logarithm, or by the offset."""
            start = plain[:, :, np.searchsorted(deep, pieces)]
            if name == "depth":
                return (at(pieces, deeper=_STEP) - start) / _STEP
            return (at(pieces, aside=_STEP) - start) / (_STEP * self._table.depth[pieces])

        plain = at(deep)
        for name, group in self.groups.items():
            if name == "creep" and places.sides:
                basis = np.concatenate([places.sides.angles[None], places.sides.gradients])
                basis = summed(basis[: 3 if gradient else 1])
            else:
                basis = plain if name == "deep" else change(name, group.pieces)
            result[name] = _loaded(basis, group.loadings)
        self._add_dip_slip(result["deep"], change)
        return result

    def features(self, motions: dict[str, np.ndarray]) -> np.ndarray:
        """F: (points, 2 axes, terms, unknowns)."""
        parts = []
        for name, group in self.groups.items():
            flat = linalg.product(motions[name].reshape(-1, len(group.pieces)), group.root)
            parts.append(flat.reshape(*motions[name].shape[:3], group.size))
        return np.concatenate(parts, axis=3)

    def moved_by(self, motions: dict[str, np.ndarray], unknowns: np.ndarray) -> np.ndarray:
        """`features(motions) @ unknowns`, at far less cost."""
        parts = [
            np.tensordot(motions[name], group.by_piece(unknowns[None, self.columns[name]])[0])
            for name, group in self.groups.items()
        ]
        return np.sum(parts, axis=0)

    def deep_gradient(self, xy: np.ndarray, unknowns: np.ndarray) -> np.ndarray:
        """That of deep slip alone, as on vertical faults: (2 axes, x and y, points)."""
        group = self.groups["deep"]
        numbers = group.by_piece(unknowns[None, self.columns["deep"]].astype(self._kind))[0]
        slips = np.einsum("pak,kp->ap", group.loadings, numbers)
        return np.tensordot(slips, self._basis(xy, True, group.pieces)[1:], (1, 2))

    def deep_slip(self, pieces: np.ndarray) -> np.ndarray:
        """The slip vector of some pieces, as F is for motion: (pieces, 2 axes, unknowns)."""
        group, result = self.groups["deep"], np.zeros((len(pieces), 2, self.size))
        at = np.searchsorted(group.pieces, pieces)
        each = group.loadings[at][..., None] * group.root[at, None, None]
        result[:, :, self.columns["deep"]] = each.reshape(len(pieces), 2, -1)
        return result

    def depth_change(self, pieces: np.ndarray) -> np.ndarray:
        """Likewise ln depth over its prior sd, or 0 where it is not fitted: (pieces, unknowns)."""
        result, group = np.zeros((len(pieces), self.size)), self.groups.get("depth")
        if group:
            _, asked, at = np.intersect1d(pieces, group.pieces, return_indices=True)
            result[asked, self.columns["depth"]] = group.root[at]
        return result

    def _basis(
        self,
        xy: np.ndarray,
        gradient: bool,
        pieces: np.ndarray,
        deeper: float = 0.0,
        aside: float = 0.0,
    ) -> np.ndarray:
        """φ of each piece's slip: (terms, points, pieces). It is moved by shares of its depth."""
        geometry, table = self._geometry, self._table
        spread = geometry.mesh.to_segments
        shares = spread[:, pieces]
        used = np.flatnonzero(shares.getnnz(axis=1))
        depths = np.exp(spread @ np.log(table.depth) + deeper)[used]
        lean = (spread @ np.tan(np.radians(90 - self._dips)))[used]
        offsets = (spread @ table.offset)[used] + (lean + aside) * depths
        starts, ends = geometry.starts[used], geometry.ends[used]
        lefts = (ends - starts)[:, ::-1] * (-1, 1)
        lefts *= (offsets / np.maximum(np.linalg.norm(lefts, axis=1), 1e-9))[:, None]
        places = np.concatenate([xy, starts + lefts, ends + lefts]) - starts[0]
        xy, starts, ends = np.split(places.astype(self._kind), [len(xy), len(xy) + len(used)])
        each = buried_slip(xy, starts, ends, depths.astype(self._kind), gradient)
        flat = shares[used].astype(self._kind).T @ each.reshape(-1, len(used)).T
        return flat.T.reshape(*each.shape[:2], len(pieces))

    def _add_dip_slip(
        self, motions: np.ndarray, change: Callable[[str, np.ndarray], np.ndarray]
    ) -> None:
        """Across a dipping fault, an edge dislocation adds to φ its derivative along the fault's
        normal in section."""
        group = self.groups["deep"]
        dips = self._dips[group.pieces]
        own = np.flatnonzero(np.minimum(dips, 180 - dips) <= _STEEPEST_THRUST)
        if not len(own):
            return
        pieces, slopes = group.pieces[own], np.tan(np.radians(dips[own]))
        by_depth, by_offset = change("depth", pieces), change("offset", pieces)
        # Going deeper moves the edge down the dip as well, which must be taken back.
        extra = by_depth - (slopes + 1 / slopes) * self._table.depth[pieces] * by_offset
        normals = self.directions[pieces, :, 1:]
        motions[..., own] += _loaded(
            extra, normals @ normals.transpose(0, 2, 1) @ group.loadings[own]
        )


def _loaded(basis: np.ndarray, loadings: np.ndarray) -> np.ndarray:
    factors = np.ascontiguousarray(loadings.transpose(1, 2, 0))
    basis = np.ascontiguousarray(basis.transpose(1, 0, 2), factors.dtype)
    return basis[:, None, :, None] * factors[:, None]


@functools.lru_cache(maxsize=24)
def _root(mesh: FaultMesh, name: str, chosen: bytes, shared_depth: float) -> np.ndarray:
    pieces = np.frombuffer(chosen, int)
    if name == "deep":
        correlation = mesh.slip_correlation(pieces)
    else:
        correlation = mesh.alike_along(pieces, _CREEP_REACH if name == "creep" else _SHAPE_REACH)
    if name == "depth":
        correlation = shared_depth + (1 - shared_depth) * correlation
    is_joint = name == "deep" or (name == "depth" and shared_depth > 0)
    # Otherwise each fault stands alone, and many small matrices are quicker than one large one.
    edges = [] if is_joint else (np.flatnonzero(np.diff(mesh.owners[pieces])) + 1).tolist()
    roots = []
    for own in map(slice, [0, *edges], [*edges, len(pieces)]):
        values, vectors = np.linalg.eigh(correlation[own, own])
        kept = values > _LEAST_EIGENVALUE
        roots.append(vectors[:, kept] * np.sqrt(values[kept]))
    return scipy_linalg.block_diag(*roots)
