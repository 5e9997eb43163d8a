"""Freezes what the release does into this folder. Run it with QGIS's Python, in a git clone."""

import io
import json
import lzma
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

COMMIT = "ce8fdd1"
HERE = Path(__file__).resolve().parent
TESTS = HERE.parents[1]


def write_json(name, entries):
    """One entry a line, so that a diff names what changed."""
    lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items()]
    (HERE / name).write_text("{\n" + ",\n".join(lines) + "\n}\n")


def rounded(values):
    return [float(f"{value:.9g}") for value in values.ravel()]


def freeze(release):
    sys.path[:0] = [str(release.parent), str(TESTS)]
    from krigstrain import engine
    from support.release_cases import CASES
    from support.signatures import public_interface

    assert release in Path(engine.__file__).parents
    predictions = {}
    for name, case in CASES.items():
        estimate = case.estimate(release.parent)
        predictions[name] = {
            "mean": rounded(estimate.mean),
            "covariance": rounded(estimate.covariance),
        }
    write_json("predictions.json", predictions)
    write_json("signatures.json", public_interface(release))
    page = (release / "docs" / "python.md").read_text()
    code = [block.partition("```")[0] for block in page.split("```python\n")[1:]]
    (HERE / "documented_python.txt").write_text("\n".join(code))
    for model in (release / "processing" / "models").glob("*.model3"):
        (HERE / f"{model.name}.xz").write_bytes(lzma.compress(model.read_bytes()))


if __name__ == "__main__":
    archive = subprocess.check_output(["git", "-C", str(TESTS.parent), "archive", COMMIT])
    with tempfile.TemporaryDirectory() as scratch, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(Path(scratch) / "krigstrain")
        freeze(Path(scratch) / "krigstrain")
