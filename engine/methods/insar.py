"""Collocation of GNSS velocities together with InSAR frames."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar

import numpy as np

from ..core.insar import InsarFrame, fair_share, sampled, with_points_of
from ..core.insar_rows import InsarRows
from ..core.merging import merge_coincident
from ..core.survey import Survey
from ..core.trend import trend_residuals
from ..covariance.model import Model
from ..fitting.findings import findings_about_local
from ..fitting.insar import LEAST_SEEN_TWICE, InsarModel, fit_with_frames
from ..fitting.local import Free
from ..fitting.selection import Fit
from ..runtime import phrases
from ..runtime.dependencies import spatial
from ..runtime.errors import KrigStrainError
from ..runtime.progress import SILENT, Progress
from ..solvers.insar import InsarField, InsarSystem, LoadedSystem
from .frame_checks import Agreement, agreement
from .kriging import Kriging

MOST_STATIONS, MOST_FRAMES = 1_500, 40
# Of all frames together: in the solution, and in each of validation's many.
MOST_POINTS, _POINTS_IN_VALIDATION = 3_000, 1_200
# A frame with no station within this many of its own widths is of other ground.
_FARTHEST = 3.0


@dataclass(frozen=True)
class InsarKriging(Kriging):
    """`Kriging` of velocities, together with InSAR frames. Each has its own plane and noise.

    The result's `field` gives the horizontal velocities as ever. `field.vertical` is the field of
    the vertical ones, and `field.frames()` tells each frame's ramp, residuals and noise.

    Args:
        settings: As in `Kriging`, for the horizontal velocities.
        model: A whole model of the horizontal velocities.
        search: It must take all the stations.
        filter_nugget: As in `Kriging`. The frames' noise is always filtered.
        needs_gradient: As in `Kriging`.
        fit: The horizontal model. `tuned` sets it.
        frames: From `InsarFrame.of`, in the coordinates and units of the stations.
        verticals: A survey of the vertical velocities, upwards positive, at the stations that have
            one. Without it, the vertical field lacks a level and a tilt.
        most_points: Of all frames together. Beyond it, neighbouring points are averaged.
        alone: The method for the stations alone. `tuned` sets it, and the next two.
        joint: The vertical model and the frames' noise.
        agreements: Each frame's scale against the stations.
    """

    frames: tuple[InsarFrame, ...] = ()
    verticals: Survey | None = None
    most_points: int = MOST_POINTS
    alone: Kriging | None = None
    joint: InsarModel | None = None
    agreements: tuple[Agreement, ...] = ()

    takes_bounds: ClassVar[bool] = False

    @classmethod
    def extending(
        cls, method: Kriging, frames: tuple[InsarFrame, ...], verticals: Survey | None = None
    ) -> InsarKriging:
        """With the settings of a method for the stations alone.

        Args:
            method: Not yet tuned.
            frames: As above.
            verticals: As above.
        """
        return cls(**_settings_of(method), frames=frames, verticals=verticals)

    def tuned(self, survey: Survey, progress: Progress = SILENT) -> InsarKriging:
        self._require_solvable(survey)
        frames = self._within_limit(survey, progress)
        verticals = self.verticals and merge_coincident(self.verticals).survey
        # What is said of the stations' own model matters only if that model is kept.
        notes: list[str] = []
        warnings: list[str] = []
        held_back = replace(progress.part(0, 0.25), note=notes.append, warn=warnings.append)
        alone = Kriging(**_settings_of(self)).tuned(survey, held_back)
        field = alone.solve(survey, progress.part(0.25, 0.3).without_log())
        scatter = float(np.sqrt(np.mean(trend_residuals(survey, 0) ** 2)))
        agreements = tuple(agreement(frame, field, scatter, progress) for frame in frames)
        for frame, found in zip(frames, agreements):
            warning = found.warning(frame.name)
            if warning:
                progress.warn(warning)
        method = replace(
            self, frames=frames, verticals=verticals, alone=alone, agreements=agreements
        )._fitted_beside(survey, alone.fitted, progress.part(0.3, 1))
        if method._joint.refits_horizontal:
            notes, warnings = [], list(method.fitted.findings)
        for say, lines in ((progress.note, notes), (progress.warn, warnings)):
            for line in lines:
                say(line)
        if method._joint.seen_twice < LEAST_SEEN_TWICE:
            progress.warn(
                "The frames see the ground from one side only, so they cannot tell uplift from "
                "horizontal motion, or either from their own noise. They add less to the "
                "strain, and the errors of vu are large. Add an ascending or a descending frame."
            )
        return method

    def describe(self) -> list[str]:
        joint, count = self._joint, sum(map(len, self.frames))
        source = "the stations alone"
        if joint.refits_horizontal:
            source = "stations and frames together"
        elif self.model:
            source = "other data, as it was given"
        lines = [
            f"The stations are solved with {phrases.counted(len(self.frames), 'InSAR frame')} of "
            f"{count:,} points in all, each with its own plane and correlated noise. "
            f"{joint.seen_twice:.0%} of the points are seen from two sides. The horizontal model "
            f"is fitted to {source}."
        ]
        if self.verticals is None:
            lines.append(
                "No station has a vertical velocity, so vu is relative: the frames' planes take "
                "up any uplift or tilt that is common to the whole area."
            )
        return lines + super().describe()

    def adapted_to(self, survey: Survey, progress: Progress = SILENT) -> InsarKriging:
        method = self._for_validation()
        if self._joint.refits_horizontal:
            return method._fitted_beside(survey, self._alone.fitted, progress)
        return replace(method, fit=self.fitted.adapted_to(survey, progress))

    def for_observations(self) -> InsarKriging:
        return replace(self._for_validation(), filter_nugget=False)

    def solve(self, survey: Survey, progress: Progress = SILENT) -> InsarField:
        return self.solve_under(self.fitted.model, survey, progress)

    def solve_under(self, model: Model, survey: Survey, progress: Progress) -> InsarField:
        """With another horizontal model.

        Args:
            model: Of the horizontal velocities.
            survey: The stations, merged.
            progress: Shows the progress, and can cancel.
        """
        rows = InsarRows(survey, self.verticals, self.frames, model.axes_angle)
        systems = (
            LoadedSystem(rows.horizontal, model, self.filter_nugget),
            LoadedSystem(rows.vertical, self._joint.vertical, True),
        )
        system = InsarSystem(rows, systems, self._joint.noises, progress.part(0, 0.5))
        return InsarField(system, progress.part(0.5, 1))

    @property
    def _joint(self) -> InsarModel:
        if self.joint is None:
            raise KrigStrainError("The method has no model yet: call `tuned` first.")
        return self.joint

    @property
    def _alone(self) -> Kriging:
        return self.alone or self

    def _uses_small_patches(self, survey: Survey) -> bool:
        return False

    def _for_validation(self) -> InsarKriging:
        return replace(self, frames=sampled(self.frames, _POINTS_IN_VALIDATION))

    def _fitted_beside(self, survey: Survey, alone: Fit, progress: Progress) -> InsarKriging:
        settings = None if self.model else self.settings
        model, joint = fit_with_frames(
            survey, self.verticals, self.frames, alone.model, settings, progress
        )
        model = replace(model, repeat_variance=alone.model.repeat_variance)
        if not joint.refits_horizontal:
            return replace(self, fit=alone, joint=joint)
        free = Free(sigma_factor=self.settings.sigma_factor is None)
        findings = findings_about_local(model, with_points_of(survey, self.frames), free)
        return replace(self, fit=Fit(model, (), findings), joint=joint)

    def _within_limit(self, survey: Survey, progress: Progress) -> tuple[InsarFrame, ...]:
        share = fair_share(self.frames, self.most_points)
        frames = tuple(frame.merged(share, survey) for frame in self.frames)
        for given, used in zip(self.frames, frames):
            if len(used) < len(given):
                progress.note(
                    f"The {len(given):,} points of '{given.name}' are averaged into "
                    f"{len(used):,}, since all frames together may have {self.most_points:,}."
                )
        return frames

    def _require_solvable(self, survey: Survey) -> None:
        if not (survey.is_velocity and self.frames and self.transform == "none"):
            raise KrigStrainError(
                "A joint solution needs stations with east and north velocities, at least one "
                "InSAR frame, and no transform."
            )
        if self.verticals and self.verticals.components != 1:
            raise KrigStrainError("The verticals must be a survey of one value a station.")
        others = [frame.survey for frame in self.frames] + [self.verticals or survey]
        if any(other.frame.geographic != survey.frame.geographic for other in others):
            raise KrigStrainError(
                "Stations, verticals and frames must all be in degrees, or all in metres."
            )
        if len(self.frames) > MOST_FRAMES:
            raise KrigStrainError(
                f"LOS holds {len(self.frames)} frames, past the limit of {MOST_FRAMES}. Map one "
                "region at a time."
            )
        if not 100 * len(self.frames) <= 4 * self.most_points <= 8 * MOST_POINTS:
            raise KrigStrainError(
                f"`most_points` must be at least 25 a frame, and at most {2 * MOST_POINTS:,}."
            )
        if len(survey) > MOST_STATIONS or survey.is_wide:
            raise KrigStrainError(
                f"With LOS all stations are solved at once, which is limited to {MOST_STATIONS:,} "
                f"of them within about 3,000 km of their centre. There are {len(survey):,}, over "
                f"{phrases.length(survey.diameter)}. Keep those round the frames, with Extract by "
                "extent."
            )
        if self.search.is_local_among(len(survey)):
            raise KrigStrainError(
                "A frame's plane and noise tie all its points together, so LOS cannot be solved "
                "in neighbourhoods. Clear NEIGHBOURS and SEARCH_RADIUS."
            )
        stations = spatial.cKDTree(survey.positions)
        for frame in self.frames:
            gap = float(stations.query(frame.survey.positions)[0].min())
            if gap > max(_FARTHEST * frame.survey.diameter, survey.diameter):
                raise KrigStrainError(
                    f"The frame '{frame.name}' lies {phrases.length(gap)} from the nearest "
                    "station. Check its CRS, or leave it out."
                )


def _settings_of(method: Kriging) -> dict[str, Any]:
    return {field.name: getattr(method, field.name) for field in fields(Kriging)}
