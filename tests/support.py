"""Runs the executables and reads their tables, for the tests and the benchmarks."""

import csv
import enum
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("MIXTURA_BUILD", ROOT / "build"))
BIN = BUILD / "bin"
DATA_FOLDERS = [ROOT.parent / "shared" / "data", ROOT / "tests" / "reference" / "data" / "files"]
DATA = Path(os.environ.get("MIXTURA_TEST_DATA") or next(filter(Path.is_dir, DATA_FOLDERS), DATA_FOLDERS[-1]))
OPENMS_EXAMPLES = Path("/usr/share/doc/openms/examples")
OPENMS_SCHEMAS = Path("/usr/share/openms/SCHEMAS")
TOOLS = sorted(source.stem for source in (ROOT / "tools").glob("*.cpp"))
STOCK_ENVIRONMENT = {**os.environ, "OPENMS_DISABLE_UPDATE_CHECK": "ON", "COLUMNS": "120"}


class Exit(enum.IntEnum):
    """TOPPBase's exit codes."""

    OK = 0
    NOT_FOUND = 1
    NOT_READABLE = 2
    CORRUPT = 3
    EMPTY = 4
    CANNOT_WRITE = 5
    ILLEGAL_PARAMETERS = 6
    MISSING_PARAMETERS = 7
    UNKNOWN = 8
    INCOMPATIBLE = 11


def _execute(program, arguments, expect, options):
    command = [str(program), *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False, **options)
    accepted = expect if isinstance(expect, set) else {expect}
    assert result.returncode in accepted, f"{command} gave {result.returncode}\n{result.stdout}\n{result.stderr}"
    return result


def run(tool, *arguments, expect=Exit.OK, **options):
    """Runs one of our tools and checks its exit code (one, or a set). Summaries are in .stdout, errors in .stderr."""
    return _execute(BIN / tool, arguments, expect, options)


def stock(tool, *arguments, expect=Exit.OK):
    """Runs a stock OpenMS tool."""
    return _execute(tool, arguments, expect, {"env": STOCK_ENVIRONMENT})


def read_table(path, delimiter="\t"):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


def write_table(path, header, rows):
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file, delimiter="\t", lineterminator="\n").writerows([header, *rows])
    return path
