"""The command that downloads the reference data, against a git repository on this disk."""

import hashlib
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from installed import call
from support import ROOT, read_table, write_table

FOLDER = ROOT / "tests" / "reference" / "data"
MANIFEST = read_table(FOLDER / "manifest.tsv")


def commit():
    git = ["git", "-C", "host/lab/spectra", "-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    call(*git, "add", ".")
    call(*git, "commit", "--quiet", "--message", "Data")
    return call(*git, "rev-parse", "HEAD").strip()


@pytest.fixture
def rows():
    """The manifest of two files at a commit that is no longer the newest."""
    repository = Path("host/lab/spectra")
    call("git", "init", "--quiet", repository)
    call("git", "-C", repository, "config", "uploadpack.allowFilter", "true")
    (repository / "river water.csv").write_bytes(b"mz\r\n100\r\n")
    with zipfile.ZipFile(repository / "all.zip", "w") as archive:
        archive.writestr("all/lake.csv", "mz\n200\n")
        archive.writestr("all/sea.csv", "mz\n300\n")
    pinned = commit()
    rows = [
        [file, "lab/spectra", pinned, path, hashlib.sha256((repository / path).read_bytes()).hexdigest(), "MIT", how]
        for file, path, how in [("lists/river.csv", "river water.csv", "none"), ("sea.csv", "all.zip", "unzip")]
    ]
    (repository / "river water.csv").write_text("changed since")
    commit()
    return rows


def download(rows):
    write_table("manifest.tsv", list(MANIFEST[0]), rows)
    options = ["--manifest", "manifest.tsv", "--folder", "data", "--host", Path("host").resolve().as_uri()]
    result = subprocess.run([sys.executable, FOLDER / "download.py", *options], capture_output=True, text=True)
    return result, {str(path.relative_to("data")): path.read_bytes() for path in Path("data").rglob("*.*")}


def test_files_come_as_they_were_at_the_commit_and_only_once(rows):
    for _ in range(2):
        result, files = download(rows)
        assert result.returncode == 0, result.stderr
        assert files == {"lists/river.csv": b"mz\r\n100\r\n", "sea.csv": b"mz\n300\n"}
        call("rm", "-rf", "host")


@pytest.mark.parametrize(("column", "value"), [(1, "lab/gone"), (2, "1" * 40), (3, "gone.csv"), (4, "0" * 64)])
def test_a_file_that_is_not_the_listed_one_is_refused_and_the_others_still_come(rows, column, value):
    rows[0][column] = value
    result, files = download(rows)
    assert result.returncode == 1 and "lists/river.csv could not be had" in result.stderr
    assert list(files) == ["sea.csv"]


def test_every_file_is_pinned_and_has_a_licence():
    for row in MANIFEST:
        assert re.fullmatch("[0-9a-f]{40} [0-9a-f]{64}", f"{row['commit']} {row['sha256']}") and row["licence"], row


def test_the_data_at_hand_are_those_of_the_manifest(data):
    for row in MANIFEST:
        checksum = hashlib.sha256((data / row["file"]).read_bytes()).hexdigest()
        assert row["conversion"] != "none" or checksum == row["sha256"], row["file"]
