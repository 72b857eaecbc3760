"""Runs MassListCalibrator and FormulaAssigner on spectra with known truth, and counts what they get wrong."""

import collections
import random
import statistics
import tempfile
from pathlib import Path

from support import read_table, run, write_table
from trust.spectra import ICR, ISO, NOISE, ORBITRAP_120, ion_of, measure

# `named` are the flags of a user who knows the sample, and `always` go into every run. `planted` limits the judging to
# those ions.
Case = collections.namedtuple("Case", "name peaks polarity recall named always planted", defaults=["", "", None])
MODES = ("defaults", "named", "auto")


def calibrate(peaks, polarity, folder):
    rows = [(i, f"{peak[0]:.7f}", f"{peak[1]:.6g}") for i, peak in enumerate(peaks)]
    given, calibrated = (
        write_table(Path(folder, "in.tsv"), ["peak_id", "mz", "intensity"], rows),
        Path(folder, "mz.tsv"),
    )
    run("MassListCalibrator", "-in", given, "-polarity", polarity, "-out", calibrated)
    return calibrated


def judge(rows, peaks, planted=None):
    """(share wrong, recall). A row is right if its ion is any part of its peak. With `planted`, only those labels
    count, and the share wrong is of the planted peaks; otherwise it is of the rows of all labelled peaks."""
    ions = {int(row["peak_id"]): ion_of(row) for row in rows}
    judged = [i for i, p in enumerate(peaks) if p[2][0] is not None and (planted is None or p[2][0] in planted)]
    real = [i for i in judged if peaks[i][2][0] not in (ISO, NOISE)]
    wrong = sum(ions[i] not in peaks[i][2] for i in judged if i in ions)
    out_of = len(judged) if planted else sum(i in ions for i in judged)
    return wrong / max(20, out_of), sum(ions.get(i) in peaks[i][2] for i in real) / max(1, len(real))


def results(case, modes=MODES):
    """(share wrong, recall) by mode."""
    flags = dict(zip(MODES, ("", case.named, "-ions auto -elements auto"), strict=True))
    found = {}
    with tempfile.TemporaryDirectory() as folder:
        calibrated, out = calibrate(case.peaks, case.polarity, folder), Path(folder, "out.tsv")
        for own in {flags[mode] for mode in modes}:
            options = f"-polarity {case.polarity} {own} {case.always}".split()
            run("FormulaAssigner", "-in", calibrated, "-out", out, *options)
            found[own] = judge(read_table(out), case.peaks, case.planted)
    return {mode: found[flags[mode]] for mode in modes}


def holds(case, by_mode):
    """The limit on wrong formulas holds in every mode, and the recall where the chemistry is named or found."""
    limit = 0.05 if case.planted else 0.075
    return all(
        wrong <= limit and (mode == "defaults" or recall >= case.recall) for mode, (wrong, recall) in by_mode.items()
    )


def calibration_grid(lists, windows, offsets, instruments=(ICR, ORBITRAP_120)):
    """Counts the lists that end right, that are left alone, and that are moved to wrong masses."""

    def distance(mzs, peaks):
        return statistics.median(abs(mzs[i] / peak[0] - 1) * 1e6 for i, peak in enumerate(peaks))

    tally = collections.Counter()
    for source, polarity in lists:
        for instrument, (low, high), offset in ((i, w, o) for i in instruments for w in windows for o in offsets):
            true = measure([p for p in source if low < p[0] < high], instrument, random.Random(offset), most=2000)
            given = [(p[0] * (1 + offset * 1e-6), p[1]) for p in true]
            with tempfile.TemporaryDirectory() as folder:
                mzs = {int(row["peak_id"]): float(row["mz"]) for row in read_table(calibrate(given, polarity, folder))}
            tally[
                "right" if distance(mzs, true) <= 1.5 else "left alone" if distance(mzs, given) < 0.01 else "wrong"
            ] += 1
    return tally
