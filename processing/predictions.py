"""The PREDICTIONS output: estimates at the user's own points, or means over their polygons."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Callable

import numpy as np

from ..engine import words
from ..engine.field import Estimate, Field, Request, predict_where_possible
from ..engine.progress import Progress
from .reading.drifts import Drifts
from .reading.targets import TargetLayer
from .run import Run
from .styles import vectors as styles
from .writing.outputs import Outputs

# A gradient takes five points for each node, so it gets fewer.
_NODES, _NODES_FOR_GRADIENT = 900, 144


def write_predictions(
    run: Run,
    outputs: Outputs,
    layer: TargetLayer | None,
    field: Field,
    request: Request,
    drifts: Drifts,
    columns_of: Callable[[Estimate], Mapping[str, np.ndarray]],
    styled: tuple[str, str],
    progress: Progress,
) -> None:
    """`styled` is the column that colours the layer, and its units."""
    if layer is None:
        return
    count = len(layer.ids) if layer.points is None else len(layer.points.xy)
    result: Estimate | None = None
    nodes = _NODES_FOR_GRADIENT if request.gradient else _NODES
    for index, (group, part) in enumerate(layer.groups(drifts, nodes, progress)):
        targets = group.targets
        asked = replace(request, cell_size=group.spacing or request.cell_size)
        estimate = predict_where_possible(field, targets, asked, part)
        if layer.points is not None:
            result = estimate
            continue
        if not request.gradient:
            # One neighbourhood cannot serve a whole polygon, so each node gets its own.
            each = predict_where_possible(
                field, targets.at_nodes(), replace(asked, errors=False), part
            )
            estimate = replace(estimate, mean=targets.over_nodes(each.mean))
        result = result or Estimate.unknown(count, estimate.mean.shape[1], field.has_errors)
        result.put(slice(index, index + 1), estimate)
    if result is None:
        run.warn("TARGETS holds no polygon, so PREDICTIONS is not written.")
        return
    missed = int(np.isnan(result.mean[:, 0]).sum())
    if missed:
        run.warn(
            f"{words.counted(missed, 'target')} could not be estimated (too few neighbours, or no "
            "drift there) and left empty."
        )
    columns = columns_of(result)
    style = styles.values(styled[0], columns[styled[0]], styled[1], polygons=layer.points is None)
    outputs.write_features("PREDICTIONS", layer.features(columns), style)
