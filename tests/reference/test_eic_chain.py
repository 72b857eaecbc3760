"""Real runs through recalibration, linking and assignment, with default settings. Run with -s for the figures."""

import numpy as np
import pytest
from run_files import read_spectra, write_mzml
from support import read_table, run, stock
from synthetic_runs import PROTON, columns, formula_mass, rms


def spreads(mass_list):
    """The median and the pooled standard deviation within EICs."""
    scans, spread = columns(mass_list, "n_scans", "spread_ppm")
    return np.median(spread), np.sqrt(np.average(spread**2, weights=scans - 1))


def check_chain(path, known_formula):
    """Returns the assigned formulas. All these runs drift a little, so their spread must fall."""
    run("EICBuilder", "-in", path, "-out", "before.tsv")
    run("SpaceChargeRecalibrator", "-in", path, "-out", "corrected.mzML")
    outputs = ["-out_tic", "tic.tsv", "-out_features", "eics.featureXML", "-out_chromatograms", "eics.mzML"]
    run("EICBuilder", "-in", "corrected.mzML", "-out", "after.tsv", *outputs)
    run("FormulaAssigner", "-in", "after.tsv", "-out", "formulas.tsv")

    before, after = spreads("before.tsv"), spreads("after.tsv")
    tic, kept = columns("tic.tsv", "tic", "tic_kept")
    formulas = {row["formula"] for row in read_table("formulas.tsv")}
    print(f"{len(read_table('after.tsv'))} EICs, {kept.sum() / tic.sum():.1%} of the TIC, {len(formulas)} formulas,")
    print(f"pooled spread {before[1]:.3f} to {after[1]:.3f} ppm")
    assert after[0] < before[0]
    assert after[1] < before[1]
    assert kept.sum() > 0.9 * tic.sum()
    assert np.abs(columns("after.tsv", "mz")[0] / (formula_mass(known_formula) + PROTON) - 1).min() < 3e-6
    for name in ("corrected.mzML", "eics.featureXML", "eics.mzML"):
        assert "Success - the file is valid" in stock("FileInfo", "-in", name, "-v").stdout
    return formulas


def test_dissolved_organic_matter(data):
    dibutyl_phthalate = "C16H22O4"
    assert dibutyl_phthalate in check_chain(data / "runs" / "DOM_b.mzXML", dibutyl_phthalate)


def test_metabolomics_quality_control(data):
    tryptophan = "C11H12N2O2"
    assert tryptophan in check_chain(data / "runs" / "171103_PMA_TK_QC_04-4to5min.mzML", tryptophan)


def test_peptide_digest(openms_examples):
    # Peptides are multiply charged, so only background ions could get a formula.
    dioctyl_phthalate = "C24H38O4"
    check_chain(openms_examples / "BSA" / "BSA1.mzML", dioctyl_phthalate)


@pytest.mark.parametrize("name", ["DOM_b.mzXML", "171103_PMA_TK_QC_04-4to5min.mzML", "MTBLS79_rep01.mzML"])
def test_a_drift_that_is_added_to_a_real_run_is_taken_out_again(data, name):
    spectra = [spectrum for spectrum in read_spectra(data / "runs" / name) if spectrum.level == 1]
    measured = np.concatenate([spectrum.mz for spectrum in spectra])
    for position, spectrum in enumerate(spectra):
        spectrum.mz = spectrum.mz * (1 + 2e-6 * (-1) ** position)
    run("SpaceChargeRecalibrator", "-in", write_mzml("drifting.mzML", spectra), "-out", "corrected.tsv")
    left_ppm = 1e6 * rms(columns("corrected.tsv", "mz")[0] / measured - 1)
    print(f"{left_ppm:.2f} of 2 ppm are left, the run's own drift included")
    assert left_ppm < 0.7


def test_a_stitched_run_keeps_its_accuracy(data):
    metabolites = ["C4H9N3O2", "C4H7N3O", "C7H15NO3", "C9H17NO4", "C5H9NO2", "C5H11NO2", "C6H13NO2", "C9H11NO2"]
    exact = np.array([formula_mass(formula) + PROTON for formula in metabolites])

    def errors_ppm(path):
        run("PeakListImporter", "-in", path, "-average", "-min_occurrence", 50, "-out", "mean.tsv")
        mz = columns("mean.tsv", "mz")[0]
        return np.array([(mz[np.abs(mz - ion).argmin()] / ion - 1) * 1e6 for ion in exact])

    path = data / "runs" / "MTBLS79_rep01.mzML"
    run("SpaceChargeRecalibrator", "-in", path, "-out", "corrected.mzML")
    assert rms(errors_ppm("corrected.mzML")) < rms(errors_ppm(path)) + 0.02 < 2


@pytest.mark.parametrize("name", ["ml3_zero.method", "ml3_nonzero.method"])
def test_bruker_methods_give_the_frequencies_of_a_15_tesla_magnet(data, name):
    run("MixtureSimulator", "-out", "run.mzML", "-compounds", 200)
    options = ["-in_method", data / "calibration" / name, "-out_shifts", "shifts.tsv"]
    run("SpaceChargeRecalibrator", "-in", "run.mzML", "-out", "corrected.mzML", *options)
    hz, ppm = columns("shifts.tsv", "shift_before_hz", "correction_ppm")
    cyclotron_hz = 15 * 96485332 / (2 * np.pi * 400)
    assert hz[ppm.argmax()] == pytest.approx(ppm.max() * 1e-6 * cyclotron_hz, rel=0.02)
