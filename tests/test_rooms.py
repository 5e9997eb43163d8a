"""The engine's folders import one way, and no module is in a cycle."""

import ast
import graphlib
from pathlib import Path

import pytest

ENGINE = Path(__file__).resolve().parents[1] / "engine"
ROOMS = (
    "runtime", "numerics", "earth", "core", "faults", "transforms", "covariance", "solvers",
    "fitting", "methods", "statistics", "geodesy", "tables",
)  # fmt: skip


def imports_under(folder):
    """For each module, as a tuple of names, the modules of the same tree that it imports."""
    modules = {
        path.relative_to(folder).with_suffix("").parts: path for path in folder.rglob("*.py")
    }
    graph = {module: set() for module in modules}
    for module, path in modules.items():
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = (*module[: -node.level], *filter(None, (node.module or "").split(".")))
                for name in node.names:
                    choices = ((*base, name.name), base, (*base, "__init__"))
                    graph[module].add(next(choice for choice in choices if choice in modules))
    del graph["__init__",]
    return graph


def backward_imports(graph):
    return [
        (module, other)
        for module, others in graph.items()
        for other in others
        if ROOMS.index(other[0]) > ROOMS.index(module[0])
    ]


def test_every_module_is_in_a_room_that_says_what_it_holds():
    assert {module[0] for module in imports_under(ENGINE)} == set(ROOMS)
    for room in ROOMS:
        assert ast.get_docstring(ast.parse((ENGINE / room / "__init__.py").read_bytes()))


def test_rooms_import_only_from_those_before_them():
    assert backward_imports(imports_under(ENGINE)) == []


def test_no_module_is_in_a_cycle():
    graph = imports_under(ENGINE)
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(graph)


def test_both_faults_are_seen(tmp_path):
    for name, code in {
        "__init__": "",
        "core/a": "def late():\n    from ..solvers import b",
        "solvers/b": "from ..core.a import late",
    }.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / f"{name}.py").write_text(code)
    graph = imports_under(tmp_path)
    assert backward_imports(graph) == [(("core", "a"), ("solvers", "b"))]
    with pytest.raises(graphlib.CycleError):
        graphlib.TopologicalSorter(graph).prepare()
