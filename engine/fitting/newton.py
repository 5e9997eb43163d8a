"""Damped Newton steps that lower a deviance within bounds."""

from __future__ import annotations

import math
from typing import Callable, Protocol, TypeVar

import numpy as np

from ..runtime.progress import Progress

_LARGEST_STEP = 1.5


class Scored(Protocol):
    deviance: float

    def score(self) -> tuple[np.ndarray, np.ndarray]:
        """The deviance's gradient, and a positive stand-in for its Hessian."""


AnyScored = TypeVar("AnyScored", bound=Scored)


def descend(
    evaluate: Callable[[np.ndarray], AnyScored],
    position: np.ndarray,
    bounds: np.ndarray,
    progress: Progress,
    tolerance: float,
    most_steps: int,
) -> tuple[AnyScored, bool]:
    """The best point reached, and whether the steps had settled: gained less than `tolerance`."""
    current = evaluate(position)
    if not len(position) or not math.isfinite(current.deviance):
        return current, True
    damping = 1e-3
    for taken in range(most_steps):
        progress.step(taken / most_steps)
        gradient, information = current.score()
        while True:
            progress.check()
            step = _bounded_step(position, gradient, information, damping, bounds)
            promised = -gradient @ step - step @ information @ step / 2
            if promised < tolerance / 4 and (damping <= 1e-2 or damping > 1e4):
                return current, True
            trial = evaluate(position + step)
            gain = current.deviance - trial.deviance
            if gain > 0:
                break
            if damping > 1e4:
                return current, True
            damping = max(10 * damping, 0.02)
        position, current = position + step, trial
        if gain < tolerance and promised < tolerance and damping < 1:
            return current, True
        damping = max(damping / 8, 1e-7) if gain > promised / 4 else 3 * damping
    return current, gain < 0.02


def _bounded_step(
    position: np.ndarray,
    gradient: np.ndarray,
    information: np.ndarray,
    damping: float,
    bounds: np.ndarray,
) -> np.ndarray:
    """The Newton step, with each parameter that would cross a bound left on it."""
    # The constant keeps a parameter that the data say nothing about from leaping.
    damped = information + np.diag(damping * (np.abs(information.diagonal()) + 1) + 1e-9)
    least, most = bounds - position
    step = np.zeros(len(position))
    free = ~(((least > -1e-12) & (gradient > 0)) | ((most < 1e-12) & (gradient < 0)))
    while free.any():
        scale = np.abs(damped.diagonal()[free]) ** -0.5
        pull = gradient[free] + damped[np.ix_(free, ~free)] @ step[~free]
        balanced = damped[np.ix_(free, free)] * np.outer(scale, scale)
        step[free] = -scale * np.linalg.solve(balanced, scale * pull)
        beyond = free & ((step < least) | (step > most))
        if not beyond.any():
            break
        # Only the bound that the step meets first is sure to hold.
        allowed = np.clip(step, least, most)
        first = np.flatnonzero(beyond)[np.argmin(allowed[beyond] / step[beyond])]
        step[first], free[first] = allowed[first], False
    return step * min(1.0, _LARGEST_STEP / max(float(np.abs(step).max()), 1e-300))
