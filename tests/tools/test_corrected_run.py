"""What SpaceChargeRecalibrator's mzML keeps of its input."""

import re
import resource
import signal
import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np
import pytest
from mzml_checks import assert_valid_and_indexed, lost_facts
from run_files import Spectrum, drift_time_xml, read_spectra, write_mzml, write_mzxml
from support import ROOT, Exit, run, stock

CASES = ROOT / "tests" / "cases" / "runs"
WRITERS = pytest.mark.parametrize("write", [write_mzml, write_mzxml])


def switching_run():
    """Thirty cycles of a positive scan, a fragment scan and a negative scan."""
    random = np.random.default_rng(3)
    ions = np.sort(random.uniform(150, 600, 80))
    spectra = []
    for first in range(1, 91, 3):
        intensities = random.integers(1000, 9000, 80)
        spectra += [
            Spectrum(first, first, ions * (1 + random.normal(0, 2e-7, 80)), intensities),
            Spectrum(first + 1, first + 1, [60.25, 90.5], [3, 4], level=2, precursor=300.5),
            Spectrum(first + 2, first + 2, [199.125], [5], polarity="-"),
        ]
    return spectra


def recalibrate(path, *flags, **options):
    return run("SpaceChargeRecalibrator", "-in", path, "-out", "out.mzML", "-polarity", "positive", *flags, **options)


def assert_same_spectra(written, given):
    assert [(s.number, s.level, s.polarity, s.precursor) for s in written] == [
        (s.number, s.level, s.polarity, s.precursor) for s in given
    ]
    for after, before in zip(written, given, strict=True):
        is_corrected = before.level == 1 and before.polarity == "+"
        assert after.rt == pytest.approx(before.rt)
        np.testing.assert_allclose(after.mz, before.mz, rtol=2e-6 if is_corrected else 0)
        np.testing.assert_array_equal(after.intensity, before.intensity)
    assert_valid_and_indexed("out.mzML")
    assert "semantically valid!" in stock("FileInfo", "-v", "-in", "out.mzML").stdout


@WRITERS
def test_keeps_metadata_fragments_and_the_other_polarity(write):
    spectra = switching_run()
    recalibrate(write("Lösung 1.dat", spectra))
    assert_same_spectra(read_spectra("out.mzML"), spectra)
    assert "Q Exactive" in Path("out.mzML").read_text(encoding="latin-1")


@WRITERS
def test_leaves_out_all_spectra_outside_the_window(write):
    spectra = switching_run()
    recalibrate(write("a.dat", spectra), "-rt_min", 4.5, "-rt_max", 80.5)
    assert_same_spectra(read_spectra("out.mzML"), spectra[4:80])
    assert '<spectrumList count="76"' in Path("out.mzML").read_text(encoding="latin-1")


def test_counts_the_points_where_the_input_does_not():
    spectra = switching_run()
    path = Path(write_mzml("a.mzML", spectra))
    path.write_text(path.read_text().replace(' defaultArrayLength="2"', ""))
    recalibrate(path)
    assert_same_spectra(read_spectra("out.mzML"), spectra)


@pytest.mark.parametrize("name", ["ampersand", "metadata", "umlaut"])
def test_keeps_all_but_the_corrected_mz(name):
    path = CASES / f"corrected_{name}.mzML"
    run("SpaceChargeRecalibrator", "-in", path, "-out", "out.mzML")
    assert_valid_and_indexed("out.mzML")
    assert not lost_facts(path, "out.mzML")
    before, after = (np.array([s.mz for s in read_spectra(file) if s.level == 1]) for file in (path, "out.mzML"))
    assert (after / after.mean(axis=0)).std() < 0.7 * (before / before.mean(axis=0)).std()


@pytest.mark.parametrize("encoding", ["ISO-8859-1", "UTF-16"])
def test_keeps_text_in_any_encoding(encoding):
    text = (CASES / "corrected_umlaut.mzML").read_text().replace("utf-8", encoding).replace("5µl", "5µl &#22303;&lt;")
    Path("a.mzML").write_bytes(text.encode(encoding))
    run("SpaceChargeRecalibrator", "-in", "a.mzML", "-out", "out.mzML")
    assert_valid_and_indexed("out.mzML")
    assert ET.parse("out.mzML").find(".//{*}sourceFile").get("name") == "Böden_5µl 土<.raw"


def test_records_each_correction_after_the_earlier_processing():
    run("SpaceChargeRecalibrator", "-in", CASES / "corrected_metadata.mzML", "-out", "once.mzML")
    run("SpaceChargeRecalibrator", "-in", "once.mzML", "-out", "out.mzML")
    assert_valid_and_indexed("out.mzML")
    root = ET.parse("out.mzML")
    steps = root.find(f".//{{*}}dataProcessing[@id='{root.find('.//{*}spectrum').get('dataProcessingRef')}']")
    assert [(step.get("order"), step.get("softwareRef"), step[0].get("name")) for step in steps] == [
        ("0", "pwiz", "Conversion to mzML"),
        ("1", "mixtura", "m/z calibration"),
        ("2", "mixtura", "m/z calibration"),
    ]


@pytest.mark.parametrize(
    ("sound", "broken"),
    [
        ('<run id="r"', '<run startTimeStamp="-infinity" id="1 a"'),
        ('<run id="r"', '<run id="RAW1"'),
        ("IC1", "1 (FT)"),
        ("file:///data", r"file://C:\data [50%]"),
        ("controllerType=0 controllerNumber=1 scan=", "S"),
        ('scan=2"', 'scan=1"'),
        ("</dataProcessingList>", '<dataProcessing id="none"/></dataProcessingList>'),
        ('softwareRef="pwiz"', 'softwareRef="gone"'),
        (
            "<scanList ",
            '<userParam name="a"/><precursorList count="0"/><cvParam cvRef="MS" accession="MS:1000285" '
            'name="total ion current" value="1"/><scanList ',
        ),
    ],
)
def test_mends_what_converters_get_wrong(sound, broken):
    text = (CASES / "corrected_metadata.mzML").read_text()
    assert sound in text
    Path("a.mzML").write_text(text.replace(sound, broken))
    run("SpaceChargeRecalibrator", "-in", "a.mzML", "-out", "out.mzML")
    assert_valid_and_indexed("out.mzML")
    assert len(ET.parse("out.mzML").findall(".//{*}spectrum")) == 8


def drifting_run():
    """Twenty scans whose m/z is 1 ppm high and low in turns, and their ions."""
    ions = 150.25 + 7 * np.arange(40)
    return [Spectrum(n, n, ions * (1 + 1e-6 * (-1) ** n), 100.0 + np.arange(40)) for n in range(1, 21)], ions


def test_shifts_points_in_place_so_that_all_arrays_stay_aligned():
    spectra, ions = drifting_run()
    for spectrum in spectra:
        spectrum.mz, spectrum.intensity = spectrum.mz[::-1], spectrum.intensity - 100
    recalibrate(write_mzml("a.mzML", spectra))
    for written in read_spectra("out.mzML"):
        assert written.mz == pytest.approx(ions[::-1], rel=2e-8)
        assert list(written.intensity) == list(range(40))


def test_shifts_each_spectrum_of_a_mobility_frame():
    frames, ions = drifting_run()
    spectra = [
        Spectrum(3 * frame.number + step, frame.rt, frame.mz, frame.intensity, scan_xml=drift_time_xml(step))
        for frame in frames
        for step in range(3)
    ]
    recalibrate(write_mzml("a.mzML", spectra))
    assert np.array([written.mz for written in read_spectra("out.mzML")]) == pytest.approx(
        np.tile(ions, (60, 1)), rel=2e-8
    )


def test_follows_groups_of_parameters_to_the_array():
    spectra, ions = drifting_run()
    text = Path(write_mzml("a.mzML", spectra)).read_text()
    terms = re.search('<cvParam[^>]*"64-bit float".*?"m/z array"[^>]*>', text)[0]
    group = f'<referenceableParamGroupList><referenceableParamGroup id="mz">{terms}</referenceableParamGroup>'
    text = text.replace(terms, '<referenceableParamGroupRef ref="mz"/>')
    Path("a.mzML").write_text(text.replace("<softwareList", f"{group}</referenceableParamGroupList><softwareList"))
    recalibrate("a.mzML")
    assert_valid_and_indexed("out.mzML")
    assert read_spectra("out.mzML")[0].mz == pytest.approx(ions, rel=2e-8)


@WRITERS
def test_a_threshold_removes_peaks_and_is_recorded(write):
    spectra, ions = drifting_run()
    recalibrate(write("a.dat", spectra), "-min_intensity", 110)
    assert_valid_and_indexed("out.mzML")
    assert read_spectra("out.mzML")[0].mz == pytest.approx(ions[10:], rel=2e-8)
    assert "data filtering" in Path("out.mzML").read_text()


def test_new_files_are_valid_and_indexed_too():
    run("PeakListImporter", "-in", CASES / "sim_stitch.mzML", CASES / "bruker_lines.ascii", "-out", "peaks.mzML")
    run("EICBuilder", "-in", CASES / "two_ranges.mzML", "-out", "list.tsv", "-out_chromatograms", "eics.mzML")
    for path in ("peaks.mzML", "eics.mzML"):
        assert_valid_and_indexed(path)
        assert "semantically valid!" in stock("FileInfo", "-v", "-in", path).stdout


@pytest.mark.parametrize("missing_bytes", [20, 100_000])
def test_notices_a_full_disk(missing_bytes):
    recalibrate(write_mzml("a.mzML", switching_run()))
    whole = Path("out.mzML").read_bytes()

    def fill_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (len(whole) - missing_bytes,) * 2)

    recalibrate("a.mzML", expect=Exit.CANNOT_WRITE, preexec_fn=fill_disk)
    assert Path("out.mzML").read_bytes() == whole
