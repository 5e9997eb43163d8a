"""Non-detects as bounds, against half the limit, on simulated log-normal fields.

The argument is the number of fields for each share of non-detects. The default is 20.
"""

from __future__ import annotations

import sys

import numpy as np
from krigstrain import engine

SAMPLES, TARGETS = 120, 200
SIDE, RANGE, SILL, NUGGET = 1000.0, 400.0, 2.0, 0.2
SHARES = (0.3, 0.5, 0.7)
WAYS = ("bounds", "half the limit", "uncensored")


def errors_on_field(seed: int, share: float, ways: tuple[str, ...] = WAYS) -> dict[str, np.ndarray]:
    """For each way: the mean error and mean squared error of the logarithm at unsampled places,
    and the share of those places that their 95 % intervals cover."""
    random = np.random.default_rng(seed)
    xy = random.uniform(0, SIDE, (SAMPLES + TARGETS, 2))
    gaps = np.linalg.norm(xy[:, None] - xy, axis=2)
    covariance = SILL * np.exp(-3 * gaps / RANGE) + NUGGET * np.eye(len(xy))
    logs = np.linalg.cholesky(covariance) @ random.standard_normal(len(xy))
    values, truth = np.exp(logs[:SAMPLES]), logs[SAMPLES:]
    limit = np.quantile(values, share)
    below, places = values < limit, xy[:SAMPLES]
    surveys = (
        engine.Survey.of(places, np.where(below, limit, values), censored=below),
        engine.Survey.of(places, np.where(below, limit / 2, values)),
        engine.Survey.of(places, values),
    )
    scores = {}
    for way in ways:
        survey = surveys[WAYS.index(way)]
        fitted = engine.fit(survey, engine.Kriging(engine.ModelSettings(transform="log")))
        estimate = fitted.transformed_field.predict(engine.Targets(xy[SAMPLES:]))
        errors = estimate.mean[:, 0] - truth
        covered = np.abs(errors) <= 1.96 * estimate.std_error[:, 0]
        scores[way] = np.array([errors.mean(), (errors**2).mean(), covered.mean()])
    return scores


def main(fields: int) -> None:
    print("| Censored | Taken as | Bias | RMSE | Coverage |\n|---|---|---|---|---|")
    for share in SHARES:
        scores = [errors_on_field(seed, share) for seed in range(fields)]
        for way in WAYS:
            each = np.array([field[way] for field in scores])
            bias, square, coverage = each.mean(axis=0)
            doubt = each[:, 0].std() / np.sqrt(max(fields - 1, 1))
            print(
                f"| {100 * share:.0f} % | {way} | {bias:+.2f} ± {doubt:.2f} | {square**0.5:.2f} "
                f"| {100 * coverage:.1f} % |",
                flush=True,
            )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 20)
