"""Gets a contestant's answer to one question: this checkout's, the last release's or a peer's.

KRIGSTRAIN_CACHE names a folder that keeps the answers of all but this checkout.
"""

from __future__ import annotations

import argparse
import compileall
import functools
import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from measuring import CONTESTANTS, measure, peers_python

RELEASE = "ce8fdd1"
TITLES = {"ours": "KrigStrain", "release": "Release", "gstat": "gstat", "verde": "Verde"}


def add_contestants_option(parser: argparse.ArgumentParser, known: Sequence[str]) -> None:
    def chosen(text: str) -> list[str]:
        if not set(text.split(",")) <= set(known):
            raise argparse.ArgumentTypeError(f"choose among {','.join(known)}")
        return [name for name in known if name in text.split(",")]

    parser.add_argument("--contestants", type=chosen, default=",".join(known), metavar="A,B")


def answer(contestant: str, script: str, inputs: Sequence[str], output: str) -> np.ndarray | None:
    """The table that `script` writes to `output` from the files `inputs`; None if it fails."""
    kept = _cache_file(contestant, script, inputs)
    if kept and kept.exists():
        return np.loadtxt(kept)
    if measure([*_interpreter(contestant), str(CONTESTANTS / script)]).failure:
        return None
    if kept:
        # Moved into place, so that runs which share the folder never read half a file.
        kept.parent.mkdir(parents=True, exist_ok=True)
        os.replace(shutil.copy(output, kept.with_suffix(f".{os.getpid()}")), kept)
    return np.loadtxt(output)


def _cache_file(contestant: str, script: str, inputs: Sequence[str]) -> Path | None:
    """Named after the script and its inputs, so that a change to either is never answered stale."""
    folder = os.environ.get("KRIGSTRAIN_CACHE")
    if not folder or contestant == "ours":
        return None
    digest = hashlib.sha256()
    for path in (CONTESTANTS / script, *map(Path, inputs)):
        digest.update(path.read_bytes())
    name = RELEASE if contestant == "release" else contestant
    return Path(folder) / f"{name}-{digest.hexdigest()[:20]}.txt"


def _interpreter(contestant: str) -> list[str]:
    if contestant == "release":
        return ["env", f"PYTHONPATH={unpacked_release()}", sys.executable]
    if contestant == "verde":
        return [peers_python()]
    return ["Rscript"] if contestant == "gstat" else [sys.executable]


def in_release(command: list[str]) -> list[str]:
    """A command of qgis_process, for the release's plugin."""
    return ["env", f"QGIS_PLUGINPATH={unpacked_release()}", "PYTHONPATH=", *command]


@functools.cache
def unpacked_release() -> Path:
    """A folder that holds the release as `krigstrain`, for Python's path or QGIS's."""
    folder = Path("release").resolve()
    (folder / "krigstrain").mkdir(parents=True, exist_ok=True)
    command = ["git", "-C", str(CONTESTANTS.parents[1]), "archive", RELEASE]
    archive = subprocess.run(command, stdout=subprocess.PIPE)
    if archive.returncode:
        sys.exit(f"Commit {RELEASE} is needed. Fetch it, or leave `release` out of --contestants.")
    subprocess.run(["tar", "-xC", str(folder / "krigstrain")], input=archive.stdout, check=True)
    # An installed plugin has its bytecode after the first start, so neither is timed without it.
    for root in (folder / "krigstrain", CONTESTANTS.parents[1]):
        for package in ("engine", "processing", "plugin"):
            compileall.compile_dir(root / package, quiet=1)
    return folder
