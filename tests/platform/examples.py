"""The example calls of tools/wrap/examples.json, which every platform's tests run, and the tools' descriptors."""

import json
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from support import ROOT, read_table

EXAMPLES_FILE = ROOT / "tools" / "wrap" / "examples.json"
TOOL_EXAMPLES = json.loads(EXAMPLES_FILE.read_text())["tools"]
WORKFLOW_EXAMPLES = json.loads(EXAMPLES_FILE.read_text())["workflows"]
TEST_DATA = ROOT / "share" / "galaxy" / "test-data"

# Names that a shell, TOPP, XML, Cheetah or a CWL expression would misread if they were not kept as text.
AWKWARD_NAMES = ["-threads", 'it\'s <b>&"x"', "$(inputs) $HOME `id` #if", "Süß 0.5 mg, 試料"]


def venv(name):
    """The folder of the programs of a pinned virtual environment, which is made on first use."""
    script = Path(__file__).with_name("venv.sh")
    return Path(subprocess.check_output([script, name], text=True).strip()) / "bin"


def as_list(value):
    return value if isinstance(value, list) else [value]


def samples_in(table):
    """Without the apostrophe that keeps a spreadsheet from taking a name for a formula."""
    return {row["sample"].removeprefix("'") for row in read_table(table)}


def read_ctd(tool, folder=ROOT / "share" / "ctd"):
    return ElementTree.parse(folder / f"{tool}.ctd")


def items_of(ctd):
    """The ITEM and ITEMLIST elements of a CTD or INI file, by flag."""
    return {item.get("name"): item for item in ctd.find(".//NODE[@name='1']")}


def formats_of(item):
    return re.findall(r"\*\.([^,]+)", item.get("supported_formats", ""))


def set_value(item, value):
    if item.tag == "ITEM":
        item.set("value", json.dumps(value) if isinstance(value, bool) else str(value))
    else:
        item[:] = [ElementTree.Element("LISTITEM", value=str(element)) for element in value]


def fill_in_example(tool, ctd, data=TEST_DATA, examples=TOOL_EXAMPLES):
    """Sets the example's values and switches on every output, as KNIME does. Returns the outputs' names by flag."""
    parameters = examples[tool]["parameters"]
    outputs = {}
    for flag, item in items_of(ctd).items():
        if item.get("type") == "output-file":
            outputs[flag] = f"{flag}.{formats_of(item)[0]}"
            set_value(item, outputs[flag])
        elif flag in parameters:
            value = parameters[flag]
            if item.get("type") == "input-file":
                value = [data / name for name in value] if isinstance(value, list) else data / value
            set_value(item, value)
    return outputs


def check_output(content, expected):
    """Holds bytes to the `lines` and `patterns` of an example, as Galaxy's test assertions do."""
    text = content.decode(errors="replace")
    assert text
    if "lines" in expected:
        assert len(text.splitlines()) == expected["lines"]
    missing = [pattern for pattern in expected.get("patterns", []) if not re.search(pattern, text)]
    assert not missing, text[:2000]


def check_tool_outputs(tool, paths):
    expected = TOOL_EXAMPLES[tool]["outputs"]
    assert set(expected) <= set(paths)
    for flag, path in paths.items():
        check_output(Path(path).read_bytes(), expected.get(flag, {}))
