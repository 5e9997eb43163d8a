"""Normal scores: a table that takes the values' own histogram to the standard normal one."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..core.survey import Survey
from ..numerics.caching import cached
from ..runtime.dependencies import spatial, special
from ..runtime.errors import KrigStrainError
from .base import Transform, require_at_least, require_spread

_MOST_VALUES = 400
_NEIGHBOURS = 16
_FAR_SCORE = 1e3


def ranked_scores(
    name: str, values: np.ndarray, sides: np.ndarray | None
) -> tuple[np.ndarray, np.ndarray]:
    """The measured values in order, with the normal score of each rank.

    Limits only take up their share of the ranks, by Kaplan and Meier's product from the top down.
    """
    sides = np.zeros(values.size) if sides is None else sides
    order = np.lexsort([sides, values.ravel()])
    ordered, sides = values.ravel()[order], sides[order]
    require_spread(name, ordered[sides == 0])
    steps = 1 - (sides >= 0) / np.arange(1, len(order) + 1)
    below = np.cumprod(steps[::-1])[::-1]
    shares = (below + np.append(below[1:], 1)) / 2
    return ordered[sides == 0], special.ndtri(shares[sides == 0])


@dataclass(frozen=True)
class NormalScores(Transform):
    """Linear between the rows of a table, and beyond it with the slope of its last unit of score.

    A value that is tied has two rows, and the way back gives it for every score between them.

    Args:
        values: In the data's units, rising.
        scores: One for each value, strictly rising.
        floor: The way back gives nothing below it. None for no limit.
    """

    values: tuple[float, ...]
    scores: tuple[float, ...]
    floor: float | None = None

    name, title, notation = "normalscore", "normal scores of the values", "score({})"
    has_state = True

    def __post_init__(self) -> None:
        if not (
            len(self.values) == len(self.scores) > 1
            and (np.diff(self.values) >= 0).all()
            and self.values[0] < self.values[-1]
            and (np.diff(self.scores) > 0).all()
            and np.abs(self.scores).max() < 8
        ):
            raise KrigStrainError(
                "Normal scores need two or more rising values, each with a score between −8 and 8 "
                "that is above the one before. Correct the table, or fit the model again."
            )

    @classmethod
    def fitted_to(cls, values: np.ndarray, sides: np.ndarray | None = None) -> NormalScores:
        ordered, scores = ranked_scores(cls.name, values, sides)
        kept = ordered
        if len(ordered) > _MOST_VALUES:
            even = np.linspace(scores[0], scores[-1], _MOST_VALUES)
            kept = ordered[np.searchsorted(scores, even)]
        ranks = np.union1d(ordered.searchsorted(kept), ordered.searchsorted(kept, "right") - 1)
        floor = 0.0 if values.min() >= 0 else None
        return cls(tuple(ordered[ranks].tolist()), tuple(scores[ranks].tolist()), floor)

    @property
    def least(self) -> float:
        return -math.inf if self.floor is None else self.floor

    def forward(self, values: np.ndarray) -> np.ndarray:
        """A tied value gets the mean of the scores that it spans."""
        require_at_least(self, values)
        low, high = self._spans(values)
        is_tied = high > low
        share = np.where(is_tied, special.ndtr(high) - special.ndtr(low), 1)
        mean = (np.exp(-(low**2) / 2) - np.exp(-(high**2) / 2)) / math.sqrt(2 * math.pi) / share
        return np.where(is_tied, mean, np.interp(values, *self._table))

    def back(self, values: np.ndarray) -> np.ndarray:
        return np.maximum(np.interp(values, *self._table[::-1]), self.least)

    def untied(self, survey: Survey) -> Survey:
        """Tied values spread over the scores that they span, in the order of their neighbours'
        values (Verly 1984). Left at one score, they would narrow the simulated histogram."""
        scores = survey.values[:, 0].copy()
        levels, counts = np.unique(scores, return_counts=True)
        levels = levels[counts > 1]
        if not len(levels):
            return survey
        ranks = np.arange(2, min(_NEIGHBOURS, len(survey)) + 1)
        tree = spatial.cKDTree(survey.positions)
        gaps, found = tree.query(survey.positions, ranks)
        weights = 1 / np.maximum(gaps, 1e-9)
        around = (weights * scores[found]).sum(axis=1) / weights.sum(axis=1)
        for level, low, high in zip(levels, *self._spans(self.back(levels))):
            if high > low:
                tied = survey.values[:, 0] == level
                # Where all the neighbours are tied too, the farther from other values the deeper.
                others = spatial.cKDTree(survey.positions[~tied]) if not tied.all() else tree
                depth = np.sign(level) * others.query(survey.positions[tied])[0]
                order = np.flatnonzero(tied)[np.lexsort([depth, around[tied].round(9)])]
                shares = np.linspace(special.ndtr(low), special.ndtr(high), len(order))
                scores[order] = special.ndtri(shares).clip(low, high)
        return replace(survey, values=scores[:, None])

    def _spans(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The first and the last score of each value. The last is the greater only for a tie."""
        table, scores = (column[1:-1] for column in self._table)
        first, last = table.searchsorted(values), table.searchsorted(values, "right") - 1
        return scores[first.clip(max=len(table) - 1)], scores[last.clip(min=0)]

    @cached
    def _table(self) -> tuple[np.ndarray, np.ndarray]:
        """With a far row at each end, for the tails."""
        values, scores = np.array(self.values), np.array(self.scores)
        inner = np.interp([scores[0] + 1, scores[-1] - 1], scores, values)
        # Never quite flat, so that `forward` takes values beyond a tied end.
        slopes = np.maximum(np.abs(values[[0, -1]] - inner), 1e-3 * np.ptp(values))
        low, high = values[[0, -1]] + slopes * [-_FAR_SCORE, _FAR_SCORE]
        return (
            np.hstack([low, values, high]),
            np.hstack([scores[0] - _FAR_SCORE, scores, scores[-1] + _FAR_SCORE]),
        )
