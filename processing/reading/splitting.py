"""SPLIT_FIELD: the group of each point, such as its date, and the time that each group spans."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from ...engine.core.merging import merge_coincident
from ...engine.runtime import phrases
from ...engine.runtime.errors import KrigStrainError
from ..run import Run
from .groups import EMPTY, names_of
from .points import Input, Points

MOST_GROUPS = 500
# A column of `Points`: the group's number from 1. Breaklines have 0, and belong to every group.
_GROUP = "\0group"
_TIME_NAME = re.compile(r"date|time|year|month|season|campaign|epoch|datum|jahr|fecha", re.I)
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")


def with_groups(run: Run, points: Points, field: str) -> Points:
    """Rows that are alike on two dates are then no repeats of one another."""
    names = np.array(names_of(run, points, field))
    if (empty := names == EMPTY).all():
        raise KrigStrainError(f"'{field}' is empty at every point. Choose another SPLIT_FIELD.")
    if empty.any():
        run.warn(
            f"{phrases.counted(int(empty.sum()), 'point')} skipped, where '{field}' is empty "
            f"({points.listed(empty)})."
        )
    distinct, numbers = np.unique(names[~empty], return_inverse=True)
    if len(distinct) > MOST_GROUPS:
        raise KrigStrainError(
            f"'{field}' has {len(distinct):,} values, and the limit is {MOST_GROUPS} bands. Split "
            "by a coarser field, such as the year, or filter the layer."
        )
    points = points.take(~empty)
    return replace(points, columns={**points.columns, _GROUP: numbers + 1.0}, split_field=field)


def groups_of(run: Run, points: Points) -> dict[str, np.ndarray]:
    """The rows of each group, by its name. Numbers and ISO dates come in their own order."""
    numbers, names = points.columns[_GROUP], names_of(run, points, points.split_field)
    firsts = [int(np.argmax(numbers == number)) for number in np.unique(numbers[numbers > 0])]
    groups = {names[i]: np.flatnonzero((numbers == numbers[i]) | (numbers == 0)) for i in firsts}
    try:
        return {name: groups[name] for name in sorted(groups, key=float)}
    except ValueError:
        return groups


def time_spans(names: Sequence[str]) -> list[tuple[datetime, datetime]]:
    """A year is itself, and a date lasts until the next. None unless all are one or the other."""
    if all(re.fullmatch(r"(1[6-9]|2[01])\d\d", name) for name in names):
        return [(datetime(int(name), 1, 1), datetime(int(name) + 1, 1, 1)) for name in names]
    try:
        starts = [
            datetime.fromisoformat(name[:19] + "-01" * (len(name) == 7))
            for name in names
            if name[4:5] == "-"
        ]
    except ValueError:
        return []
    if len(starts) < len(names):
        return []
    last = starts[-1] - starts[-2] if len(starts) > 1 else timedelta(days=1)
    return list(zip(starts, [*starts[1:], starts[-1] + last]))


def advise_splitting(run: Run, data: Input) -> None:
    """Where a field that looks like a date tells the repeats at one place apart."""
    points = data.points
    if len(np.unique(points.xy @ [1, 1j])) > 0.9 * len(points.xy):
        return
    places = merge_coincident(data.survey).groups
    for field in points.source.fields():
        first = names_of(run, points.take(np.arange(1)), field.name())[0]
        if field.name() in data.fields or not (
            _TIME_NAME.search(field.name()) or _ISO_DATE.match(first)
        ):
            continue
        dates = np.unique(names_of(run, points, field.name()), return_inverse=True)[1]
        if len(np.unique(places * (dates.max() + 1) + dates)) > 1.1 * (places.max() + 1):
            remedy = f"'{field.name()}'" if dates.max() < MOST_GROUPS else "a field of its years"
            run.warn(
                f"Places are measured again at other values of '{field.name()}', and the map is "
                f"of their means. For a map of each, set SPLIT_FIELD to {remedy}."
            )
            return
