"""Vertical velocities that an algorithm only passes on, in the units of the rest."""

from __future__ import annotations

from ..resources import tr
from ..run import Run
from . import declare, velocities

_USUAL = {"VU_FIELD": "vu", "SU_FIELD": "su"}


def definitions() -> list[declare.Parameter]:
    return declare.advanced(
        declare.field(
            "VU_FIELD",
            tr("Upward velocity"),
            tr(
                "The field with the vertical velocity, in the same units as east and north. It is "
                "converted with them. The default, vu, is ignored if the layer has no such field."
            ),
            "vu",
        ),
        declare.field(
            "SU_FIELD",
            tr("Upward sigma"),
            tr(
                "The field with the standard error of the vertical velocity. The default, su, is "
                "ignored if the layer has no such field."
            ),
            "su",
        ),
    )


def fields(run: Run) -> dict[str, str]:
    """The layer's own field for each of vu and su that it has."""
    named = {usual: velocities.optional_field(run, name, usual) for name, usual in _USUAL.items()}
    return {usual: own for usual, own in named.items() if own}
