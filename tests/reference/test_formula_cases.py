"""Real lists and runs on which a plausible method gives wrong formulas."""

from support import ROOT, read_table, run, write_table
from synthetic_runs import PROTON, formula_mass
from trust.spectra import hill, ion_of

AUTO = ("-ions", "auto", "-elements", "auto")


def calibrated_masses(path, *options):
    """The steps of the tutorial for runs."""
    run("SpaceChargeRecalibrator", "-in", path, "-out", "corrected.mzML", *options)
    run("EICBuilder", "-in", "corrected.mzML", "-out", "masses.tsv", *options)
    run("MassListCalibrator", "-in", "masses.tsv", "-out", "calibrated.tsv")


def formulas(*options):
    run("FormulaAssigner", "-in", "calibrated.tsv", "-out", "out.tsv", *options)
    return read_table("out.tsv")


def test_weak_13c_peaks_of_an_orbitrap_get_no_fluorine(data):
    run(
        "MassListCalibrator",
        "-in",
        data / "peaklists/Raw_Neg_ML.csv",
        "-polarity",
        "negative",
        "-out",
        "calibrated.tsv",
    )
    rows = formulas("-min_intensity", 2000, "-elements", "N0-3", "S0-2", "P0-1", "Cl0-1", "F0-1")
    counts = {element: sum(row[element] != "0" for row in rows) for element in "FS"}
    print(counts, len(rows))
    assert counts["F"] <= 10
    assert counts["S"] >= 90  # of the 102 that a library without F gave


def test_an_absent_ion_type_costs_little_and_potassium_is_not_phosphorus(data):
    calibrated_masses(data / "runs/DOM_b.mzXML")
    plain, with_sodium = formulas(), formulas("-ions", "[M+H]+", "[M+Na]+")
    print(len(plain), len(with_sodium), sum(row["P"] != "0" for row in plain))
    assert len(with_sodium) >= 0.97 * len(plain) > len(read_table("masses.tsv")) / 2
    assert {"O7", "O8"} <= {row["class"] for row in with_sodium}
    assert sum(row["P"] != "0" for row in plain) <= 20


def test_an_error_that_rises_at_low_mass(data):
    calibrated_masses(data / "runs/S30657.mzML.gz", "-polarity", "positive")
    known = [row["formula"] for row in read_table(ROOT / "tests/cases/formulas/S30657_metabolites.tsv")]
    peaks = read_table("calibrated.tsv")
    for options in ((), AUTO):
        rows = {row["peak_id"]: row for row in formulas(*options)}
        right, wrong = set(), []
        for formula in known:
            near = [p for p in peaks if abs(float(p["uncalibrated_mz"]) / (formula_mass(formula) + PROTON) - 1) < 12e-6]
            row = rows.get(max(near, key=lambda p: float(p["intensity"]))["peak_id"]) if near else None
            if row and ion_of(row) == hill(formula + "H"):
                right.add(formula)
            elif row:
                wrong.append((formula, row["formula"]))
        print(len(right), wrong)
        assert len(right) >= 30 and not wrong


def test_a_calcium_cluster_gets_no_formula_of_eleven_carbons(data):
    calibrated_masses(data / "runs/171103_PMA_TK_QC_04-4to5min.mzML")
    for options in ((), AUTO):
        found = {row["formula"] for row in formulas(*options) if abs(float(row["mz"]) - 167.0128) < 0.001}
        assert found <= {"C5H6CaN2O2"}


def test_single_scans_get_the_same_formulas_beside_a_mass_list(data):
    run("PeakListImporter", "-in", data / "runs/DOM_b.mzXML", "-out", "all.tsv")
    rows = read_table("all.tsv")
    scans = sorted({int(row["scan"]) for row in rows})[40:48]
    write_table("scans.tsv", rows[0], [row.values() for row in rows if int(row["scan"]) in scans])
    run("EICBuilder", "-in", data / "runs/171103_PMA_TK_QC_04-4to5min.mzML", "-out", "masses.tsv")
    results = []
    for inputs in (["scans.tsv"], ["scans.tsv", "masses.tsv"]):
        run("FormulaAssigner", "-in", *inputs, "-ppm", 3, "-out", "out.tsv", "-threads", 2)
        own = [row for row in read_table("out.tsv") if row["sample"] == rows[0]["sample"]]
        results.append([(row["peak_id"], row["formula"], row["score"]) for row in own])
    print(len(results[0]))
    assert results[0] == results[1]
    assert len(results[0]) > 5000


def test_a_few_pairs_half_a_unit_apart_reveal_double_charges(data):
    # Nsea_c has 27 such pairs within 0.5 ppm, against 8 at a spacing beside it. Its replicate Nsea_a has 32 against 9.
    rows = [row for row in read_table(data / "peaklists/ume_demo.csv", ",") if row["file"] == "Nsea_c"]
    write_table("calibrated.tsv", ["mz", "intensity"], [(row["mz"], row["i_magnitude"]) for row in rows])
    ions = [row["ion"] for row in formulas("-polarity", "negative", "-ions", "auto")]
    assert ions.count("[M-2H]2-") > 10 * ions.count("[M]-")
