"""What indicator kriging writes: maps, predictions and validation, all from probabilities."""

from __future__ import annotations

from dataclasses import asdict
from itertools import islice
from typing import Any

import numpy as np

from ..engine.core.field import Targets
from ..engine.methods.indicator import IndicatorFit, exceedances
from ..engine.runtime import phrases
from ..engine.runtime.progress import Progress
from ..engine.statistics.class_validation import ClassValidation
from . import gridding
from .area import Cells, MapArea
from .reading.classes import Legend
from .reading.drifts import NO_DRIFTS
from .reading.points import Input
from .reading.targets import TargetLayer
from .run import Run
from .styles import classes as styles
from .styles import ramps
from .styles.rasters import pseudocolour
from .writing.features import Features
from .writing.outputs import Outputs

RASTERS = ("OUTPUT", "PROBABILITY", "CONFIDENCE", "EXCEEDANCE")
_NODES_IN_POLYGON = 900
_LEAST_SKILL = 0.05


def likeliest(probabilities: np.ndarray) -> np.ndarray:
    """−1 where there is no estimate."""
    return np.where(np.isnan(probabilities[:, 0]), -1, probabilities.argmax(axis=1))


def _bands(legend: Legend) -> dict[str, list[str]]:
    return {
        "OUTPUT": ["class"],
        "PROBABILITY": list(legend.names),
        "CONFIDENCE": ["confidence"],
        "EXCEEDANCE": legend.exceedance_names,
    }


def require_room(
    outputs: Outputs, area: MapArea | None, targets: TargetLayer | None, legend: Legend
) -> None:
    counts = {name: len(bands) for name, bands in _bands(legend).items()}
    if area:
        outputs.require_room(counts, area.grid.rows * area.grid.columns)
    if targets:
        targets.require_few_values(sum(counts.values()))


def write_maps(
    run: Run,
    outputs: Outputs,
    area: MapArea,
    fitted: IndicatorFit,
    legend: Legend,
    progress: Progress,
) -> None:
    bands = _bands(legend)
    rasters = [
        outputs.raster(name, area.grid, area.crs, dict.fromkeys(bands[name], ""))
        for name in filter(outputs.wants, RASTERS)
    ]

    def evaluate(cells: Cells, part: Progress) -> dict[str, np.ndarray]:
        probabilities = fitted.probabilities(cells.targets, part)
        columns: dict[str, Any] = {
            "OUTPUT": [np.array([*legend.codes, np.nan])[likeliest(probabilities)]],
            "PROBABILITY": probabilities.T,
            "CONFIDENCE": [probabilities.max(axis=1)],
            "EXCEEDANCE": exceedances(probabilities).T,
        }
        return {
            gridding.band_key(name, band): column
            for name in RASTERS
            for band, column in zip(bands[name], columns[name])
        }

    strip = gridding.STRIP_CELLS * 4 // max(len(legend.names), 4)
    gridding.fill(run, area, rasters, evaluate, progress, strip)
    outputs.style("OUTPUT", styles.paletted(legend))
    outputs.style("CONFIDENCE", pseudocolour(ramps.between(0, 1, ramps.VIRIDIS), ""))
    ramp = ramps.between(0, 1, ramps.MAGMA_REVERSED)
    outputs.style("PROBABILITY", pseudocolour(ramp, "", len(legend.thresholds) + 1))
    outputs.style("EXCEEDANCE", pseudocolour(ramp, ""))


def write_predictions(
    run: Run,
    outputs: Outputs,
    layer: TargetLayer,
    fitted: IndicatorFit,
    legend: Legend,
    progress: Progress,
) -> None:
    groups = layer.groups(NO_DRIFTS, _NODES_IN_POLYGON, progress.only_cancel())
    # The nodes of many polygons go together, because each call solves every indicator.
    size, parts = gridding.STRIP_CELLS // (len(legend.names) * _NODES_IN_POLYGON), []
    count = len(layer.rings) or 1
    for start in range(0, count, size):
        batch = [group.targets for group, _ in islice(groups, size)]
        nodes = [targets.at_nodes().coordinates for targets in batch]
        part = progress.part(start / count, (start + len(batch)) / count)
        at_nodes = fitted.probabilities(Targets(np.concatenate(nodes)), part)
        pieces = np.split(at_nodes, np.cumsum([len(own) for own in nodes])[:-1])
        parts += [targets.over_nodes(piece) for targets, piece in zip(batch, pieces)]
    probabilities = np.concatenate(parts)
    if missed := int(np.isnan(probabilities[:, 0]).sum()):
        run.warn(f"{phrases.counted(missed, 'target')} had too few neighbours, and are left empty.")
    features = layer.features(_columns(legend, probabilities))
    outputs.write_features("PREDICTIONS", features, styles.by_class(legend, layer.points is None))


def _columns(legend: Legend, probabilities: np.ndarray) -> dict[str, Any]:
    return {
        "class": legend.cells(likeliest(probabilities)),
        "confidence": probabilities.max(axis=1),
        **dict(zip(legend.fields, probabilities.T)),
        **dict(zip(legend.exceedance_fields, exceedances(probabilities).T)),
    }


def write_validation(
    run: Run, outputs: Outputs, data: Input, legend: Legend, validation: ClassValidation
) -> None:
    outputs.report_values({f"CV_{k.upper()}": v for k, v in asdict(validation.scores).items()})
    _log_scores(run, validation)
    if validation.plan.scheme == "none" and outputs.wants("RESIDUALS", "CONFUSION", "FOLD_SCORES"):
        run.warn("VALIDATION is 'none', so the outputs of validation hold no results.")
    if outputs.wants("RESIDUALS"):
        is_right = validation.likeliest == validation.observed
        columns = {
            "observed": legend.cells(validation.observed),
            **_columns(legend, validation.probabilities),
            "correct": [int(r) if s else None for r, s in zip(is_right, validation.is_scored)],
            "brier": validation.brier,
            "fold": [int(fold) or None for fold in validation.folds],
        }
        features = Features.beside_points(data.points, columns)
        outputs.write_features("RESIDUALS", features, styles.right_or_wrong())
    if outputs.wants("CONFUSION"):
        true, mapped = np.indices(validation.confusion.shape).reshape(2, -1)
        table = {"observed": legend.cells(true), "class": legend.cells(mapped)}
        outputs.write_features(
            "CONFUSION", Features.table({**table, "count": validation.confusion.ravel()})
        )
    if outputs.wants("FOLD_SCORES"):
        outputs.write_features("FOLD_SCORES", _fold_scores(validation))


def _log_scores(run: Run, validation: ClassValidation) -> None:
    scores = validation.scores
    if not scores.n:
        return
    run.note(
        f"Validation by {validation.plan.describe()}: the likeliest class is right at "
        f"{scores.accuracy:.1%} of {phrases.counted(scores.n, 'point')}, with a Brier score of "
        f"{scores.brier:.3f}. The nearest sample's class gets {scores.nearest_accuracy:.1%} and "
        f"{scores.nearest_brier:.3f}."
    )
    if scores.brier_skill < _LEAST_SKILL:
        run.warn(
            "At held-out points, the probabilities are hardly better than the classes' overall "
            "shares, if at all. The samples are too far apart for the pattern, or there is none: "
            "do not trust the map's shapes."
        )
    if scores.is_overconfident:
        run.warn(
            f"The probabilities are too confident: the likeliest class is given "
            f"{scores.confidence:.0%} on average, but is right at {scores.accuracy:.0%} of the "
            "held-out points."
        )


def _fold_scores(validation: ClassValidation) -> Features:
    plan = validation.plan
    is_one_row = plan.scheme in ("loo", "none")
    folds = np.ones(len(validation.folds), dtype=int) if is_one_row else validation.folds
    numbers = np.unique(folds[folds > 0])
    columns: dict[str, Any] = {"fold": numbers}
    if plan.scheme == "groups":
        columns["groups"] = [
            ", ".join(np.unique(np.array(plan.groups)[folds == n])) for n in numbers
        ]
    rows = [asdict(validation.scores_among(folds == number)) for number in numbers]
    columns.update({f"cv_{name}": np.array([row[name] for row in rows]) for name in rows[0]})
    return Features.table(columns)
