"""The sample table in FormulaFilter and MixtureStatistics, and the flags on results that lack support."""

from pathlib import Path

import pytest
from study_support import write_study
from support import ROOT, Exit, read_table, run, write_table

A, B, C = "C14H20O6", "C15H22O6", "C16H32O2"
TRACE = ROOT / "tests" / "cases" / "tables" / "blank_trace.tsv"


def filtered(*flags, table="study.tsv"):
    said = run("FormulaFilter", "-in", table, "-out", "out.tsv", *flags).stdout
    return [(row["sample"], row["formula"]) for row in read_table("out.tsv")], said


def test_a_trace_in_the_blank_removes_formulas_only_by_presence():
    rows, said = filtered("-blanks", "blank", "-out_report", "report.tsv", table=TRACE)
    assert len(rows) == 1 and "took most of the signal, up to 88%" in said
    report = {(row["section"], row["name"]): row["value"] for row in read_table("report.tsv")}
    assert report["blank_percent", "lake"] == "87.5"
    assert float(report["intensity_percent_removed", "blanks (their formulas)"]) == pytest.approx(105000 / 1207)
    rows, said = filtered("-blanks", "blank", "-blank_ratio", 3, table=TRACE)
    assert len(rows) == 8 and "Warning" not in said


def test_the_ratio_is_to_the_mean_of_the_blanks_that_have_the_formula():
    write_study({"s": {A: 60, B: 59, C: 89}, "b1": {A: 10, B: 10, C: 30}, "b2": {A: 30, B: 30}})
    assert filtered("-blanks", "b1", "b2", "-blank_ratio", 3)[0] == [("s", A)]


@pytest.mark.parametrize(
    "sheet",
    [
        "sample,type\nlake,sample\nmq,blank\n",
        "ID;Type;pH\nlake;;7,5\nmq;Blank;\n",
        "site\tfile\ttype\nx\tC:\\data\\lake.mzML.gz\tsample\n\truns/mq.csv\tblank\n",
        "file,sample,type\nlake,Lake Erie,sample\nmq.csv,Water,blank\n",
    ],
)
def test_rows_find_their_samples(sheet):
    write_study({"lake": {A: 9, B: 1}, "mq": {B: 1}})
    Path("sheet.csv").write_text(sheet)
    rows, said = filtered("-in_samples", "sheet.csv")
    assert rows == [("lake", A)] and "Warning" not in said


def test_a_type_that_only_resembles_blank_is_named():
    write_study({"lake": {A: 1}, "mq": {A: 1}})
    write_table("sheet.tsv", ["sample", "type"], [("lake", ""), ("mq", "field blank")])
    rows, said = filtered("-in_samples", "sheet.tsv")
    assert len(rows) == 2 and "'mq' are not taken as blanks" in said


def test_unmatched_rows_and_samples_are_named():
    write_study({"1": {A: 1}, "d_0.5": {A: 1}})
    write_table("sheet.tsv", ["sample", "site"], [("1", "x"), ("d_0.7", "y")])
    said = filtered("-in_samples", "sheet.tsv")[1]
    assert "no row for the samples 'd_0.5'" in said and "not in the data: 'd_0.7'" in said


@pytest.mark.parametrize(
    ("sheet", "flags", "code", "text"),
    [
        ("sample,site\nlake,x\nlake,y\n", [], Exit.CORRUPT, "line 3"),
        ("sample,site\nsea,x\n", [], Exit.INCOMPATIBLE, "names none of the samples"),
        ("sample,site\nlake,x\n", ["-replicates", "bottle"], Exit.ILLEGAL_PARAMETERS, "it has 'site'"),
    ],
)
def test_bad_sheets(sheet, flags, code, text):
    Path("sheet.csv").write_text(sheet)
    arguments = ["-in", write_study({"lake": {A: 1}}), "-in_samples", "sheet.csv", "-out", "out.tsv", *flags]
    assert text in run("FormulaFilter", *arguments, expect=code).stderr
    assert not Path("out.tsv").exists()


def test_replicates_count_within_their_set():
    write_study({"a1": {A: 1, B: 1, C: 1}, "a2": {A: 1, B: 1}, "a3": {A: 1}, "b": {C: 1}})
    write_table("sheet.tsv", ["sample", "bottle"], [("a1", "a"), ("a2", "a"), ("a3", "a"), ("b", "b")])
    flags = ["-in_samples", "sheet.tsv", "-replicates", "bottle"]
    rows, said = filtered(*flags)
    assert rows == [("a1", A), ("a1", B), ("a2", A), ("a2", B), ("a3", A), ("b", C)]
    assert "Removed by replicates: 1 " in said and "'b' have fewer than 2 replicates" in said
    assert filtered(*flags, "-min_replicates", 3)[0] == [("a1", A), ("a2", A), ("a3", A), ("b", C)]


def test_statistics_carry_the_design_and_leave_blanks_out():
    write_study({"mq": {"C18H36O2": 5}, "r1": {A: 3, C: 1}, "r2": {A: 1, C: 1}, "s1": {A: 1, B: 1}})
    rows = [("r1", "", "river"), ("r2", "", "river"), ("s1", "", "sea"), ("mq", "blank", "river")]
    write_table("sheet.tsv", ["sample", "type", "site"], rows)
    outputs = [x for name in ("nmds", "matrix", "compound_classes", "groups") for x in (f"-out_{name}", f"{name}.tsv")]
    run(
        "MixtureStatistics", "-in", "study.tsv", "-in_samples", "sheet.tsv", "-group", "site", "-out", "o.tsv", *outputs
    )
    assert [row["site"] for row in read_table("o.tsv")] == ["river", "river", "river", "sea"]
    assert [list(row) for row in read_table("matrix.tsv")] == [["formula", "r1", "r2", "s1"]] * 3
    points = read_table("nmds.tsv")
    assert [row["site"] for row in points] == ["river", "river", "sea"]
    assert all("nearly zero" in row["warning"] for row in points)  # three points always fit a plane
    lignin = next(r for r in read_table("compound_classes.tsv") if (r["sample"], r["class"]) == ("r1", "lignin-like"))
    assert (lignin["formula_percent"], lignin["intensity_percent"], lignin["group"]) == ("50", "75", "river")
    means = {(row["group"], row["variable"]): row for row in read_table("groups.tsv")}
    river = means["river", "compound_class:lignin-like"]
    assert [float(river[name]) for name in ("n_samples", "mean", "sd")] == pytest.approx([2, 62.5, 25 / 2**0.5])


def test_an_index_from_few_of_its_formulas_is_flagged():
    formulas = "C21H26O11 C17H20O9 C19H22O10 C20H22O10 C20H24O11 C13H18O7 C14H20O7 C15H22O7 C15H22O8 C16H24O8".split()
    write_study({"whole": dict.fromkeys(formulas, 1), "part": dict.fromkeys(formulas[3:7], 1)})
    said = run("MixtureStatistics", "-in", "study.tsv", "-out", "out.tsv").stdout
    assert [row["ideg_warning"] for row in read_table("out.tsv")] == ["", "only 4 of its 10 formulas were found"]
    assert "I_DEG rests on fewer than 90% of its formulas in the samples 'part'" in said
