"""Brings rows with too few or too many cells to the table's width, where that is safe."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from ..runtime.errors import KrigStrainError
from .angles import is_measure
from .header import Shape, trimmed
from .model import Row
from .numerals import is_missing
from .splitting import is_comment


def fit_separated(rows: Iterable[Row], width: int) -> Iterator[Row]:
    """Between separators every cell has its place, so only a surplus is a fault."""
    for line, cells in rows:
        if len(cells) != width or not cells[0].strip():
            cells = trimmed(cells)
            if not cells:
                continue
            if len(cells) > width and not is_comment(cells[width]):
                if any(map(is_measure, cells)):
                    raise KrigStrainError(
                        f"Line {line} has {len(cells)} cells where the table has {width}. "
                        "Put quotes round a cell that holds the separator, or remove the extra."
                    )
                cells = cells[:1]  # a sentence under the table
            cells = cells[:width] + [""] * (width - len(cells))
        yield line, cells


def fit_spaced(
    rows: Iterable[Row], lines: Sequence[str], shape: Shape, left_out: list[int]
) -> Iterator[Row]:
    """Between spaces a missing cell shifts the rest. Rows that cannot be placed are left out."""
    model = lines[shape.first_line - 1]
    for line, cells in rows:
        if len(cells) == shape.width:
            model = lines[line - 1]
            yield line, cells
        elif fitted := _shortened(cells, shape) or _padded(cells, lines[line - 1], model, shape):
            yield line, fitted
        elif not any(map(is_measure, cells)):  # a footnote, to be skipped for want of coordinates
            yield line, (cells + [""] * shape.width)[: shape.width]
        else:
            left_out.append(line)


def _shortened(cells: list[str], shape: Shape) -> list[str] | None:
    """Drops a comment at the end of the line, or rejoins a name that has spaces in it."""
    extra = len(cells) - shape.width
    if extra <= 0:
        return None
    if cells[shape.width].startswith(("#", "!", "%", "//", "*")):
        return cells[: shape.width]
    joined = [
        [*cells[:index], " ".join(cells[index : index + extra + 1]), *cells[index + extra + 1 :]]
        for index in range(shape.width)
        if index not in shape.numeric and not is_measure(cells[index])
    ]
    possible = [row for row in joined if _numbers_in_place(row, shape)]
    # Between two adjacent text columns the words go to the later one; the numbers are the same.
    placings = {tuple(row[index] for index in shape.numeric) for row in possible}
    return possible[-1] if len(placings) == 1 else None


def _padded(cells: list[str], line: str, model: str, shape: Shape) -> list[str] | None:
    """Fills in a missing name at the end, or the blanks of columns that are lined up."""
    if len(cells) > shape.width:
        return None
    row = cells + [""] * (shape.width - len(cells))
    if len(cells) > max(shape.numeric, default=0) and _numbers_in_place(row, shape):
        return row
    slots, spans = ([m.span() for m in re.finditer(r"\S+", text)] for text in (model, line))
    if len(slots) != shape.width or len(spans) != len(cells) or "  " not in model:
        return None
    row = [""] * shape.width
    for cell, (start, end) in zip(cells, spans):
        under = [i for i, (left, right) in enumerate(slots) if left < end and start < right]
        if len(under) != 1 or row[under[0]]:
            return None
        if start != slots[under[0]][0] and end != slots[under[0]][1]:
            return None
        row[under[0]] = cell
    return row if _numbers_in_place(row, shape) else None


def _numbers_in_place(row: Sequence[str], shape: Shape) -> bool:
    return all(is_measure(row[i]) or is_missing(row[i]) for i in shape.numeric if i < len(row))
