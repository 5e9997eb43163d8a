from __future__ import annotations

from typing import Any

import numpy as np

from ...engine.covariance.description import describe_model
from ...engine.fitting.findings import is_streaky
from ...engine.methods.indicator import IndicatorFit, fit_indicators
from ...engine.runtime import phrases
from ...engine.runtime.errors import KrigStrainError
from ...engine.statistics.class_validation import validate_indicators
from ..algorithm import About, Algorithm
from ..class_outputs import RASTERS, require_room, write_maps, write_predictions, write_validation
from ..grid_layout import map_area
from ..parameters import declare, faults, grid, indicator, search, validation
from ..reading.class_maps import quoted
from ..reading.classes import Legend, read_classes
from ..reading.drifts import NO_DRIFTS
from ..reading.targets import TargetLayer
from ..reports.indicator import indicator_report
from ..resources import tr
from ..run import Run
from ..validating import check_refits
from ..writing.outputs import Outputs

_FEW_POINTS = 5


class Indicator(Algorithm):
    def about(self) -> About:
        return About(
            tr("Indicator kriging"),
            "interpolate",
            tr(
                "interpolate, classes, categorical, probability, threshold, facies, soil, lithology"
            ),
            (
                tr(
                    "Maps the probability of each class of a categorical variable, such as rock "
                    "type, and the most likely class."
                ),
                tr(
                    "Choose the points and a field of classes. For a numeric field, also give "
                    "thresholds: the result is then the probability of each interval between them, "
                    "with no assumption about the distribution of the values."
                ),
                tr(
                    "The report shows how often cross-validation predicts the right class, which "
                    "classes are confused with each other, and whether the stated probabilities "
                    "match the observed frequencies."
                ),
            ),
        )

    def definitions(self) -> list[Any]:
        return [
            *indicator.data_definitions(),
            *faults.definitions(),
            *grid.definitions(),
            *indicator.model_definitions(),
            *search.definitions(),
            *validation.definitions(),
            declare.raster_output(
                "OUTPUT",
                tr("Likeliest class"),
                tr(
                    "A raster of the most likely class in each cell. Classes that are whole "
                    "numbers keep their codes. Others are numbered from 1, as the log lists."
                ),
                ticked=True,
            ),
            declare.raster_output(
                "PROBABILITY",
                tr("Probability of each class"),
                tr(
                    "One band for each class, named after it. In each cell the probabilities add "
                    "up to 1."
                ),
                ticked=True,
            ),
            declare.raster_output(
                "CONFIDENCE",
                tr("Probability of the likeliest class"),
                tr(
                    "The probability, from 0 to 1, that the most likely class is the true one in "
                    "each cell."
                ),
                ticked=True,
            ),
            declare.raster_output(
                "EXCEEDANCE",
                tr("Probability of exceeding each threshold"),
                tr(
                    "One band for each threshold, with the probability that the value exceeds it. "
                    "A higher threshold never has a higher probability."
                ),
            ),
            declare.vector_output(
                "PREDICTIONS",
                tr("Predictions"),
                tr(
                    "The target features, with the most likely class and the probability of each "
                    "class. For a polygon, a probability is the expected fraction of its area in "
                    "that class."
                ),
                declare.ANY_GEOMETRY,
            ),
            declare.report_output(),
            *indicator.validation_outputs(),
        ]

    def execute(self, run: Run, outputs: Outputs) -> None:
        progress, thresholds = run.progress, indicator.read_thresholds(run)
        if outputs.wants("EXCEEDANCE") and not thresholds:
            raise KrigStrainError("EXCEEDANCE needs THRESHOLDS. Give them, or skip this output.")
        data, legend = read_classes(run, thresholds)
        data = faults.read(run, data)
        settings, plan = indicator.read_settings(run), validation.read(run, data)
        has_map = outputs.wants(*RASTERS, "REPORT")
        area = map_area(run, data.ground, data.survey) if has_map else None
        targets = TargetLayer.read(run, data.ground, NO_DRIFTS)
        require_room(outputs, area, targets, legend)
        check_refits(run, data, len(legend.indicator_names))
        fitted = fit_indicators(
            data.survey, thresholds, settings, search.read(run), progress.part(0, 0.3)
        )
        _describe(run, legend, fitted)
        scores = validate_indicators(fitted, plan, progress.part(0.3, 0.45))
        write_validation(run, outputs, data, legend, scores)
        if area and outputs.wants(*RASTERS):
            write_maps(run, outputs, area, fitted, legend, progress.part(0.45, 0.85))
        if targets:
            write_predictions(run, outputs, targets, fitted, legend, progress.part(0.85, 0.92))
        if area and outputs.wants("REPORT"):
            outputs.write_text("REPORT", indicator_report(run, data, legend, fitted, scores, area))


def _describe(run: Run, legend: Legend, fitted: IndicatorFit) -> None:
    counts = np.bincount(fitted.classes, minlength=len(legend.names)).tolist()
    listed = "; ".join(
        f"{code} is '{name}' ({phrases.counted(count, 'point')})"
        for code, name, count in zip(legend.codes, legend.names, counts)
    )
    run.note(f"In the map of classes, {listed}.")
    if bounds := int(fitted.survey.is_censored.sum()):
        run.note(
            f"At {phrases.counted(bounds, 'point')} the value is a limit, which tells its class."
        )
    if rare := [name for name, count in zip(legend.names, counts) if count < _FEW_POINTS]:
        run.warn(
            f"Fewer than {_FEW_POINTS} points are in {quoted(rare)}. The probabilities of so rare "
            "a class are rough, and it may well occur where the map gives it none."
        )
    for name, model in zip(legend.indicator_names, fitted.models):
        run.note(f"Indicator '{name}'. {' '.join(describe_model(model))}")
        main, zonal = model.structures[0], model.components[0].zonal
        if zonal and zonal.sill:
            run.warn(
                f"The map of '{name}' has bands along azimuth {zonal.azimuth % 180:.0f}°. Some "
                "direction always fits by chance, and for indicators that is not tested. Unless "
                "you know of such bands, set ANISOTROPY to 'auto'."
            )
        if is_streaky(main) and fitted.settings.range_minor is None:
            run.warn(
                f"The ellipse of '{name}' is {main.range / main.minor:.0f} times longer than wide, "
                f"so the map shows bands along azimuth {main.azimuth % 180:.0f}°. If the ground "
                "has none, set ANISOTROPY to 'none'."
            )
