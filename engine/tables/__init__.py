"""Reads tables of points and GNSS velocities as people have them. See docs/tables.md."""

from .model import Table, TableOptions
from .numerals import parse_number, parse_numbers
from .reader import read_table
from .vocabulary import coordinate_columns

__all__ = [
    "Table",
    "TableOptions",
    "coordinate_columns",
    "parse_number",
    "parse_numbers",
    "read_table",
]
