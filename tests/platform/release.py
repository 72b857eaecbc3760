"""Release 1.0.0, from the history of this repository."""

import json
import subprocess
from pathlib import Path

import pytest
from examples import fill_in_example, read_ctd
from installed import call
from support import ROOT, read_table

COMMIT = "e4fae61"
RECORD = Path(__file__).with_name("releases")
TOOLS = sorted({row["tool"] for row in read_table(RECORD / "1.0.0.tsv")})


def unpack(folder):
    """Its sources, descriptors and examples. Skips the test in a shallow clone or an archive."""
    if subprocess.run(["git", "-C", ROOT, "cat-file", "-e", COMMIT], capture_output=True, check=False).returncode != 0:
        pytest.skip(f"needs commit {COMMIT}, release 1.0.0, in the git history")
    call("git", "-C", ROOT, "archive", "--output", folder / "release.tar", COMMIT, "lib", "share", "tools")
    call("tar", "--extract", "--file", "release.tar", cwd=folder)
    return folder


def run_example(release, program, **options):
    """Runs its example of a tool from its own INI file, with every output on. Returns the outputs' names by flag."""
    examples = json.loads((release / "tools" / "wrap" / "examples.json").read_text())["tools"]
    ini = read_ctd(program.name, release / "share" / "ctd")
    outputs = fill_in_example(program.name, ini, release / "share" / "galaxy" / "test-data", examples)
    ini.write("released.ini", encoding="UTF-8", xml_declaration=True)
    call(program, "-ini", "released.ini", **options)
    return outputs
