"""What a fitted or given model consists of. Lengths are ground metres, azimuths degrees."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..earth.frames import Frame
from ..runtime.checks import require_between, require_positive
from ..runtime.errors import KrigStrainError
from ..transforms.registry import transform_named
from .cofields import Cofields
from .families import Family, family_named, power_family
from .scales import NOISE, NUGGET, LocalScales, LocalValues
from .slip import FaultSlip

HIGHEST_TREND_ORDER = 4
# Headings across a sector, as shares of its width from the middle.
_ACROSS_SECTOR = (np.arange(12) + 0.5) / 12 - 0.5


@dataclass(frozen=True)
class Structure:
    """One term of a covariance: sill · ρ(distance / range).

    Args:
        family: The name of ρ, such as 'spherical' or 'matern32'.
        sill: The partial sill, in squared units of the values. For `linear` and `power` it is the
            semivariance at the range.
        range: Ground metres along the long axis, at which ρ reaches 0 or e⁻³.
        range_minor: Ground metres across it. None makes the structure isotropic.
        azimuth: Of the long axis, in degrees clockwise from north.
        exponent: Of the power family alone, between 0 and 2.
        zonal: Whether the long axis is endless. The structure is then constant along `azimuth`
            and varies only across it, where `range` is measured.
    """

    family: str
    sill: float
    range: float
    range_minor: float | None = None
    azimuth: float = 0.0
    exponent: float = 1.5
    zonal: bool = False

    def __post_init__(self) -> None:
        family_named(self.family)
        require_between("SILL", self.sill, 0)
        require_positive("RANGE", self.range)
        require_positive("RANGE_MINOR", self.range_minor)
        require_between("AZIMUTH", self.azimuth, -360, 360)
        require_between("EXPONENT", self.exponent, 0.01, 1.99)
        if self.zonal and self.range_minor is not None:
            raise KrigStrainError(
                "A zonal structure has one range, across its azimuth. Remove its minor range."
            )
        if self.minor > self.range * (1 + 1e-12):
            raise KrigStrainError(
                f"RANGE_MINOR ({self.minor:g} m) exceeds RANGE ({self.range:g} m). RANGE and "
                "AZIMUTH belong to the long axis: swap the ranges and turn AZIMUTH by 90°."
            )

    @property
    def minor(self) -> float:
        return self.range if self.range_minor is None else self.range_minor

    @property
    def is_isotropic(self) -> bool:
        return self.minor >= self.range and not self.zonal

    @property
    def shape(self) -> Family:
        return power_family(self.exponent) if self.family == "power" else family_named(self.family)

    @property
    def anisotropy_matrix(self) -> np.ndarray:
        """The matrix that takes (east, north) metres to shares of the long and short range."""
        sine, cosine = math.sin(math.radians(self.azimuth)), math.cos(math.radians(self.azimuth))
        along = math.inf if self.zonal else self.range
        return np.array([[sine, cosine], [cosine, -sine]]) / [[along], [self.minor]]

    reduction = anisotropy_matrix  # its released name

    @property
    def range_azimuth(self) -> float:
        """The direction in which `range` is measured."""
        return self.azimuth + 90 * self.zonal

    @property
    def correlation_length(self) -> float | None:
        """The geodesists' length: where the covariance falls to half, along `range_azimuth`."""
        if not self.shape.bounded:
            return None
        r = np.linspace(1, 0, 4001)
        return self.range * float(np.interp(0.5, self.shape.correlation(r.copy()), r))

    def with_range(self, length: float) -> Structure:
        """The ellipse keeps its shape."""
        minor = None if self.is_isotropic or self.zonal else length * self.minor / self.range
        return replace(self, range=length, range_minor=minor)

    def semivariance(self, offsets: np.ndarray) -> np.ndarray:
        r = np.linalg.norm(offsets @ self.anisotropy_matrix.T, axis=-1)
        return self.sill * (1 - self.shape.correlation(r))


@dataclass(frozen=True)
class Covariance:
    """The covariance of one latent field, with the noise of the component that it belongs to.

    Args:
        structures: Nested structures, which add up.
        nugget: A variance, in squared units of the values.
        sigma_factor: Multiplies the variances of the points' own errors.
        fault_strength: From 0, no barrier, to 1, a full one. None if the model was made without
            faults.
    """

    structures: tuple[Structure, ...]
    nugget: float = 0.0
    sigma_factor: float = 1.0
    fault_strength: float | None = None

    def __post_init__(self) -> None:
        if not self.structures:
            raise KrigStrainError("A covariance needs at least one structure; its sill may be 0.")
        require_between("NUGGET", self.nugget, 0)
        require_between("The sigma factor", self.sigma_factor, 0)
        require_between("FAULT_STRENGTH", self.fault_strength, 0, 1)

    @property
    def sill(self) -> float:
        return sum(structure.sill for structure in self.structures)

    @property
    def main(self) -> Structure:
        """The largest structure. A zonal one counts only if there is no other kind."""
        return max(self.structures, key=lambda structure: (not structure.zonal, structure.sill))

    @property
    def zonal(self) -> Structure | None:
        """The largest zonal structure, if there is any."""
        return max((s for s in self.structures if s.zonal), key=lambda s: s.sill, default=None)

    @property
    def zonal_sill(self) -> float:
        return sum(structure.sill for structure in self.structures if structure.zonal)

    @property
    def grain(self) -> float | None:
        """The azimuth along which the field changes least; None if it has no such direction."""
        leading = self.zonal or self.main
        return None if leading.is_isotropic else leading.azimuth

    @property
    def is_differentiable(self) -> bool:
        return all(s.shape.curvature is not None or s.sill == 0 for s in self.structures)

    @property
    def is_bounded(self) -> bool:
        return all(structure.shape.bounded for structure in self.structures)

    def semivariance(self, offsets: np.ndarray) -> np.ndarray:
        """At (east, north) offsets above 0, for pairs that no fault separates."""
        return self.nugget + np.sum([s.semivariance(offsets) for s in self.structures], axis=0)

    def semivariance_along(self, lengths: np.ndarray, azimuth: float) -> np.ndarray:
        heading = math.sin(math.radians(azimuth)), math.cos(math.radians(azimuth))
        return self.semivariance(np.outer(lengths, heading))

    def semivariance_in_sector(
        self, lengths: np.ndarray, azimuths: np.ndarray | float, width: float
    ) -> np.ndarray:
        """What the pairs within `width`/2 degrees of `azimuths` show. That is taken to be the value
        in the middle, except for a zonal structure, which is 0 on one heading alone."""
        turns = width * _ACROSS_SECTOR[:, None] if self.zonal else np.zeros((1, 1))
        angles = np.radians(azimuths + turns)
        offsets = lengths[:, None] * np.stack([np.sin(angles), np.cos(angles)], axis=-1)
        return self.semivariance(offsets).mean(axis=0)

    def scaled(self, factor: float) -> Covariance:
        """The sills and the nugget times `factor`. The points' own errors stay."""
        structures = tuple(replace(s, sill=s.sill * factor) for s in self.structures)
        return replace(self, structures=structures, nugget=self.nugget * factor)

    def with_structure(self, index: int, structure: Structure) -> Covariance:
        structures = list(self.structures)
        structures[index] = structure
        return replace(self, structures=tuple(structures))


@dataclass(frozen=True)
class Model:
    """All that a solver needs besides the survey.

    Args:
        components: One covariance, or two for velocities.
        trend_order: From 0 to 4. For velocities 0 is a rigid rotation, and 1 adds a uniform
            strain.
        transform: 'none', 'log', 'sqrt', 'boxcox' or 'normalscore'. The covariances describe the
            transformed values. In a fitted or stored model the name carries the fitted transform.
        mean: The known mean of each transformed component, for simple kriging.
        axes_azimuth: Degrees from −45 to 45. The second component lies along it, and the first 90°
            clockwise of it.
        local_variance: Whether the variance changes across the map. Without `local`, how it does
            is found from each large survey that the model is used on.
        diagonals: Further latent fields, which tie a velocity's components together. With the
            components' own, they move along directions that part 180° evenly, counter-clockwise
            from the first axis. So two lie along `axes_azimuth` + 45° and + 135°.
        local: The fields that scale each structure and the noise from place to place.
        slip: Slip on faults below their locking depths, and creep. For velocities alone.
        repeat_variance: The part of the nugget that repeats at one place showed. `fit` adds it to
            the variance of every measurement.
        cofields: Other quantities that share the structures of one component. Only co-kriging
            heeds them.
    """

    components: tuple[Covariance, ...]
    trend_order: int = 0
    transform: str = "none"
    mean: float | None = None
    axes_azimuth: float = 0.0

    local_variance: bool = False

    diagonals: tuple[Covariance, ...] = ()
    local: LocalScales | None = None
    slip: FaultSlip | None = None
    repeat_variance: float = 0.0
    cofields: Cofields | None = None

    def __post_init__(self) -> None:
        if len(self.components) not in (1, 2):
            raise KrigStrainError("A model has one component, or two for velocities.")
        if self.diagonals and (len(self.diagonals) % 2 or len(self.components) != 2):
            raise KrigStrainError("Diagonals come in pairs, beside two components of a velocity.")
        if self.local and len(self.local.structure_fields) != len(self.structures):
            raise KrigStrainError(
                f"The local scales are for {len(self.local.structure_fields)} structure(s), but "
                f"the model has {len(self.structures)}. Remove them, or fit the model again."
            )
        if self.diagonals and self.local_variance and not self.local:
            raise KrigStrainError("A model with diagonals cannot have local variance. Turn it off.")
        is_varied = self.local or self.local_variance or self.diagonals
        if is_varied and any(structure.zonal for structure in self.structures):
            raise KrigStrainError(
                "A zonal structure cannot be combined with local scales, local variance or "
                "diagonals. Remove either."
            )
        if self.slip and len(self.components) != 2:
            raise KrigStrainError("Slip on faults belongs to a model of velocities. Remove it.")
        if any(d.nugget or d.sigma_factor != 1 for d in self.diagonals):
            raise KrigStrainError(
                "A diagonal has no nugget and no sigma factor. Give them to the components."
            )
        require_between("The variance of repeats", self.repeat_variance, 0)
        require_between("TREND_ORDER", self.trend_order, 0, HIGHEST_TREND_ORDER)
        require_between("The azimuth of the axes", self.axes_azimuth, -45, 45)
        transform_named(self.transform)
        if self.mean is not None and not all(c.is_bounded for c in self.signals):
            raise KrigStrainError(
                "Simple kriging needs a model with a sill, which linear and power lack. "
                "Leave MEAN unset or choose another MODEL_TYPE."
            )

    @property
    def axes_angle(self) -> float:
        """Radians counter-clockwise from east to the first component's axis."""
        return -math.radians(self.axes_azimuth)

    turn = axes_angle  # its released name

    @property
    def signals(self) -> tuple[Covariance, ...]:
        """The covariance of each latent field."""
        return self.components + self.diagonals

    @property
    def loadings(self) -> np.ndarray:
        """What each latent field adds to each component: (latent fields, components)."""
        own = np.eye(len(self.components))
        if not self.diagonals:
            return own
        count = len(self.signals)
        angles = np.delete(np.arange(count), [0, count // 2]) * np.pi / count
        return np.vstack([own, np.column_stack([np.cos(angles), np.sin(angles)])])

    @property
    def structures(self) -> list[Structure]:
        """Of all the latent fields in turn."""
        return [structure for signal in self.signals for structure in signal.structures]

    @property
    def is_multiscale(self) -> bool:
        """Whether its structures are many, and mean little one by one."""
        return bool(self.diagonals or (self.local and len(self.structures) > len(self.signals)))

    @property
    def is_differentiable(self) -> bool:
        return all(signal.is_differentiable for signal in self.signals)

    def scaled_noise(self, noise: np.ndarray) -> np.ndarray:
        """The points' error covariances along the axes, with the sigma factors applied."""
        factors = np.sqrt([component.sigma_factor for component in self.components])
        return noise * np.outer(factors, factors)

    def local_at(
        self, coordinates: np.ndarray, frame: Frame, gradient: bool = False
    ) -> LocalValues | None:
        """The local fields at some points, if the model has any."""
        return self.local.at(coordinates, frame, gradient) if self.local else None

    def tabulated_at(self, coordinates: np.ndarray, frame: Frame) -> Model:
        """The same model, quicker to ask at these places, as overlapping patches do."""
        return (
            replace(self, local=self.local.tabulated_at(coordinates, frame)) if self.local else self
        )

    def nuggets_at(self, local: LocalValues | None, count: int) -> np.ndarray:
        """At `count` points: (points, components)."""
        nuggets = [component.nugget for component in self.components]
        if local is None:
            return np.tile(np.array(nuggets, dtype=float), (count, 1))
        return np.outer(np.exp(local.logs[:, NUGGET] + local.logs[:, NOISE]), nuggets)

    def noise_at(self, local: LocalValues | None, noise: np.ndarray) -> np.ndarray:
        """`scaled_noise`, with each point's own factor too."""
        scaled = self.scaled_noise(noise)
        return scaled if local is None else scaled * np.exp(local.logs[:, NOISE, None, None])

    def with_signals(self, signals: Sequence[Covariance]) -> Model:
        count = len(self.components)
        return replace(self, components=tuple(signals[:count]), diagonals=tuple(signals[count:]))

    @property
    def marginals(self) -> tuple[Covariance, ...]:
        """Each component seen alone, with its share of each latent field's variance."""
        return tuple(
            replace(
                component,
                structures=tuple(
                    replace(structure, sill=structure.sill * share)
                    for signal, share in zip(self.signals, shares.tolist())
                    if share
                    for structure in signal.structures
                ),
            )
            for component, shares in zip(self.components, self.loadings.T**2)
        )
