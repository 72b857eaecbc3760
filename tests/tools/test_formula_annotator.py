from pathlib import Path

import pytest
from study_support import PROTON, mass, write_study
from support import Exit, read_table, run, write_table


def annotate(table, *flags):
    run("FormulaAnnotator", "-in", table, "-out", "out.tsv", *flags)
    return read_table("out.tsv")


def test_classes_and_their_limits():
    expected = {
        "C10H15NO3": ("lipid-like", "aliphatic", "1"),  # O/C 0.3 and H/C 1.5 are both inside; DBE 4
        "C16H32O2": ("lipid-like;unsaturated hydrocarbon-like", "aliphatic", "0"),
        "C6H12O6": ("carbohydrate-like", "aliphatic", "0"),
        "C20H26O8": ("lignin-like", "highly unsaturated", "1"),
        "C15H14O6": ("lignin-like", "highly unsaturated", "1"),  # a modified AI of just 0.5
        "C15H12O5": ("lignin-like", "polyphenol", "0"),
        "C14H8O4": ("condensed-like", "polycyclic aromatic", "0"),
        "C2H2O4": ("other", "highly unsaturated", "0"),
    }
    rows = annotate(write_study({"s": dict.fromkeys(expected, 1)}))
    assert {r["formula"]: (r["compound_class"], r["aromaticity_class"], r["cram"]) for r in rows} == expected


def test_known_formulas_own_classes_and_a_second_run():
    rows = annotate(write_study({"s": {"C18H30O3S": 1, "C17H20O9": 1, "C6H6": 1}}))
    assert {r["formula"]: r["known"] for r in rows} == {
        "C18H30O3S": "surfactants",
        "C17H20O9": "ideg;ideg_neg",
        "C6H6": "",
    }
    write_table("classes.tsv", ["class", "oc", "hc"], [("oxidised", "(0.5, 2]", "0:3")])
    again = annotate(Path("out.tsv").rename("first.tsv"), "-in_compound_classes", "classes.tsv")
    assert list(again[0]) == list(rows[0])
    assert [r["formula"] for r in again if r["compound_class"] == "oxidised"] == ["C17H20O9"]


def test_suspects_by_formula_and_by_mass():
    write_study({"s": {"C6H12O6": 1, "C16H32O2": 1, "C18H36O2": 1}})
    suspects = [
        ("=glucose", "C6 H12 O6", ""),
        ("\nfructose, D-, or, levulose", "C6H12O6", ""),
        ("near", "", mass("C16H32O2") * (1 - 4e-6)),
        ("far", "", mass("C18H36O2") * (1 + 6e-6)),
    ]
    write_table("suspects.tsv", ["name", "formula", "exact_mass"], suspects)
    sugar, near, far = annotate("study.tsv", "-in_suspects", "suspects.tsv")
    assert sugar["suspect_name"].startswith("'=glucose;") and sugar["matched_by"] == "formula;formula"
    assert (near["suspect_name"], near["matched_by"]) == ("near", "mass")
    assert float(near["match_ppm"]) == pytest.approx(4.02, abs=0.01)
    assert (far["n_suspects"], far["suspect_name"]) == ("0", "")


def test_suspects_among_peaks_without_formulas():
    write_table("peaks.tsv", ["mz", "intensity"], [(mass("C6H12O6") - PROTON, 5), (mass("C6H12O6") + 22.98922, 7)])
    Path("suspects.txt").write_text("C6H12O6\nC6H6\n")
    flags = ["-in_suspects", "suspects.txt"]
    assert [r["suspect_formula"] for r in annotate("peaks.tsv", *flags, "-polarity", "negative")] == ["C6H12O6", ""]
    assert [r["suspect_formula"] for r in annotate("peaks.tsv", *flags, "-ions", "[M+Na]+")] == ["", "C6H12O6"]
    run("FormulaAnnotator", "-in", "peaks.tsv", "-out", "none.tsv", *flags, expect=Exit.MISSING_PARAMETERS)


def test_a_suspect_that_cannot_be_looked_for_is_an_error():
    write_table("suspects.tsv", ["name", "formula"], [("a", "C6H6"), ("b", "C6Xx")])
    arguments = ["-in", write_study({"s": {"C6H6O": 1}}), "-in_suspects", "suspects.tsv", "-out", "out.tsv"]
    assert "line 3" in run("FormulaAnnotator", *arguments, expect=Exit.CORRUPT).stderr
