"""Includes point down the table of layers in docs/architecture.md, and the methods stay away from files."""

import graphlib
import re

import pytest
from support import ROOT

LIBRARY = ROOT / "lib" / "mixtura"
SECTION = (ROOT / "docs" / "architecture.md").read_text().split("## Layers")[1].split("\n## ")[0]
LAYERS = [re.findall(r"`(\w+)/`", line.split("|")[1]) for line in SECTION.splitlines() if line.startswith("| `")]
DEPTH = {folder: depth for depth, folders in enumerate(LAYERS) for folder in folders}
INCLUDES = [
    (str(path.relative_to(LIBRARY)), header)
    for path in sorted([*LIBRARY.rglob("*.h"), *LIBRARY.rglob("*.cpp")])
    for header in re.findall(r'^#include [<"](.+)[>"]', path.read_text(), re.MULTILINE)
]
OWN = [(file, header.removeprefix("mixtura/")) for file, header in INCLUDES if header.startswith("mixtura/")]


def folder_of(file):
    return file.split("/")[0]


def test_the_table_has_every_folder():
    assert set(DEPTH) - {"tools"} == {path.name for path in LIBRARY.iterdir() if path.is_dir()}


def test_no_include_points_upwards():
    assert [pair for pair in OWN if DEPTH[folder_of(pair[1])] < DEPTH[folder_of(pair[0])]] == []


def test_no_include_goes_round_the_table():
    assert [(file, header) for file, header in INCLUDES if ".." in header] == []
    assert [(file, header) for file, header in OWN if not (LIBRARY / header).is_file()] == []


def test_folders_of_one_layer_form_no_cycle():
    order = graphlib.TopologicalSorter()
    for file, header in OWN:
        if folder_of(file) != folder_of(header):
            order.add(folder_of(file), folder_of(header))
    try:
        order.prepare()
    except graphlib.CycleError as error:
        pytest.fail(f"These folders include each other: {error.args[1]}")


def test_only_the_sources_of_the_bridge_include_openms():
    users = {file for file, header in INCLUDES if header.startswith("OpenMS/")}
    assert users and [file for file in users if not re.fullmatch(r"openms/\w+\.cpp", file)] == []


def test_methods_open_no_file():
    of_files = {"fstream", "filesystem", "cstdio", "iostream", "fcntl.h", "unistd.h"}
    assert [pair for pair in INCLUDES if pair[1] in of_files and DEPTH[folder_of(pair[0])] > DEPTH["io"]] == []
