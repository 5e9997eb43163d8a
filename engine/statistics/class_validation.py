"""Cross-validation of the probabilities of classes: Brier scores and the confusion table."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.field import Targets
from ..methods.indicator import IndicatorFit
from ..runtime import phrases
from ..runtime.dependencies import spatial
from ..runtime.errors import Cancelled, KrigStrainError
from ..runtime.progress import SILENT, Progress
from ..runtime.reuse import reusable
from .crossvalidation import require_few_refits
from .folds import ValidationPlan, assign_folds


@dataclass(frozen=True)
class ClassScores:
    """NaN where no point was scored."""

    n: int
    accuracy: float  # the share of points whose likeliest class is the true one
    brier: float  # the mean of Σ(probability − indicator)²: from 0, the best, to 2
    brier_skill: float  # 1 − brier / that of giving every point the classes' overall shares
    confidence: float  # the mean probability of the likeliest class; it should match `accuracy`
    nearest_accuracy: float  # of taking the nearest sample's class
    nearest_brier: float

    @property
    def is_overconfident(self) -> bool:
        """Whether `confidence` exceeds `accuracy` beyond chance, and by enough to matter."""
        chance = 2 * math.sqrt(self.confidence * max(1 - self.confidence, 0) / max(self.n, 1))
        return self.confidence - self.accuracy > max(chance, 0.05)


@dataclass(frozen=True)
class ClassValidation:
    """One row for each input point. Classes go by their place among the fit's codes."""

    plan: ValidationPlan
    folds: np.ndarray  # from 1; 0 for a point that was never held out
    observed: np.ndarray
    probabilities: np.ndarray  # (points, classes); NaN for a point that was not estimated
    nearest: np.ndarray  # the class of the nearest point that was not held out with it

    @cached_property
    def is_scored(self) -> np.ndarray:
        return np.isfinite(self.probabilities[:, 0])

    @cached_property
    def outcomes(self) -> np.ndarray:
        """(points, classes): 1 for a point's own class."""
        return np.eye(self.probabilities.shape[1])[self.observed]

    @property
    def likeliest(self) -> np.ndarray:
        return np.where(self.is_scored, self.probabilities.argmax(axis=1), -1)

    @property
    def brier(self) -> np.ndarray:
        return ((self.probabilities - self.outcomes) ** 2).sum(axis=1)

    @cached_property
    def scores(self) -> ClassScores:
        return self.scores_among(self.folds > 0)

    def scores_among(self, points: np.ndarray) -> ClassScores:
        points = points & self.is_scored
        if not points.any():
            return ClassScores(0, *[math.nan] * 6)
        brier = float(self.brier[points].mean())
        of_shares = ((self.outcomes.mean(axis=0) - self.outcomes[points]) ** 2).sum(axis=1).mean()
        nearest = float((self.nearest == self.observed)[points].mean())
        return ClassScores(
            n=int(points.sum()),
            accuracy=float((self.likeliest == self.observed)[points].mean()),
            brier=brier,
            brier_skill=1 - brier / float(of_shares),
            confidence=float(self.probabilities[points].max(axis=1).mean()),
            nearest_accuracy=nearest,
            nearest_brier=2 * (1 - nearest),
        )

    @property
    def confusion(self) -> np.ndarray:
        """Counts of points: a row for each true class, and a column for each likeliest one."""
        table = np.zeros((self.probabilities.shape[1],) * 2, dtype=int)
        np.add.at(table, (self.observed[self.is_scored], self.likeliest[self.is_scored]), 1)
        return table


def reliability(probabilities: np.ndarray, outcomes: np.ndarray, bins: int) -> np.ndarray:
    """For each bin of probability that has cases: their mean probability, how often they came
    true, and their number."""
    stated, happened = probabilities.ravel(), outcomes.ravel()
    own = np.minimum((stated * bins).astype(int), bins - 1)
    return np.array(
        [
            (stated[own == b].mean(), happened[own == b].mean(), (own == b).sum())
            for b in np.unique(own)
        ]
    )


@reusable
def validate_indicators(
    fitted: IndicatorFit, plan: ValidationPlan = ValidationPlan(), progress: Progress = SILENT
) -> ClassValidation:
    """Estimates the classes' probabilities at held-out points from the others.

    Args:
        fitted: The result of `fit_indicators`.
        plan: How points are held out. Points at one place are held out together.
        progress: Shows the progress, takes the log's lines, and can cancel.

    Returns:
        Each input point's `probabilities`, with their `scores` and their `confusion` table.
    """
    places, groups = fitted.places, fitted.groups
    plan = plan.settled_for(places)
    is_wanted = plan.scheme != "none"
    folds = assign_folds(places, plan, groups) if is_wanted else np.zeros(len(places), dtype=int)
    if plan.scheme == "loo" and not plan.refit:
        probabilities = fitted.leave_one_out(progress)
    else:
        probabilities = _by_folds(fitted, folds, plan.refit, progress)
    missed = int(((folds > 0) & np.isnan(probabilities[:, 0]))[groups].sum())
    if missed:
        progress.warn(
            f"{phrases.counted(missed, 'held-out point')} had too few neighbours to be estimated, "
            "and the scores leave them out."
        )
    firsts = np.unique(groups, return_index=True)[1]
    nearest = fitted.classes[firsts[_nearest_outside(places.positions, folds)]]
    return ClassValidation(
        plan, folds[groups], fitted.classes, probabilities[groups], nearest[groups]
    )


def _by_folds(
    fitted: IndicatorFit, folds: np.ndarray, refit: bool, progress: Progress
) -> np.ndarray:
    places, count = fitted.places, int(folds.max())
    if refit:
        require_few_refits(count * len(fitted.models))
    result = np.full((len(places), len(fitted.codes)), np.nan)
    for fold in range(1, count + 1):
        held, part = folds == fold, progress.share(fold - 1, count).without_log()
        training = fitted.of_places(~held)
        targets = Targets(places.coordinates[held], places.drifts[held])
        try:
            training = training.refitted(part.part(0, 0.7)) if refit else training
            result[held] = training.probabilities(targets, part.part(0.7, 1))
        except Cancelled:
            raise
        except KrigStrainError as error:
            progress.warn(f"Fold {fold} could not be validated. {error}")
    return result


def _nearest_outside(positions: np.ndarray, folds: np.ndarray) -> np.ndarray:
    """For each place, the nearest one of another fold."""
    nearest = spatial.cKDTree(positions).query(positions, [2])[1][:, 0]
    for fold in np.unique(folds[(folds > 0) & (folds[nearest] == folds)]):
        others = np.flatnonzero(folds != fold)
        found = spatial.cKDTree(positions[others]).query(positions[folds == fold])[1]
        nearest[folds == fold] = others[found]
    return nearest
