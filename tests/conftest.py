"""Loads the checkout as the package `krigstrain`, whatever its folder is called."""

import importlib.util
import os
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
# Or a test of cancelling, of progress or of repeatability could meet another run's fit.
os.environ.setdefault("KRIGSTRAIN_REUSE_MB", "0")

_spec = importlib.util.spec_from_file_location(
    "krigstrain", ROOT / "__init__.py", submodule_search_locations=[str(ROOT)]
)
sys.modules["krigstrain"] = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(sys.modules["krigstrain"])


@pytest.fixture(scope="session")
def real_data():
    """The folder of public data sets, which are not part of the repository."""
    folder = Path(os.environ.get("KRIGSTRAIN_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("the public data sets are absent: set KRIGSTRAIN_DATA (docs/accuracy.md)")
    return folder
