"""Reads the cells of an OpenDocument spreadsheet (ods), as text, through OGR."""

from __future__ import annotations

import importlib
import re
import uuid
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..runtime.errors import KrigStrainError
from .decoding import visible
from .header import trimmed
from .model import Row, Tick

_OPTIONS = {"OGR_ODS_HEADERS": "DISABLE", "OGR_ODS_FIELD_TYPES": "STRING"}
_LIKE_THOUSANDS = re.compile(rb'office:value="(-?[1-9][0-9]{0,2}\.[0-9]{3})"')


def is_spreadsheet(archive: zipfile.ZipFile) -> bool:
    return "mimetype" in archive.namelist() and b".spreadsheet" in archive.read("mimetype")


def read_sheets(data: bytes, content: bytes, tick: Tick) -> dict[str, list[Row]]:
    """The filled rows of each sheet. `content` is the file's content.xml.

    Raises `RuntimeError` for a damaged file, as GDAL does.
    """
    # A stored 1.234 must never pass for a thousand, whatever the text cells use.
    stored = {number.decode(): f"{number.decode()}0" for number in _LIKE_THOUSANDS.findall(content)}
    sheets: dict[str, list[Row]] = {}
    with _opened(data) as dataset:
        for index in range(dataset.GetLayerCount()):
            layer = dataset.GetLayer(index)
            rows = sheets[layer.GetName()] = []
            for feature in layer:
                if feature.GetFID() % 2000 == 0:
                    tick(index / dataset.GetLayerCount())
                texts = map(feature.GetFieldAsString, range(feature.GetFieldCount()))
                if cells := trimmed([stored.get(text) or _tidy(text) for text in texts]):
                    rows.append((feature.GetFID(), cells))
    return sheets


def _tidy(text: str) -> str:
    if re.fullmatch(r"\d{4}-\d\d-\d\dT[\d:.]+", text):
        return text.replace("T", " ").removesuffix(" 00:00:00")
    return visible(text)


@contextmanager
def _opened(data: bytes) -> Iterator[Any]:
    gdal, failures = _gdal(), []
    path = f"/vsimem/krigstrain-{uuid.uuid4().hex}.ods"  # the driver goes by the extension
    before = {name: gdal.GetThreadLocalConfigOption(name, None) for name in _OPTIONS}

    def note_failure(level: int, _number: int, message: str) -> None:
        if level >= gdal.CE_Failure:
            failures.append(message)

    gdal.FileFromMemBuffer(path, data)
    gdal.PushErrorHandler(note_failure)
    try:
        for name, value in _OPTIONS.items():
            gdal.SetThreadLocalConfigOption(name, value)
        dataset = gdal.OpenEx(path, gdal.OF_VECTOR, allowed_drivers=["ODS"])
        if dataset is not None:
            yield dataset
        if dataset is None or failures:
            raise RuntimeError("; ".join(failures))
    finally:
        dataset = None
        for name, old in before.items():
            gdal.SetThreadLocalConfigOption(name, old)
        gdal.PopErrorHandler()
        gdal.Unlink(path)


def _gdal() -> Any:
    try:
        gdal = importlib.import_module("osgeo.gdal")
        importlib.import_module("osgeo.ogr")
    except ImportError:
        gdal = None
    if gdal is None or gdal.GetDriverByName("ODS") is None:
        raise KrigStrainError(
            "Reading an ods file needs GDAL's Python package (osgeo) with its ODS driver, which "
            "is missing here. Save the sheet as xlsx or CSV, or import it inside QGIS."
        )
    return gdal
