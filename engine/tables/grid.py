"""Gathers the rows of a text file or a worksheet into named columns."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from ..errors import KrigStrainError
from .angles import is_measure
from .header import (
    Candidate,
    Header,
    Shape,
    find_header,
    find_shape,
    gslib_names,
    text_candidates,
    trimmed,
)
from .model import Column, Grid, Log, Row, Tick, counted
from .names import role_of
from .numerals import is_number
from .ragged import fit_separated, fit_spaced
from .splitting import SEPARATORS, SPACES, detect_splitter, is_comment, uncommented

_ROWS_INSPECTED = 400
_ROWS_A_STEP = 10_000
_MOST_COLUMNS = 2000  # a GeoPackage holds no more


def grid_from_text(lines: Sequence[str], given: str, log: Log, tick: Tick) -> Grid:
    """`given` is the COLUMNS parameter."""
    listed = gslib_names(lines)
    start = len(listed) + 2 if listed else 0
    splitter = detect_splitter(lines[start:])
    spaced = splitter.separator == SPACES
    log.notes.append(f"Separator: {SEPARATORS.get(splitter.separator, splitter.separator)}.")
    first_rows = list(islice(splitter.rows(lines, start, []), _ROWS_INSPECTED))
    shape = find_shape(first_rows, spaced)
    above = lines[: shape.first_line - 1]
    if listed:
        log.notes.append("Format: GSLIB/Geo-EAS.")
        header = Header(start, tuple(listed))
    elif shape.width == 13 and re.search(r"E\s*&\s*N\s+Rate", "\n".join(above)):
        header = Header()  # GLOBK's headings span columns; its layout is known instead
    else:
        # Quoted names may run over several lines, which only the splitter's rows show.
        wrapped = [
            row for row in first_rows if row[0] < shape.first_line and "\n" in "".join(row[1])
        ]
        candidates = [Candidate(line, trimmed(cells)) for line, cells in wrapped]
        header = find_header(candidates + text_candidates(above, splitter), shape, spaced)
    if spaced and len(header.names) in {len(c) for n, c in first_rows if n >= shape.first_line}:
        shape = replace(shape, width=len(header.names))
    if not spaced:
        used = max(len(trimmed(cells)) for line, cells in first_rows if line >= shape.first_line)
        shape = replace(shape, width=max(len(header.names), shape.width if header.names else used))

    comments: list[int] = []
    left_out: list[int] = []
    begin = _first_data_line(header, shape, first_rows)
    rows: Iterable[Row] = splitter.rows(lines, begin - 1, comments)
    if spaced:
        rows = fit_spaced(rows, lines, shape, left_out)
    else:
        rows = fit_separated(rows, shape.width)
    grid = _gather(rows, shape.width, len(lines), tick)
    if left_out:
        _report_misfits(left_out, len(grid.lines), shape.width, log)
    earlier = [n for n, line in enumerate(above, 1) if is_comment(line) and n < begin]
    disabled = [
        number
        for number in earlier + comments
        if number > header.line and _is_data(splitter.split(uncommented(lines[number - 1])), shape)
    ]
    if disabled:
        log.warnings.append(f"Skipped {counted(disabled)} of data marked as comments.")
    titles = [n for n, line in enumerate(lines[: begin - 1], 1) if line.strip()]
    _note_header(header, titles + comments, log)
    grid = replace(
        grid, preamble="\n".join(above), skipped=len(left_out) + len(disabled), gslib=bool(listed)
    )
    return _named(grid, header, given)


def grid_from_cells(rows: Sequence[Row], given: str, log: Log, tick: Tick) -> Grid:
    """The same for a worksheet, whose cells are already apart."""
    shape = find_shape(rows[:_ROWS_INSPECTED], spaced=False)
    above = [row for row in rows[:_ROWS_INSPECTED] if row[0] < shape.first_line]
    header = find_header([Candidate(n, trimmed(cells)) for n, cells in above], shape, spaced=False)
    begin = _first_data_line(header, shape, above)
    body = [row for row in rows if row[0] >= begin]
    width = max(len(header.names), max(len(cells) for _, cells in body))
    grid = _gather(fit_separated(body, width), width, rows[-1][0], tick)
    _note_header(header, [line for line, _ in above if line < begin], log)
    if header.names:  # in a worksheet, a column without a name cannot shift the others
        header = replace(header, names=header.names + ("",) * (width - len(header.names)))
    preamble = "\n".join(" ".join(cells) for _, cells in above)
    return _named(replace(grid, preamble=preamble), header, given)


def _first_data_line(header: Header, shape: Shape, rows: Sequence[Row]) -> int:
    """Faulty rows just under the header are data too, and must be counted as skipped."""
    if not header.line:
        return shape.first_line
    below = [line for line, _ in rows if line > max(header.line, header.units_line)]
    return min([shape.first_line, *below])


def _is_data(cells: Sequence[str], shape: Shape) -> bool:
    return all(index < len(cells) and is_measure(cells[index]) for index in shape.numeric)


def _gather(rows: Iterable[Row], width: int, last_line: int, tick: Tick) -> Grid:
    if width > _MOST_COLUMNS:
        raise KrigStrainError(
            f"The table has {width} columns, and at most {_MOST_COLUMNS} can be read. "
            "Give a table with one point a row."
        )
    columns: list[list[str]] = [[] for _ in range(width)]
    lines: list[int] = []
    remaining = iter(rows)
    while step := list(islice(remaining, _ROWS_A_STEP)):
        numbers, cells = zip(*step)
        lines.extend(numbers)
        for column, more in zip(columns, zip(*cells)):
            column.extend(map(str.strip, more))
        tick(lines[-1] / last_line)
    unnamed = (Column(number, "", cells) for number, cells in enumerate(columns, 1))
    return Grid(tuple(unnamed), np.array(lines, dtype=np.int64), named=False)


def _report_misfits(lines: Sequence[int], kept: int, width: int, log: Log) -> None:
    what = f"{counted(lines)} without the {width} cells of the others"
    if len(lines) > max(3, kept / 4):
        raise KrigStrainError(
            f"The file has {what}, so their cells cannot be placed. "
            "Write NA in empty cells and put quotes round names with spaces, or save it as CSV."
        )
    log.warnings.append(f"Skipped {what}.")


def _note_header(header: Header, other_lines: Sequence[int], log: Log) -> None:
    if header.line:
        units = f", units on line {header.units_line}" if header.units_line else ""
        log.notes.append(f"Header on line {header.line}{units}.")
    ignored = [line for line in other_lines if line not in (header.line, header.units_line)]
    if ignored:
        log.notes.append(f"Titles and comments: {counted(ignored, 'line')}.")


def _named(grid: Grid, header: Header, given: str) -> Grid:
    columns = list(grid.columns)
    wanted = _given_names(given)
    while len(columns) > max(len(wanted or header.names), 2) and not any(columns[-1].cells):
        columns.pop()  # separators at the ends of lines
    names = wanted or list(header.names)
    parts = [part for column in columns for part in _value_and_error(column)]
    if len(names) == len(parts):
        columns = [replace(part, number=number) for number, part in enumerate(parts, 1)]
    elif not wanted and len(names) == len(columns) - 1:
        names = _with_missing_name(names, columns)
    if names and len(names) != len(columns):
        source = "COLUMNS gives" if wanted else f"The header on line {header.line} has"
        raise KrigStrainError(
            f"{source} {len(names)} names, but the rows have {len(columns)} cells. Name each "
            "column in COLUMNS, with - for one to leave out. If commas are both separators "
            "and decimal marks, save the file with semicolons."
        )
    result = []
    for index, column in enumerate(columns):
        name = " ".join(names[index].split()) if names else ""
        if (wanted and name == "-") or (names and not name and not any(column.cells)):
            continue
        unit = header.units[index] if index < len(header.units) else ""
        if wanted and len(header.names) == len(wanted):
            unit = unit or header.names[index]  # renaming "vel (m/yr)" must not lose its unit
        result += _value_and_error(
            replace(column, name=name or f"column_{column.number}", unit=unit)
        )
    return replace(grid, columns=tuple(result), named=bool(names))


def _given_names(given: str) -> list[str]:
    names = [name.strip() for name in given.split(",") if name.strip()]
    # "lon lat, ve vn" mixes the separators, but "water level, lon, lat" has a name of two words.
    words = [n.split() if all(role_of(w) or w == "-" for w in n.split()) else [n] for n in names]
    return [word for group in words for word in group] if "," in given else given.split()


def _with_missing_name(names: list[str], columns: Sequence[Column]) -> list[str]:
    """Headers often leave out the stations' column, and R leaves out its row names."""
    first, last = columns[0].cells[:50], columns[-1].cells[:50]
    if role_of(names[0]) in ("lon", "lat", "x", "y") and not any(map(is_measure, first)):
        return ["site", *names]
    if first[2:] and first == [str(number) for number in range(1, len(first) + 1)]:
        return ["row", *names] if role_of(names[0]) != "id" else names
    labelled = {"site", "label"} & set(map(role_of, names))
    if not labelled and not any(map(is_measure, last)) and all(map(is_measure, first)):
        return [*names, "site"]
    return names


def _value_and_error(column: Column) -> list[Column]:
    """A column of "1.2 ± 0.3" as two columns; any other as it is."""
    marked = [cell for cell in column.cells[:200] if "±" in cell]
    if not marked or not all(is_number(part) for cell in marked for part in cell.split("±", 1)):
        return [column]
    halves = [cell.partition("±") for cell in column.cells]
    name = column.name.partition("±")[0].strip() or column.name
    unit = column.unit or column.name
    return [
        replace(column, name=name, unit=unit, cells=[half[0].strip() for half in halves]),
        replace(column, name=f"sd_{name}", unit=unit, cells=[half[2].strip() for half in halves]),
    ]
