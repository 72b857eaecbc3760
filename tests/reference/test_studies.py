"""The study tools on ftmsRanalysis's 20 soil extracts, against R (soils_statistics.R), and on PFAScreen's features."""

from collections import Counter
from pathlib import Path

import pytest
from support import read_table, run, write_table

EXPECTED = read_table(Path(__file__).with_name("soils_statistics.tsv"))


@pytest.fixture(scope="module")
def soils(data):
    return [row for row in read_table(data / "studies" / "soils.csv", ",") if row["C"] != "0" and row["C13"] == "0"]


def compare(data, soils, column):
    """The report's rows are the features, as they are in R."""
    design = read_table(data / "studies" / "soils_samples.csv", ",")
    sheet = [[*row.values(), row["Location"] + row["Crop/Flora"]] for row in design]
    write_table("sheet.tsv", [*design[0], "Plot"], sheet)
    samples = [row["SampleID"] for row in design]
    rows = [(i, row["Mass"], *(row[sample] for sample in samples)) for i, row in enumerate(soils, 1)]
    write_table("features.tsv", ["feature", "mz", *samples], rows)
    flags = [
        "-group",
        column,
        "-correlate",
        "Block",
        "-permutations",
        9999,
        "-out",
        "out.tsv",
        "-out_tests",
        "tests.tsv",
    ]
    run("GroupComparison", "-in", "features.tsv", "-in_samples", "sheet.tsv", *flags)
    return read_table("out.tsv")


@pytest.mark.parametrize("column", ["Location", "Crop/Flora", "Plot"])
def test_agreement_with_r(data, soils, column):
    ours = {row["feature"]: row for row in compare(data, soils, column)}
    ours |= {row["test"]: row for row in read_table("tests.tsv")}
    for row in filter(lambda row: row["column"] == column, EXPECTED):
        tolerance = {"rel": 1e-3 if row["variable"] == "dispersion" else 1e-6}  # vegan's medians are approximate
        if (row["variable"], row["name"]) == ("permanova", "p_value"):
            tolerance = {"abs": 0.006}  # three standard errors of a difference at p = 0.02
        assert float(ours[row["variable"]][row["name"]]) == pytest.approx(float(row["value"]), **tolerance), row


def test_counts_of_significant_rows(data, soils):
    rows = compare(data, soils, "Location")
    assert sum(float(row["g_p_value"] or 1) <= 0.05 for row in rows) == 980  # as in ftmsRanalysis
    in_all = [float(row["t_p_value"]) for row in rows if row["n_samples"] == "20"]
    assert (len(in_all), sum(p < 0.05 for p in in_all)) == (882, 74)


def test_compound_classes(soils):
    rows = [(row["Mass"], 1, "".join(f"{e}{row[e]}" for e in "CHNOPS" if row[e] != "0"), "[M-H]-") for row in soils]
    write_table("rows.tsv", ["mz", "intensity", "formula", "ion"], rows)
    run("FormulaAnnotator", "-in", "rows.tsv", "-out", "out.tsv")
    classes = [row["compound_class"].replace("-like", "").split(";") for row in read_table("out.tsv")]
    assert sum(len(names) == 2 for names in classes) == 117
    assert Counter(name for names in classes for name in names) == {
        "lipid": 839,
        "unsaturated hydrocarbon": 310,
        "protein": 1217,
        "amino sugar": 526,
        "carbohydrate": 901,
        "lignin": 3720,
        "tannin": 1175,
        "condensed": 2315,
        "other": 73,
    }


def test_transformations(data):
    run("TransformationCounter", "-in", data / "studies" / "soils.csv", "-by_mass", "-out", "out.tsv")
    assert next(row["count"] for row in read_table("out.tsv") if row["transformation"] == "CH2") == "1720"


def test_pfas_suspects(data):
    inputs = ["-in", data / "features" / "pfas_features.csv", "-in_suspects", data / "features" / "pfas_suspects.csv"]
    run(
        "FormulaAnnotator",
        *inputs,
        "-polarity",
        "negative",
        "-rt_unit",
        "minutes",
        "-intensity_column",
        "mz_area",
        "-out",
        "out.tsv",
    )
    assert sum(row["n_suspects"] != "0" for row in read_table("out.tsv")) == 75
