"""GDAL's failures as our errors, without changing how it behaves for other plugins."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from osgeo import gdal

from ..engine.runtime.errors import KrigStrainError


@contextmanager
def gdal_checked(action: str, remedy: str) -> Iterator[None]:
    failures: list[str] = []

    def collect(level: int, _: int, message: str) -> None:
        if level >= gdal.CE_Failure:
            failures.append(message)

    # From GDAL 3.7 exceptions can be chosen for this thread alone.
    manager = getattr(gdal, "ExceptionMgr", None)
    with manager(useExceptions=False) if manager else nullcontext():
        gdal.PushErrorHandler(collect)
        try:
            yield
        except RuntimeError as error:
            failures.append(str(error))
        except AttributeError:  # what follows from a call that failed and gave None
            if not failures:
                raise
        finally:
            gdal.PopErrorHandler()
    if failures:
        raise KrigStrainError(f"Cannot {action}: {failures[0].strip().rstrip('.')}. {remedy}")
