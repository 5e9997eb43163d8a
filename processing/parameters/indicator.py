"""The groups of indicator kriging: its classes or thresholds, its model and its scores."""

from __future__ import annotations

import math
import re
from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ...engine.fitting.settings import ModelSettings
from ...engine.runtime.errors import KrigStrainError
from ..resources import tr
from ..run import Run
from . import data, declare, model, validation


def data_definitions() -> list[declare.Parameter]:
    return [
        declare.layer(
            "INPUT",
            tr("Points"),
            tr("The sample points, in any CRS."),
            declare.POINTS,
            optional=False,
        ),
        declare.field(
            "FIELD",
            tr("Classes or values"),
            tr(
                "The field with the names or codes of the classes, or with numbers if you give "
                "thresholds. Points where it is empty are skipped, and counted in the log."
            ),
            optional=False,
        ),
        declare.text(
            "THRESHOLDS",
            tr("Thresholds, such as 0.8, 2"),
            tr(
                "Cut-off values that divide a numeric field into classes. A value equal to a "
                "threshold belongs to the class below it. If not set, each distinct value is a "
                "class."
            ),
        ),
        *declare.keeping(data.definitions(), "CENSORED_FIELD", "VALUE_UNITS"),
    ]


def model_definitions() -> list[declare.Parameter]:
    names = ("MODEL_TYPE", "NUGGET", "SILL", "RANGE", "RANGE_MINOR", "AZIMUTH", "ANISOTROPY")
    return declare.reworded(
        declare.keeping(model.definitions(), *names),
        MODEL_TYPE=tr(
            "The type of variogram model for each class's indicator. auto uses the exponential "
            "model. Spherical and circular are also suitable, but the smoother models overshoot at "
            "class boundaries."
        ),
        NUGGET=tr(
            "The nugget to use for every indicator. An indicator is 0 or 1, so its variance is at "
            "most 0.25. If not set, a nugget is fitted to each."
        ),
        SILL=tr(
            "The sill minus the nugget, to use for every indicator. If not set, it is fitted to "
            "each."
        ),
    )


def score_labels() -> dict[str, str]:
    return {
        "n": tr("Points scored"),
        "accuracy": tr("Share whose likeliest class is right"),
        "brier": tr("Brier score"),
        "brier_skill": tr("Brier skill score"),
        "confidence": tr("Mean probability of the likeliest class"),
        "nearest_accuracy": tr("Share whose nearest sample's class is right"),
        "nearest_brier": tr("Brier score of the nearest sample's class"),
    }


def validation_outputs() -> list[Any]:
    return [
        declare.vector_output(
            "RESIDUALS",
            tr("Validation at the points"),
            tr(
                "The input points, each with the class and probabilities predicted in "
                "cross-validation, its Brier score and its fold."
            ),
            declare.POINTS,
        ),
        declare.vector_output(
            "CONFUSION",
            tr("Confusion table"),
            tr(
                "The confusion matrix of the cross-validation: the number of points for each true "
                "class and predicted class."
            ),
            declare.TABLE,
        ),
        *declare.keeping(validation.score_definitions(), "FOLD_SCORES"),
        *(
            QgsProcessingOutputNumber(f"CV_{n.upper()}", label)
            for n, label in score_labels().items()
        ),
    ]


def read_thresholds(run: Run) -> tuple[float, ...]:
    given = run.raw("THRESHOLDS")
    text = " ".join(map(str, given)) if isinstance(given, (list, tuple)) else run.text("THRESHOLDS")
    # In "0,5; 1,5" the commas are decimal ones, and in "500, 1,000" one parts the thousands.
    has_bare_comma = re.search(r"\d,\d", text)
    if re.search(r"\d,0\d", text) or (has_bare_comma and re.search(r"[\s;]", text.strip())):
        raise KrigStrainError(
            f"THRESHOLDS is {text[:60]!r}, whose commas can be read in two ways. Write each number "
            "with a decimal point and no separator of thousands, as in 0.5, 1000."
        )
    return tuple(sorted({_number(word) for word in re.findall(r"[^\s,;]+", text)}))


def _number(word: str) -> float:
    try:
        number = float(word.replace("−", "-"))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise KrigStrainError(f"THRESHOLDS holds {word[:20]!r}. Give numbers, such as 0.8, 2.")
    return number


def read_settings(run: Run) -> ModelSettings:
    return model.with_shape(
        run, ModelSettings(nugget=run.number("NUGGET"), sill=run.number("SILL"))
    )
