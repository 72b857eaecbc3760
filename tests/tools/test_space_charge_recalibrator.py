"""Recalibration and linking together, against the truth of two independent simulators. Run with -s for the figures."""

from pathlib import Path

import numpy as np
import pytest
from support import ROOT, Exit, run
from synthetic_runs import columns, random_run, read_peak_truth, rms, score_points


def recalibrate_and_score(path, truth, *options):
    run("SpaceChargeRecalibrator", "-in", path, "-out", "corrected.mzML", "-min_scans", 20, *options)
    run("EICBuilder", "-in", "corrected.mzML", "-out", "list.tsv", "-out_points", "points.tsv", "-min_scans", 20)
    score = score_points(truth, "points.tsv", 20)
    print(f"whole ions {score.whole_ions:.2%}, right points {score.right_points:.2%}, {score.rms_ppm:.2f} ppm RMS")
    assert score.whole_ions >= 0.98
    assert score.right_points >= 0.995
    return score


@pytest.mark.parametrize(
    "options",
    [
        "-seed 1",
        "-seed 2 -compounds 60",
        "-seed 3 -compounds 400 -drift_ppm 8",
        "-seed 4 -compounds 400 -drift_ppm 0.5 -mixture petroleum",
        "-seed 5 -compounds 4000 -mixture heteroatoms -noise_peaks 400 -scans 120 -peak_width 10",
    ],
)
def test_simulated_mixtures(options):
    run("MixtureSimulator", "-out", "run.mzML", "-out_peak_truth", "truth.tsv", *options.split())
    assert recalibrate_and_score("run.mzML", read_peak_truth("truth.tsv")).rms_ppm <= 0.3


SHAPES = {
    "same ppm at all m/z": lambda load, time, mz: load,
    "falling with load": lambda load, time, mz: -load * mz,
    "square of load": lambda load, time, mz: load**2 * mz,
    "saturating": lambda load, time, mz: np.tanh(3 * load) * mz,
    "ramp in time": lambda load, time, mz: time - 0.5,
    "jitter": lambda load, time, mz: np.sin(time * 1e6),
    "load and time": lambda load, time, mz: load * mz / 400 + 0.5 * (time - 0.5),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_other_shapes_of_drift(shape):
    truth = random_run(1, SHAPES[shape])
    assert recalibrate_and_score(truth.write("run.tsv"), truth).rms_ppm <= 0.3


@pytest.mark.parametrize(
    "shape", [lambda load, time, mz: np.sin(7 * time), lambda load, time, mz: np.sqrt(load)], ids=["wave", "root"]
)
def test_where_the_zero_cannot_be_known_only_an_offset_remains(shape):
    truth = random_run(1, shape)
    errors = recalibrate_and_score(truth.write("run.tsv"), truth).errors_ppm
    assert errors.std() <= 0.2
    assert abs(errors.mean()) <= 0.6


@pytest.mark.parametrize(("ions", "noise_peaks"), [(10, 3), (2500, 300)])
def test_few_ions_and_ions_that_crowd_each_other(ions, noise_peaks):
    truth = random_run(2, ions=ions, noise_peaks=noise_peaks)
    assert recalibrate_and_score(truth.write("run.tsv"), truth).rms_ppm <= 0.3


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_run_without_drift_keeps_every_digit(seed):
    truth = random_run(seed, drift_ppm=0, ions=100 * seed)
    result = run("SpaceChargeRecalibrator", "-in", truth.write("run.tsv"), "-out", "corrected.tsv")
    assert "m/z is unchanged" in result.stdout
    assert np.array_equal(columns("corrected.tsv", "mz")[0], columns("run.tsv", "mz")[0])


def test_a_slow_drift_under_a_steady_load_is_not_extrapolated():
    rng = np.random.default_rng(1)
    scan, ion = (grid.ravel() for grid in np.mgrid[1:101, 0:40])
    true_mz = 200.0 + 11 * ion
    mz = true_mz * (1 + 1e-6 * ((50.5 - scan) / 50 + rng.normal(0, 0.1, len(scan))))
    rows = np.column_stack([scan, scan, mz, 1e6 * (1 - scan / 1000)])
    np.savetxt("run.tsv", rows, fmt="%d\t%d\t%.8f\t%.0f", header="scan\trt\tmz\tintensity", comments="")
    run("SpaceChargeRecalibrator", "-in", "run.tsv", "-out", "corrected.tsv")
    assert rms(columns("corrected.tsv", "mz")[0] / true_mz - 1) < 0.12e-6


@pytest.mark.parametrize("constants", [["-ledford_a", 2e8, "-ledford_b", -5e8], ["-in_method", "apex.method"]])
def test_correction_in_frequency(constants):
    values = {"ML1": 2e8, "ML2": -2.3, "ML3": 9800}
    parameters = "".join(f'<param name="{name}"><value>{value}</value></param>' for name, value in values.items())
    Path("apex.method").write_text(f"<method>{parameters}</method>")
    truth = random_run(4, ions=200)
    assert recalibrate_and_score(truth.write("run.tsv"), truth, "-out_shifts", "shifts.tsv", *constants).rms_ppm <= 0.3

    points, before, after, ppm = columns("shifts.tsv", "n_peaks", "shift_before_hz", "shift_after_hz", "correction_ppm")
    assert len(points) == 240
    busy = points > 20
    assert before[busy] == pytest.approx(ppm[busy] * 2e8 / 400 * 1e-6, abs=0.05)
    assert rms(after[busy]) < 0.03 * rms(before[busy])


def test_threads_do_not_change_the_result():
    random_run(5, ions=200).write("run.tsv")
    for threads in (1, 3):
        run("SpaceChargeRecalibrator", "-in", "run.tsv", "-out", f"{threads}.mzML", "-threads", threads)
    assert Path("1.mzML").read_bytes() == Path("3.mzML").read_bytes()


def test_too_few_eics_leave_the_run_alone():
    random_run(1, ions=20).write("run.tsv")
    result = run(
        "SpaceChargeRecalibrator", "-in", "run.tsv", "-out", "a.tsv", "-out_shifts", "b.tsv", "-min_scans", 500
    )
    assert "Too few EICs" in result.stdout + result.stderr
    assert not columns("b.tsv", "correction_ppm")[0].any()


@pytest.mark.parametrize(
    ("options", "code"),
    [
        (["-ledford_b", 3], Exit.MISSING_PARAMETERS),
        (["-ledford_a", 2e8, "-in_method", "run.tsv"], Exit.ILLEGAL_PARAMETERS),
        (["-in_method", "run.tsv"], Exit.CORRUPT),
    ],
)
def test_wrong_constants_are_refused(options, code):
    random_run(1, ions=20).write("run.tsv")
    run("SpaceChargeRecalibrator", "-in", "run.tsv", "-out", "out.mzML", *options, expect=code)
    assert not Path("out.mzML").exists()


def test_a_run_that_was_calibrated_at_its_usual_load_gets_no_bias():
    path = ROOT / "tests" / "cases" / "runs" / "calibrated_at_mean_load.tsv"
    run("SpaceChargeRecalibrator", "-in", path, "-rt_unit", "seconds", "-out", "corrected.tsv")
    true_mz = np.tile(120 + 7.31 * np.arange(40), 18)
    before, after = ((columns(name, "mz")[0] / true_mz - 1) * 1e6 for name in (path, "corrected.tsv"))
    assert after.std() < 0.6 * before.std()
    assert after.mean() == pytest.approx(before.mean(), abs=0.02)


def test_a_run_that_is_brought_to_zero_load_asks_for_a_calibration():
    result = run("SpaceChargeRecalibrator", "-in", random_run(1, ions=100).write("run.tsv"), "-out", "corrected.tsv")
    assert "MassListCalibrator" in result.stdout
