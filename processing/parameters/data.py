"""The data group: one measured quantity, at points or along lines."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.core.survey import Survey
from ...engine.transforms.registry import TRANSFORMS
from ..reading import censoring
from ..reading.cleaning import usable_sigmas, warn_of_placeholders, warn_of_useless_sigmas
from ..reading.ground import Ground
from ..reading.lines import with_breaklines
from ..reading.points import Input
from ..reading.quantity import read_points, value_field
from ..reading.splitting import advise_splitting, with_groups
from ..resources import tr
from ..run import Run
from . import declare, lines


def definitions(optional: bool = False) -> list[declare.Parameter]:
    parameters = [
        declare.layer(
            "INPUT",
            tr("Points or contours"),
            tr(
                "The sample points, in any CRS, including longitude and latitude. Lines, such as "
                "contours, are converted to points along them."
            ),
            declare.POINTS,
            declare.LINES,
            optional=optional,
        ),
        declare.field(
            "FIELD",
            tr("Values"),
            tr(
                "The field with the measured values. It is required unless the values are taken "
                "from Z. Points where it is empty are skipped, and counted in the log."
            ),
        ),
        sigma_definition(),
        declare.field(
            "CENSORED_FIELD",
            tr("Non-detect flags"),
            tr(
                "A field that marks censored values. True, 1, ND, U or a less-than sign means that "
                "the value is a detection limit, and the true value is below it. A greater-than "
                "sign means that the true value is above it. Values that are written with such a "
                "sign need no flag."
            ),
        ),
        declare.choice(
            "TRANSFORM",
            tr("Transform"),
            tr(
                "Use a transform if the values are skewed. log suits positive values such as "
                "concentrations, and sqrt suits data with zeros, such as rainfall. boxcox fits a "
                "power and a shift, and normalscore makes any distribution normal. Results are "
                "back-transformed to the original units."
            ),
            TRANSFORMS,
        ),
        declare.text(
            "VALUE_UNITS",
            tr("Units of the values"),
            tr(
                "A label such as m or mg/l, which is shown in legends and stored in the outputs. "
                "The values are not converted."
            ),
        ),
        *lines.definitions(),
    ]
    return declare.shown(parameters, "INPUT", "FIELD", "TRANSFORM")


def sigma_definition() -> declare.Parameter:
    return declare.field(
        "SIGMA_FIELD",
        tr("Measurement error of each point"),
        tr(
            "A field with each value's measurement error, as one standard deviation in the units "
            "of the values. Points with larger errors get less weight."
        ),
    )


def read(
    run: Run,
    other_fields: Sequence[str] = (),
    keep_repeats: bool = False,
    split_field: str | None = None,
) -> Input:
    """`other_fields` are read too, and may be empty at some points. `split_field` is None for an
    algorithm that cannot split, and empty where the user has not asked to."""
    field, sigma_field = value_field(run), run.text("SIGMA_FIELD")
    points = read_points(run, field, [*[sigma_field] * bool(sigma_field), *other_fields])
    censoring.require_no_bounds(run, points, other_fields)
    points = with_groups(run, points, split_field) if split_field else points
    points = points if keep_repeats else points.without_repeats(run)
    warn_of_placeholders(run, field, points.columns[field])
    points = with_breaklines(run, points, field, sigma_field, other_fields)
    ground = Ground.of(run, points)
    survey = Survey.of(
        ground.coordinates(points.xy),
        points.columns[field],
        geographic=ground.geographic,
        sigmas=usable_sigmas(run, points, sigma_field, zero_is_exact=True) if sigma_field else None,
    )
    data = Input(points, ground, survey, (field,), run.text("VALUE_UNITS"))
    warn_of_useless_sigmas(run, data)
    if split_field == "":
        advise_splitting(run, data)
    return censoring.with_bounds(run, data)
