#!/usr/bin/env python3
"""Breaks the methods one at a time, as mutations.tsv says, and checks that a test fails for each.

It edits the sources in place and puts them back. It needs the build folder of tests/sanitize.sh, where each source is
compiled by itself. At the end, the tests that failed must pass on the sound sources.
"""

import argparse
import csv
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("MIXTURA_BUILD", ROOT / "build-sanitize"))


def succeeds(*command: object) -> bool:
    environment = {**os.environ, "PYTEST_ADDOPTS": "--exitfirst", "GTEST_FAIL_FAST": "1"}
    return subprocess.run(list(map(str, command)), capture_output=True, env=environment, check=False).returncode == 0


def builds(test: str) -> bool:
    """A unit test needs only its own executable."""
    target = test.replace("/", "_") if test.startswith("unit/") else "tools/all"
    return succeeds("cmake", "--build", BUILD, "--target", target)


def passes(test: str) -> bool:
    return succeeds("ctest", "--test-dir", BUILD, "--tests-regex", f"^{test}$")


def try_mutation(mutation: dict[str, str]) -> tuple[str | None, str]:
    """The first test that fails, and a line that says so."""
    path = ROOT / "lib" / "mixtura" / mutation["file"]
    sound = path.read_text() if path.exists() else ""
    if sound.count(mutation["sound"]) != 1:
        return None, f"OUT OF DATE: {mutation['file']} does not have that text once"
    try:
        path.write_text(sound.replace(mutation["sound"], mutation["broken"]))
        for test in mutation["tests"].split():
            if not builds(test):
                return None, "DOES NOT COMPILE"
            if not passes(test):
                return test, f"caught by {test}"
        return None, "NOT CAUGHT"
    finally:
        path.write_text(sound)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("methods", nargs="*", metavar="METHOD", help="from the first column; the default is all")
    with Path(__file__).with_name("mutations.tsv").open(newline="") as file:
        mutations = {row["method"]: row for row in csv.DictReader(file, delimiter="\t")}
    methods = parser.parse_args().methods or list(mutations)
    if unknown := set(methods) - set(mutations):
        parser.error(f"unknown method {', '.join(unknown)}")

    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # so that the source is put back
    catchers = []
    for method in methods:
        test, outcome = try_mutation(mutations[method])
        catchers += [test] if test else []
        print(f"{method}: {outcome}", flush=True)
    for test in sorted(set(catchers)):
        if not (builds(test) and passes(test)):
            print(f"{test} FAILS WITHOUT A FAULT TOO, so it shows nothing.", flush=True)
            catchers = [other for other in catchers if other != test]
    print(f"{len(catchers)} of {len(methods)} faults were caught.")
    return 0 if len(catchers) == len(methods) else 1


if __name__ == "__main__":
    sys.exit(main())
