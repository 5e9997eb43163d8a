"""Hedging the best single structure with a richer model and a plainer one.

A nested model of two scales and two ellipses overfits as often as it helps, and an isotropic one
ignores what the data show. The average of all three covariances predicts held-out stations
better than any one of them on most networks.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from ..covariance.model import Covariance
from .candidates import Candidate, Fitter
from .parameters import Parameter
from .ranking import without_idle_faults

LEAST_POINTS = 50
# The isotropic model's weight falls by e for this much deviance: ten times slower than its
# likelihood, because a real field's ellipse changes from place to place.
_TEMPERING = 20.0
# Starts for the finer structure: its share of the range, and its ellipse's turn in degrees.
_STARTS = ((0.25, 0.0), (0.3, 70.0))


def averaged(fitter: Fitter, ranking: Sequence[Candidate]) -> Covariance:
    best = ranking[0]
    weights = {best.covariance: 1.0}
    nested = _nested(fitter, best)
    if nested.deviance < best.deviance:
        weights[nested.covariance] = 1.0
    if best.covariance.main.is_isotropic:
        weights[best.covariance] += 1.0
    else:
        plain = next(
            c for c in ranking if c.family == best.family and c.covariance.main.is_isotropic
        )
        plain = without_idle_faults(fitter, plain)
        weight = math.exp(-max(plain.criterion - best.criterion, 0) / _TEMPERING)
        if weight > 0.01:
            weights[plain.covariance] = weight
    shares = {covariance: weight / sum(weights.values()) for covariance, weight in weights.items()}
    strength = sum(share * (c.fault_strength or 0.0) for c, share in shares.items())
    return Covariance(
        tuple(replace(s, sill=s.sill * share) for c, share in shares.items() for s in c.structures),
        sum(share * c.nugget for c, share in shares.items()),
        sum(share * c.sigma_factor for c, share in shares.items()),
        # A strength that the user holds, or 0, must keep its very value.
        min(strength, 1.0)
        if best.freedom.has("fault_strength")
        else best.covariance.fault_strength,
    )


def _nested(fitter: Fitter, best: Candidate) -> Candidate:
    single, main = best.covariance, best.covariance.main
    freedom = fitter.freedom(main.family, anisotropic=True)
    if not best.freedom.has("fault_strength"):
        freedom = freedom.without("fault_strength")
    finer = tuple(Parameter(name, 1) for name in ("sill", "range", "ratio", "azimuth"))
    freedom = replace(freedom, parameters=freedom.parameters + finer)
    coarse = replace(main, range=1.3 * main.range, range_minor=1.3 * main.minor)
    fits = []
    for share, turn in _STARTS:
        fine = replace(
            main,
            sill=0.3 * share**2 * main.sill,
            range=share * main.range,
            range_minor=share * main.range / 2,
            azimuth=(main.azimuth + turn) % 180,
        )
        fits.append(fitter.refit(replace(single, structures=(coarse, fine)), freedom, 0.1))
    return min(fits, key=lambda candidate: candidate.deviance)
