"""The moment rate that a strain rate loads (Savage and Simpson 1997), and the strain's style."""

from __future__ import annotations

import numpy as np

from ..runtime.checks import require_positive
from ..runtime.errors import KrigStrainError

USUAL_SHEAR_MODULUS, USUAL_THICKNESS = 30.0, 15_000.0
SQUARE_KILOMETRE = 1e6
# GPa. Diamond has about half of this, so a larger number is in other units.
_STIFFEST = 1000
# Nanostrain. Less is rounding error, and has no style.
_LEAST_STRAIN = 1e-6


def require_elastic_layer(shear_modulus: float, thickness: float) -> None:
    require_positive("SHEAR_MODULUS", shear_modulus)
    require_positive("THICKNESS", thickness)
    if shear_modulus > _STIFFEST:
        raise KrigStrainError(
            f"SHEAR_MODULUS is {shear_modulus:g}, stiffer than any rock. Give it in GPa: the "
            "crust's 3e10 Pa is 30."
        )


def moment_rate(
    e1: np.ndarray,
    e2: np.ndarray,
    shear_modulus: float = USUAL_SHEAR_MODULUS,
    thickness: float = USUAL_THICKNESS,
) -> np.ndarray:
    """Savage and Simpson's (1997) least scalar moment rate, 2μH·max(|e1|, |e2|, |e1 + e2|).

    Args:
        e1: One principal strain rate, in nanostrain/yr.
        e2: The other.
        shear_modulus: μ, in GPa.
        thickness: H, of the layer that stores the strain, in metres.

    Returns:
        N·m/yr per km². Strain in nanostrain gives N·m per km².
    """
    require_elastic_layer(shear_modulus, thickness)
    # Giga and nano cancel.
    return 2 * shear_modulus * thickness * SQUARE_KILOMETRE * _largest(e1, e2)


def strain_style(e1: np.ndarray, e2: np.ndarray) -> np.ndarray:
    """The kind of faulting that a strain calls for, (e1 + e2) / max(|e1|, |e2|, |e1 + e2|).

    Args:
        e1: One principal strain rate, in nanostrain/yr with extension positive.
        e2: The other.

    Returns:
        From −1, shortening, through 0, strike-slip, to 1, extension. NaN without strain.
    """
    largest = _largest(e1, e2)
    return np.add(e1, e2) / np.where(largest > _LEAST_STRAIN, largest, np.nan)


def _largest(e1: np.ndarray, e2: np.ndarray) -> np.ndarray:
    return np.maximum(np.maximum(np.abs(e1), np.abs(e2)), np.abs(np.add(e1, e2)))
