"""Runs whose scans differ in window, analyser, FAIMS voltage or drift time."""

import base64
import xml.etree.ElementTree as ET

import numpy as np
import pytest
from run_files import Spectrum, drift_time_xml, faims_xml, filter_xml, window_xml, write_mzml, write_mzxml
from support import ROOT, Exit, read_table, run
from synthetic_runs import columns, rms

CASES = ROOT / "tests" / "cases" / "runs"
IONS = 100.123 + 2.5 * np.arange(160)
WINDOWS = [(100, 250), (220, 370), (350, 500)]


def average(path, *flags):
    summary = run("PeakListImporter", "-in", path, "-average", "-out", "mean.tsv", *flags).stdout
    return *columns("mean.tsv", "mz", "intensity"), summary


def scans(settings, heights=None):
    """One scan a second for each of the settings: a window and further fields. Its ions have a height of 1,000."""
    spectra = []
    for number, ((low, high), fields) in enumerate(settings, 1):
        mz = IONS[(low <= IONS) & (high >= IONS)]
        height = 1000.0 if heights is None else heights(number, mz)
        spectra.append(Spectrum(number, number, mz, np.broadcast_to(height, mz.shape), **fields))
    return spectra


@pytest.mark.parametrize(
    ("name", "peaks", "height", "said"),
    [
        ("sim_stitch.mzML", 8, 1200, "series 2, FTMS ms [290-400]: 4 scans from 5.0 to 8.0 s"),
        ("calibration_spectrum.mzML", 10, 1000, "3 calibration scans"),
        ("ftms_itms.mzML", 10, 1000, "ITMS ms [200-600]: 6 scans from 2.0 to 12.0 s; not used"),
        ("ion_mobility.mzML", 3, 100 + 400 + 1000 + 400 + 100, "summed over ion mobility"),
    ],
)
def test_means_count_only_the_scans_that_cover_a_peak(name, peaks, height, said):
    _, heights, summary = average(CASES / name, "-min_occurrence", 100)
    assert list(heights) == [height] * peaks
    assert said in summary


STATEMENTS = {
    "mzML window": (write_mzml, lambda low, high: {"scan_xml": window_xml(low, high)}),
    "mzML filter": (write_mzml, lambda low, high: {"scan_xml": filter_xml(f"FTMS + p ESI SIM ms [{low}-{high}]")}),
    "mzXML limits": (write_mzxml, lambda low, high: {"attributes": f'startMz="{low}" endMz="{high}"'}),
    "mzXML filter": (write_mzxml, lambda low, high: {"attributes": f'filterLine="FTMS + c SIM ms [{low}-{high}]"'}),
    "only the peaks": (write_mzxml, lambda low, high: {}),
}


@pytest.mark.parametrize("statement", STATEMENTS)
@pytest.mark.parametrize("windows", [WINDOWS * 5, sorted(WINDOWS * 5), WINDOWS], ids=["turns", "blocks", "once"])
def test_windows_are_stitched_however_they_are_stated(statement, windows):
    write, state = STATEMENTS[statement]
    mz, heights, _ = average(write("a.dat", scans((window, state(*window)) for window in windows)))
    assert mz == pytest.approx(IONS, abs=1e-7)
    assert set(heights) == {1000}


def test_an_ion_that_a_covering_scan_lacks_counts_as_zero_there():
    spectra = scans((window, {"scan_xml": window_xml(*window)}) for window in WINDOWS * 4)
    for spectrum in spectra[1::3]:
        spectrum.mz, spectrum.intensity = spectrum.mz[1:], spectrum.intensity[1:]
    mz, heights, _ = average(write_mzml("a.mzML", spectra))
    assert dict(zip(mz[heights != 1000], heights[heights != 1000], strict=True)) == {220.123: 500}


def test_windows_that_disagree_by_two_ppm_still_give_one_peak():
    spectra = scans((window, {"scan_xml": window_xml(*window)}) for window in WINDOWS * 6)
    random = np.random.default_rng(1)
    for spectrum in spectra:
        spectrum.mz = spectrum.mz * (1 + 2e-6 * (spectrum.number % 3 == 2) + random.normal(0, 1e-7, len(spectrum.mz)))
    assert list(average(write_mzml("a.mzML", spectra))[1]) == [1000] * len(IONS)


@pytest.mark.parametrize("stated", [True, False])
def test_the_range_of_a_full_scan_that_follows_its_peaks_is_no_window(stated):
    spectra = scans(((100, high), {}) for high in [200] * 10 + [500] * 10)
    for spectrum in spectra:
        spectrum.scan_xml = window_xml(spectrum.mz[0], spectrum.mz[-1]) if stated else ""
    mz, heights, _ = average(write_mzml("a.mzML", spectra))
    assert set(heights[mz < 200]) == {1000}
    assert set(heights[mz > 200]) == {500}


@pytest.mark.parametrize("name", ["peaks.tsv", "peaks.mzML"])
def test_the_series_travel_in_our_own_files(name):
    run("PeakListImporter", "-in", CASES / "sim_stitch.mzML", "-out", name)
    assert list(average(name)[1]) == [1200] * 8


def test_each_ion_of_two_ranges_gets_an_eic_in_the_scans_of_its_range():
    result = run("EICBuilder", "-in", CASES / "two_ranges.mzML", "-out", "list.tsv", "-out_chromatograms", "eics.mzML")
    assert "-min_scans" not in result.stdout
    assert [(row["n_scans"], row["area"]) for row in read_table("list.tsv")] == [("7", str(1000 * 12))] * 8
    heights = ET.parse("eics.mzML").findall(".//{*}binary")[1]
    assert list(np.frombuffer(base64.b64decode(heights.text))) == [1000] * 7


FAIMS = {
    "term": (write_mzml, lambda volts: {"scan_xml": faims_xml(volts)}),
    "filter": (write_mzml, lambda volts: {"scan_xml": filter_xml(f"FTMS + p NSI cv={volts}.00 Full ms [90-500]")}),
    "mzXML": (write_mzxml, lambda volts: {"attributes": f'compensationVoltage="{volts}"'}),
}


@pytest.mark.parametrize("statement", FAIMS)
def test_an_ion_is_measured_at_the_faims_voltage_that_passes_it_best(statement):
    write, state = FAIMS[statement]
    settings = [((100, 400), state(-45)), ((200, 500), state(-65))] * 6
    path = write("a.dat", scans(settings, lambda number, mz: np.where((mz < 300) == (number % 2 == 1), 1000.0, 10)))
    assert list(average(path, "-min_occurrence", 100)[1]) == [1000] * len(IONS)
    assert "stronger in another scan series" in run("EICBuilder", "-in", path, "-out", "list.tsv").stdout
    assert list(columns("list.tsv", "intensity")[0]) == [6000] * len(IONS)
    assert set(average(path, "-series", 2)[1]) == {10, 1000}


def test_a_lock_mass_in_the_filter_makes_no_series():
    filters = ["FTMS + p ESI Full ms [100.00-500.00]", "FTMS + p ESI Full lock ms [100.00-500.00]"] * 4
    path = write_mzml("a.mzML", scans(((100, 500), {"scan_xml": filter_xml(text)}) for text in filters))
    run("EICBuilder", "-in", path, "-out", "list.tsv")
    assert set(columns("list.tsv", "n_scans")[0]) == {8}


def test_an_eic_goes_on_where_the_method_changes_its_window():
    path = write_mzml("a.mzML", scans((window, {"scan_xml": window_xml(*window)}) for window in sorted(WINDOWS * 5)))
    run("EICBuilder", "-in", path, "-out", "list.tsv")
    mz, count = columns("list.tsv", "mz", "n_scans")
    assert mz == pytest.approx(IONS, abs=1e-7)
    assert list(count) == [5 * sum(low <= ion <= high for low, high in WINDOWS) for ion in IONS]


def test_mzxml_tells_analysers_apart_by_its_instruments():
    instruments = "".join(
        f'<msInstrument msInstrumentID="{number}"><msMassAnalyzer value="{analyser}"/></msInstrument>'
        for number, analyser in enumerate(["radial ejection linear ion trap", "orbitrap"], 1)
    )
    settings = [((100, 500), {"attributes": f'msInstrumentID="{number}"'}) for number in (1, 2)] * 4
    path = write_mzxml("a.mzXML", scans(settings, lambda number, mz: 7.0 if number % 2 else 1000.0), instruments)
    assert set(average(path)[1]) == {1000}
    assert set(average(path, "-series", 1)[1]) == {7}
    result = run("PeakListImporter", "-in", path, "-out", "a.tsv", "-series", 3, expect=Exit.ILLEGAL_PARAMETERS)
    assert "from 1 to 2" in result.stderr


@pytest.mark.parametrize(
    "second",
    [{"native_id": "function=2 process=0 scan={}"}, {"scan_xml": filter_xml("FTMS + p ESI sid=50.00 Full ms")}],
    ids=["Waters function", "source fragmentation"],
)
def test_a_second_series_over_the_same_ions_is_left_out_with_a_warning(second):
    first = {"native_id": "function=1 process=0 scan={}", "scan_xml": filter_xml("FTMS + p ESI Full ms")}
    settings = [((100, 500), first), ((100, 500), first | second)] * 4
    _, heights, summary = average(write_mzml("a.mzML", scans(settings, lambda number, mz: 1000.0 * (2 - number % 2))))
    assert set(heights) == {1000}
    assert "Warning: a: several scan series take turns" in summary


def test_the_spectra_of_a_mobility_frame_are_summed():
    """More spectra than are read at once, so that a frame is split between two batches."""
    random = np.random.default_rng(2)
    spectra = [
        Spectrum(number + 1, number // 100, IONS[:3] * (1 + random.normal(0, 2e-6, 3)), [1, 2, 3])
        for number in range(700)
    ]
    for number, spectrum in enumerate(spectra):
        spectrum.scan_xml = drift_time_xml(number % 100 / 10)
    mz, heights, summary = average(write_mzml("a.mzML", spectra))
    assert mz == pytest.approx(IONS[:3], rel=3e-7)
    assert list(heights) == [100, 200, 300]
    assert "in 7 positive MS1 scans" in summary


def test_each_series_is_recalibrated_by_its_own_drift():
    random = np.random.default_rng(3)
    spectra = scans((window, {"scan_xml": window_xml(*window)}) for window in [WINDOWS[0], WINDOWS[2]] * 30)
    true_mz = np.concatenate([spectrum.mz for spectrum in spectra])
    for spectrum in spectra:
        ppm = (spectrum.number - 30.5) / 15 * (-1) ** spectrum.number
        spectrum.mz = spectrum.mz * (1 + 1e-6 * (ppm + random.normal(0, 0.1, len(spectrum.mz))))
    run("SpaceChargeRecalibrator", "-in", write_mzml("a.mzML", spectra), "-out", "out.tsv")
    assert rms(columns("out.tsv", "mz")[0] / true_mz - 1) < 0.12e-6


def test_areas_and_isomers_come_from_the_scans_of_an_ions_own_series():
    windows = [(100 * step, 100 * step + 100) for step in range(1, 5)]

    def two_humps(number, mz):
        return 1000 * (np.exp(-(((number - 80) / 20) ** 2)) + np.exp(-(((number - 180) / 20) ** 2))) + 1

    spectra = scans(((window, {"scan_xml": window_xml(*window)}) for window in windows * 65), two_humps)
    run("EICBuilder", "-in", write_mzml("a.mzML", spectra), "-out", "list.tsv", "-out_points", "points.tsv")
    run("FormulaAssigner", "-in", "list.tsv", "-out", "formulas.tsv")
    outputs = ["-out", "all.tsv", "-out_eics", "eics.tsv", "-out_traces", "traces.tsv"]
    run("EICAnnotator", "-in", "points.tsv", "-in_assignments", "formulas.tsv", *outputs)
    area, isomers = columns("eics.tsv", "area", "n_isomers")
    assert area == pytest.approx([2 * 1000 * 20 * np.sqrt(np.pi) + 256] * len(IONS), rel=1e-4)
    assert set(isomers) == {2}
    total = {row["scan"]: float(row["intensity"]) for row in read_table("traces.tsv") if row["level"] == "total"}
    assert [total[str(scan)] for scan in range(78, 83)] == pytest.approx([1000 * len(IONS)] * 5, rel=0.02)
