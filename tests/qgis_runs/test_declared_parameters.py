"""An algorithm reads only what it declares, so a mistyped name cannot pass for an unset one."""

import pytest
from krigstrain.processing.algorithms.kriging import Kriging
from krigstrain.processing.algorithms.spline import Spline
from krigstrain.processing.provider import ALGORITHMS
from krigstrain.processing.run import Run, UndeclaredParameterError
from krigstrain.processing.writing.outputs import Outputs
from qgis.core import QgsProcessingContext
from support.reads import READERS, names_read


def run_of(kind, **parameters):
    return Run(kind().create(), parameters, QgsProcessingContext(), None)


def undeclared(code, kind):
    algorithm = kind().create()
    return names_read(code) - {p.name() for p in algorithm.parameterDefinitions()}


@pytest.mark.parametrize("reader", sorted(READERS["run"]))
@pytest.mark.parametrize("name", ["METHOD", "sill"])
def test_reading_an_undeclared_parameter_is_an_error_even_if_it_is_given(reader, name):
    run = run_of(Kriging, **{name: 1})
    with pytest.raises(UndeclaredParameterError, match=f"kriging does not declare {name}"):
        getattr(run, reader)(*["here"] * (reader == "warn_if_set"), name)


@pytest.mark.parametrize("name", ["GRADIENT", "FIELD"])
def test_asking_after_an_undeclared_output_is_an_error(name):
    outputs = Outputs(run_of(Kriging, OUTPUT="TEMPORARY_OUTPUT"))
    assert outputs.wants("OUTPUT") and not outputs.wants("REPORT")
    with pytest.raises(UndeclaredParameterError, match=name):
        outputs.wants("OUTPUT", name)


@pytest.mark.parametrize("kind", ALGORITHMS, ids=lambda kind: kind.__name__)
def test_no_branch_names_an_undeclared_parameter(kind):
    assert names_read(kind.execute)
    assert undeclared(kind.execute, kind) == set()


def test_the_search_follows_shared_code():
    assert {"MEAN", "SILL", "SECTORS", "OUTPUT_ERROR"} <= undeclared(Kriging.execute, Spline)
    assert {"FOLDS", "FAULT_GAP", "MASK", "TARGETS", "RESIDUALS"} <= names_read(Spline.execute)
