"""Kriging and collocation as a method: fit a model, then pick the solver that suits the survey."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from ..core.field import Estimate, Field, Targets
from ..core.survey import Survey
from ..covariance import description
from ..covariance.model import Model
from ..earth.frames import rotation_matrices
from ..fitting.adjusting import (
    fitted_to_patch,
    with_fault_strength,
    with_one_covariance,
    without_foreign_slip,
)
from ..fitting.censored import fit_censored, require_measured_values
from ..fitting.findings import short_range_findings
from ..fitting.partitions import MOST_POINTS
from ..fitting.selection import Fit, fit_model
from ..fitting.settings import ModelSettings
from ..runtime import phrases
from ..runtime.errors import KrigStrainError
from ..runtime.progress import SILENT, Progress
from ..solvers.dense import DenseField
from ..solvers.drift_effects import solved_without_drift_effects
from ..solvers.moving import MovingField
from ..solvers.neighbours import Search, shared_ellipse
from ..solvers.patches import NEGLIGIBLE_SHARE, PATCH_POINTS, PatchField, is_large
from ..solvers.propagation import pseudo_observations
from ..solvers.system import KrigingSystem, keeps_frame
from ..transforms.registry import transformed
from .by_windows import left_out_by_windows, mapped_by_windows
from .censored import CensoredField

MOST_FOR_EXACT = 12_000  # values: a velocity is two


@dataclass(frozen=True)
class Kriging:
    """Simple, ordinary, universal and external-drift kriging, and least-squares collocation.

    Args:
        settings: What is held fixed while the model is fitted.
        model: A whole model, in place of `settings` but for their fault strength.
        search: Which points each estimate uses.
        filter_nugget: True makes it collocation: the nugget is noise, and the map need not honour
            the data.
        needs_gradient: Whether only models that have a gradient are tried, as strain needs.
        fit: The model with the candidates that it beat. `tuned` sets it.
    """

    settings: ModelSettings = ModelSettings()
    model: Model | None = None
    search: Search = Search()
    filter_nugget: bool = False
    needs_gradient: bool = False
    fit: Fit | None = None

    takes_bounds: ClassVar[bool] = True

    @property
    def transform(self) -> str:
        return self.model.transform if self.model else self.settings.transform

    @property
    def fitted(self) -> Fit:
        if self.fit is None:
            raise KrigStrainError("The method has no model yet: call `tuned` first.")
        return self.fit

    @property
    def model_in_use(self) -> Model:
        return self.fitted.model

    @property
    def filtered_variance(self) -> float:
        return self.fitted.model.components[0].nugget if self.filter_nugget else 0.0

    def tuned(self, survey: Survey, progress: Progress = SILENT) -> Kriging:
        survey = transformed(survey, self.transform)
        self._require_within_limits(survey)
        require_measured_values(survey)
        for finding in short_range_findings(self.model, self.settings, survey):
            progress.warn(finding)
        if self.model is None:
            fit = fit_censored if survey.has_bounds else fit_model
            found = fit(survey, self.settings, self.needs_gradient, progress)
            model = replace(found.model, repeat_variance=self.settings.repeat_variance)
            return replace(self, fit=replace(found, model=model))
        model = self.model
        if len(model.components) < survey.components:
            progress.note("The model has one component, which serves for both east and north.")
            if model.local:
                progress.warn(
                    "The model's local scales belong to one quantity, and are left out. Leave "
                    "MODEL empty to fit a non-stationary model to these velocities."
                )
            model = replace(model, components=model.components * 2, local=None)
        if len(model.components) > survey.components:
            raise KrigStrainError(
                "The model describes velocities (two components), but this run has one field. "
                "Use a model fitted to that field."
            )
        if survey.is_velocity and model.mean:
            progress.warn(
                f"The model has a known mean of {phrases.number(model.mean)}, so far from the "
                "stations both components return to it. Remove it from the model to have a rigid "
                "rotation fitted, as suits velocities."
            )
        model = without_foreign_slip(survey, model, progress)
        if survey.has_bounds and (survey.faults or model.local or model.local_variance):
            survey = pseudo_observations(survey, model, progress.without_bar())
        model = with_fault_strength(
            survey, model, self.settings.fault_strength, progress.part(0, 0.3)
        )
        if model.local or not self._uses_small_patches(survey):
            model = with_one_covariance(survey, model, progress.part(0.3, 1))
        return replace(self, fit=Fit(model))

    def describe(self) -> list[str]:
        return description.describe_model(self.fitted.model)

    def adapted_to(self, survey: Survey, progress: Progress = SILENT) -> Kriging:
        """With the local scales fitted to these points alone, for a fair test on others."""
        survey = pseudo_observations(survey, self.fitted.model, progress.without_bar())
        return replace(self, fit=self.fitted.adapted_to(survey, progress))

    def leave_one_out(self, survey: Survey, wanted: np.ndarray, progress: Progress) -> Estimate:
        """Of the flagged points, each from the others, for a tuned method and a merged survey."""
        if survey.has_bounds or not self._uses_small_patches(survey):
            return self.solve(survey, progress).leave_one_out(progress).take(wanted)
        result = left_out_by_windows(survey, self.fitted.model, progress)
        lone = np.flatnonzero(wanted & np.isnan(result.mean[:, 0]))
        if len(lone):
            others = self.for_observations().solve(
                survey.take(~np.isin(np.arange(len(survey)), lone))
            )
            targets = Targets(survey.coordinates[lone], survey.drifts[lone])
            result.put(lone, others.predict(targets, progress=progress.without_bar()))
        return result.take(wanted)

    def near_map_at_points(self, survey: Survey, progress: Progress) -> Estimate | None:
        """Nearly the map at a merged survey's own points, where that is far quicker to find."""
        model = self.fitted.model
        is_costly = model.local and self._uses_small_patches(survey)
        if not is_costly or survey.has_bounds or survey.drifts.size or len(survey) > MOST_POINTS:
            return None
        return mapped_by_windows(survey, model, self.filter_nugget, progress)

    def for_observations(self) -> Kriging:
        return replace(self, filter_nugget=False)

    def measurement_variances(self, survey: Survey) -> np.ndarray:
        model = self.fitted.model
        local = model.local_at(survey.coordinates, survey.frame)
        noise = model.noise_at(local, survey.along_axes(model.axes_angle)[1])
        if not survey.is_velocity:
            return noise[:, 0]
        back = rotation_matrices(
            model.axes_angle - survey.frame.distortion(survey.coordinates).east_angle
        )
        return np.einsum("nij,njk,nik->ni", back, noise, back)

    def solve(self, survey: Survey, progress: Progress = SILENT) -> Field:
        model, search = self.fitted.model, self.search
        survey = transformed(survey, self.transform)
        if survey.has_bounds:
            require_measured_values(survey)
            observed = pseudo_observations(survey, model, progress.part(0, 0.6))
            field = self.solve(observed, progress.part(0.6, 1))
            return CensoredField(survey, model, observed, field, self.leave_one_out)
        is_local = search.is_local_among(len(survey))
        if search.min_neighbours > len(survey):
            raise KrigStrainError(
                f"MIN_NEIGHBOURS is {search.min_neighbours}, but there are only {len(survey)} "
                "distinct points. Lower it."
            )
        if is_local:
            progress.note(_describe_search(search, model))
        if survey.is_wide or self._uses_small_patches(survey):
            return self._patches(survey, is_local, progress)
        if not is_local:
            system = KrigingSystem(survey, model, self.filter_nugget)
            return DenseField(system, progress, is_fitted=self.model is None)
        return solved_without_drift_effects(
            survey,
            model,
            lambda rest: MovingField(KrigingSystem(rest, model, self.filter_nugget), search),
            progress,
        )

    def _uses_small_patches(self, survey: Survey) -> bool:
        if self.search.is_local_among(len(survey)):
            return False
        return is_large(survey) and (survey.is_wide or self.search.neighbours is None)

    def _require_within_limits(self, survey: Survey) -> None:
        search = self.search
        uses_all = search.neighbours is not None and not search.is_local_among(len(survey))
        if uses_all and survey.values.size > MOST_FOR_EXACT and not survey.is_wide:
            raise KrigStrainError(
                f"Using all {len(survey):,} points at once is past the limit of "
                f"{MOST_FOR_EXACT // survey.components:,}. Leave NEIGHBOURS unset for seamless "
                "patches, or set it to 32."
            )

    def _patches(self, survey: Survey, is_local: bool, progress: Progress) -> Field:
        model = self.fitted.model.tabulated_at(survey.coordinates, survey.frame)
        takes_all = not self._uses_small_patches(survey)
        progress.note(describe_patches(survey, takes_all))
        fits_patches = model.local_variance and not model.local and not takes_all
        if fits_patches:
            progress.note(
                "The field changes across the map, so each patch fits its own sill, "
                "range and nugget."
            )
        local_models: dict[int, Model] = {}

        def solve(patch: int, part: Survey, told: Progress) -> Field:
            if fits_patches and patch not in local_models:
                local_models[patch] = fitted_to_patch(part, model, told)
            local = local_models.get(patch, model)
            system = KrigingSystem.of_part(part, local, self.filter_nugget)
            return MovingField(system, self.search) if is_local else DenseField(system, told, True)

        capacity = len(survey) if takes_all else PATCH_POINTS
        least_share = NEGLIGIBLE_SHARE if model.local else 0.0
        return solved_without_drift_effects(
            survey,
            model,
            lambda rest: PatchField(
                rest, solve, True, capacity, progress, keeps_frame(survey, model), least_share
            ),
            progress,
        )


def describe_patches(survey: Survey, takes_all: bool) -> str:
    reason = "cover too much of the globe for one frame" if survey.is_wide else "are many"
    size = "" if takes_all else f" of about {PATCH_POINTS} points"
    return (
        f"The {len(survey):,} points {reason}, so they are solved in overlapping patches{size} "
        "that blend without seams."
    )


def _describe_search(search: Search, model: Model) -> str:
    text = f"the nearest {search.count} points" if search.count else "all points"
    if search.radius is not None:
        text += f" within {phrases.length(search.radius)}"
        text += "" if shared_ellipse(model) is None else " (along the model's long axis)"
    return f"Each estimate uses {text}{search.describe_sectors()}."
