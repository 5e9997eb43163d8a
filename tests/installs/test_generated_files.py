"""The files that scripts write are those that are committed."""

import subprocess
from xml.etree import ElementTree

from support.references import ROOT


def generate(script, target):
    done = subprocess.run([ROOT / "scripts" / script, target], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_the_reference_is_current(tmp_path):
    generate("reference", tmp_path / "page.md")
    page = (tmp_path / "page.md").read_text()
    assert "| `RANGE` | metres |" in page
    is_current = page == (ROOT / "docs" / "algorithms.md").read_text()
    assert is_current, "run scripts/reference"


def test_the_translation_source_is_current_and_translations_are_kept(tmp_path):
    message = "<message><source>{}</source><translation>{}</translation></message>"
    messages = message.format("Range", "Reichweite") + message.format("No longer used", "Alt")
    german = tmp_path / "krigstrain_de.ts"
    german.write_text(f'<TS language="de"><context>{messages}</context></TS>')
    generate("translations", tmp_path)
    root = ElementTree.parse(german).getroot()
    texts = {m.findtext("source"): m.findtext("translation") for m in root.iter("message")}
    assert (root.get("language"), root.findtext("context/name")) == ("de", "@default")
    assert (texts["Range"], texts["Variogram editor"]) == ("Reichweite", "")
    assert "No longer used" not in texts
    committed = (ROOT / "i18n" / "krigstrain.ts").read_text()
    is_current = (tmp_path / "krigstrain.ts").read_text() == committed
    assert is_current, "run scripts/translations"


def outline(path):
    """What a model file says on every version of QGIS: its wiring, labels, help and defaults."""
    keys = {"alg_id", "child_id", "output_name", "parameter_name", "static_value", "expression"}
    keys |= {"description", "help", "default", "model_name", "ALG_DESC"}

    def entries(element, trail):
        name = element.get("name", "")
        if name in keys and element.get("value"):
            yield (*trail, name, element.get("value"))
        for child in element:
            yield from entries(child, (*trail, name))

    return set(entries(ElementTree.parse(path).getroot(), ()))


def test_the_models_are_current(tmp_path):
    generate("models", tmp_path)
    committed = sorted((ROOT / "processing" / "models").glob("*.model3"))
    assert [path.name for path in committed] == sorted(p.name for p in tmp_path.glob("*.model3"))
    for path in committed:
        assert len(outline(path)) > 50
        assert outline(path) == outline(tmp_path / path.name), "run scripts/models"
