"""The transforms by the names that parameters and model files give them."""

from __future__ import annotations

from ..core.survey import Survey
from ..runtime.errors import KrigStrainError
from .base import FittedName, Identity, Transform
from .logarithm import Logarithm
from .normal_scores import NormalScores
from .power import BoxCox, SquareRoot

_KINDS = {kind.name: kind for kind in (Identity, Logarithm, SquareRoot, BoxCox, NormalScores)}
TRANSFORMS = tuple(_KINDS)


def transform_named(name: str) -> type[Transform]:
    """The kind of transform, which tells its title and notation."""
    if name not in _KINDS:
        raise KrigStrainError(f"TRANSFORM is {name!r}; use {' or '.join(map(repr, _KINDS))}.")
    return _KINDS[name]


def fitted_transform(name: str, survey: Survey | None = None) -> Transform:
    """With the state that the name carries; failing that, the survey's, or one fitted to it."""
    kind = transform_named(name)
    if isinstance(name, FittedName):
        return name.transform
    if not kind.has_state:
        return kind()
    if survey is None:
        raise KrigStrainError(
            f"The {name} transform is fitted to data, and there are none. Give INPUT, or a MODEL "
            "file that was fitted with it."
        )
    if isinstance(survey.transform, FittedName) and survey.transform == name:
        return survey.transform.transform
    return kind.fitted_to(survey.values, survey.censored)


def transformed(survey: Survey, name: str) -> Survey:
    return fitted_transform(name, survey).applied_to(survey)
