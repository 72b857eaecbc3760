"""Runs as particular converters write them."""

import base64
import re
import struct
from pathlib import Path

import numpy as np
import pytest
from run_files import Spectrum, write_mzml
from support import ROOT, Exit, run
from synthetic_runs import columns

CASES = ROOT / "tests" / "cases" / "runs"
MZ = 100.25 + 1.5 * np.arange(300)
HEIGHTS = 10.0 + np.arange(300) % 7


def imported(path, *names):
    run("PeakListImporter", "-in", path, "-out", "peaks.tsv")
    return columns("peaks.tsv", *names)


def refusal(path):
    return run("PeakListImporter", "-in", path, "-out", "peaks.tsv", expect=Exit.CORRUPT).stderr


@pytest.mark.parametrize("name", ["zstd.mzML", "sim_no_level.mzML"])
def test_reads_a_spectrum_of_ten_peaks(name):
    mz, heights = imported(CASES / name, "mz", "intensity")
    assert (len(mz), mz[0], list(heights[:2])) == (10, pytest.approx(195.066282), [1000, 2000])  # C10H11O4-


def test_passes_over_an_array_of_flight_times():
    assert [list(values) for values in imported(CASES / "tof_array.mzXML", "mz", "intensity")] == [
        [233.045524, 235.061178],
        [10, 20],
    ]


def zstd_frame(data):
    """One raw block, as RFC 8878 lays it out."""
    return b"\x28\xb5\x2f\xfd\xa0" + struct.pack("<I", len(data)) + (len(data) << 3 | 1).to_bytes(3, "little") + data


def shuffled(values):
    return values.view(np.uint8).reshape(len(values), -1).T.tobytes()


def dictionary(values):
    distinct, indices = np.unique(values, return_inverse=True)
    header = struct.pack("<QQ", 16 + distinct.nbytes, len(distinct))
    return header + shuffled(distinct) + shuffled(indices.astype("u1" if len(distinct) <= 256 else "<u2"))


def numpress_linear(values):
    """Values on a line have no residuals, each of which is the half byte 8."""
    return struct.pack(">d", 4) + struct.pack("<II", *(int(4 * value) for value in values[:2])) + b"\x88" * 149


def numpress_pic(values):
    """A value from 1 to 15 is the half bytes 7 and itself."""
    return bytes(0x70 | int(value) for value in values)


def numpress_slof(values):
    return struct.pack(">d", 20_000) + np.round(20_000 * np.log1p(values)).astype("<u2").tobytes()


def with_arrays(mz, heights):
    """Each is an accession of compression, one of type, and the bytes."""
    arrays = "".join(
        "<binaryDataArray>"
        + "".join(f'<cvParam accession="MS:{accession}"/>' for accession in (content, compression, number_type))
        + f"<binary>{base64.b64encode(data).decode()}</binary></binaryDataArray>"
        for content, (compression, number_type, data) in ((1000514, mz), (1000515, heights))
    )
    text = Path(write_mzml("a.mzML", [Spectrum(1, 1, MZ, HEIGHTS)])).read_text()
    Path("a.mzML").write_text(re.sub("<binaryDataArray .*</binaryDataArray>", arrays, text))
    return "a.mzML"


@pytest.mark.parametrize(
    ("mz_term", "encode_mz", "height_term", "encode_heights"),
    [
        (1003780, np.ndarray.tobytes, 1003780, np.ndarray.tobytes),
        (1003781, shuffled, 1003781, shuffled),
        (1003782, dictionary, 1003782, dictionary),
        (1003783, numpress_linear, 1003784, numpress_pic),
        (1003783, numpress_linear, 1003785, numpress_slof),
    ],
)
def test_reads_every_kind_of_zstd(mz_term, encode_mz, height_term, encode_heights):
    heights = (HEIGHTS - 5).astype("<f4")
    path = with_arrays(
        (mz_term, 1000523, zstd_frame(encode_mz(MZ))), (height_term, 1000521, zstd_frame(encode_heights(heights)))
    )
    mz, read = imported(path, "mz", "intensity")
    assert list(mz) == list(MZ)
    assert read == pytest.approx(heights, rel=1e-4)


RUN_OF_ZEROS = (131_072 << 3 | 2).to_bytes(3, "little") + b"\0"


@pytest.mark.parametrize(
    ("term", "data", "cause"),
    [
        (1003780, zstd_frame(MZ.tobytes())[:-1], "zstd-compressed data array is damaged"),
        (1003780, b"\x28\xb5\x2f\xfd\x00\x58" + RUN_OF_ZEROS * 9999 + b"\x01\0\0", "beyond its limit"),
        (1003781, zstd_frame(b"123456789"), "no whole number"),
        (1003782, zstd_frame(dictionary(MZ)[:-1] + b"\x02"), "dictionary-encoded data array is damaged"),
        (1003782, zstd_frame(struct.pack("<QQ", 16, 1 << 61)), "dictionary-encoded data array is damaged"),
    ],
    ids=["cut", "bomb", "odd size", "index too high", "count too high"],
)
def test_refuses_damaged_zstd(term, data, cause):
    message = refusal(with_arrays((term, 1000523, data), (1000576, 1000523, HEIGHTS.tobytes())))
    assert "a.mzML, scan 1" in message
    assert cause in message


def test_an_empty_scan_without_a_time_leaves_the_other_times_alone():
    run("EICBuilder", "-in", CASES / "empty_scan_without_time.mzML", "-out", "list.tsv", "-out_tic", "tic.tsv")
    assert list(columns("tic.tsv", "rt")[0]) == list(range(602, 617, 2))


def test_a_scan_with_peaks_gets_its_time_from_its_neighbours():
    path = Path(write_mzml("a.mzML", [Spectrum(number, 60 * number, MZ, HEIGHTS) for number in range(1, 7)]))
    path.write_text(re.sub('time" value="[36].0"', 'time" value=""', path.read_text()))
    assert "2 scans have no time" in run("EICBuilder", "-in", path, "-out", "a.tsv", "-out_tic", "tic.tsv").stdout
    assert list(columns("tic.tsv", "rt")[0]) == [60, 120, 180, 240, 300, 360]


BRUKER = (CASES / "bruker_lines.ascii").read_text()


@pytest.mark.parametrize(
    "content",
    [
        BRUKER.encode(),
        BRUKER.replace("\n", "\r\n").encode("utf-16"),
        re.sub("(.{333})", "\\1\n", BRUKER).encode(),
        (BRUKER + "0.06,-,ESI,ms2,179.0350,line,50.0000-200.0000,1,135.045 20\n").encode(),
    ],
    ids=["plain", "UTF-16", "wrapped", "with fragments"],
)
def test_reads_bruker_ascii_with_a_spectrum_on_each_line(content):
    Path("a.dat").write_bytes(content)
    scan, rt, mz = imported("a.dat", "scan", "rt", "mz")
    assert list(scan) == [1] * 43 + [2] * 43 + [3] * 43
    assert (sorted(set(rt)), mz[0]) == ([0.6, 1.8, 3], 137.024418)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (BRUKER.rpartition(",")[0], "line 3: the spectrum has 42 points but declares 43"),
        (BRUKER.replace("179.034982 1", "179.034982 x", 1), "line 1: '179.034982 x000000' is not"),
    ],
    ids=["cut", "text"],
)
def test_refuses_damaged_bruker_ascii(content, cause):
    Path("a.ascii").write_text(content)
    assert cause in refusal("a.ascii")
