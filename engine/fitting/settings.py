"""What the user holds fixed in a model. Whatever is None or "auto" is chosen from the data."""

from __future__ import annotations

from dataclasses import dataclass

from ..covariance.families import family_named
from ..covariance.model import HIGHEST_TREND_ORDER, Structure
from ..runtime.checks import require_between, require_positive
from ..runtime.errors import KrigStrainError

ANISOTROPIES = ("auto", "none", "geometric")
FITS = ("reml", "wls", "covariance")


@dataclass(frozen=True)
class ModelSettings:
    family: str = "auto"
    nugget: float | None = None
    sill: float | None = None
    range: float | None = None
    range_minor: float | None = None
    azimuth: float | None = None
    exponent: float | None = None
    anisotropy: str = "auto"
    fit: str = "reml"
    trend_order: int | None = None
    transform: str = "none"
    mean: float | None = None  # after the transform
    sigma_factor: float | None = None
    fault_strength: float | None = None
    # Whether a fit that is wholly automatic is averaged with a nested and an isotropic one.
    averaged: bool = False
    # The bins that the `wls` and `covariance` fits use.
    lag_size: float | None = None
    lag_count: int | None = None
    estimator: str = "matheron"
    # Whether a wholly automatic fit of velocities also tries the joint model of several scales.
    joint: bool = False

    def __post_init__(self) -> None:
        if self.family != "auto":
            family_named(self.family)
        for name, value, choices in (
            ("ANISOTROPY", self.anisotropy, ANISOTROPIES),
            ("FIT", self.fit, FITS),
        ):
            if value not in choices:
                raise KrigStrainError(f"{name} is {value!r}; use one of {', '.join(choices)}.")
        require_between("NUGGET", self.nugget, 0, 1e60)
        require_between("SILL", self.sill, 0, 1e60)
        require_positive("RANGE", self.range)
        require_positive("RANGE_MINOR", self.range_minor)
        require_between("AZIMUTH", self.azimuth, -360, 360)
        require_between("EXPONENT", self.exponent, 0.01, 1.99)
        require_between("TREND_ORDER", self.trend_order, 0, HIGHEST_TREND_ORDER)
        require_between("SIGMA_FACTOR", self.sigma_factor, 0)
        require_between("FAULT_STRENGTH", self.fault_strength, 0, 1)
        if self.range is not None:
            Structure("gaussian", 1, self.range, self.range_minor)
        if self.anisotropy == "none" and self.range_minor not in (None, self.range):
            raise KrigStrainError(
                "RANGE_MINOR is given, but ANISOTROPY is 'none'. Clear one or change the other."
            )
        if self.mean is not None and self.trend_order:
            raise KrigStrainError(
                "MEAN makes this simple kriging, which has no trend. Clear MEAN or TREND_ORDER."
            )

    @property
    def is_whole(self) -> bool:
        """Whether the covariance is given in full."""
        return self.family != "auto" and None not in (self.nugget, self.sill, self.range)

    @property
    def holds_a_number(self) -> bool:
        held = (self.nugget, self.sill, self.range, self.range_minor, self.azimuth)
        return any(value is not None for value in held)

    @property
    def anisotropy_rule(self) -> str:
        """`anisotropy`, once the numbers that settle it are taken into account."""
        if self.range_minor is not None:
            return "none" if self.range_minor == self.range else "geometric"
        if self.anisotropy != "auto":
            return self.anisotropy
        if self.range is not None:
            return "none"
        return "auto" if self.azimuth is None else "geometric"
