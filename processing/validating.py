"""Cross-validates a fit: its scores, what the log says of them, and the layer of residuals."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from ..engine.core.merging import merge_coincident
from ..engine.methods.interpolation import AnyMethod, Interpolation
from ..engine.methods.kriging import Kriging
from ..engine.runtime import phrases
from ..engine.runtime.progress import Progress
from ..engine.statistics.crossvalidation import Validation, cross_validate, require_few_refits
from ..engine.statistics.folds import assign_folds
from ..engine.statistics.map_error import CELLS, map_rmse
from ..engine.statistics.misfit import misfit_rmse
from .area import MapArea
from .line_scores import allowing_for_lines
from .parameters.validation import read as read_plan
from .reading.censoring import note_validation
from .reading.points import Input
from .run import Run
from .score_tables import fold_columns
from .screening import warn_of_kept_outliers
from .styles import vectors as styles
from .writing.features import Features
from .writing.outputs import Outputs


def check_refits(run: Run, data: Input, models: int = 1) -> None:
    """Refuses too many before the first fit, and not only after it. `models` are of each fold."""
    if run.flag("REFIT") and run.choice("VALIDATION") != "none":
        merged = merge_coincident(data.survey)
        if len(merged.survey) > 1:
            plan = read_plan(run, data).settled_for(merged.survey)
            require_few_refits(models * int(assign_folds(merged.survey, plan, merged.groups).max()))


def validate(
    run: Run,
    outputs: Outputs,
    data: Input,
    interpolation: Interpolation[AnyMethod],
    progress: Progress,
    area: MapArea | None = None,
) -> Validation:
    """Without an `area`, MAP_RMSE is that of the ground within the outline of the points."""
    warn_of_kept_outliers(run, data)
    validation = cross_validate(interpolation, read_plan(run, data), progress.part(0, 0.85))
    validation = allowing_for_lines(run, data, validation)
    cells = some_cells(area) if area else None
    of_map = map_rmse(interpolation, validation, cells, progress.part(0.85, 0.95))
    misfit = misfit_rmse(interpolation, validation, progress.part(0.95, 1))
    validation = replace(validation, map_rmse=of_map, misfit_rmse=misfit)
    report_scores(run, outputs, data, validation, interpolation.asked)
    return validation


def report_scores(
    run: Run, outputs: Outputs, data: Input, validation: Validation, asked: Any
) -> None:
    """`asked` is the method as the user gave it."""
    _report_map_rmse(run, outputs, data, validation.map_rmse)
    if outputs.wants("FOLD_SCORES"):
        outputs.write_features("FOLD_SCORES", Features.table(fold_columns(run, data, validation)))
    if len(data.suffixes) > 1:
        outputs.report_values({"CV_R2": validation.pooled_r2()})
    for suffix, name, scores in zip(data.suffixes, data.labels, validation.scores):
        outputs.report_values({f"CV_{k.upper()}{suffix}": v for k, v in asdict(scores).items()})
        if not scores.n:
            continue
        honesty = f", RMSSE {scores.rmsse:.2f}" if np.isfinite(scores.rmsse) else ""
        run.note(
            f"Validation of {name} by {validation.plan.describe()}: RMSE "
            f"{data.quantity(scores.rmse)}{honesty}, on {phrases.counted(scores.n, 'point')}."
        )
        if scores.rmsse > 1.5 and scores.rmse > 1e-9 * np.abs(validation.observed).max():
            run.warn(
                f"The validation errors of {name} are {scores.rmsse:.2g} times what the model "
                f"expects, so its standard errors are too small. {_remedy(run, asked)}"
            )
    _report_misfit(run, outputs, data, validation.misfit_rmse)
    note_validation(run, data, validation)


def _remedy(run: Run, asked: Any) -> str:
    if isinstance(asked, Kriging) and (asked.model or asked.settings.holds_a_number):
        has_sills = run.algorithm.parameterDefinition("SILL") is not None
        return f"Clear MODEL{', NUGGET, SILL' * has_sills} and RANGE, so that they are fitted."
    return "Look for outliers by z_score in RESIDUALS, or enlarge the errors by that factor."


def some_cells(area: MapArea) -> np.ndarray:
    """At random, because every n-th row could run beside a track."""
    grid, box = area.grid, area.grid.box
    if grid.rows * grid.columns <= CELLS:
        return area.cells().coordinates
    random = np.random.default_rng(0)
    across, down = (random.integers(n, size=4 * CELLS) + 0.5 for n in (grid.columns, grid.rows))
    xy = np.column_stack([box.left + across * grid.cell_width, box.top - down * grid.cell_height])
    coordinates = area.ground.coordinates(xy, area.crs)
    coordinates = coordinates[np.isfinite(coordinates).all(axis=1)]
    return coordinates[area.shows(coordinates)][:CELLS]


def _report_map_rmse(run: Run, outputs: Outputs, data: Input, errors: tuple[float, ...]) -> None:
    outputs.report_values({"MAP_RMSE": math.sqrt(np.mean(np.square(errors)))})
    for suffix, name, error in zip(data.suffixes, data.labels, errors):
        outputs.report_values({f"MAP_RMSE{suffix}": error})
        if math.isfinite(error):
            run.note(f"Expected error of {name} over the whole map: {data.quantity(error)} (RMSE).")


def _report_misfit(run: Run, outputs: Outputs, data: Input, misfits: tuple[float, ...]) -> None:
    for suffix, name, misfit in zip(data.suffixes, data.labels, misfits):
        outputs.report_values({f"MISFIT_RMSE{suffix}": misfit})
        if misfit > 0:
            run.note(
                f"Misfit of the map of {name} at the input points: {data.quantity(misfit)} (RMS)."
            )


def write_residuals(
    run: Run,
    outputs: Outputs,
    data: Input,
    validation: Validation,
    extra: Mapping[str, np.ndarray] | None = None,
) -> None:
    if not outputs.wants("RESIDUALS"):
        return
    if validation.plan.scheme == "none":
        run.warn("VALIDATION is 'none', so the estimates in RESIDUALS are empty.")
    columns: dict[str, Any] = {
        f"{name}{suffix.lower()}": getattr(validation, name)[:, index]
        for index, suffix in enumerate(data.suffixes)
        for name in ("estimate", "std_error", "residual", "z_score")
    }
    if len(data.suffixes) == 2:
        columns["residual"] = np.linalg.norm(validation.residual, axis=1)
        columns["z_score"] = np.abs(validation.z_score).max(axis=1)
    columns["fold"] = [int(fold) or None for fold in validation.folds]
    style = styles.residuals(columns["residual"], data.units, signed=len(data.suffixes) == 1)
    features = Features.beside_points(data.points, {**columns, **(extra or {})})
    outputs.write_features("RESIDUALS", features, style)
