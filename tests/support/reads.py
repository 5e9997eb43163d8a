"""Finds, without running it, the parameters that an algorithm's code can read."""

import ast
import inspect
import sys
import textwrap
from functools import cache, cached_property

READERS = {
    "run": {
        "definition", "raw", "is_set", "warn_if_set", "number", "integer", "text", "choice", "flag",
        "names", "crs", "source",
    },
    "outputs": {"wants"},
}  # fmt: skip


@cache
def tree_of(function):
    return ast.parse(textwrap.dedent(inspect.getsource(function)))


def meaning(node, scope):
    """What a global name, or an attribute of a module, stands for."""
    if isinstance(node, ast.Name):
        return scope.get(node.id)
    if isinstance(node, ast.Attribute) and inspect.ismodule(owner := meaning(node.value, scope)):
        return vars(owner).get(node.attr)
    return None


def methods_of(kind):
    for name, member in vars(kind).items():
        member = member.func if isinstance(member, cached_property) else member
        member = getattr(member, "__func__", getattr(member, "fget", member))
        # Those that `dataclass` writes have no source.
        if inspect.isfunction(member) and member.__code__.co_filename.endswith(".py"):
            yield name, member


def reachable(start):
    """The functions that `start` names, and the methods by those names of the classes it names."""
    found, classes, attributes, waiting = set(), set(), {"__init__", "__post_init__"}, {start}
    while waiting:
        function = waiting.pop()
        found.add(function)
        for node in ast.walk(tree_of(function)):
            attributes.add(getattr(node, "attr", ""))
            thing = meaning(node, function.__globals__)
            is_code = inspect.isclass(thing) or inspect.isfunction(thing)
            if is_code and thing.__module__.startswith("krigstrain.processing"):
                (classes if inspect.isclass(thing) else waiting).add(thing)
        waiting |= {m for kind in classes for name, m in methods_of(kind) if name in attributes}
        waiting -= found
    return found


def is_reader(node):
    if not isinstance(node, ast.Attribute):
        return False
    owner = getattr(node.value, "id", getattr(node.value, "attr", "")).lstrip("_")
    return node.attr in READERS.get(owner, ())


def literals(node, scope):
    """The names in capitals that an argument spells out, itself or through a module's constant."""
    if isinstance(node, (ast.Starred, ast.Tuple, ast.List)):
        return {name for part in ast.iter_child_nodes(node) for name in literals(part, scope)}
    value = node.value if isinstance(node, ast.Constant) else meaning(node, scope)
    values = value if isinstance(value, (tuple, dict)) else [value]
    return {v for v in values if isinstance(v, str) and v.isidentifier() and v.isupper()}


def names_read(start):
    """Those given to a reader, or passed on beside the run, as in `read_area(run, "MASK")`."""
    names = set()
    for function in reachable(start):
        scope = vars(sys.modules[function.__module__])
        for call in ast.walk(tree_of(function)):
            if not isinstance(call, ast.Call):
                continue
            passes_on = any(is_reader(a) or getattr(a, "id", "") == "run" for a in call.args)
            if is_reader(call.func) or passes_on:
                names.update(*(literals(argument, scope) for argument in call.args))
    return names
