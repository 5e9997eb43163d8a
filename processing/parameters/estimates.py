"""The estimate group: which statistic is mapped, its bounds, its quantiles and a threshold."""

from __future__ import annotations

import math
import re

from ...engine.runtime.errors import KrigStrainError
from ...engine.transforms.back import ESTIMATES, Estimator
from ..resources import tr
from ..run import Run
from . import declare

USUAL_QUANTILES = (0.05, 0.5, 0.95)
_MOST_QUANTILES = 99


def bound_definitions() -> list[declare.Parameter]:
    return declare.advanced(
        declare.number(
            "LOWER_BOUND",
            tr("Least possible value"),
            tr(
                "No estimate goes below it. Unset: no limit, but 0 where the model is fitted to "
                "values of which none is negative and one in twenty or more is 0."
            ),
        ),
        declare.number(
            "UPPER_BOUND",
            tr("Greatest possible value"),
            tr("No estimate goes above it, such as 100 for a percentage. Unset: no limit."),
        ),
    )


def definitions() -> list[declare.Parameter]:
    """Those that need errors."""
    estimate = declare.choice(
        "ESTIMATE",
        tr("Statistic to map"),
        tr(
            "They differ only under a transform. The median is the typical value, and follows "
            "the data. The mean suits totals, but rare high values lift it wherever the error is "
            "large. Dialogs start with median, and scripts with mean."
        ),
        ESTIMATES,
    )
    estimate.setGuiDefaultValueOverride("median")
    return declare.advanced(
        declare.optional(estimate),
        declare.text(
            "QUANTILES",
            tr("Quantiles to map"),
            tr(
                "Probabilities between 0 and 1, such as 0.1, 0.9, or percentages such as 10%, "
                "90%. Unset: 0.05, 0.5 and 0.95."
            ),
        ),
        declare.number(
            "THRESHOLD",
            tr("Threshold"),
            tr("For the probability of exceeding it, in the units of the values."),
        ),
    )


def output_definitions() -> list[declare.Parameter]:
    return [
        declare.raster_output(
            "OUTPUT_QUANTILES",
            tr("Quantiles"),
            tr("A band for each quantile: the truth lies below q95 with a probability of 0.95."),
        ),
        declare.raster_output(
            "PROBABILITY",
            tr("Probability of exceeding the threshold"),
            tr("From 0 to 1. It needs a threshold."),
        ),
    ]


def read_bounds(run: Run) -> Estimator:
    return Estimator("mean", run.number("LOWER_BOUND"), run.number("UPPER_BOUND"))


def read_quantiles(run: Run) -> tuple[float, ...]:
    """In the order given; none if it is unset."""
    given = run.raw("QUANTILES")
    text = " ".join(map(str, given)) if isinstance(given, (list, tuple)) else run.text("QUANTILES")
    shares = [_share(word) for word in re.findall(r"[^\s,;%]+(?:\s*%)?", text)]
    if len(shares) > _MOST_QUANTILES:
        raise KrigStrainError(f"QUANTILES lists {len(shares)}; give at most {_MOST_QUANTILES}.")
    return tuple(dict.fromkeys(shares))


def _share(word: str) -> float:
    try:
        share = round(float(word.rstrip("%")) / (100 if word.endswith("%") else 1), 8)
    except ValueError:
        share = math.nan
    if not 0 < share < 1:
        raise KrigStrainError(
            f"QUANTILES holds {word[:20]!r}. Give probabilities above 0 and below 1 with a "
            "decimal point, such as 0.05, 0.95, or percentages such as 5%, 95%."
        )
    return share
