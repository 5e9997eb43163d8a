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
            tr("Minimum possible value"),
            tr(
                "No prediction goes below this value. If not set there is no limit, except that a "
                "map from a fitted model is kept at or above 0 when no value is negative and at "
                "least 5 % of them are 0."
            ),
        ),
        declare.number(
            "UPPER_BOUND",
            tr("Maximum possible value"),
            tr(
                "No prediction goes above this value, such as 100 for a percentage. If not set, "
                "there is no limit."
            ),
        ),
    )


def definitions() -> list[declare.Parameter]:
    """Those that need errors."""
    estimate = declare.choice(
        "ESTIMATE",
        tr("Statistic to map"),
        tr(
            "The mean and the median differ only if you use a transform. The median is the typical "
            "value at each place. The mean is unbiased, so use it for totals, but it can be far "
            "above the nearby samples where the standard error is large. The default is median in "
            "the dialog and mean in scripts."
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
                "The probabilities for the Quantiles output, as a list such as 0.1, 0.9 or 10%, "
                "90%. If not set, they are 0.05, 0.5 and 0.95."
            ),
        ),
        declare.number(
            "THRESHOLD",
            tr("Threshold"),
            tr(
                "The value whose probability of being exceeded is mapped, in the original units of "
                "the data."
            ),
        ),
    )


def output_definitions() -> list[declare.Parameter]:
    return [
        declare.raster_output(
            "OUTPUT_QUANTILES",
            tr("Quantiles"),
            tr(
                "One band for each quantile, in the units of the values. For example, the true "
                "value is below band q95 with a probability of 0.95."
            ),
        ),
        declare.raster_output(
            "PROBABILITY",
            tr("Probability of exceeding the threshold"),
            tr(
                "The probability, from 0 to 1, that the true value exceeds the threshold. Set the "
                "threshold under Advanced."
            ),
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
