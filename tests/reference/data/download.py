#!/usr/bin/env python3
"""Downloads the public data files that the reference tests read. Files that are there already are left alone."""

import argparse
import csv
import hashlib
import io
import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
TESTS = HERE.parents[1]


class DownloadError(Exception):
    pass


def call(*command: object, given: bytes = b"") -> bytes:
    environment = {**os.environ, "GIT_TERMINAL_PROMPT": "0"}
    result = subprocess.run(list(map(str, command)), input=given, capture_output=True, env=environment, check=False)
    if result.returncode != 0:
        raise DownloadError(result.stderr.decode(errors="replace").strip())
    return result.stdout


def fetch(url: str, commit: str, path: str, scratch: Path) -> bytes:
    """Takes the commit's list of files and then the one file, not the whole repository. Nothing is checked out."""
    git = ("git", "--git-dir", scratch / hashlib.sha256(f"{url} {commit}".encode()).hexdigest())
    if not git[-1].exists():
        call(*git, "init", "--quiet", "--bare")
        call(*git, "remote", "add", "origin", url)
    call(*git, "fetch", "--quiet", "--depth=1", "--filter=blob:none", "origin", commit)
    return call(*git, "cat-file", "blob", f"{commit}:{path}")


def convert(content: bytes, conversion: str, name: str) -> bytes:
    if conversion == "none":
        return content
    if conversion == "unzip":
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return archive.read(next(member for member in archive.namelist() if Path(member).name == name))
    venv = Path(call(TESTS / "platform" / "venv.sh", "data").decode().strip())
    return call(venv / "bin" / "python", HERE / "from_r.py", conversion, given=content)


def download(row: dict[str, str], host: str, target: Path, scratch: Path) -> None:
    content = fetch(f"{host}/{row['repository']}", row["commit"], row["path"], scratch)
    if (found := hashlib.sha256(content).hexdigest()) != row["sha256"]:
        raise DownloadError(f"its SHA-256 is {found}, but the manifest has {row['sha256']}")
    content = convert(content, row["conversion"], target.name)
    target.parent.mkdir(parents=True, exist_ok=True)
    unfinished = target.with_name(f".{target.name}.part")
    unfinished.write_bytes(content)
    unfinished.rename(target)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    folder = os.environ.get("MIXTURA_TEST_DATA", HERE / "files")
    parser.add_argument("--folder", type=Path, default=folder, help="the default is where the tests look")
    parser.add_argument("--manifest", type=Path, default=HERE / "manifest.tsv")
    parser.add_argument("--host", default="https://github.com", help="what precedes a repository's name in its URL")
    arguments = parser.parse_args()
    with arguments.manifest.open(newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))

    failures = 0
    with tempfile.TemporaryDirectory() as scratch:
        for row in rows:
            if (arguments.folder / row["file"]).exists():
                continue
            try:
                download(row, arguments.host, arguments.folder / row["file"], Path(scratch))
                print(f"{row['file']}: from {row['repository']} (licence: {row['licence']})", flush=True)
            except DownloadError as error:
                failures += 1
                print(f"{row['file']} could not be had from {row['repository']}: {error}", file=sys.stderr)
    print(f"{len(rows) - failures} of {len(rows)} files are in {arguments.folder}.")
    if failures:
        print("Run the command again to try the others once more.", file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
