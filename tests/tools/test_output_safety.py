"""A full disk or a kill leaves earlier files as they were, whichever code writes the format."""

import os
import resource
import signal
import socket
import subprocess
import time
from pathlib import Path

import pytest
from support import BIN, Exit, run


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    run("MixtureSimulator", "-out", folder / "run.mzML", "-compounds", 200, "-scans", 100)
    run(
        "EICBuilder",
        "-in",
        folder / "run.mzML",
        "-out",
        folder / "eics.tsv",
        "-out_features",
        folder / "eics.featureXML",
    )
    run("FormulaAssigner", "-in", folder / "eics.tsv", "-out", folder / "formulas.tsv")
    return folder


@pytest.mark.parametrize(
    "tool, source, flag, name",
    [
        ("PeakListImporter", "run.mzML", "-out", "peaks.tsv"),
        ("SpaceChargeRecalibrator", "run.mzML", "-out", "run.mzML"),
        ("EICBuilder", "run.mzML", "-out_features", "eics.featureXML"),
        ("EICBuilder", "run.mzML", "-out_chromatograms", "eics.mzML"),
        ("KendrickMassFilter", "eics.featureXML", "-out", "kept.featureXML"),
        ("FormulaAssigner", "eics.featureXML", "-out_features", "formulas.featureXML"),
        ("FormulaAssigner", "eics.featureXML", "-out_mztab", "formulas.mzTab"),
        ("MixtureExplorer", "formulas.tsv", "-out", "page.html"),
        ("MixturePlotter", "formulas.tsv", "-out", "figure.png"),
        ("MixturePlotter", "formulas.tsv", "-out", "figure.svg"),
        ("MixturePlotter", "formulas.tsv", "-out", "figure.tiff"),
    ],
)
def test_no_room_for_the_end_of_an_output(inputs, tool, source, flag, name):
    arguments = ["-in", inputs / source, flag, name] + ([] if flag == "-out" else ["-out", "/dev/null"])
    run(tool, *arguments)
    earlier = Path(name).read_bytes()
    room = len(earlier) - 200

    run(
        tool,
        *arguments,
        expect=Exit.CANNOT_WRITE,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    assert Path(name).read_bytes() == earlier
    assert [path.name for path in Path().iterdir()] == [name]


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL])
def test_kill_while_writing(stop):
    Path("run.tsv").write_text("earlier")
    with subprocess.Popen(
        [BIN / "MixtureSimulator", "-out", "run.tsv", "-compounds", "5000", "-scans", "2000"]
    ) as tool:
        while tool.poll() is None and not any(path.stat().st_size for path in Path().glob(".mixtura-*")):
            time.sleep(0.002)
        tool.send_signal(stop)
    assert tool.returncode == -stop
    assert Path("run.tsv").read_text() == "earlier"
    if stop == signal.SIGTERM:
        assert not list(Path().glob(".mixtura-*"))


SIMULATE = [BIN / "MixtureSimulator", "-acquisition", "infusion", "-compounds", "20"]


@pytest.fixture
def table():
    subprocess.run([*SIMULATE, "-out", "table"], check=True)
    return Path("table").read_bytes()


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"])
def test_a_table_on_standard_output_has_it_to_itself(table, name):
    # OpenMS remarks on the version of this file before the tool starts, and on the time after it ends.
    item = '<ITEM name="version" value="0.1" type="string"/>'
    Path("old.ini").write_text(f'<PARAMETERS version="1.7.0"><NODE name="MixtureSimulator">{item}</NODE></PARAMETERS>')
    result = subprocess.run([*SIMULATE, "-ini", "old.ini", "-out", name], capture_output=True, check=True)
    assert result.stdout == table
    assert b"Wrote " in result.stderr


def test_standard_output_may_be_a_file_that_others_write_too(table):
    with open("all.txt", "wb", buffering=0) as file:
        file.write(b"before\n")
        subprocess.run([*SIMULATE, "-out", "/dev/stdout"], stdout=file, check=True)
        file.write(b"after\n")
    assert Path("all.txt").read_bytes() == b"before\n" + table + b"after\n"


def test_standard_output_may_be_a_socket(table):
    ours, theirs = socket.socketpair()
    with ours, theirs:
        subprocess.run([*SIMULATE, "-out", "/dev/stdout"], stdout=theirs, check=True)
        theirs.close()
        assert ours.makefile("rb").read() == table


def test_a_reader_that_leaves_early_leaves_no_files():
    command = [*SIMULATE, "-out", "/dev/stdout", "-out_truth", "truth.tsv"]
    reading, writing = os.pipe()
    os.close(reading)
    result = subprocess.run(command, stdout=writing, env={**os.environ, "TMPDIR": "."}, check=False)
    os.close(writing)
    assert result.returncode == -signal.SIGPIPE
    assert list(Path().iterdir()) == []
