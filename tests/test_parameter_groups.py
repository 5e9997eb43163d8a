"""processing/parameters/ only declares and reads: it neither fits, computes nor writes."""

import ast
from pathlib import Path

import pytest

FOLDER = Path(__file__).resolve().parents[1] / "processing" / "parameters"
NEIGHBOURS = {"reading", "resources", "run"}
# Of the engine it may take classes, constants, messages and checks, and these, which build inputs.
ENGINE_FUNCTIONS = {"fault_slip", "read_model", "transform_named", "with_faults"}
WORKING_METHODS = {"tuned", "fit", "solve", "predict", "leave_one_out", "write_text", "write_bytes"}


def trespasses(code):
    found = []
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.ImportFrom) and node.level > 1:
            names, module = [alias.name for alias in node.names], node.module or ""
            if node.level == 2:
                found += {
                    name.split(".")[0] for name in ([module] if module else names)
                } - NEIGHBOURS
            elif not module.startswith("engine.runtime"):
                found += {name for name in names if name.islower()} - ENGINE_FUNCTIONS
        elif isinstance(node, ast.Call) and getattr(node.func, "attr", "") in WORKING_METHODS:
            found.append(node.func.attr)
    return found


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.py")), ids=lambda path: path.stem)
def test_a_group_only_declares_and_reads(path):
    assert trespasses(path.read_bytes()) == []


@pytest.mark.parametrize(
    ("code", "found"),
    [
        ("from ..writing.outputs import Outputs", "writing"),
        ("from .. import surface", "surface"),
        ("from ...engine.methods.interpolation import Method, interpolate", "interpolate"),
        ("Kriging().tuned(survey)", "tuned"),
    ],
)
def test_work_is_seen(code, found):
    assert trespasses(code) == [found]
