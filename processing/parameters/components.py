"""How the east and north components of a velocity share a model, or have one each."""

from __future__ import annotations

from ..resources import tr
from ..run import Run
from . import declare, model


def turn_definition() -> declare.Parameter:
    turn = declare.flag(
        "TURN_AXES",
        tr("Let the fit rotate the velocity components"),
        tr(
            "When on, the model may describe the motion along other axes than east and north, such "
            "as along and across a strike-slip fault. The outputs are still east and north. When "
            "off, east and north are fitted independently, each with its own anisotropy, and "
            "faults act only as barriers."
        ),
    )
    turn.setDefaultValue(True)
    return declare.advanced(declare.optional(turn))[0]


def among(of_model: list[declare.Parameter]) -> list[declare.Parameter]:
    """The model group, with TURN_AXES before its file and north's file after it."""
    north = model.file_definition(
        "MODEL_N",
        tr("Model file of the north component"),
        tr(
            "Give this to use a separate model for each component; the first model file then "
            "applies to east. Each file must be a model of a single field, from Variogram, Kriging "
            "or the variogram editor, and both must have the same trend order."
        ),
    )
    return [
        *declare.omitting(of_model, "MODEL"),
        turn_definition(),
        *declare.keeping(of_model, "MODEL"),
        *declare.advanced(north),
    ]


def turns_axes(run: Run) -> bool:
    turns = run.flag("TURN_AXES") or not run.is_set("TURN_AXES")
    if run.is_set("MODEL") and not turns:
        run.warn_if_set("beside a MODEL file, which has its own axes", "TURN_AXES")
    return turns
