"""All the candidates for one component, best first."""

from __future__ import annotations

import math
from dataclasses import replace

from .. import linalg, parallel
from ..covariance.families import FAMILIES
from ..progress import Progress
from .candidates import ANISOTROPY_COST, Candidate, Fitter

BOUNDED = tuple(name for name, family in FAMILIES.items() if family.bounded)
SMOOTH = tuple(name for name in BOUNDED if FAMILIES[name].curvature is not None)
# An ellipse is tried on this many of the best isotropic fits.
_ELLIPSE_TRIES = 3
# Deviance added to the infinitely smooth families. Natural fields rarely are, and where the
# data cannot tell, these give errors that are too small.
_HANDICAPS = {"gaussian": 4.0, "hirvonen": 2.0}


def families_to_try(family: str, needs_gradient: bool) -> tuple[str, ...]:
    if family != "auto":
        return (family,)
    return SMOOTH if needs_gradient else BOUNDED


def standing(candidate: Candidate) -> float:
    return candidate.criterion + _HANDICAPS.get(candidate.family, 0.0)


def rank(fitter: Fitter, families: tuple[str, ...], progress: Progress) -> list[Candidate]:
    rule = fitter.settings.anisotropy_rule
    round_ones = parallel.each(fitter.isotropic, families, progress.part(0, 0.6))
    candidates = sorted((c for c in round_ones if math.isfinite(c.deviance)), key=standing)
    if not candidates:
        raise linalg.singular_covariance()
    if rule != "none":
        tried = candidates[:_ELLIPSE_TRIES] if rule == "auto" else candidates
        ellipses = list(parallel.each(fitter.anisotropic, tried, progress.part(0.6, 1)))
        candidates = sorted(ellipses + candidates if rule == "auto" else ellipses, key=standing)
    return candidates


def with_pure_nugget(fitter: Fitter, ranking: list[Candidate]) -> list[Candidate]:
    """Adds the model without spatial structure, where the user holds nothing that rules it out."""
    if fitter.settings.holds_a_number or fitter.settings.family != "auto":
        return ranking
    flat = fitter.pure_nugget()
    # A few points can hardly prove a structure, so they get the benefit of the doubt.
    if sum(len(block.values) for block in fitter.blocks) < 30 and (
        flat.deviance > ranking[0].deviance + 1
    ):
        return [*ranking, flat]
    return sorted([*ranking, flat], key=standing)


def polished(fitter: Fitter, candidate: Candidate) -> Candidate:
    """The winner, fitted to more digits than a ranking needs."""
    if len(fitter.blocks) > 1:
        return candidate
    fine = fitter.refit(candidate.covariance, candidate.freedom, tolerance=1e-6)
    return replace(candidate, covariance=fine.covariance, deviance=fine.deviance)


def supports_anisotropy(ranking: list[Candidate]) -> bool:
    best = {
        isotropic: min(
            (c.deviance for c in ranking if c.covariance.main.is_isotropic == isotropic),
            default=math.inf,
        )
        for isotropic in (True, False)
    }
    return best[False] + ANISOTROPY_COST < best[True]
