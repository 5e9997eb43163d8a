"""Which places are held out together."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from ..core.block_reduction import block_labels
from ..core.survey import Survey
from ..runtime import phrases
from ..runtime.checks import require_between, require_positive
from ..runtime.errors import KrigStrainError

SCHEMES = ("loo", "kfold", "blocks", "holdout", "none", "groups")
_BLOCKS_PER_FOLD = 5
# Up to this many groups, each is a fold of its own.
_MOST_LONE_GROUPS = 20


@dataclass(frozen=True)
class ValidationPlan:
    """How points are held out.

    Args:
        scheme: 'loo', 'kfold', 'blocks', 'holdout', 'none' or 'groups'.
        folds: For `kfold` and `blocks`. None is 10. For `groups`, None is a fold for each of up to
            20 groups, and 10 folds for more.
        block_size: Ground metres. None gives about five blocks a fold. Given with `holdout`, whole
            blocks are held out.
        test_share: For `holdout`, from 0 to 1. None is 0.2.
        seed: The same seed gives the same folds.
        refit: Whether the method is tuned again for each fold.
        groups: For `groups`: the name of each point's track, pass or campaign.
    """

    scheme: str = "loo"
    folds: int | None = None
    block_size: float | None = None
    test_share: float | None = None
    seed: int = 0
    refit: bool = False
    groups: tuple[str, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        if self.scheme not in SCHEMES:
            raise KrigStrainError(f"VALIDATION is {self.scheme!r}; use {', '.join(SCHEMES)}.")
        require_between("FOLDS", self.folds, 2)
        require_positive("BLOCK_SIZE", self.block_size)
        require_between("TEST_SHARE", self.test_share, 0.001, 0.95)
        require_between("SEED", self.seed, 0)
        if self.scheme == "groups" and len(set(self.groups)) < 2:
            raise KrigStrainError(
                "VALIDATION is 'groups', which needs at least two groups. Set GROUP_FIELD to a "
                "field that names each point's track or pass, or set VALIDATION to 'blocks'."
            )

    def settled_for(self, survey: Survey) -> ValidationPlan:
        """With the unset numbers chosen."""
        if self.scheme == "groups":
            count = len(set(self.groups))
            usual = count if count <= _MOST_LONE_GROUPS else 10
            return replace(self, folds=min(self.folds or usual, count))
        plan = (
            replace(
                self, folds=min(self.folds or 10, len(survey)), test_share=self.test_share or 0.2
            )
            if len(survey) > 1
            else self
        )
        if plan.scheme != "blocks" or plan.block_size is not None:
            return plan
        size, wanted = (
            survey.diameter / 2,
            min(_BLOCKS_PER_FOLD * (plan.folds or 2), len(survey) / 2),
        )
        while block_labels(survey, size).max() + 1 < wanted:
            size /= 1.2
        return replace(plan, block_size=float(f"{size:.2g}"))

    def describe(self) -> str:
        blocks = f"square blocks {phrases.length(self.block_size or 0)} wide"
        return {
            "loo": "leave-one-out",
            "kfold": f"{self.folds} random folds (seed {self.seed})",
            "blocks": f"{self.folds} folds of {blocks} (seed {self.seed})",
            "holdout": f"{self.test_share or 0:.0%} of the points held out "
            f"{f'in {blocks}' if self.block_size else 'at random'} (seed {self.seed})",
            "none": "none",
            "groups": f"{len(set(self.groups)):,} whole groups in {self.folds} folds",
        }[self.scheme]


def assign_folds(
    survey: Survey, plan: ValidationPlan, places: np.ndarray | None = None
) -> np.ndarray:
    """Each point's fold from 1, or 0 if it is never held out. `plan` is settled.

    For a merged survey, `places` has the place of each point that the plan's groups belong to.
    """
    count = len(survey)
    if plan.scheme == "loo":
        return np.arange(1, count + 1)
    if plan.scheme == "groups":
        units = _groups_of_places(plan.groups, np.arange(count) if places is None else places)
        if units.max() < (plan.folds or 0):
            return units + 1
    elif plan.scheme == "kfold" or plan.block_size is None:
        # By position, so that the order of the input changes nothing.
        units = np.argsort(np.lexsort(survey.positions.T))
    else:
        units = block_labels(survey, plan.block_size)
    sizes = np.bincount(units)
    if len(sizes) < 2:
        raise KrigStrainError(
            "All points fall in one validation block, so none can be held out. Lower BLOCK_SIZE, "
            "or leave it unset."
        )
    order = np.random.default_rng(plan.seed).permutation(len(sizes))
    fold_of_unit = np.zeros(len(sizes), dtype=int)
    if plan.scheme == "holdout":
        misses = np.abs(np.cumsum(sizes[order])[:-1] - (plan.test_share or 0) * count)
        fold_of_unit[order[: np.argmin(misses) + 1]] = 1
    elif plan.scheme == "kfold":
        fold_of_unit[order] = np.arange(count) % (plan.folds or 2) + 1
    else:
        filled = np.zeros(plan.folds or 2, dtype=int)
        for unit in order:
            fold_of_unit[unit] = np.argmin(filled) + 1
            filled[fold_of_unit[unit] - 1] += sizes[unit]
    return fold_of_unit[units]


def _groups_of_places(groups: tuple[str, ...], places: np.ndarray) -> np.ndarray:
    """A place that several groups share goes with the first of them by name."""
    if len(groups) != len(places):
        raise KrigStrainError(
            f"There are {len(groups):,} group names for {len(places):,} points. Give one a point."
        )
    # Shorter names first, so that pass 2 comes before pass 10.
    names = sorted(set(groups), key=lambda name: (len(str(name)), str(name)))
    numbers = {name: number for number, name in enumerate(names)}
    first = np.full(places.max() + 1, len(names))
    np.minimum.at(first, places, [numbers[name] for name in groups])
    if first.min() == first.max():
        raise KrigStrainError(
            "The groups all lie at the same places, and points at one place are held out together. "
            "Choose a GROUP_FIELD that parts the ground, or set VALIDATION to 'loo'."
        )
    return np.unique(first, return_inverse=True)[1]
