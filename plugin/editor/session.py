"""What the editor knows, and the background work that keeps it up to date."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...engine.core.trend import trend_residuals
from ...engine.covariance.empirical import Lags, Variogram, empirical_variogram
from ...engine.covariance.model import Covariance, Model, Structure
from ...engine.covariance.modelfile import ModelFile
from ...engine.fitting.selection import Fit, fit_model
from ...engine.fitting.settings import ModelSettings
from ...engine.methods.interpolation import interpolate
from ...engine.methods.kriging import Kriging
from ...engine.runtime.errors import KrigStrainError
from ...engine.runtime.progress import SILENT, Progress
from ...engine.statistics.crossvalidation import cross_validate
from ...engine.statistics.scores import Scores
from ...engine.transforms.base import FittedName
from ...processing.resources import tr
from .source import Choice, Reader, Sample
from .worker import Worker


@dataclass(frozen=True)
class Binning:
    directions: int = 4
    lag_size: float | None = None
    lag_count: int | None = None


class Session(QObject):
    changed = pyqtSignal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.settings, self.binning = ModelSettings(), Binning()
        self._forget()
        self._workers = [Worker(self) for _ in range(4)]
        self._reading, self._fitting, self._binning, self._scoring = self._workers
        for worker in self._workers:
            worker.changed.connect(self.changed)
            worker.failed.connect(self.complain)

    def _forget(self) -> None:
        self.sample: Sample | None = None
        self.variogram: Variogram | None = None
        self.model: Model | None = None
        self.fit: Fit | None = None  # the last automatic one
        self.scores: Scores | None = None  # of `model`, or of an earlier one while `is_scoring`
        self.fit_scores: Scores | None = None
        self.selected = 0
        self.problem = ""

    @property
    def covariance(self) -> Covariance | None:
        return self.model.components[0] if self.model else None

    @property
    def structure(self) -> Structure | None:
        return self.covariance.structures[self.selected] if self.covariance else None

    @property
    def is_scoring(self) -> bool:
        return self._scoring.is_busy

    @property
    def activity(self) -> str:
        """Empty when there is nothing left to do."""
        doing = (tr("Reading…"), tr("Fitting…"), tr("Pairing points…"), tr("Cross-validating…"))
        return next((text for text, worker in zip(doing, self._workers) if worker.is_busy), "")

    def load(self, choice: Choice | None) -> None:
        self.stop()
        self._forget()
        if choice is not None:
            self._reading.start(Reader(choice).read, self._take_sample)
        self.changed.emit()

    def refit(self, settings: ModelSettings) -> None:
        self.settings, self.problem = settings, ""
        if self.sample:
            settings = replace(settings, transform=self.sample.transform, single_structure=True)
            self._fitting.start(
                partial(fit_model, self.sample.places, settings, False), self._take_fit
            )

    def rebin(self, binning: Binning) -> None:
        self.binning = binning
        if self.sample:
            order = self.model.trend_order if self.model else self.settings.trend_order or 0
            self._binning.start(partial(_bin, self.sample, order, binning), self._take_variogram)

    def edit(self, covariance: Covariance, selected: int | None = None) -> None:
        if self.model:
            self._fitting.cancel()  # its result would overwrite the user's
            self.selected = self.selected if selected is None else selected
            self._set_model(
                replace(self.model, components=(covariance,), local_variance=False, local=None)
            )

    def edit_structure(self, structure: Structure) -> None:
        if self.covariance:
            self.edit(self.covariance.with_structure(self.selected, structure))

    def select(self, index: int) -> None:
        self.selected = index
        self.changed.emit()

    def adopt(self, stored: ModelFile) -> None:
        if len(stored.model.components) > 1 or stored.drifts:
            raise KrigStrainError(tr("The editor takes models of one field, without drifts."))
        if self.sample and stored.model.transform != self.sample.transform:
            message = tr("That model needs the transform '{}'. Choose it, then open the model.")
            raise KrigStrainError(message.format(stored.model.transform))
        self._fitting.cancel()
        if self.sample and isinstance(stored.model.transform, FittedName):
            # The model's sills belong to its own fit of the transform, so the bins must too.
            old = self.sample
            self.sample = Sample.of(
                old.survey, stored.model.transform, old.field, SILENT, old.warnings
            )
            self.model = None
        self.selected = 0
        self._set_model(stored.model)

    def model_text(self) -> str:
        if not (self.model and self.sample):
            raise KrigStrainError(tr("There is no model yet."))
        return ModelFile(self.model, fields=(self.sample.field,)).text()

    def complain(self, problem: str) -> None:
        self.problem = problem
        self.changed.emit()

    def stop(self) -> None:
        """What was about to be replaced is out of date, and goes too."""
        if self.is_scoring:
            self.scores = None
        if self._binning.is_busy:
            self.variogram = None
        for worker in self._workers:
            worker.cancel()

    def resume(self) -> None:
        """Takes up what `stop` broke off."""
        if self.activity or self.sample is None:
            return
        if self.model is None:
            self._take_sample(self.sample)
        elif self.scores is None or self.variogram is None:
            self._set_model(self.model)

    def shut_down(self) -> None:
        self.stop()
        for worker in self._workers:
            worker.shut_down()

    def _take_sample(self, sample: Sample) -> None:
        self.sample = sample
        self.rebin(self.binning)
        self.refit(self.settings)

    def _take_variogram(self, variogram: Variogram) -> None:
        self.variogram = variogram

    def _take_fit(self, fit: Fit) -> None:
        self.fit, self.fit_scores, self.selected = fit, None, 0
        self._set_model(fit.model)

    def _set_model(self, model: Model) -> None:
        before, self.model, self.problem = self.model, model, ""
        is_missing = self.variogram is None and not self._binning.is_busy
        if is_missing or before is None or before.trend_order != model.trend_order:
            self.rebin(self.binning)
        if self.sample:
            self._scoring.start(partial(_score, self.sample, model), self._take_scores)

    def _take_scores(self, outcome: Scores | str) -> None:
        if isinstance(outcome, str):
            self.scores, self.problem = None, outcome
            return
        self.scores = outcome
        if self.fit and self.model == self.fit.model:
            self.fit_scores = outcome


def _bin(sample: Sample, order: int, binning: Binning, progress: Progress) -> Variogram:
    survey = sample.transformed
    return empirical_variogram(
        survey,
        trend_residuals(survey, order)[:, 0],
        Lags.for_survey(survey, binning.lag_size, binning.lag_count),
        directions=binning.directions,
        with_map=True,
        progress=progress,
    )


def _score(sample: Sample, model: Model, progress: Progress) -> Scores | str:
    """The scores, or why this model has none: the old ones must not stay on show."""
    try:
        solved = interpolate(sample.survey, Kriging(model=model), progress)
        return cross_validate(solved, progress=progress).scores[0]
    except KrigStrainError as error:
        progress.check()
        return str(error)
