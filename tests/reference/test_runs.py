"""Real runs and feature maps against a plain reader in Python and against stock OpenMS."""

import re
from pathlib import Path

import numpy as np
import pytest
from mzml_checks import assert_valid_and_indexed, lost_facts
from run_files import read_spectra
from support import read_table, run, stock

CENTROIDED = [
    ("DOM_b.mzXML", "positive"),
    ("171103_PMA_TK_QC_04-4to5min.mzML", "positive"),
    ("orbitrap_300-600mz.mzML", "positive"),
    ("nested_scans.mzXML", "positive"),
    ("S30657.mzML.gz", "positive"),
    ("S30657.mzML.gz", "negative"),
    ("S30657.mzXML.gz", "negative"),
]


def imported_points(path, *flags):
    run("PeakListImporter", "-in", path, "-out", "peaks.tsv", *flags)
    return np.loadtxt("peaks.tsv", delimiter="\t", skiprows=1, usecols=(4, 5, 2, 3))


def ms1_points(path, polarity="positive"):
    """Rows of scan, time, m/z and intensity."""
    sign = "+" if polarity == "positive" else "-"
    scans = [scan for scan in read_spectra(path) if scan.level == 1 and scan.polarity == sign]
    points = np.concatenate([np.column_stack(np.broadcast_arrays(s.number, s.rt, s.mz, s.intensity)) for s in scans])
    points = points[points[:, 3] > 0]
    return points[np.lexsort((points[:, 2], points[:, 0]))]


@pytest.mark.parametrize(("name", "polarity"), CENTROIDED)
def test_every_peak_agrees_with_a_plain_reader(data, name, polarity):
    path = data / "runs" / name
    np.testing.assert_allclose(
        imported_points(path, "-polarity", polarity), ms1_points(path, polarity), atol=1e-6, rtol=0
    )


@pytest.mark.parametrize("name", ["DOM_b.mzXML", "orbitrap_300-600mz.mzML"])
def test_every_peak_agrees_with_openms(data, name):
    stock("FileConverter", "-in", data / "runs" / name, "-out", "stock.mzML")
    np.testing.assert_allclose(imported_points(data / "runs" / name), ms1_points("stock.mzML"), rtol=1e-7)


@pytest.mark.parametrize("name", ["gc_orbi_profile_21scans.mzML", "A1-0_A2.mzXML"])
def test_profiles_give_the_peaks_of_stock_peak_picker(data, name):
    stock("FileConverter", "-in", data / "runs" / name, "-out", "profile.mzML")
    stock("PeakPickerHiRes", "-in", "profile.mzML", "-out", "picked.mzML", "-algorithm:ms_levels", 1, "-force")
    np.testing.assert_allclose(imported_points(data / "runs" / name), ms1_points("picked.mzML"), rtol=1e-7, atol=1e-6)


def test_scans_without_a_level_are_left_out(data):
    path = data / "runs" / "empty_msLevel_tag.mzXML"
    points = imported_points(path, "-spectrum_type", "centroid")
    np.testing.assert_allclose(points, ms1_points(path, "negative"), atol=1e-6, rtol=0)


@pytest.mark.parametrize("name", ["171103_PMA_TK_QC_04-4to5min.mzML", "orbitrap_300-600mz.mzML", "S30657.mzML.gz"])
def test_corrected_mzml_is_valid_even_where_the_input_is_not(data, name):
    path = data / "runs" / name
    run("SpaceChargeRecalibrator", "-in", path, "-out", "out.mzML", "-polarity", "positive")
    assert "semantically valid!" in stock("FileInfo", "-v", "-in", "out.mzML").stdout
    written, given = ([(s.number, s.level, s.polarity) for s in read_spectra(file)] for file in ("out.mzML", path))
    assert written == given
    assert_valid_and_indexed("out.mzML")
    assert {key for _, key, _ in lost_facts(path, "out.mzML")} <= {"spectrumRef", "index"}  # both were wrong


@pytest.mark.parametrize(
    ("name", "polarity"),
    [
        ("DOM_b.mzXML", "positive"),
        ("S30657.mzXML.gz", "negative"),
        ("nested_scans.mzXML", "positive"),
        ("A1-0_A2.mzXML", "positive"),
        ("empty_msLevel_tag.mzXML", "negative"),
        ("gc_orbi_profile_21scans.mzML", "positive"),
        ("MTBLS79_rep01.mzML", "positive"),
    ],
)
def test_corrected_mzml_holds_the_peaks_of_the_corrected_table(data, name, polarity):
    for out in ("out.mzML", "out.tsv"):
        run("SpaceChargeRecalibrator", "-in", data / "runs" / name, "-out", out, "-polarity", polarity)
    assert_valid_and_indexed("out.mzML")
    assert Path("out.tsv").stat().st_size > 1000
    np.testing.assert_allclose(
        imported_points("out.mzML", "-polarity", polarity), imported_points("out.tsv"), rtol=1e-9
    )


def test_no_real_peak_list_is_taken_for_a_profile(data):
    for path in (data / "peaklists").iterdir():
        summary = run("PeakListImporter", "-in", path, "-out", "peaks.tsv").stdout
        assert "profile" not in summary


def test_feature_maps_give_one_peak_for_each_feature_and_sample(openms_examples):
    for name, element in (("BSA1_F1.featureXML", r"\n\t\t<feature "), ("BSA_linked.consensusXML", "<element ")):
        path = openms_examples / "FRACTIONS" / name
        run("PeakListImporter", "-in", path, "-out", "peaks.tsv")
        assert len(read_table("peaks.tsv")) == len(re.findall(element, path.read_text(encoding="latin-1")))


def test_stitched_windows_give_the_mean_of_the_scans_that_cover_a_peak(data):
    path = data / "runs" / "MTBLS79_rep01.mzML"
    run("PeakListImporter", "-in", path, "-average", "-min_occurrence", 50, "-out", "mean.tsv")
    mz, intensity = np.loadtxt("mean.tsv", delimiter="\t", skiprows=1, usecols=(2, 3), unpack=True)
    spectra = read_spectra(path)
    creatine, carnitine = 132.0767, 162.1125  # in one window, and in the overlap of two
    for ion in (creatine, carnitine):
        heights = [s.intensity[np.abs(s.mz / ion - 1) < 2e-6].sum() for s in spectra if s.mz[0] < ion < s.mz[-1]]
        assert intensity[np.abs(mz / ion - 1) < 2e-6] == pytest.approx([np.mean(heights)])
    assert intensity[np.abs(mz - creatine).argmin()] == pytest.approx(14.25e6, rel=1e-3)
