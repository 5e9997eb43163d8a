"""Where Help leads, the labels in messages, and what dialogs set that scripts do not."""

from pathlib import Path

import numpy as np
import pytest
from krigstrain.processing import help
from krigstrain.processing.labels import with_advice_labelled, with_labels
from qgis.core import QgsApplication, QgsProcessingContext
from qgis.PyQt.QtCore import QUrl
from support.layers import points, run, table, vertices


def algorithm(name):
    return QgsApplication.processingRegistry().algorithmById(f"krigstrain:{name}")


def test_each_algorithms_help_is_its_own_page():
    for each in QgsApplication.processingRegistry().providerById("krigstrain").algorithms():
        url = QUrl(each.helpUrl())
        page = Path(url.toLocalFile()).read_text(encoding="utf-8")
        assert not url.hasFragment()
        if each.groupId() == "models":
            assert f"<code>{each.name()}</code>" in page and "<title>Ready models<" in page
        else:
            assert f"Its id is <code>krigstrain:{each.name()}</code>" in page


def test_help_falls_back_when_a_page_is_missing_or_cannot_be_written(monkeypatch, tmp_path):
    assert help.help_url("nothing.html").endswith("/index.html")
    (tmp_path / "a file").touch()
    monkeypatch.setattr(QgsApplication, "qgisSettingsDirPath", lambda: str(tmp_path / "a file"))
    help._manual_folder.cache_clear()
    assert help.help_url().endswith("/README.md")


def test_an_error_gives_labels_and_ids(meuse, refused, tmp_path):
    refused(
        r"^PROBABILITY needs a THRESHOLD.*\nIn the dialog: “Probability of exceeding the "
        r"threshold” \(PROBABILITY\), “Threshold” \(THRESHOLD, under Advanced\)\.$",
        "kriging",
        INPUT=meuse,
        FIELD="zinc",
        PROBABILITY=tmp_path / "p.tif",
    )


def test_a_warning_gives_labels_in_the_log_and_the_report(meuse, tmp_path):
    report = tmp_path / "r.html"
    given = {"INPUT": meuse, "FIELD": "lzinc", "MODEL_TYPE": "spherical", "CELL_SIZE": 400}
    result = run("kriging", **given, QUANTILES="0.1", REPORT=report)
    for text in (result.warnings, report.read_text()):
        assert "“Quantiles to map” (QUANTILES, under Advanced)" in text
    assert "<td>Values</td><td>FIELD</td><td>lzinc</td>" in report.read_text()


def test_notes_stay_on_one_line_and_label_only_their_advice(meuse, tmp_path):
    report = tmp_path / "r.html"
    given = {"INPUT": meuse, "FIELD": "lzinc", "MODEL_TYPE": "spherical", "CELL_SIZE": 400}
    result = run("kriging", **given, TRIM=True, OUTPUT=tmp_path / "z.tif", REPORT=report)
    advice = "turn off TRIM (“Trim the map to the area that the points cover”, under Advanced)."
    for text in (result.notes, report.read_text()):
        assert advice in text and "INPUT: 155 points" in text and "In the dialog" not in text


def test_a_note_labels_a_parameter_once_and_never_a_users_field():
    note = "Validation of RANGE is poor. Set RANGE to 5, or clear RANGE."
    assert with_advice_labelled(note, algorithm("kriging")) == note.replace(
        "Set RANGE", "Set RANGE (“Range”, under Advanced)"
    )


def test_the_refusals_of_qgis_itself_give_labels():
    is_valid, message = algorithm("kriging").checkParameterValues({}, QgsProcessingContext())
    assert not is_valid and "“Points or contours” (INPUT)" in message


@pytest.mark.parametrize(
    "message",
    [
        "The layer has no field 'MASK'.",
        "Cannot write /data/OUTPUT or MASK.shp.",
        "The RMSE of UNMASKED points, in EPSG:4326.",
    ],
)
def test_other_capitals_are_not_taken_for_parameters(message):
    assert with_labels(message, algorithm("kriging")) == message


def test_a_parameter_is_labelled_once():
    labelled = with_labels("MASK's holes are wrong. Clear MASK.", algorithm("kriging"))
    assert labelled.splitlines()[1:] == ["In the dialog: “Mask” (MASK)."]


@pytest.mark.parametrize("is_apart", [None, True])
def test_symbols_are_kept_apart_only_when_asked(is_apart):
    xy = np.random.default_rng(1).uniform(0, 1e5, (40, 2))
    stations = points(xy + np.array([5e5, 4e6]), ve=xy[:, 1] / 2e4, vn=5 + xy[:, 0] / 5e4)
    result = run(
        "strainrate",
        INPUT=stations,
        METHOD="biharmonic",
        CELL_SIZE=2500,
        SYMBOL_STEP=4,
        SYMBOLS_APART=is_apart,
        AXES="memory:",
        VECTORS="memory:",
    )
    bars, arrows = np.array(vertices(result["AXES"])), np.array(vertices(result["VECTORS"]))
    gaps = np.linalg.norm(arrows[:, None, 0] - bars.mean(axis=1), axis=-1).min(axis=1)
    assert gaps == pytest.approx(5000 * 2**0.5 if is_apart else 0, abs=5)
    if is_apart:
        for shapes in (bars, arrows):
            assert 7500 < np.linalg.norm(shapes[:, 1] - shapes[:, 0], axis=1).max() < 10_000
    else:
        assert table(result["VECTORS"])["scale"][0] == 2000
