"""The tools as nodes of a TOPPAS pipeline, set up as docs/platforms.md says."""

import shutil
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

from support import BIN, ROOT, STOCK_ENVIRONMENT, TOOLS, read_table, run

ENVIRONMENT = {
    **STOCK_ENVIRONMENT,
    "QT_QPA_PLATFORM": "offscreen",
    "OPENMS_TTD_INTERNAL_PATH": str(ROOT / "share" / "toppas"),
}


def item(name, value, kind="string"):
    return f'<ITEM name="{name}" value="{value}" type="{kind}"/>'


def node(name, *content):
    return f'<NODE name="{name}">{"".join(content)}</NODE>'


def tool(name, **values):
    run(name, "-write_ini", "tool.ini")
    defaults = ET.parse("tool.ini").find(".//NODE[@name='1']")
    for key, value in values.items():
        defaults.find(f"ITEM[@name='{key}']").set("value", value)
    parameters = node("parameters", *(ET.tostring(entry, "unicode") for entry in defaults))
    return item("toppas_type", "tool") + item("tool_name", name) + item("tool_type", "") + parameters


def chain(*vertices):
    """Each vertex feeds the next."""
    place = item("x_pos", 0, "double") + item("y_pos", 0, "double")

    def port(index, name):
        return item("", name if "tool_name" in vertices[index] else "__no_name__")

    edges = [
        node(
            i,
            node("source/target", item("", f"{i}/{i + 1}")),
            node("source_out_param", port(i, "out")),
            node("target_in_param", port(i + 1, "in")),
        )
        for i in range(len(vertices) - 1)
    ]
    info = item("version", "2.6.0") + item("num_vertices", len(vertices), "int") + item("num_edges", len(edges), "int")
    nodes = node("vertices", *(node(i, vertex, place) for i, vertex in enumerate(vertices)))
    return f'<PARAMETERS version="1.7.0">{node("info", info)}{nodes}{node("edges", *edges)}</PARAMETERS>'


def test_execute_pipeline_gives_the_result_of_the_command_line():
    Path("bin").mkdir()
    shutil.copy(shutil.which("ExecutePipeline"), "bin")
    for name in TOOLS:
        Path("bin", name).symlink_to(BIN / name)
    inputs = [shutil.copy(ROOT / "share/galaxy/test-data" / name, ".") for name in ("lake.csv", "river.csv")]
    files = "".join(f'<LISTITEM value="{name}"/>' for name in inputs)
    pipeline = chain(
        item("toppas_type", "input file list") + f'<ITEMLIST name="file_names" type="string">{files}</ITEMLIST>',
        tool("FormulaAssigner", polarity="negative"),
        item("toppas_type", "merger") + item("round_based", "false"),
        tool("FormulaFilter"),
        item("toppas_type", "output file list") + item("output_folder_name", "filtered"),
    )
    Path("study.toppas").write_text(pipeline)
    command = ["bin/ExecutePipeline", "-in", "study.toppas", "-out_dir", Path.cwd()]
    subprocess.run(command, env={**ENVIRONMENT, "TMPDIR": str(Path.cwd())}, check=True, timeout=120)

    for name in inputs:
        run("FormulaAssigner", "-in", name, "-polarity", "negative", "-out", f"{name}.tsv")
    run("FormulaFilter", "-in", *(f"{name}.tsv" for name in inputs), "-out", "expected.tsv")
    (result,) = Path("TOPPAS_out/filtered").iterdir()
    assert {row["sample"] for row in read_table(result)} == {"lake", "river"}
    assert result.read_text() == Path("expected.tsv").read_text()


def test_the_palette_names_every_tool():
    assert [name.text for name in ET.parse(ROOT / "share/toppas/mixtura.ttd").iter("name")] == TOOLS
