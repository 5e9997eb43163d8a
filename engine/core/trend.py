"""Trend columns: polynomials and drifts for one component, rigid motion and more for two."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..earth.frames import Frame, ground_from_frame
from ..earth.rotation import rigid_terms
from ..numerics import linalg
from ..numerics.caching import cached
from ..runtime.errors import KrigStrainError
from .classes import Aliasing
from .field import Targets, Windows
from .survey import Survey


def monomials(order: int) -> list[tuple[int, int]]:
    """The powers of x and y, lowest order first."""
    return [(total - y, y) for total in range(order + 1) for y in range(total + 1)]


@dataclass(frozen=True)
class Trend:
    """Columns on centred and scaled coordinates. Order −1 has none: the mean is known.

    For velocities, order 0 is a rigid rotation and order 1 adds a uniform strain, so that a
    change of reference frame lies wholly inside the trend.
    """

    frame: Frame
    order: int
    is_velocity: bool
    axes_angle: float
    centre: np.ndarray
    size: float
    drift_centres: np.ndarray
    drift_sizes: np.ndarray
    kept: np.ndarray | None = None  # flags; None keeps every column
    aliasing: Aliasing | None = None  # of the classes that have no points here

    @classmethod
    def over(cls, survey: Survey, order: int, axes_angle: float = 0.0) -> Trend:
        centre = survey.xy.mean(axis=0)
        size = float(np.sqrt(((survey.xy - centre) ** 2).sum(axis=1).mean())) or 1.0
        middles = survey.drifts.mean(axis=0)
        # A drift that varies only in its last digits is a constant, and must stay tiny.
        spreads = np.maximum(survey.drifts.std(axis=0), 1e-5 * np.abs(middles))
        spreads = np.where(spreads > 0, spreads, 1.0)
        trend = cls(
            survey.frame, order, survey.is_velocity, axes_angle, centre, size, middles, spreads
        )
        aliasing = Aliasing.among(survey.drifts, survey.drift_names)
        if aliasing is None:
            return trend
        kept = np.append(np.ones(len(monomials(order)), dtype=bool), aliasing.kept)
        return replace(trend, kept=kept, aliasing=aliasing)

    @property
    def drift_columns(self) -> int:
        count = len(self.drift_sizes)
        return count if self.kept is None else int(self.kept[len(self.kept) - count :].sum())

    def supported_by(self, survey: Survey) -> Trend:
        """Without the columns that these points cannot tell from the others."""
        return self.supported_with_design(survey)[0]

    def supported_with_design(self, survey: Survey) -> tuple[Trend, np.ndarray]:
        """`supported_by`, and its design matrix."""
        columns = self._every_column(survey)
        kept = linalg.independent_columns(columns)
        return replace(self, kept=kept), columns[:, kept]

    def is_supported_by(self, survey: Survey) -> bool:
        return bool(linalg.independent_columns(self.design_matrix(survey)).all())

    def require_supported(self, survey: Survey) -> None:
        lost = np.flatnonzero(~linalg.independent_columns(self.design_matrix(survey)))
        if not len(lost):
            return
        needed = self.design_matrix(survey).shape[1]
        first = lost[0] if self.kept is None else np.flatnonzero(self.kept)[lost[0]]
        drift = first - (self._every_column(survey).shape[1] - survey.drifts.shape[1])
        if survey.values.size < needed:
            raise KrigStrainError(
                f"The trend has {needed} coefficients, more than {len(survey)} distinct "
                "point(s) can determine. Lower TREND_ORDER, use fewer drifts, or add points."
            )
        if drift < 0:
            raise KrigStrainError(
                f"The points lie on a line or a simple curve, which cannot determine a trend of "
                f"order {self.order}. Lower TREND_ORDER or add points off that line."
            )
        name, values = survey.drift_names[drift], survey.drifts[:, drift]
        if np.ptp(values) <= 1e-12 * np.abs(values).max():
            raise KrigStrainError(
                f"The drift '{name}' is constant ({values[0]:g}) at the points, so it explains "
                "nothing. Remove it."
            )
        others = [f"'{other}'" for other in survey.drift_names[:drift]]
        others += ["the polynomial trend"] if self.order > 0 else []
        raise KrigStrainError(
            f"The drift '{name}' is collinear with {' and '.join(others) or 'a constant'} at the "
            "points, so their effects cannot be told apart. Remove one of them."
        )

    def design_matrix(self, survey: Survey) -> np.ndarray:
        """The design matrix: all points of the first component, then of the second."""
        terms = self.terms(Targets(survey.coordinates, survey.drifts), survey.xy, False)
        return terms.transpose(1, 0, 2).reshape(survey.values.size, terms.shape[2])

    def _every_column(self, survey: Survey) -> np.ndarray:
        return replace(self, kept=None).design_matrix(survey)

    def terms(self, targets: Targets, xy: np.ndarray, gradient: bool) -> np.ndarray:
        """Each column's value, and ∂/∂x and ∂/∂y, along the frame: (targets, terms, columns)."""
        polynomial = self._polynomial(xy, gradient)
        if gradient and isinstance(targets, Windows) and self.order > 2:
            # These four points give the mean of a cubic over a disc exactly.
            offsets = np.vstack([np.eye(2), -np.eye(2)]) * targets.width / 8**0.5
            polynomial[:, 1:] = np.mean([self._polynomial(xy + o, True) for o in offsets], 0)[:, 1:]
        if self.is_velocity:
            terms = self._for_velocity(targets.coordinates, polynomial, gradient)
        else:
            terms = self._with_drifts(targets, polynomial, gradient)
        return terms if self.kept is None else terms[:, :, self.kept]

    def _with_drifts(self, targets: Targets, polynomial: np.ndarray, gradient: bool) -> np.ndarray:
        drifts = np.zeros((*polynomial.shape[:2], len(self.drift_sizes)))
        if drifts.size:
            values = drifts_of(targets, len(self.drift_sizes), gradient)
            drifts[:, 0] = (values - self.drift_centres) / self.drift_sizes
            if self.aliasing:
                unknown = ~self.aliasing.is_estimable(values)
                polynomial = np.where(unknown[:, None, None], np.nan, polynomial)
        return np.concatenate([polynomial, drifts], axis=2)

    def _polynomial(self, xy: np.ndarray, gradient: bool) -> np.ndarray:
        powers = monomials(self.order)
        x, y = ((xy - self.centre) / self.size).T
        terms = np.zeros((len(xy), 3 if gradient else 1, len(powers)))
        for column, (i, j) in enumerate(powers):
            terms[:, 0, column] = x**i * y**j
            if gradient and i:
                terms[:, 1, column] = i * x ** (i - 1) * y**j / self.size
            if gradient and j:
                terms[:, 2, column] = j * x**i * y ** (j - 1) / self.size
        return terms

    @cached
    def _middle(self) -> np.ndarray:
        return self.frame.unproject(self.centre[None])[0]

    def _for_velocity(
        self, coordinates: np.ndarray, polynomial: np.ndarray, gradient: bool
    ) -> np.ndarray:
        if self.order < 0:
            return np.concatenate([polynomial, polynomial], axis=1)
        rigid = rigid_terms(coordinates, self.frame.geographic, self._middle, self.size)
        to_ground = ground_from_frame(
            self.frame.distortion(coordinates), 2, gradient, self.axes_angle
        )
        parts = [np.linalg.solve(to_ground, rigid if gradient else rigid[:, ::3])]
        if self.order >= 1:
            x, y = polynomial[:, :, 1:2], polynomial[:, :, 2:3]
            higher = polynomial[:, :, 3:]
            none = np.zeros_like(higher)
            pairs = [(x, y), (x, -y), (y, x), (higher, none), (none, higher)]
            parts += [np.concatenate(pair, axis=1) for pair in pairs]
        return np.concatenate(parts, axis=2)


def drifts_of(targets: Targets, count: int, gradient: bool) -> np.ndarray:
    """Of targets that must have `count` drifts."""
    if targets.drifts is None or gradient:
        raise KrigStrainError(
            "A field with drifts needs their values at every target, and has no gradient."
        )
    if targets.drifts.shape[1] != count:
        raise KrigStrainError(
            f"The targets have {targets.drifts.shape[1]} drift(s) and the survey has {count}. "
            "Give the same ones, in the same order."
        )
    return targets.drifts


def trend_weights(variances: np.ndarray, typical: float | None = None) -> np.ndarray:
    """Weights for a plain trend fit: a poor point counts for little, but no point rules."""
    typical = float(np.median(variances)) if typical is None else typical
    return 2 * typical / (variances + typical) if typical > 0 else np.ones(variances.shape)


def trend_residuals(survey: Survey, order: int, turn: float = 0.0) -> np.ndarray:
    """Values less their least-squares trend.

    Args:
        survey: Its drifts are part of the trend.
        order: Of the polynomial. For velocities 0 is a rigid rotation, and 1 adds a uniform
            strain.
        turn: For velocities, radians counter-clockwise from the frame's axes to those of the
            result.

    Returns:
        (points, components), in the survey's units.
    """
    values, noise = survey.along_axes(turn)
    columns = Trend.over(survey, order, turn).supported_with_design(survey)[1]
    return less_trend(values.T.ravel(), noise, columns).reshape(survey.components, -1).T


def less_trend(rows: np.ndarray, noise: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """The same for the rows of a design matrix. `noise` is (points, components, components)."""
    # Both components share a weight, so that the fit does not depend on the axes.
    weights = np.tile(trend_weights(np.einsum("nii->n", noise)), noise.shape[1])
    return rows - columns @ linalg.least_squares(columns, rows, weights)
