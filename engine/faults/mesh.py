"""Faults cut into pieces, each with one slip, which changes linearly from middle to middle."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..core.barriers import Trace
from ..core.survey import Survey
from ..earth import ellipsoid
from ..earth.frames import Frame
from ..numerics.caching import cached
from ..runtime.dependencies import distance, sparse, spatial
from .joining import Chain, as_pairs, joined

SEGMENTS = 3  # straight ones, in each piece
# A piece is as long as the distance to this nearest station, and there are about this many at most.
_NEIGHBOUR, _MOST_PIECES = 5, 600
# Of a piece's slip variance, the share that it has in common with parallel faults beside it.
_SHARED = 0.2
# Sections join across gaps of this share of the shortest piece, at turns of up to these degrees.
_GAP, _SHARPEST = 0.6, 35.0
_BESIDE = 1e-5  # of a piece's length
# In pieces of the usual length: how far slip is alike along a fault, and between faults.
_ALONG, _BETWEEN = 30.0, 20.0


@dataclass(frozen=True, eq=False)
class FaultMesh:
    """Whole faults in the survey's coordinates, and where each is cut."""

    geographic: bool
    faults: tuple[np.ndarray, ...]  # each (vertices, 2)
    cuts: tuple[np.ndarray, ...]  # for each, shares of its length, from 0 to 1

    @classmethod
    def of(cls, survey: Survey, shortest: float) -> FaultMesh:
        """Pieces are short among close stations, and at least `shortest` metres where they can."""
        stations, lines = (
            spatial.cKDTree(survey.positions),
            _joined_at_depth(survey, _GAP * shortest),
        )
        uncut = cls(survey.frame.geographic, tuple(lines), (np.array([0.0, 1.0]),) * len(lines))
        counts = []
        for fault, along in enumerate(uncut._distances):
            samples = int(np.clip(along[-1] / shortest, 2, 2000))
            middles = uncut._places(fault, (np.arange(samples) + 0.5) / samples)
            gaps = stations.query(survey.frame.positions(middles), [min(_NEIGHBOUR, stations.n)])[0]
            lengths = gaps[:, 0].clip(shortest, max(shortest, survey.diameter / 4))
            counts.append(np.append(0, np.cumsum(along[-1] / samples / lengths)))
        room = _MOST_PIECES * float(np.clip(len(survey) / 1000, 1, 4))
        thinning = min(1.0, room / sum(count[-1] for count in counts))
        cuts = tuple(
            np.interp(
                np.linspace(0, count[-1], max(1, round(count[-1] * thinning)) + 1),
                count,
                np.linspace(0, 1, len(count)),
            )
            for count in counts
        )
        return cls(uncut.geographic, uncut.faults, cuts)

    def __len__(self) -> int:
        return len(self.owners)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, FaultMesh)
            and (self.geographic, len(self.faults)) == (other.geographic, len(other.faults))
            and all(map(np.array_equal, self.faults + self.cuts, other.faults + other.cuts))
        )

    def __hash__(self) -> int:
        return len(self)

    @cached
    def owners(self) -> np.ndarray:
        """The fault of each piece."""
        return np.repeat(np.arange(len(self.cuts)), [len(cuts) - 1 for cuts in self.cuts])

    @cached
    def fault_lengths(self) -> np.ndarray:
        return np.array([along[-1] for along in self._distances])

    @cached
    def shares(self) -> np.ndarray:
        """Where each piece starts and ends along its fault: (pieces, 2)."""
        return np.concatenate([np.column_stack([cuts[:-1], cuts[1:]]) for cuts in self.cuts])

    @cached
    def lengths(self) -> np.ndarray:
        return np.diff(self.shares)[:, 0] * self.fault_lengths[self.owners]

    @cached
    def corners(self) -> np.ndarray:
        """The ends of each piece's segments: (pieces, SEGMENTS + 1, 2)."""
        return self.along_pieces(np.linspace(0, 1, SEGMENTS + 1))

    @cached
    def middles(self) -> np.ndarray:
        return self.along_pieces(np.array([0.5]))[:, 0]

    @cached
    def positions(self) -> np.ndarray:
        """Of the middles, in Cartesian metres."""
        return self.cartesian(self.middles)

    @cached
    def azimuths(self) -> np.ndarray:
        """Of each piece as it is drawn, in degrees from north."""
        steps = self.corners[:, -1] - self.corners[:, 0]
        if self.geographic:
            steps[:, 0] *= np.cos(np.radians(self.middles[:, 1]))
        return np.degrees(np.arctan2(*steps.T))

    def lies_near(self, survey: Survey) -> bool:
        if self.geographic != survey.frame.geographic:
            return False
        gaps = spatial.cKDTree(self.positions).query(self.cartesian(survey.coordinates))[0]
        return bool(gaps.min() < survey.diameter + self.lengths.max())

    def along_pieces(self, steps: np.ndarray) -> np.ndarray:
        """The places at these shares of each piece: (pieces, steps, 2)."""
        shares = (cuts[:-1, None] + np.diff(cuts)[:, None] * steps for cuts in self.cuts)
        return np.concatenate([self._places(fault, own) for fault, own in enumerate(shares)])

    @cached
    def to_segments(self) -> sparse.csr_matrix:
        """Interpolates from the pieces' middles to those of all segments."""
        piece = np.repeat(np.arange(len(self)), SEGMENTS)
        offsets = np.tile((np.arange(SEGMENTS) + 0.5) / SEGMENTS - 0.5, len(self))
        other = (piece + np.sign(offsets).astype(int)).clip(0, len(self) - 1)
        other = np.where(self.owners[other] == self.owners[piece], other, piece)
        share = (
            2 * np.abs(offsets) * self.lengths[piece] / (self.lengths[piece] + self.lengths[other])
        )
        rows = np.tile(np.arange(len(piece)), 2)
        return sparse.csr_matrix((np.append(1 - share, share), (rows, np.append(piece, other))))

    def line_of(self, piece: int) -> np.ndarray:
        """With every vertex of the trace."""
        fault = self.owners[piece]
        return self._places(fault, self._with_vertices(fault, self.shares[piece]))

    def hat_of(self, piece: int, frame: Frame) -> Trace:
        """In a frame, the trace between its neighbours' middles, or the tips, with its share."""
        fault, middle = self.owners[piece], self.shares[piece].mean()
        middles = np.concatenate([[0], self.shares[self.owners == fault].mean(axis=1), [1]])
        knots = middles[np.searchsorted(middles, middle) + np.arange(-1, 2)]
        shares = self._with_vertices(fault, knots)
        return Trace(self._places(fault, shares, frame), np.interp(shares, knots, [0, 1, 0]))

    def sides_of(self, piece: int, frame: Frame) -> np.ndarray:
        """In a frame, the places just left and just right of its middle."""
        shares = self.shares[piece].mean() + np.ptp(self.shares[piece]) * np.array(
            [-_BESIDE, _BESIDE]
        )
        before, after = self._places(self.owners[piece], shares, frame)
        return (before + after) / 2 + np.outer([1, -1], (after - before)[::-1] * (-1, 1))

    def alike_along(self, pieces: np.ndarray, reach: float = 1.0) -> np.ndarray:
        """A correlation among pieces of one fault, and 0 between faults."""
        along = (self.shares.mean(axis=1) * self.fault_lengths[self.owners])[pieces]
        r = np.abs(along[:, None] - along) / (reach * _ALONG * self._usual_length)
        return np.exp(-r) * (self.owners[pieces, None] == self.owners[pieces])

    def slip_correlation(self, pieces: np.ndarray) -> np.ndarray:
        """Of the slip vectors. A parallel neighbour that is drawn the other way has the opposite
        vector for the same sense."""
        chords = np.diff(self.cartesian(self.corners[pieces][:, ::SEGMENTS]), axis=1)[:, 0]
        chords /= np.maximum(np.linalg.norm(chords, axis=1, keepdims=True), 1e-9)
        gaps = distance.cdist(self.positions[pieces], self.positions[pieces])
        between = (chords @ chords.T) ** 3 * np.exp(-gaps / (_BETWEEN * self._usual_length))
        return (1 - _SHARED) * self.alike_along(pieces) + _SHARED * between

    def cartesian(self, coordinates: np.ndarray) -> np.ndarray:
        if not self.geographic:
            return coordinates
        return ellipsoid.geocentric(coordinates.reshape(-1, 2)).reshape(*coordinates.shape[:-1], 3)

    @cached
    def _usual_length(self) -> float:
        return float(np.quantile(self.lengths, 0.6))

    @cached
    def _distances(self) -> list[np.ndarray]:
        steps = (np.linalg.norm(np.diff(self.cartesian(f), axis=0), axis=1) for f in self.faults)
        return [np.append(0, np.cumsum(own)) for own in steps]

    def _places(self, fault: int, shares: np.ndarray, frame: Frame | None = None) -> np.ndarray:
        """With a frame, they lie exactly on the trace as that frame draws it."""
        along, line = self._distances[fault], self.faults[fault]
        axes = (frame.project(line) if frame else line).T
        return np.stack([np.interp(shares * along[-1], along, axis) for axis in axes], -1)

    def _with_vertices(self, fault: int, knots: np.ndarray) -> np.ndarray:
        """These shares of a fault, and those of its vertices between them."""
        shares = self._distances[fault] / self.fault_lengths[fault]
        is_apart = np.abs(shares[:, None] - knots).min(axis=1) > 1e-9
        return np.union1d(knots, shares[(shares > knots[0]) & (shares < knots[-1]) & is_apart])


def _joined_at_depth(survey: Survey, widest: float) -> list[np.ndarray]:
    """Sections that run on past a gap or a step are one fault below it."""
    frame, links = survey.frame, 1
    chains = [Chain(frame.project(t.vertices[t.own]) @ [1, 1j], None) for t in survey.faults]
    while links:
        chains, links = joined(chains, widest, lambda *lengths: min(lengths) / 2, _SHARPEST)
    lines = [frame.unproject(as_pairs(chain.points)) for chain in chains]
    for line in lines if frame.geographic else ():
        line[:, 0] = np.degrees(np.unwrap(np.radians(line[:, 0])))
    return lines
