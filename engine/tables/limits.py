"""Results as laboratories write those beyond their limits: <0.5, ND<0.5, 0.5 U, >2400."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from ..runtime.errors import KrigStrainError
from .model import quoted
from .numerals import is_missing, is_number, parse_numbers, plain

_WORD = (
    r"(?:n[./]?d\.?|b\.?d\.?l\.?|b?l?lo[dqr]|bql|brl|[mpr]?[dq]l|m?rl|u|nn|n\.n\."
    r"|non[- ]?detect(?:ed)?|not detected|below (?:the )?(?:detection|reporting)(?: limit)?)"
)
_BELOW, _ABOVE = "(?:<=?|[≤＜])", "(?:>=?|[≥＞])"
_FORMS = tuple(
    (re.compile(form, re.IGNORECASE), side)
    for form, side in (
        (rf"(?:{_WORD}\s*)?[(\[]?\s*{_BELOW}\s*(.+?)\s*[)\]]?(?:\s*(?:{_WORD}|uj))?", -1),
        (rf"{_BELOW}?\s*{_WORD}\s*[(\[]\s*(.+?)\s*[)\]]", -1),
        (rf"(.+?)\s*(?:{_WORD}|uj)", -1),
        (rf"{_ABOVE}\s*(.+)", 1),
    )
)
_NO_LIMIT = re.compile(rf"{_BELOW}?\s*{_WORD}|(?:{_WORD}\s*)?(?:{_BELOW}|{_ABOVE}).*", re.I)
_TRUE = frozenset(["1", "1.0", "-1", "-1.0", "true", "t", "yes", "y", "uj", "censored", "left"])
_FALSE = frozenset(["0", "0.0", "false", "f", "no", "n", "=", "j", "d", "detect", "detected"])


def limit_of(cell: str) -> tuple[str, int] | None:
    """The limit as it is written, and −1 for a value below it or +1 for one above."""
    text = plain(cell).lstrip("'")
    for form, side in _FORMS:
        if (match := form.fullmatch(text)) and is_number(match[1]):
            return match[1], side
    return None


def lacks_limit(cell: str) -> bool:
    """Whether it says 'not detected', as ND and <LOD do, and gives no limit that can be read."""
    return bool(_NO_LIMIT.fullmatch(plain(cell))) and cell.lower() != "<na>" and not limit_of(cell)


def is_censored(cell: str) -> bool:
    return limit_of(cell) is not None or lacks_limit(cell)


def parse_results(cells: Sequence[str | None]) -> tuple[np.ndarray, np.ndarray]:
    """A column's values or limits, NaN where there are none, and the side of each: −1, 0 or +1."""
    limits = {cell: limit_of(cell) for cell in set(cells) if cell and not is_number(cell)}
    pairs = [limits.get(cell or "") or (cell, 0) for cell in cells]
    return parse_numbers([text for text, _ in pairs]), np.array([side for _, side in pairs])


def side_of_flag(flag: str) -> int:
    """What a cell of a flag column says: −1 below the limit, +1 above it, 0 measured."""
    text = plain(flag).lower()
    if re.fullmatch(f"{_ABOVE}|right", text):
        return 1
    if text in _TRUE or re.fullmatch(rf"{_BELOW}|{_BELOW}?\s*{_WORD}", text):
        return -1
    if text in _FALSE or is_missing(text):
        return 0
    raise KrigStrainError(
        f"CENSORED_FIELD holds {quoted(flag)}, which is no known flag. Use 1, true, yes, <, ND or "
        "U where the value is a detection limit, > where it is an upper limit, and 0, false, no "
        "or nothing where it was measured."
    )
