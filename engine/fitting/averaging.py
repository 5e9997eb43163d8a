"""Hedging the best single structure with a nested model of two scales and two ellipses.

Alone, the nested model overfits as often as it helps. The average of the two covariances
predicts held-out stations better than either on most networks.
"""

from __future__ import annotations

from dataclasses import replace

from ..covariance.model import Covariance
from .candidates import Candidate, Fitter
from .parameters import Parameter

LEAST_POINTS = 50
# Starts for the finer structure: its share of the range, and its ellipse's turn in degrees.
_STARTS = ((0.25, 0.0), (0.3, 70.0))


def averaged_with_nested(fitter: Fitter, best: Candidate) -> Covariance:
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
    nested = min(fits, key=lambda candidate: candidate.deviance)
    if not nested.deviance < best.deviance:
        return single
    other = nested.covariance
    return Covariance(
        tuple(replace(s, sill=s.sill / 2) for s in single.structures + other.structures),
        (single.nugget + other.nugget) / 2,
        (single.sigma_factor + other.sigma_factor) / 2,
        single.fault_strength and (single.fault_strength + (other.fault_strength or 0.0)) / 2,
    )
