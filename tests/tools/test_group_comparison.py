"""Expected values are from hand calculation, or from R 4.2.2 with vegan 2.6-4 where a comment gives the call."""

import math

import pytest
from study_support import write_study
from support import Exit, read_table, run, write_table

A, B, C, D = "C14H20O6", "C15H22O6", "C16H24O6", "C17H26O6"
VALUES = {
    A: [10, 12, 15, 11, 20, 26, 14, 31],
    B: [40, 35, 52, 47, 38, 30, 55, 21],
    C: [5, 9, 7, 6, 0, 0, 0, 0],
    D: [0, 0, 0, 0, 0, 3, 0, 0],
}
PH = [4.1, 5.0, 5.5, 4.8, 7.2, 6.9, 6.0, 8.1]


def compare(*flags, sites="aaaabbbb", table=None, expect=Exit.OK):
    samples = {f"s{i}": {formula: values[i] for formula, values in VALUES.items()} for i in range(8)}
    rows = [
        (name, {"-": "", "B": "a"}.get(site, site), "blank" * (site == "B"), ph)
        for name, site, ph in zip(samples, sites, PH, strict=True)
    ]
    write_table("sheet.tsv", ["sample", "site", "type", "pH"], rows)
    outputs = ["-out", "out.tsv", "-out_tests", "tests.tsv", "-out_matrix", "matrix.tsv"]
    inputs = ["-in", table or write_study(samples), "-in_samples", "sheet.tsv"]
    return run("GroupComparison", *inputs, *outputs, *flags, expect=expect)


def numbers(row, *names):
    return [float(row[name]) for name in names]


def rows_of_tests():
    return {(row["test"], row["variable"]): row for row in read_table("tests.tsv")}


def test_whole_samples_agree_with_vegan():
    compare("-group", "site", "-permutations", 99999)
    tests = rows_of_tests()
    # adonis2(d ~ site) and anova(betadisper(d, site)), with d <- vegdist(decostand(x, "total"))
    assert numbers(tests["permanova", "site"], "statistic", "r2") == pytest.approx([5.8296801, 0.49280116], rel=1e-6)
    assert numbers(tests["permanova", "site"], "p_value") == pytest.approx([0.0571], abs=0.003)
    assert numbers(tests["dispersion", "site"], "statistic", "p_value") == pytest.approx(
        [3.4478709, 0.11271573], rel=0.01
    )


def test_formulas():
    compare("-group", "site", "-correlate", "pH", "-normalization", "none")
    a, b, c, d = read_table("out.tsv")
    # 15 of the 16 pairs are higher in b, and 2 of the 70 orders are as extreme on either side.
    assert numbers(a, "rank_statistic", "rank_p_value", "rank_effect") == pytest.approx([15, 4 / 70, 14 / 16])
    assert numbers(a, "log2_fold_change", "mean_b") == pytest.approx([math.log2(91 / 48), 91 / 4])
    assert numbers(a, "t_statistic", "t_p_value") == pytest.approx(
        [2.8010404, 0.031121254], rel=1e-6
    )  # t.test(var.equal = TRUE)
    assert numbers(a, "rho_pH", "p_value_pH") == pytest.approx(
        [0.95238095, 0.001140873], rel=1e-6
    )  # cor.test(method = "spearman")
    assert numbers(c, "g_statistic", "g_effect") == pytest.approx([16 * math.log(2), -1])
    assert numbers(c, "rank_p_value") == pytest.approx([0.02107057], rel=1e-6)  # wilcox.test
    assert [float(row["rank_q_value"]) for row in (a, b, c)] == pytest.approx(
        [0.085714286, 0.48571429, 0.06321171], rel=1e-6
    )  # p.adjust
    assert [row["unique_to"] for row in (a, b, c, d)] == ["", "", "a", ""]
    assert a["g_p_value"] == c["t_p_value"] == c["log2_fold_change"] == d["rank_p_value"] == ""


def test_the_seed_alone_decides_the_permutations():
    def p_value(*flags):
        compare("-group", "site", *flags, sites="abababab")
        return rows_of_tests()["permanova", "site"]["p_value"]

    assert p_value() == p_value("-threads", 2) != p_value("-seed", 2)


def test_more_groups_are_compared_in_pairs_too():
    compare("-group", "site", sites="aaabbbcc")
    tests = rows_of_tests()
    assert [name for test, name in tests if test == "permanova_pair"] == ["a vs b", "a vs c", "b vs c"]
    assert "cannot fall below 0.1" in tests["permanova_pair", "a vs b"]["note"]
    assert tests["dispersion", "site"]["n_samples"] == "6"
    assert tests["anova", "wa_oc"]["q_value"]


@pytest.mark.parametrize("sites", ["a---b---", "aaaaaaab", "aaaaaaaa", "--------"])
def test_groups_that_are_too_small_get_no_p_value(sites):
    assert "too small to test" in compare("-group", "site", sites=sites).stdout
    assert {row["p_value"] for row in read_table("tests.tsv")} == {""}
    assert not any(row[f"{test}_p_value"] for row in read_table("out.tsv") for test in ("g", "rank", "t"))


def test_the_matrix_has_only_the_samples_that_were_tested():
    said = compare("-group", "site", sites="Baaab-bb").stdout
    assert "blanks 's0'" in said and "'s5', which have no 'site'" in said
    matrix = read_table("matrix.tsv")
    assert [list(row) for row in matrix] == [["formula", "s1", "s2", "s3", "s4", "s6", "s7"]] * 3
    assert float(matrix[0]["s1"]) == pytest.approx(1200 / 56)


def test_aligned_peaks_take_the_place_of_assignments():
    compare("-group", "site")
    of_formulas = rows_of_tests()["permanova", "site"]
    run("PeakAligner", "-in", "study.tsv", "-out", "aligned.tsv")
    compare("-group", "site", table="aligned.tsv")
    assert rows_of_tests()["permanova", "site"] == of_formulas


def test_columns_must_suit():
    assert "-group" in compare(expect=Exit.MISSING_PARAMETERS).stderr
    assert "holds text" in compare("-correlate", "site", expect=Exit.ILLEGAL_PARAMETERS).stderr
