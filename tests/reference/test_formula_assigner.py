"""FormulaAssigner against ume, CoreMS and published assignments. `pytest -s` prints the measured figures."""

import collections
import csv

import pytest
from formula_support import assign, move_some, passing
from support import read_table, run

NEGATIVE = ("-polarity", "negative", "-ppm", 1)
ELEMENTS = ("C", "H", "N", "O", "P", "S")


def ion_of(row):
    hydrogen = {"[M+H]+": 1, "[M-H]-": -1}.get(row["ion"], 0)
    return tuple(int(row[element]) + (hydrogen if element == "H" else 0) for element in ELEMENTS)


def agreement(assigned, published):
    return sum(peak in assigned and ion_of(assigned[peak]) == ion for peak, ion in published.items()) / len(published)


def fulvic_acid(data):
    rows = read_table(data / "assignments" / "Auto_SRFA_QC.csv", ",")
    published = {
        peak: (int(float(row["C"])), int(float(row["H"])) - 1, 0, int(float(row["O"])), 0, 0)
        for peak, row in enumerate(rows)
        if row["Is Isotopologue"] == "0.0" and float(row["m/z"]) < 700
    }
    return [(float(row["m/z"]), row["Peak Height"]) for row in rows], published, NEGATIVE


def petroleum(data):
    rows = read_table(data / "assignments" / "APCI_rep_1.csv", ",")
    published = {peak: tuple(int(row.get(element, 0)) for element in ELEMENTS) for peak, row in enumerate(rows)}
    peaks = [(float(row["Observed m/z"]), row["Observed Intens"]) for row in rows]
    return peaks, published, ("-ions", "[M+H]+", "[M]+", "-ppm", 1, "-mass_max", 1000)


def tholins(data):
    with open(data / "assignments" / "Fresh_tholins_1.csv", newline="") as file:
        rows = [row for row in csv.reader(file) if len(row) > 20]
    published = {
        peak: (int(row[11]), int(row[13]), int(row[15]), int(row[17]), 0, int(row[19]))
        for peak, row in enumerate(rows)
        if row[21] == "0" and float(row[2]) < 700
    }
    return [(float(row[2]), row[5]) for row in rows], published, ("-ions", "[M+H]+", "-ppm", 1, "-library", "chnosp")


def test_all_matches_agree_with_ume(data):
    library = ("-library", "chnosp_15N", "-elements", "P0-0", "-mass_min", 200, "-mass_max", 300)
    options = ("-polarity", "negative", "-ppm", 0.5, "-select", "all", *library)
    run("FormulaAssigner", "-in", data / "peaklists" / "ume_demo.csv", "-out", "out.tsv", *options)
    ours, theirs = (
        {(row["sample"], row["peak_id"], row["formula"]): row for row in read_table(path)}
        for path in ("out.tsv", data / "expected" / "ume_demo_0.5ppm.tsv")
    )
    # ume's proton is 0.17 µDa lighter, which moves matches at the very edge of the window.
    edge = {key: ours.get(key) or theirs[key] for key in ours.keys() ^ theirs.keys()}
    assert (len(ours.keys() - theirs.keys()), len(theirs.keys() - ours.keys())) == (6, 2)
    assert all(abs(float(row["ppm"])) > 0.499 for row in edge.values())

    rounding = {"ppm": 0.001, "ai": 0.05, "nosc": 0.005, "kmd": 0.00005, "dev_n_c": 0.005}
    edge_isotopologue = ("Fjord 03b", "23188649", "C11H15NO5")  # its 13C peak is off by -0.4996 ppm
    for key in (ours.keys() & theirs.keys()) - {edge_isotopologue}:
        exact = ["int13c", "int15n", "int34s", "dbe", "z_star"]
        exact += [] if any(key[:2] == other[:2] for other in edge) else ["n_assignments"]
        exact += [] if any(key[2] == other[2] for other in edge) else ["n_occurrence"]
        for column in [*exact, *rounding]:
            mine, expected = (float(table[key][column] or "nan") for table in (ours, theirs))
            assert mine == pytest.approx(expected, abs=rounding.get(column, 0) * 1.02, nan_ok=True), (key, column)


@pytest.mark.parametrize(("sample", "least"), [(fulvic_acid, 0.98), (petroleum, 0.95), (tholins, 0.95)])
def test_the_best_formula_is_the_published_one(data, sample, least):
    peaks, published, options = sample(data)
    best = assign(peaks, *options, "-max_q", 1)[0]
    share, passes = agreement(best, published), agreement(passing(best, 0.05), published)
    print(f"{sample.__name__}: {share:.2%} of {len(published)} agree, {passes:.2%} pass too")
    assert share >= least
    assert passes >= share - 0.015  # -max_q holds back isolated formulas, published or not


@pytest.mark.parametrize("sample", [fulvic_acid, petroleum])
def test_moved_peaks_rarely_pass(data, sample):
    peaks, published, options = sample(data)
    passed = passing(assign(peaks + move_some(peaks), *options)[0], 0.01)
    moved = sum(peak >= len(peaks) for peak in passed) / len(passed)
    print(f"{sample.__name__}: {moved:.2%} moved, {agreement(passed, published):.2%} of the published pass")
    assert moved <= 0.02
    assert agreement(passed, published) >= 0.9


def test_isotopologues_are_those_of_corems(data):
    peaks, _, options = fulvic_acid(data)
    _, rest, _ = assign(peaks, *options)
    rows = read_table(data / "assignments" / "Auto_SRFA_QC.csv", ",")
    heavy = [peak for peak, row in enumerate(rows) if row["Is Isotopologue"] == "1.0" and float(row["m/z"]) < 700]
    assert sum(peak in rest and rest[peak]["reason"] == "isotopologue" for peak in heavy) > 0.99 * len(heavy)


def test_soil_fulvic_acid_keeps_its_nitrogen_and_sulfur(data):
    run("FormulaAssigner", "-in", data / "peaklists" / "ESFA_15T_3sFID_calibrated.txt", "-out", "out.tsv", *NEGATIVE)
    rows = read_table("out.tsv")
    groups = collections.Counter("".join(element for element in "NPS" if row[element] != "0") for row in rows)
    print(groups)
    assert groups["N"] > 0.2 * len(rows)
    assert groups["S"] > 0.05 * len(rows)
    # The nitrogen is real if those formulas are as accurate as the others.
    for group in ("0", "1", "2"):
        errors = sorted(abs(float(row["ppm"])) for row in rows if row["N"] == group)
        assert errors[len(errors) // 2] < 0.1


def test_the_tolerance_follows_an_error_that_grows_with_mass(data):
    rows = read_table(data / "peaklists" / "ESI_NEG_SRFA_UnCal_Unassign.csv", ",")
    assigned, _, _ = assign([(row["m/z"], row["Peak Height"]) for row in rows], "-polarity", "negative")
    assert sum(row["N"] == row["P"] == row["S"] == "0" for row in assigned.values()) > 0.95 * len(assigned) > 1000


def summary_of_run(path):
    run("EICBuilder", "-in", path, "-out", "masses.tsv")
    return run("FormulaAssigner", "-in", "masses.tsv", "-out", "out.tsv").stdout


def test_an_orbitrap_run_of_organic_matter_gets_formulas(data):
    summary_of_run(data / "runs" / "DOM_b.mzXML")
    assert len(read_table("out.tsv")) > len(read_table("masses.tsv")) / 2


def test_a_metabolite_run_gets_its_amino_acids(data):
    summary = summary_of_run(data / "runs" / "171103_PMA_TK_QC_04-4to5min.mzML")
    assert {"C9H11NO2", "C11H12N2O2"} <= {row["formula"] for row in read_table("out.tsv")}
    assert "look like [M+Na]+ ions" in summary


def test_a_peptide_run_is_told_about_its_charges(openms_examples):
    assert "a charge of 2 or 3" in summary_of_run(openms_examples / "BSA" / "BSA1.mzML")


def test_a_list_that_is_hundreds_of_ppm_off_gets_no_formulas(data):
    path = data / "peaklists" / "ESI_NEG_ESFA.ascii"
    said = run("FormulaAssigner", "-in", path, "-polarity", "negative", "-out", "out.tsv").stdout
    assert read_table("out.tsv") == [] and "only as chance would" in said
