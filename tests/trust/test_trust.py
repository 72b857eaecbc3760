"""The quick part of tests/trust/run.py: every case in the mode `auto`, and the hardest calibrations."""

from support import read_table, run, write_table
from trust.cases import as_cations, calibration_lists, cases, real_soil
from trust.judge import calibration_grid, holds, results
from trust.spectra import ORBITRAP_120


def test_every_case_holds(data):
    # Without `auto`, a planted class must get no formula rather than a wrong one.
    found = [(case, results(case, ("defaults", "auto") if case.planted else ("auto",))) for case in cases()]
    assert len(found) == 21
    assert {case.name: by_mode for case, by_mode in found if not holds(case, by_mode)} == {}


def test_no_narrow_orbitrap_list_is_moved_onto_a_wrong_ridge(data):
    tally = calibration_grid(calibration_lists(), [(450, 550)], (-5, 3, 6), [ORBITRAP_120])
    assert tally["wrong"] == 0 and tally["right"] >= 5


def test_twin_ridges_are_named_and_the_ion_type_settles_them(data):
    # At m/z 590, NaH for C2 is 4.1 ppm: sodiated molecules that are 3 ppm high look like protonated ones 1.1 ppm low.
    true_mz = [p[0] for p in as_cations(real_soil(), [("Na", 1)]) if 560 < p[0] < 640 and p[2] != "iso"]
    write_table("in.tsv", ["mz", "intensity"], [(f"{mz * (1 + 3e-6):.7f}", 1000) for mz in true_mz])
    flags = ("-in", "in.tsv", "-polarity", "positive", "-out", "out.tsv", "-out_summary", "summary.tsv")
    said = run("MassListCalibrator", *flags).stdout
    [summary] = read_table("summary.tsv")
    assert summary["status"] == "ambiguous" and "-calibrants" in said
    assert "+3.0 ppm" in summary["rival_offsets"] and "-1.1 ppm" in summary["rival_offsets"]
    assert {(r["mz"] == r["uncalibrated_mz"], r["calibration_status"]) for r in read_table("out.tsv")} == {
        (True, "ambiguous")
    }

    # The protonated twins must not pass.
    run("FormulaAssigner", "-in", "out.tsv", "-out", "formulas.tsv")
    assert read_table("formulas.tsv") == []

    run("MassListCalibrator", *flags, "-ions", "[M+Na]+")
    rows = read_table("out.tsv")
    assert max(abs(float(row["mz"]) / mz - 1) for row, mz in zip(rows, true_mz, strict=True)) < 0.1e-6
    run("FormulaAssigner", "-in", "out.tsv", "-ions", "auto", "-out", "formulas.tsv")
    assert list(read_table("formulas.tsv")[0])[-2:] == ["calibration_status", "calibration_error_ppm"]
