"""What an automatic fit will do, as a value. It depends on the survey and the settings alone."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..core.survey import Survey
from ..covariance.families import FAMILIES
from ..solvers.patches import is_large
from .local import Free
from .ranking import BOUNDED, SMOOTH
from .settings import ModelSettings
from .trend_order import AUTOMATIC_ORDERS

# Fewer values cannot show where the ground is rough.
_LEAST_FOR_LOCAL = {"velocity": 16, "other": 100}
_FITS = {
    "reml": "REML",
    "wls": "weighted least squares",
    "covariance": "least squares on covariances",
}


@dataclass(frozen=True)
class FitPlan:
    """A stationary model is always planned. `local` names the model that may take its place:

    - "multiscale": structures of several scales, each with a variance that follows the ground.
      Where that fails its validation, one quantity gets the next kind tried too;
    - "scaled": the stationary model itself, with a variance that follows the ground;
    - None.
    """

    settings: ModelSettings
    families: tuple[str, ...]
    orders: tuple[int, ...]  # of the trend
    turns_axes: bool
    tries_pure_nugget: bool
    local: str | None
    # Velocities predict one another well even under a streaked model, so validation is a poor
    # judge of a strain map. Their local model is fitted first, and has the benefit of the doubt.
    prefers_local: bool
    validates_local: bool  # where the evidence for it is not decisive
    free: Free

    @classmethod
    def of(cls, survey: Survey, settings: ModelSettings, needs_gradient: bool) -> FitPlan:
        is_open = not settings.holds_a_number
        chooses_family = settings.family == "auto"
        is_automatic = is_open and chooses_family and settings.anisotropy == "auto"
        # A sill or range that is given describes the residuals of a trend that is given too.
        held: tuple[float | None, ...]
        held = (settings.trend_order, settings.mean, settings.sill, settings.range)
        held += settings.zonal_numbers[:2] * settings.is_zonal
        chooses_order = all(value is None for value in held) and not survey.drifts.size
        is_wanted = (
            (settings.joint or settings.averaged) and settings.turn_axes
            if survey.is_velocity
            else not settings.single_structure
        )
        least = _LEAST_FOR_LOCAL["velocity" if survey.is_velocity else "other"]
        is_multiscale = (
            is_wanted and is_automatic and settings.fit == "reml" and survey.values.size >= least
        )
        # Structures that move both components cannot describe one that never moves.
        # Slip along a straight fault can.
        moves = np.ptp(survey.values, axis=0) > 0
        is_multiscale = is_multiscale and bool(moves.any() if settings.slip else moves.all())
        return cls(
            settings,
            families=(SMOOTH if needs_gradient else BOUNDED)
            if chooses_family
            else (settings.family,),
            orders=AUTOMATIC_ORDERS if chooses_order else (settings.trend_order or 0,),
            turns_axes=survey.is_velocity
            and settings.turn_axes
            and is_open
            and settings.anisotropy_rule != "none"
            and not survey.is_wide,
            tries_pure_nugget=is_open
            and chooses_family
            and not (needs_gradient or settings.is_zonal),
            local="multiscale"
            if is_multiscale
            else "scaled"
            if is_open and is_large(survey) and not settings.is_zonal
            else None,
            prefers_local=is_multiscale and survey.is_velocity,
            validates_local=not is_large(survey),
            free=Free(
                nugget=True,
                sigma_factor=settings.sigma_factor is None and bool(survey.noise.any()),
                fault_strength=settings.fault_strength is None
                and any(trace.strength is None for trace in survey.faults),
            ),
        )

    @property
    def fits_slip(self) -> bool:
        return self.prefers_local and self.settings.slip is not None

    @property
    def heeds_tracks(self) -> bool:
        """Whether held-out tracks or clusters may overrule the likelihood."""
        settings = self.settings
        return settings.family == "auto" and settings.fit == "reml" and not settings.holds_a_number

    def for_scaling(self) -> FitPlan:
        """The plan for the structure of a "scaled" model. Samples of an uneven survey speak for
        their own regions alone: one's ellipse would streak the others, and its scatter swell
        their sigmas."""
        settings = self.settings
        rough = ("exponential",) * ("exponential" in self.families)
        return replace(
            self,
            settings=replace(
                settings,
                anisotropy="none" if settings.anisotropy == "auto" else settings.anisotropy,
                sigma_factor=1.0 if settings.sigma_factor is None else settings.sigma_factor,
            ),
            families=(*rough, "matern32") if len(self.families) > 1 else self.families,
            orders=self.orders[:1],
            turns_axes=False,
            tries_pure_nugget=False,
        )

    def describe(self) -> str:
        settings, (first, *others) = self.settings, self.families
        subject = (
            f"{len(self.families)} variogram models"
            if others
            else f"the {FAMILIES[first].title} model"
        )
        ellipse = {
            "auto": "with and without anisotropy",
            "none": "without anisotropy",
            "geometric": "with anisotropy",
        }
        steps = [f"fit {subject} by {_FITS[settings.fit]}, {ellipse[settings.anisotropy_rule]}"]
        steps[0] += ", and with a zonal structure" * settings.is_zonal
        steps += ["rotate the velocity components if that fits better"] * self.turns_axes
        steps += ["choose the trend order by cross-validation"] * (len(self.orders) > 1)
        text = f"Plan: {'; '.join(steps)}."
        if self.local is None:
            return text
        if self.prefers_local:
            slip = ", with slip on the faults" * self.fits_slip
            return (
                f"Plan: fit a non-stationary model with several ranges and directions{slip}. If "
                "the variability is similar everywhere, use a stationary model instead: "
                f"{'; '.join(steps)}."
            )
        local = (
            "let its variance change across the map"
            if self.local == "scaled"
            else "use a non-stationary model with several ranges"
        )
        condition = " and that validates better" * self.validates_local
        return f"{text} If the variability differs between regions{condition}, {local}."
