"""The model's numbers, for typing, and its cross-validation scores."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QGridLayout,
    QGroupBox,
    QHBoxLayout,
)

from ...engine.covariance.families import FAMILIES
from ...engine.runtime import phrases
from ...engine.runtime.errors import KrigStrainError
from ...engine.statistics.scores import Scores
from ...processing.resources import tr
from . import edits
from .session import Session
from .widgets import NumberEdit, add_rows, button, combo, plain_label

_OF_COVARIANCE = ("nugget", "fault_strength")
_OF_STRUCTURE = ("sill", "range", "minor", "azimuth", "exponent")


class ModelPanel(QGroupBox):
    def __init__(self, session: Session) -> None:
        super().__init__(tr("Model"))
        self._session = session
        self.numbers = {name: NumberEdit() for name in _OF_COVARIANCE + _OF_STRUCTURE}
        for name, edit in self.numbers.items():
            edit.entered.connect(partial(self._enter, name))
        self.structure = QComboBox()
        self.structure.activated.connect(session.select)
        self.family = combo((family.title, family.name) for family in FAMILIES.values())
        self.family.activated.connect(self._choose_family)
        self.zonal = QCheckBox()
        self.zonal.clicked.connect(self._choose_zonal)
        self.add_button = button(tr("Add structure"), self._add)
        self.remove_button = button(tr("Remove"), self._remove)
        self._lay_out()
        session.changed.connect(self._refresh)
        self._refresh()

    def _lay_out(self) -> None:
        numbers, left, right = self.numbers, QFormLayout(), QFormLayout()
        add_rows(
            left,
            (
                tr("Nugget"),
                numbers["nugget"],
                tr(
                    "The semivariance at zero distance, from measurement error and very "
                    "short-range variation."
                ),
            ),
            (
                tr("Fault strength"),
                numbers["fault_strength"],
                tr(
                    "How strongly the faults separate their two sides, from 0 (no effect) to 1 (a "
                    "complete barrier)."
                ),
            ),
            (
                tr("Structure"),
                self.structure,
                tr("The model is the sum of the nugget and these nested structures."),
            ),
            (tr("Family"), self.family, tr("The shape of this structure's curve.")),
            (
                tr("Zonal"),
                self.zonal,
                tr("A zonal structure is constant along its azimuth, and varies only across it."),
            ),
        )
        buttons = QHBoxLayout()
        buttons.addWidget(self.add_button)
        buttons.addWidget(self.remove_button)
        left.addRow(buttons)
        add_rows(
            right,
            (tr("Partial sill"), numbers["sill"], tr("This structure's variance.")),
            (
                tr("Range (m)"),
                numbers["range"],
                tr(
                    "The range along the major axis. For a zonal structure, it is measured across "
                    "the azimuth."
                ),
            ),
            (
                tr("Minor range (m)"),
                numbers["minor"],
                tr("The range at right angles to the major axis."),
            ),
            (
                tr("Azimuth (°)"),
                numbers["azimuth"],
                tr("The direction of the major axis, in degrees clockwise from north."),
            ),
            (
                tr("Exponent"),
                numbers["exponent"],
                tr("The exponent of the power model, between 0 and 2."),
            ),
        )
        row = QHBoxLayout(self)
        row.setSpacing(12)
        row.addLayout(left)
        row.addLayout(right)

    def _refresh(self) -> None:
        session = self._session
        covariance, structure = session.covariance, session.structure
        self.setEnabled(covariance is not None)
        has_faults = bool(session.sample and session.sample.survey.faults)
        unused = {"fault_strength": not has_faults}
        unused["exponent"] = structure is None or structure.family != "power"
        unused["minor"] = bool(structure and structure.zonal)
        self.zonal.setChecked(unused["minor"])
        for name, edit in self.numbers.items():
            owner = covariance if name in _OF_COVARIANCE else structure
            edit.setEnabled(not unused.get(name))
            edit.show_value(None if unused.get(name) else getattr(owner, name, None))
        count = len(covariance.structures) if covariance else 0
        if self.structure.count() != count:
            self.structure.clear()
            self.structure.addItems([tr("{} of {}").format(n + 1, count) for n in range(count)])
        self.structure.setCurrentIndex(session.selected)
        self.family.setCurrentIndex(self.family.findData(structure.family) if structure else -1)
        self.remove_button.setEnabled(count > 1)

    def _enter(self, name: str, value: float | None) -> None:
        session = self._session
        covariance, structure = session.covariance, session.structure
        if covariance is None or structure is None:
            return
        try:
            if value is None:
                raise KrigStrainError(tr("That is not a number. Type one such as 0.25 or 1e4."))
            if name in _OF_COVARIANCE:
                changed = {name: value}
                session.edit(replace(covariance, **changed))  # type: ignore[arg-type]
            elif name == "range":
                session.edit_structure(structure.with_range(value))
            else:
                changed = {"range_minor" if name == "minor" else name: value}
                session.edit_structure(replace(structure, **changed))  # type: ignore[arg-type]
        except KrigStrainError as error:
            session.complain(str(error))

    def _choose_family(self, index: int) -> None:
        structure = self._session.structure
        try:
            if structure:
                self._session.edit_structure(replace(structure, family=self.family.itemData(index)))
        except KrigStrainError as error:  # a model with a known mean needs a sill
            self._session.complain(str(error))

    def _choose_zonal(self, zonal: bool) -> None:
        if self._session.structure:
            self._session.edit_structure(edits.with_zonal(self._session.structure, zonal))

    def _add(self) -> None:
        covariance = self._session.covariance
        if covariance:
            added = len(covariance.structures)
            self._session.edit(edits.split(covariance, self._session.selected), added)

    def _remove(self) -> None:
        if self._session.covariance:
            self._session.edit(edits.without(self._session.covariance, self._session.selected), 0)


class ScorePanel(QGroupBox):
    def __init__(self, session: Session) -> None:
        super().__init__(tr("Leave-one-out scores"))
        self._session = session
        rows = {
            "rmse": (tr("RMSE"), tr("Root-mean-square error. Lower is better.")),
            "me": (
                tr("Mean error"),
                tr(
                    "The mean of observed minus predicted. It is near 0 if the predictions are "
                    "unbiased."
                ),
            ),
            "rmsse": (
                tr("RMS z-score"),
                tr(
                    "It is near 1 if the standard errors are the right size, and above 1 if they "
                    "are too small."
                ),
            ),
            "coverage": (
                tr("Within ±1.96 σ"),
                tr("It is near 95 % if the standard errors are the right size."),
            ),
        }
        self.current = {name: plain_label() for name in rows}
        self.fitted = {name: plain_label() for name in rows}
        grid, right = QGridLayout(self), Qt.AlignmentFlag.AlignRight
        for column, title in enumerate((tr("This model"), tr("Last fit")), 1):
            grid.addWidget(plain_label(title), 0, column, right)
            grid.setColumnMinimumWidth(column, self.fontMetrics().horizontalAdvance("-0.0001234"))
        for row, (name, (title, help)) in enumerate(rows.items(), 1):
            label = plain_label(title)
            label.setToolTip(help)
            grid.addWidget(label, row, 0)
            for column, score in enumerate((self.current[name], self.fitted[name]), 1):
                score.setAlignment(right | Qt.AlignmentFlag.AlignVCenter)
                grid.addWidget(score, row, column)
        session.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        for name, label in self.current.items():
            label.setText(_shown(self._session.scores, name))
            label.setEnabled(not self._session.is_scoring)  # grey while out of date
            self.fitted[name].setText(_shown(self._session.fit_scores, name))


def _shown(scores: Scores | None, name: str) -> str:
    value = getattr(scores, name, math.nan)
    if not math.isfinite(value):
        return "–"
    return f"{100 * value:.0f} %" if name == "coverage" else phrases.number(value)
