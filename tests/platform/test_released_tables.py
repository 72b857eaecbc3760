"""Tables keep the columns of release 1.0.0, and what it stored opens whole.

releases/1.0.0 holds the tables that its tools wrote for its examples, and a library file.
Of the long table of all units it has only the start.
"""

import re
from pathlib import Path

import pytest
import release
from support import BIN, ROOT, read_table, run

STORED = release.RECORD / "1.0.0"


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    return release.unpack(tmp_path_factory.mktemp("release"))


def header_of(path):
    return Path(path).read_text().partition("\n")[0].split("\t")


@pytest.mark.parametrize("tool", release.TOOLS)
def test_its_ini_files_run_and_new_columns_come_last_and_are_documented(tool, old):
    manual = "".join(page.read_text() for page in (ROOT / "docs").rglob("*.md"))
    for name in release.run_example(old, BIN / tool).values():
        assert Path(name).stat().st_size > 0
        if name.endswith(".tsv"):
            released, current = header_of(STORED / f"{tool}.{name}"), header_of(name)
            assert current[: len(released)] == released, name
            assert [new for new in current[len(released) :] if not re.search(rf"\b{new}\b", manual)] == [], name


def assert_kept(stored, written, but=()):
    """Every row, and every cell as a text or a number."""

    def value(cell):
        return float(cell) if re.fullmatch(r"-?[\d.]+(e[-+]\d+)?", cell) else cell

    before, after = read_table(stored), read_table(written)
    assert len(before) == len(after) > 0
    for old_row, new_row in zip(before, after, strict=True):
        names = [name for name in old_row if name not in but]
        assert [value(new_row[name]) for name in names] == [value(old_row[name]) for name in names]


@pytest.mark.parametrize("name", ["PeakListImporter.out", "MassListCalibrator.out", "EICBuilder.out"])
def test_its_peak_tables_open(name):
    run("PeakListImporter", "-in", STORED / f"{name}.tsv", "-out", "out.tsv")
    assert_kept(STORED / f"{name}.tsv", "out.tsv")


@pytest.mark.parametrize("name", ["FormulaAssigner.out", "FormulaFilter.out", "EICAnnotator.out_eics"])
def test_its_assignments_open(name):
    run("FormulaFilter", "-in", STORED / f"{name}.tsv", "-out", "out.tsv", "-normalization", "auto")
    assert_kept(STORED / f"{name}.tsv", "out.tsv", but=["n_assignments", "n_occurrence"])
    assert "Warning" not in run("MixtureStatistics", "-in", STORED / f"{name}.tsv", "-out", "summary.tsv").stdout


def test_its_eic_points_open():
    points = STORED / "EICBuilder.out_points.tsv"
    run("FormulaAssigner", "-in", STORED / "EICBuilder.out.tsv", "-out", "formulas.tsv", "-select", "all")
    run("EICAnnotator", "-in", points, "-in_assignments", "formulas.tsv", "-out", "out.tsv")
    assert_kept(points, "out.tsv")


def test_its_repeat_units_open(old):
    features = old / "share" / "galaxy" / "test-data" / "spiked.csv"
    run("TrendFinder", "-in", features, "-in_units", STORED / "RepeatUnitFinder.out.tsv", "-out", "trends.tsv")
    assert {row["unit"] for row in read_table("trends.tsv")} == {"C2H4O"}


def test_its_library_file_opens():
    formulas = read_table(STORED / "FormulaLibraryBuilder.out_table.tsv")
    Path("masses.tsv").write_text("mz\tintensity\n" + "".join(f"{row['mass']}\t1\n" for row in formulas))
    options = ["-library_file", STORED / "FormulaLibraryBuilder.out.mxlib", "-polarity", "neutral", "-select", "all"]
    run("FormulaAssigner", "-in", "masses.tsv", "-out", "out.tsv", "-ppm", 0.01, *options)
    assert [row["formula_key"] for row in read_table("out.tsv")] == [row["formula_key"] for row in formulas]


def test_the_explorer_reads_every_row_of_all_its_tables():
    tables = sorted(STORED.glob("*.tsv"))
    said = run("MixtureExplorer", "-in", *tables, "-out", "page.html").stdout
    rows = {
        Path(path): int(count) for path, count in re.findall(r"^Read (.+\.tsv): .+, (\d+) rows$", said, re.MULTILINE)
    }
    assert len(rows) >= 38  # as many as release 1.0.0 knew by their columns
    assert rows == {path: len(read_table(path)) for path in rows}
