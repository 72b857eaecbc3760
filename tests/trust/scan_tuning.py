#!/usr/bin/env python3
"""Halves and doubles each scanned number of lib/mixtura/formula/scoring/tuning.h, and runs the hardest trust cases.

    cmake -G Ninja -B build-tunable -DCMAKE_CXX_FLAGS=-DMIXTURA_TUNABLE
    cmake --build build-tunable --target FormulaAssigner MassListCalibrator
    MIXTURA_BUILD=build-tunable tests/trust/scan_tuning.py [NAME...]

A value should stand where neither neighbour has fewer cases short, or a clearly lower loss.
"""

import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from support import ROOT  # noqa: E402
from trust.cases import cases  # noqa: E402
from trust.judge import holds, results  # noqa: E402

HARDEST = ("as H+, Orbitrap", "iodinated", "vanadyl", "four adducts, Orbitrap", "drugs")
WRONG_FOR_MISSING = 5  # one wrong formula is as bad as so many missing ones


def loss(chosen):
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(lambda case: results(case, ("auto",)), chosen))
    mean = sum(WRONG_FOR_MISSING * one["auto"][0] + 1 - one["auto"][1] for one in found) / len(found)
    return f"{mean:.2f}, {sum(not holds(case, one) for case, one in zip(chosen, found, strict=True))} short"


if __name__ == "__main__":
    chosen = [case for case in cases() if any(word in case.name for word in HARDEST)]
    tuning = (ROOT / "lib/mixtura/formula/scoring/tuning.h").read_text()
    print(f"as it is: {loss(chosen)}")
    for name, value in re.findall(r"^MIXTURA_SCANNED\((\w+), ([\d.]+)\)", tuning, re.MULTILINE):
        if sys.argv[1:] and name not in sys.argv:
            continue
        cells = []
        for factor in (0.5, 2):
            os.environ[name] = str(float(value) * factor)
            cells.append(loss(chosen))
        del os.environ[name]
        print(f"{name} {value}: halved {cells[0]}; doubled {cells[1]}", flush=True)
