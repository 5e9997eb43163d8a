"""pip gives the engine to a Python that has no QGIS. numpy and scipy come from PyPI."""

import json
import os
import subprocess
import sys

import pytest

NOTEBOOK = """
import importlib, importlib.util, json, pkgutil, sys
import numpy as np
import krigstrain.engine as engine
from krigstrain.engine import Kriging, Request, Survey, Targets
from krigstrain.engine import interpolate, read_table, strain_bands

modules = [module.name for module in pkgutil.walk_packages(engine.__path__, "krigstrain.engine.")]
for name in modules:
    importlib.import_module(name)
table = read_table(sys.argv[1])
ve, vn, se, sn = (table.columns[name] for name in ("ve", "vn", "se", "sn"))
survey = Survey.of(np.c_[table.x, table.y], np.c_[ve, vn], geographic=True, sigmas=np.c_[se, sn])
field = interpolate(survey, Kriging(filter_nugget=True, needs_gradient=True)).field
belt = Targets(np.c_[np.linspace(-25.5, -22.5, 20), np.full(20, -33.74)])
bands = strain_bands(field.predict(belt, Request(gradient=True)), ["dilatation"])
print(json.dumps({
    "file": engine.__file__,
    "modules": modules,
    "has_qgis": importlib.util.find_spec("qgis") is not None,
    "dilatation": float(bands["dilatation"].mean()),
}))
"""


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    folder = tmp_path_factory.mktemp("venv")
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}

    def run(*arguments):
        command = [folder / "bin" / "python", *arguments]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.mark.parametrize("source", ["clone", "git URL"])
def test_pip_installs_the_whole_engine(source, python, repository, clone, tmp_path):
    address = clone(tmp_path / "any-name") if source == "clone" else f"git+{repository.as_uri()}"
    python("-m", "pip", "uninstall", "--yes", "krigstrain")
    python("-m", "pip", "install", "--no-compile", "--disable-pip-version-check", address)
    file = repository / "examples" / "data" / "synthetic_velocities.csv"
    answer = json.loads(python("-c", NOTEBOOK, file))
    assert "site-packages" in answer["file"]
    assert not answer["has_qgis"]
    assert answer["dilatation"] == pytest.approx(-80, rel=0.25)  # the thrust belt's, as it was made
    paths = [path.relative_to(repository) for path in repository.glob("engine/**/*.py")]
    names = {".".join(path.with_suffix("").parts).removesuffix(".__init__") for path in paths}
    missing = {f"krigstrain.{name}" for name in names - {"engine"}} - set(answer["modules"])
    assert not missing, "list each subpackage in pyproject.toml"
