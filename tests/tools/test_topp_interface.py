"""What every tool owes its callers: a complete CTD, INI files, and TOPPBase's exit codes with a message."""

import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest
from support import OPENMS_SCHEMAS, TOOLS, Exit, run

every_tool = pytest.mark.parametrize("tool", TOOLS)
every_reader = pytest.mark.parametrize(
    "tool", [tool for tool in TOOLS if tool not in ("MixtureSimulator", "FormulaLibraryBuilder")]
)


def parameters(root):
    return {item.get("name"): item for item in root.find(".//NODE[@name='1']")}


def declared(tool):
    run(tool, "-write_ctd", ".")
    found = parameters(ET.parse(f"{tool}.ctd").getroot())
    Path(f"{tool}.ctd").unlink()
    return found


def required_files(tool, input_file):
    arguments = []
    for name, item in declared(tool).items():
        if item.get("required") == "true" or name == "in":
            arguments += [f"-{name}", input_file if item.get("type") == "input-file" else f"{name}.dat"]
    return arguments


@every_tool
def test_ctd_is_valid_and_complete(tool):
    assert run(tool, "-write_ctd", ".", env={}).stderr == ""
    subprocess.run(["xmllint", "--noout", "--schema", OPENMS_SCHEMAS / "CTD_0_3.xsd", f"{tool}.ctd"], check=True)
    root = ET.parse(f"{tool}.ctd").getroot()
    assert root.get("name") == tool
    assert all(root.get(attribute) for attribute in ("category", "docurl", "version"))
    assert len(root.findtext("manual")) > len(root.findtext("description")) > 20
    for name, item in parameters(root).items():
        assert item.get("description"), name
        if item.get("type").endswith("-file"):
            assert item.get("supported_formats"), name


@every_tool
def test_ctd_agrees_with_the_ini_file_of_toppbase(tool):
    def default(item):
        return float(item.get("value")) if item.get("type") == "double" else item.get("value"), [
            entry.get("value") for entry in item
        ]

    run(tool, "-write_ini", "defaults.ini")
    from_ini = parameters(ET.parse("defaults.ini").getroot())
    assert {name: default(item) for name, item in declared(tool).items()} == {
        name: default(item) for name, item in from_ini.items()
    }


@every_tool
def test_help_and_option_errors(tool):
    assert "-out" in run(tool, "--help").stdout
    assert "-no_such_flag" in run(tool, "-no_such_flag", expect=Exit.ILLEGAL_PARAMETERS).stderr
    assert "is required" in run(tool, "-threads", 1, expect=Exit.MISSING_PARAMETERS).stderr


@every_reader
@pytest.mark.parametrize(
    "content, codes",
    [
        (None, {Exit.NOT_FOUND}),
        (b"", {Exit.EMPTY}),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)) * 4, {Exit.CORRUPT, Exit.INCOMPATIBLE}),
        (b"<?xml version='1.0'?>\n<html><body>Not found</body></html>\n", {Exit.CORRUPT, Exit.INCOMPATIBLE}),
    ],
    ids=["missing", "empty", "image", "web page"],
)
def test_unusable_input_is_named_and_leaves_earlier_output_alone(tool, content, codes):
    if content is not None:
        Path("input é.dat").write_bytes(content)
    Path("out.dat").write_text("earlier")
    before = set(Path().iterdir())
    extra = ["-units", "CH2"] if tool == "TrendFinder" else []
    result = run(tool, *required_files(tool, "input é.dat"), *extra, expect=codes)
    assert "input é.dat" in result.stderr
    assert Path("out.dat").read_text() == "earlier"
    assert set(Path().iterdir()) == before


@every_reader
def test_output_never_replaces_an_input(tool):
    Path("out.dat").write_text("mz\tintensity\n200.1\t5\n")
    assert "same file" in run(tool, *required_files(tool, "./out.dat"), expect=Exit.CANNOT_WRITE).stderr
    assert Path("out.dat").read_text() == "mz\tintensity\n200.1\t5\n"


def filter_ini(name, encoding, declared, items):
    text = (
        f'<?xml version="1.0" encoding="{declared}"?>\n<PARAMETERS version="1.7.0">'
        f'<NODE name="FormulaFilter"><NODE name="1">{items}</NODE></NODE></PARAMETERS>'
    )
    Path(name).write_bytes(text.encode(encoding))
    Path("in.csv").write_text("mz,intensity,formula\n283.118712,5,C14H20O6\n")
    return name


@pytest.mark.parametrize(
    ("sample", "encoding", "declared"),
    [("Säure 湖", "utf-8", "UTF-8"), ("Säure", "latin-1", "ISO-8859-1"), ("Säure 湖", "utf-8", "ISO-8859-1")],
    ids=["UTF-8", "Latin-1", "as OpenMS writes it"],
)
def test_ini_files_keep_text_of_any_language(sample, encoding, declared):
    items = f'<ITEMLIST name="sample_names" type="string"><LISTITEM value="{sample}"/></ITEMLIST>'
    ini = filter_ini("first.ini", encoding, declared, items)
    for _ in range(2):
        run("FormulaFilter", "-ini", ini, "-in", "in.csv", "-out", "out.tsv")
        assert f"\n{sample}\t" in Path("out.tsv").read_text(encoding="utf-8")
        run("FormulaFilter", "-ini", ini, "-write_ini", "second.ini")
        ini = "second.ini"
        assert parameters(ET.parse(ini).getroot())["sample_names"][0].get("value") == sample
    assert "no/such.ini" in run("FormulaFilter", "-write_ini", "no/such.ini", expect=Exit.CANNOT_WRITE).stderr


def test_an_empty_choice_is_the_default():
    items = "".join(f'<ITEM name="{name}" value="" type="string"/>' for name in ("polarity", "normalization"))
    items += '<ITEMLIST name="show_only" type="string"><LISTITEM value=""/></ITEMLIST>'
    run("FormulaFilter", "-ini", filter_ini("knime.ini", "utf-8", "UTF-8", items), "-in", "in.csv", "-out", "knime.tsv")
    run("FormulaFilter", "-in", "in.csv", "-out", "default.tsv")
    assert Path("knime.tsv").read_text() == Path("default.tsv").read_text()
    run("FormulaFilter", "-in", "in.csv", "-out", "x.tsv", "-polarity", "up", expect=Exit.ILLEGAL_PARAMETERS)
    run("FormulaFilter", "-write_ini", "defaults.ini")
    choices = parameters(ET.parse("defaults.ini").getroot())["polarity"].get("restrictions")
    assert choices == "auto,positive,negative,neutral"
