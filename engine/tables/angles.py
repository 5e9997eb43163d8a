"""Angles in degrees, minutes and seconds, with or without a hemisphere letter."""

from __future__ import annotations

import re

from .numerals import is_number, plain, value_and_error

_SYMBOLS = str.maketrans("º˚′‘´″”“٫,", "°°'''\"\"\"..")
_PART = r"[0-9]{1,3}(?:\.[0-9]+)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEW])? *(?P<sign>[+-])?(?P<degrees>{_PART})"
    rf"(?:(?: *(?:°|DEG|[D:]) *| +)(?P<minutes>{_PART})"
    rf"(?:(?: *['M:] *| +)(?P<seconds>{_PART}) *(?:\"|'')?| *['M])?| *(?:°|DEG))?"
    r" *(?P<after>[NSEW])?"
)
# In 52d30m10s the last letter stands for seconds, not south.
_SECONDS_LETTER = re.compile(r"(?<=m)( *[0-9.]+)s")


def parse_angle(cell: str) -> tuple[float, str] | None:
    """Signed degrees and the hemisphere letter, if any. None if the cell is no angle."""
    text = _SECONDS_LETTER.sub(r'\1"', plain(cell).translate(_SYMBOLS))
    match = _ANGLE.fullmatch(text.upper())
    if not match or (match["before"] and match["after"]):
        return None
    parts = [part for part in match.group("degrees", "minutes", "seconds") if part]
    if any("." in part for part in parts[:-1]) or any(float(part) > 60 for part in parts[1:]):
        return None
    letter = match["before"] or match["after"] or ""
    if match["sign"] == "-" and letter in ("N", "E"):
        return None
    size = sum(float(part) / 60**place for place, part in enumerate(parts))
    return -size if match["sign"] == "-" or letter in ("S", "W") else size, letter


def is_measure(cell: str) -> bool:
    """Whether a cell holds a number, a number ± its error, or an angle."""
    if is_number(cell) or value_and_error(cell):
        return True
    # "N12" is more likely a station's name, and "5 31" two numbers.
    vague = re.fullmatch(r"[A-Za-z][0-9]+|[0-9]+[A-Za-z]|-?[0-9]+ +[0-9.]+", cell.strip())
    return not vague and parse_angle(cell) is not None
