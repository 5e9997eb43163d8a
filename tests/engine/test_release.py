"""Model files and Python that were written for the last release still give what they gave."""

import json

import numpy as np
import pytest
from support.references import FOLDER, ROOT
from support.release_cases import CASES
from support.signatures import breaches, parameters, public_interface

RELEASE = FOLDER / "release"
PREDICTIONS = json.loads((RELEASE / "predictions.json").read_text())
TOLERANCE = 1e-6


@pytest.mark.parametrize("name", sorted({*CASES, *PREDICTIONS}))
def test_a_model_file_predicts_as_it_did(name, tmp_path):
    estimate = CASES[name].estimate(tmp_path)
    mean = np.reshape(PREDICTIONS[name]["mean"], estimate.mean.shape)
    covariance = np.reshape(PREDICTIONS[name]["covariance"], estimate.covariance.shape)
    # Each term is judged on its own scale: a gradient per metre is below 1e-6 to begin with.
    spread = np.nanstd(mean, axis=0)
    np.testing.assert_allclose(estimate.mean / spread, mean / spread, rtol=0, atol=TOLERANCE)
    error = np.sqrt(np.nanmax(np.einsum("mii->mi", covariance), axis=0))
    scale = np.outer(error, error)
    np.testing.assert_allclose(
        estimate.covariance / scale, covariance / scale, rtol=0, atol=TOLERANCE
    )


def test_the_documented_python_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    names = {}
    exec((RELEASE / "documented_python.txt").read_text(), names)
    truth = np.sin(names["grid"].centres()[:, 0] / 200).reshape(100, 100)
    assert np.abs(names["surface"] - truth).mean() < 0.05
    assert 0 < names["error"].max() < 0.5
    bands = names["engine"].strain_bands(names["estimate"], ["dilatation", "dilatation_sd"])
    assert -110 < bands["dilatation"][0] < -40 and 0 < bands["dilatation_sd"][0] < 60
    assert "dilatation_sd" in capsys.readouterr().out


def test_public_signatures_and_field_orders_hold():
    released = json.loads((RELEASE / "signatures.json").read_text())
    assert breaches(released, public_interface(ROOT)) == []


@pytest.mark.parametrize(
    ("later", "holds"),
    [
        (lambda a, b=1, d=0, *, e=0, c=2: 0, True),
        (lambda a=0, b=1, c=2: 0, True),
        (lambda a, d=0, b=1, *, c=2: 0, False),
        (lambda a, *, b=1, c=2: 0, False),
        (lambda z, b=1, *, c=2: 0, False),
        (lambda a, /, b=1, *, c=2: 0, False),
        (lambda a, b=3, *, c=2: 0, False),
        (lambda a, b, *, c=2: 0, False),
        (lambda a, b=1: 0, False),
        (lambda a, b=1, *, c=2, d: 0, False),
    ],
)
def test_only_optional_trailing_parameters_may_be_added(later, holds):
    released = {"f": parameters(lambda a, b=1, *, c=2: 0)}
    assert (breaches(released, {"f": parameters(later)}) == []) == holds
    assert breaches(released, {}) and breaches(released, {"f": None})
