"""Faults cut into pieces, each with one slip, which changes linearly from middle to middle."""

from __future__ import annotations

from collections.abc import Collection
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
# A continued fault has this many pieces past each tip, on one more straight segment.
PAST_A_TIP = 2


@dataclass(frozen=True, eq=False)
class FaultMesh:
    """Whole faults in the survey's coordinates, and where each is cut."""

    geographic: bool
    faults: tuple[np.ndarray, ...]  # each (vertices, 2)
    cuts: tuple[np.ndarray, ...]  # for each, shares of its length, from 0 to 1
    continued: tuple[int, ...] = ()  # the faults that run on past both tips of their traces

    @classmethod
    def of(cls, survey: Survey, shortest: float) -> FaultMesh:
        """Pieces are short among close stations, and at least `shortest` metres where they can."""
        stations, lines = (
            spatial.cKDTree(survey.positions),
            _joined_at_depth(survey, _GAP * shortest),
        )
        uncut = cls(survey.frame.geographic, tuple(lines), (np.array([0.0, 1.0]),) * len(lines))
        samples = (uncut.fault_lengths / shortest).clip(2, 2000).astype(int)
        owners = np.repeat(np.arange(len(lines)), samples)
        middles = uncut._places_on(
            owners, np.concatenate([(np.arange(count) + 0.5) / count for count in samples])
        )
        gaps = stations.query(survey.frame.positions(middles), [min(_NEIGHBOUR, stations.n)])[0]
        lengths = gaps[:, 0].clip(shortest, max(shortest, survey.diameter / 4))
        in_pieces = (uncut.fault_lengths / samples)[owners] / lengths
        counts = [np.append(0, own.cumsum()) for own in np.split(in_pieces, samples.cumsum()[:-1])]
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

    def with_continuations(self, frame: Frame, chosen: np.ndarray, reach: float) -> FaultMesh:
        """The chosen faults run straight on for `reach` metres, or half their length."""
        faults, cuts = list(self.faults), list(self.cuts)
        steps = np.arange(PAST_A_TIP) / PAST_A_TIP
        for fault in chosen.tolist():
            line, own, length = faults[fault], cuts[fault], self.fault_lengths[fault]
            share = min(reach / length, 0.5)
            places = self._places(fault, np.array([0, 1, share, 1 - share]), frame)
            ends = frame.unproject(2 * places[:2] - places[2:])
            before, after = np.linalg.norm(self.cartesian(ends) - self.ends[fault], axis=1)
            if self.geographic:
                ends[:, 0] += 360 * np.round((line[[0, -1], 0] - ends[:, 0]) / 360)
            along = np.concatenate(
                [before * (steps - 1), own * length, length + after * (1 - steps[::-1])]
            )
            faults[fault] = np.vstack([ends[0], line, ends[1]])
            cuts[fault] = (along + before) / (along[-1] + before)
        return FaultMesh(self.geographic, tuple(faults), tuple(cuts), tuple(chosen.tolist()))

    @cached
    def mapped(self) -> FaultMesh:
        """Without the continuations."""
        return self.cut_back(self.continued)

    def cut_back(self, chosen: Collection[int]) -> FaultMesh:
        """Without the continuations of these faults."""
        if not chosen:
            return self
        faults, cuts = list(self.faults), list(self.cuts)
        for fault in chosen:
            own = cuts[fault][PAST_A_TIP:-PAST_A_TIP]
            faults[fault], cuts[fault] = faults[fault][1:-1], (own - own[0]) / (own[-1] - own[0])
        rest = tuple(fault for fault in self.continued if fault not in chosen)
        return FaultMesh(self.geographic, tuple(faults), tuple(cuts), rest)

    @cached
    def is_mapped(self) -> np.ndarray:
        """Whether each piece lies on its fault's trace."""
        flags = [np.ones(len(cuts) - 1, bool) for cuts in self.cuts]
        for fault in self.continued:
            flags[fault][:PAST_A_TIP] = flags[fault][-PAST_A_TIP:] = False
        return np.concatenate(flags)

    @cached
    def mapped_pieces(self) -> np.ndarray:
        """For each piece, that of `mapped` which it is or continues."""
        is_before = ~self.is_mapped & (self.shares[:, 0] < self._tips[self.owners, 0])
        return np.cumsum(self.is_mapped) - 1 + is_before

    def __len__(self) -> int:
        return len(self.owners)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, FaultMesh)
            and (self.geographic, len(self.faults)) == (other.geographic, len(other.faults))
            and self.continued == other.continued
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
    def ends(self) -> np.ndarray:
        """Of each fault, in Cartesian metres: (faults, 2, axes)."""
        return self.cartesian(np.array([line[[0, -1]] for line in self.faults]))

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
        shares = self.shares[:, :1] + np.diff(self.shares) * steps
        return self._places_on(self.owners[:, None], shares)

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
        return self._places_on(fault, self._with_vertices(fault, self.shares[piece]))

    def hat_of(self, piece: int, frame: Frame) -> Trace:
        """In a frame, the trace between its neighbours' middles, or the tips, with its share."""
        fault, middle = self.owners[piece], self.shares[piece].mean()
        cuts = self.cuts[fault]
        middles = np.concatenate([[0], (cuts[:-1] + cuts[1:]) / 2, [1]])
        knots = middles[np.searchsorted(middles, middle) + np.arange(-1, 2)]
        if self.is_mapped[piece]:
            knots = knots.clip(*self._tips[fault])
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
        cosines = chords @ chords.T
        between = cosines * cosines * cosines * np.exp(-gaps / (_BETWEEN * self._usual_length))
        return (1 - _SHARED) * self.alike_along(pieces) + _SHARED * between

    def cartesian(self, coordinates: np.ndarray) -> np.ndarray:
        if not self.geographic:
            return coordinates
        return ellipsoid.geocentric(coordinates.reshape(-1, 2)).reshape(*coordinates.shape[:-1], 3)

    @cached
    def _tips(self) -> np.ndarray:
        """Where each fault's trace starts and ends along it: (faults, 2)."""
        tips = np.tile([0.0, 1.0], (len(self.faults), 1))
        for fault in self.continued:
            tips[fault] = self.cuts[fault][[PAST_A_TIP, -1 - PAST_A_TIP]]
        return tips

    @cached
    def _usual_length(self) -> float:
        return float(np.quantile(self.lengths[self.is_mapped], 0.6))

    @cached
    def _distances(self) -> list[np.ndarray]:
        steps = np.linalg.norm(np.diff(self.cartesian(self._vertices), axis=0), axis=1)
        ends = np.cumsum([len(line) for line in self.faults])
        return [np.append(0, own[:-1].cumsum()) for own in np.split(np.append(steps, 0), ends[:-1])]

    @cached
    def _vertices(self) -> np.ndarray:
        return np.concatenate(self.faults)

    @cached
    def _vertex_keys(self) -> np.ndarray:
        """Twice the number of each vertex's fault, plus its share of that fault's length."""
        return np.concatenate([2 * f + own / own[-1] for f, own in enumerate(self._distances)])

    def _places_on(self, faults: np.ndarray, shares: np.ndarray) -> np.ndarray:
        """In the mesh's own coordinates."""
        keys = 2 * faults + shares.clip(0, 1)
        return np.stack([np.interp(keys, self._vertex_keys, axis) for axis in self._vertices.T], -1)

    def _places(self, fault: int, shares: np.ndarray, frame: Frame) -> np.ndarray:
        """They lie exactly on the trace as the frame draws it."""
        along, axes = self._distances[fault], frame.project(self.faults[fault]).T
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
