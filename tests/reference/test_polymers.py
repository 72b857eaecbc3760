"""The polymer tools on the tables of da Silva et al. 2019 and on other public data."""

import csv

import pytest
from support import read_table, run

SWAB = "tab17plasmaspikedswab.csv"


def feature_names(path):
    with open(path, newline="") as file:
        return next(csv.reader(file))[1:]


def filter_table(path, *arguments):
    """The 1-based features that are removed, and the summary."""
    result = run("KendrickMassFilter", "-in", path, "-out", "kept.dat", "-out_features", "features.tsv", *arguments)
    return [int(row["feature"]) for row in read_table("features.tsv") if row["removed"] == "1"], result.stdout


def count_peg_and_plasma(data, table, *arguments):
    names = feature_names(data / "features" / table)
    removed = {names[feature - 1] for feature in filter_table(data / "features" / table, *arguments)[0]}
    references = ("tab17PEG.csv", "tab17plasma.csv")
    return tuple(len(removed.intersection(feature_names(data / "features" / name))) for name in references)


def find_units(path, *arguments):
    run("RepeatUnitFinder", "-in", path, "-out", "units.tsv", *arguments)
    return {row["formula"]: row for row in read_table("units.tsv")}


def test_published_removes_what_the_authors_code_removes(data):
    if not (data / "expected" / "kmf_published.tsv").exists():
        pytest.skip("needs the results of the authors' R code, which are not published")
    settings = read_table(data / "expected" / "kmf_published.tsv")
    assert len(settings) == 98
    for row in settings:
        removed, _ = filter_table(
            data / "features" / row["table"],
            *("-method", "published", "-unit", row["unit"], "-kmd_tolerance", row["kmd_tol"]),
            *("-rt_tolerance", 60 * float(row["rt_tol_min"]), "-min_signals", row["min_signals"]),
        )
        assert removed == [int(feature) for feature in row["removed"].split(",") if feature], row


def test_the_default_also_takes_the_pairs_near_half_a_dalton(data):
    removed, summary = filter_table(data / "features" / "tab17PEG.csv")
    assert len(removed) == 272
    assert "Warning" not in summary


def test_the_optimizer_gives_the_points_of_figure_1(data):
    tables = data / "features"
    references = ["-in_polymer", tables / "tab17PEG.csv", "-in_matrix", tables / "tab17plasma.csv"]
    run("KendrickOptimizer", "-in", tables / SWAB, *references, "-method", "published", "-out", "grid.tsv")
    grid = {(row["kmd_tolerance"], row["rt_tolerance"], row["min_signals"]): row for row in read_table("grid.tsv")}
    assert len(grid) == 1280
    for setting, ratio, peg in [
        (("0.01", "48"), 0.4285, 84),
        (("0.033", "48"), 0.8953, 86),
        (("0.1", "120"), 1.988, 90),
    ]:
        point = grid[(*setting, "2")]
        assert (float(point["ratio"]), int(point["n_polymer"])) == (pytest.approx(ratio, rel=1e-3), peg)
    assert grid["0.01", "48", "2"]["pareto"] == "1"


@pytest.mark.parametrize("table", [SWAB, "tab17plasmaspikedPEG.csv", "tab17plasma.csv", "tab17PEG.csv"])
def test_elution_removes_as_much_peg_as_the_paper_and_spares_plasma(data, table):
    published_peg, _ = count_peg_and_plasma(data, table, "-method", "published")
    peg, plasma = count_peg_and_plasma(data, table, "-method", "elution")
    assert peg >= published_peg
    assert plasma <= 6


@pytest.mark.parametrize(
    ("table", "warns"), [(SWAB, False), ("tab17plasmaspikedPEG.csv", False), ("tab17plasma.csv", True)]
)
def test_the_filter_warns_only_without_a_polymer(data, table, warns):
    assert ("no more common" in filter_table(data / "features" / table)[1]) == warns


def test_peg_leads_the_contaminants_as_in_figure_7(data):
    run("KendrickComposition", "-in", data / "features" / SWAB, "-out", "composition.tsv")
    rows = read_table("composition.tsv")
    assert len(rows) == 18
    contaminants = {row["name"]: int(row["n_features"]) for row in rows if row["category"] == "contaminant"}
    assert contaminants.pop("PEG") > 4 * max(contaminants.values())


@pytest.mark.parametrize("algorithm", ["global", "local"])
def test_peg_comes_first(data, algorithm):
    assert next(iter(find_units(data / "features" / "tab17PEG.csv", "-algorithm", algorithm))) == "C2H4O"


def test_the_units_of_the_spiked_swab(data):
    units = find_units(data / "features" / SWAB)
    assert list(units)[:3] == ["C2H4O", "CH2", "C2H4"]
    assert units["C2H4"]["relation"] == "multiple"

    asked = find_units(data / "features" / SWAB, "-units", "C3H6", "C4H8", "CF2", "C3H6O")
    assert sorted(asked) == ["C3H6", "C3H6O", "C4H8", "CF2"]
    assert asked["C4H8"]["score"] == units["C4H8"]["score"]
    assert asked["C3H6O"]["significant"] == "0"  # da Silva et al. found no PPG here


@pytest.mark.parametrize("name", ["ESFA_15T_3sFID_calibrated.txt", "ESI_NEG_SRFA_UnCal_Unassign.csv", "SRFA.pks"])
def test_fulvic_acid_gives_ch2_and_o(data, name):
    units = list(find_units(data / "peaklists" / name))
    assert units[0] == "CH2"
    assert "O" in units[:3]


def test_a_list_whose_scale_is_far_off_gives_no_false_unit(data):
    assert find_units(data / "peaklists" / "ESI_NEG_ESFA.ascii") == {}


def test_sodiated_peg_in_organic_matter(data):
    run("EICBuilder", "-in", data / "runs" / "DOM_b.mzXML", "-out", "masses.tsv")
    run("TrendFinder", "-in", "masses.tsv", "-units", "PEG", "-out", "trends.tsv")
    (peg,) = [row for row in read_table("trends.tsv") if (row["end_group"], row["ion"]) == ("H2O", "[M+Na]+")]
    assert (peg["repeats_min"], peg["repeats_max"], peg["gaps"]) == ("7", "12", "0")
    assert "no more common" in filter_table("masses.tsv")[1]
