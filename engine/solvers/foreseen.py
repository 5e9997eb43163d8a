"""Answers several questions of a field in one pass, since each pass solves every patch again."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..core.field import VALUES_AND_ERRORS, Estimate, Field, Request, Targets
from ..core.map_cells import with_places
from ..runtime.progress import SILENT, Progress


class Foreseen:
    """A field without drifts, told beforehand of places at which it will be asked."""

    def __init__(self, field: Field, coordinates: np.ndarray, request: Request, terms: int) -> None:
        """`request` asks for all that will be wanted there, which is `terms` numbers a place."""
        self._field, self.has_errors = field, field.has_errors
        self._request = replace(request, errors=request.errors and field.has_errors)
        self._places = np.unique(coordinates @ [1, 1j])
        self._answers = Estimate.unknown(len(self._places), terms, self._request.errors)
        self._pending = np.ones(len(self._places), dtype=bool)

    def predict(
        self, targets: Targets, request: Request = VALUES_AND_ERRORS, progress: Progress = SILENT
    ) -> Estimate:
        request = replace(request, errors=request.errors and self.has_errors)
        if targets.nodes is not None or not (len(targets) and len(self._places)):
            return self._field.predict(targets, request, progress)
        index, is_found = self._looked_up(targets)
        if is_found.all() and self._covers(request):
            if self._pending[index].any():
                self._answer(Targets(np.zeros((0, 2))), self._pending, progress)
            return self._narrowed(self._answers.take(index), request)
        if request != self._request:
            return self._field.predict(targets, request, progress)
        places = np.column_stack([self._places.real, self._places.imag])
        low, high = targets.coordinates.min(axis=0), targets.coordinates.max(axis=0)
        among = ((places >= low) & (places <= high)).all(axis=1)
        return self._answer(targets, self._pending & among, progress)

    def leave_one_out(self, progress: Progress = SILENT) -> Estimate:
        return self._field.leave_one_out(progress)

    def _answer(self, asked: Targets, foreseen: np.ndarray, progress: Progress) -> Estimate:
        """At `asked`. It keeps the answers at the flagged places too."""
        index, is_found = self._looked_up(asked)
        rows = np.full(len(self._places), -1)
        rows[index[is_found]] = np.flatnonzero(is_found)
        is_other = foreseen & (rows < 0)
        others = self._places[is_other]
        rows[is_other] = len(asked) + np.arange(len(others))
        targets = with_places(asked, np.column_stack([others.real, others.imag]))
        estimate = self._field.predict(targets, self._request, progress)
        self._answers.put(foreseen, estimate.take(rows[foreseen]))
        self._pending = self._pending & ~foreseen
        return estimate.take(slice(len(asked)))

    def _looked_up(self, targets: Targets) -> tuple[np.ndarray, np.ndarray]:
        """Each one's number among the foreseen places, and whether it is there."""
        asked = targets.coordinates @ [1, 1j]
        index = np.searchsorted(self._places, asked).clip(max=len(self._places) - 1)
        return index, self._places[index] == asked

    def _covers(self, request: Request) -> bool:
        own = self._request
        has_gradient = not request.gradient or replace(request, errors=own.errors) == own
        return has_gradient and request.errors <= own.errors

    def _narrowed(self, estimate: Estimate, request: Request) -> Estimate:
        kept = slice(None, None, self._request.terms // request.terms)
        if not request.errors:
            return Estimate(estimate.mean[:, kept])
        covariance = estimate.parts()["covariance"][:, kept, kept]
        return replace(estimate, mean=estimate.mean[:, kept], covariance=covariance)
