"""When does an external drift pay? A study on simulated fields.

    python drift_study.py [REPEATS]        (with `pip install .` done, or QGIS's Python)

A variable and a drift are drawn on 50 × 50 cells of 10 m, each from a spherical model with a
range of 150 m and a variance of 1. They are correlated by ρ, and a share of the variable's own
part is nugget. From 100 cells, ordinary and external-drift kriging each fit a spherical model
and estimate the other 2,400. The tables are in docs/methods.md.
"""

from __future__ import annotations

import sys

import numpy as np
from krigstrain import engine

CELLS = engine.Grid(0, 500, 10, 10, 50, 50).centres()
SAMPLES = 100
CORRELATIONS = (-1.0, -0.9, -0.6, -0.3, 0.0, 0.3, 0.6, 0.9, 1.0)
NUGGET_SHARES = (0.0, 0.25, 0.5, 0.75, 1.0)
METHOD = engine.Kriging(engine.ModelSettings("spherical", anisotropy="none", trend_order=0))


def smooth_fields(count: int) -> np.ndarray:
    covariance = engine.Covariance((engine.Structure("spherical", sill=1, range=150),))
    frame = engine.Survey.of(CELLS, np.zeros(len(CELLS)))
    model = engine.Model((covariance,), mean=0.0)
    return np.array(
        list(engine.realisations(frame, model, engine.Targets(CELLS), count, conditional=False))
    )


def errors(
    values: np.ndarray, drift: np.ndarray | None, sampled: np.ndarray
) -> tuple[float, float]:
    """The mean square error in the other cells, and the share within their 95 % intervals."""
    at_data, elsewhere = (
        (None, None) if drift is None else (drift[sampled, None], drift[~sampled, None])
    )
    survey = engine.Survey.of(CELLS[sampled], values[sampled], drifts=at_data)
    estimate = engine.interpolate(survey, METHOD).field.predict(
        engine.Targets(CELLS[~sampled], elsewhere)
    )
    misses = values[~sampled] - estimate.mean[:, 0]
    return float(np.mean(misses**2)), float(
        np.mean(np.abs(misses) <= 1.96 * estimate.std_error[:, 0])
    )


def study(repeats: int) -> np.ndarray:
    """Means over the repeats: (correlation, nugget share, [ordinary, drift], [error, coverage])."""
    totals = np.zeros((len(CORRELATIONS), len(NUGGET_SHARES), 2, 2))
    for seed, (drift, own) in enumerate(smooth_fields(2 * repeats).reshape(repeats, 2, -1)):
        random = np.random.default_rng(seed)
        noise, sampled = random.normal(size=len(CELLS)), random.permutation(len(CELLS)) < SAMPLES
        for row, correlation in enumerate(CORRELATIONS):
            for column, share in enumerate(NUGGET_SHARES):
                rest = (1 - share) ** 0.5 * own + share**0.5 * noise
                values = correlation * drift + (1 - correlation**2) ** 0.5 * rest
                totals[row, column] += [errors(values, d, sampled) for d in (None, drift)]
    return totals / repeats


def main() -> None:
    scores = study(int(sys.argv[1]) if len(sys.argv) > 1 else 30)
    print("RMSE with the drift (and its change from ordinary kriging), by nugget share:\n")
    print("| ρ | " + " | ".join(f"{share:.0%}" for share in NUGGET_SHARES) + " |")
    print("|---" * (len(NUGGET_SHARES) + 1) + "|")
    for correlation, row in zip(CORRELATIONS, np.sqrt(scores[..., 0])):
        cells = [f"{drift:.2f} ({drift / ordinary - 1:+.0%})" for ordinary, drift in row]
        print(f"| {correlation:g} | " + " | ".join(cells) + " |")
    coverage = scores[1:-1, :, 1, 1]
    print(f"\nThe 95 % intervals cover {coverage.min():.1%} to {coverage.max():.1%} of the cells.")


if __name__ == "__main__":
    main()
