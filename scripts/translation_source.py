"""translation_source.py FOLDER lists the tr("...") texts in Qt Linguist's format.

pylupdate5 does the same, but is one more package to install.
"""

from __future__ import annotations

import ast
import sys
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[1]


def texts() -> dict[str, str]:
    """Each with the first file that uses it. Line numbers would change at every edit."""
    found: dict[str, str] = {}
    for path in sorted([*ROOT.glob("plugin/**/*.py"), *ROOT.glob("processing/**/*.py")]):
        name, tree = path.relative_to(ROOT).as_posix(), ast.parse(path.read_bytes())
        calls = [
            node
            for node in ast.walk(tree)
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "tr"
        ]
        for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
            if not isinstance(call.args[0], ast.Constant):
                raise SystemExit(f"{name}:{call.lineno}: tr() needs plain text. Format its result.")
            found.setdefault(call.args[0].value, name)
    return found


def update(path: Path, sources: dict[str, str]) -> None:
    """Keeps the translations of the texts that are still in use."""
    old = ElementTree.parse(path).getroot() if path.exists() else ElementTree.Element("TS")
    known = {
        message.findtext("source"): message.find("translation") for message in old.iter("message")
    }
    root = ElementTree.Element("TS", {"version": "2.1", "sourcelanguage": "en", **old.attrib})
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = "@default"
    for text, file in sources.items():
        message = ElementTree.SubElement(context, "message")
        ElementTree.SubElement(message, "location", filename=f"../{file}")
        ElementTree.SubElement(message, "source").text = text
        blank = ElementTree.Element("translation", type="unfinished")
        message.append(blank if known.get(text) is None else known[text])
    ElementTree.indent(root)
    head = '<?xml version="1.0" encoding="utf-8"?>\n<!DOCTYPE TS>\n'
    path.write_text(f"{head}{ElementTree.tostring(root, 'unicode')}\n", encoding="utf-8")


if __name__ == "__main__":
    folder, sources = Path(sys.argv[1]), texts()
    for path in (folder / "krigstrain.ts", *folder.glob("krigstrain_*.ts")):
        update(path, sources)
