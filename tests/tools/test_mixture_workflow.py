"""MixtureWorkflow: the single tools' results, its checks before the work, and what it says of each sample."""

import os
import subprocess
from pathlib import Path

import pytest
from support import BIN, ROOT, Exit, read_table, run, write_table

LISTS = ROOT / "share" / "galaxy" / "test-data"
TABLES = ["assignments", "statistics", "tests", "differences", "unassigned"]
NEGATIVE = ("-polarity", "negative")


def workflow(*arguments, **options):
    Path("flow").mkdir(exist_ok=True)
    outputs = ["-out", "flow/assignments.tsv", "-out_methods", "flow/methods.txt", "-out_quality", "flow/quality.tsv"]
    for name in TABLES[1:]:
        outputs += [f"-out_{name}", f"flow/{name}.tsv"]
    return run("MixtureWorkflow", *outputs, *arguments, **options)


def quality():
    return {row["sample"]: row for row in read_table("flow/quality.tsv")}


def assert_commands_agree(tables):
    commands = Path("flow/methods.txt").read_text().split("Equivalent commands\n\n")[1]
    subprocess.run(["sh", "-euc", commands], env={**os.environ, "PATH": f"{BIN}:{os.environ['PATH']}"}, check=True)
    for name in tables:
        assert len(read_table(f"{name}.tsv")) > 0, name
        assert Path(f"{name}.tsv").read_text().splitlines() == Path(f"flow/{name}.tsv").read_text().splitlines(), name


def write_infusion(path, scans=12):
    """The river's peaks from a spray that wavers, and in each scan a peak of noise."""
    peaks = [tuple(map(float, row.values()))[:2] for row in read_table(LISTS / "river.csv", ",")]
    spectra = [
        sorted([(mz, height * (1 + scan % 5)) for mz, height in peaks] + [(300.5 + scan, 50)]) for scan in range(scans)
    ]
    rows = [(scan, 2 * scan, *peak) for scan, spectrum in enumerate(spectra, 1) for peak in spectrum]
    write_table(path, ["scan", "rt", "mz", "intensity"], rows)
    return len(peaks)


def test_the_commands_of_a_mixed_study_give_the_same_tables():
    peaks = write_infusion("it's sprayed.tsv")
    rows = [
        ("river", "Rhine $(upper)", "sample", "fresh", 0.1),
        ("lake.csv", "lake", "sample", "fresh", 0.3),
        ("it's sprayed", "spray", "sample", "fresh", 0.2),
        ("sea", "sea", "sample", "salt", 35),
        ("run.mzXML", "column", "sample", "salt", 30),
        ("blank", "solvent", "blank", "", ""),
    ]
    write_table("design.tsv", ["file", "sample", "type", "water", "salt content"], rows)
    files = [LISTS / "river.csv", LISTS / "lake.csv", "it's sprayed.tsv", LISTS / "run.mzXML"]
    files += [LISTS / "sea.csv", LISTS / "blank.csv"]
    design = ("-in_samples", "design.tsv", "-group", "water", "-correlate", "salt content")
    settings = ("-min_intensity", 1, "-mass_max", 600, "-ranges", "dbe=0:20", "-out_page", "flow/page.html")
    said = workflow("-in", *files, *NEGATIVE, *design, *settings).stdout
    assert_commands_agree(TABLES)

    samples = quality()
    assert {name: row["acquisition"] for name, row in samples.items()} == {
        "Rhine $(upper)": "list",
        "lake": "list",
        "spray": "infusion",
        "column": "chromatography",
        "sea": "list",
        "solvent": "list",
    }
    assert [samples[name]["n_peaks"] for name in ("spray", "column")] == [str(peaks), "54"]
    assert all(f"\n  {name}: {row['n_peaks']} peaks" in said for name, row in samples.items())
    kept = read_table("flow/assignments.tsv")
    assert "solvent" not in {row["sample"] for row in kept}
    assert "C16H32O2" not in {row["formula"] for row in kept if row["sample"] == "lake"}
    methods = Path("flow/methods.txt").read_text()
    assert "5 samples and 1 blank" in methods and "3 times as intense" in methods and "doi:10.1021/" in methods
    assert not list(Path("flow").glob(".mixtura*"))


def test_the_quality_line_counts_isotopologues_but_not_noise():
    header, *rows = (LISTS / "lake.csv").read_text().splitlines()
    signal = sum(float(row.split(",")[1]) for row in rows)
    Path("lake.csv").write_text("\n".join([header, *rows, f"100.5,{3 * signal}"]) + "\n")
    said = workflow("-in", "lake.csv", *NEGATIVE).stdout
    lake = quality()["lake"]
    assert (lake["n_peaks"], lake["n_formulas"], lake["calibration_status"]) == ("221", "110", "calibrated")
    assert float(lake["explained_percent"]) == pytest.approx(25, abs=0.1)
    assert "CHECK: most of the signal has no formula" in said
    assert "-blank_ratio" not in said
    assert "Nothing was tested" in said and read_table("flow/tests.tsv") == []
    assert "PERMANOVA" not in Path("flow/methods.txt").read_text()
    assert_commands_agree(["assignments", "statistics", "unassigned"])


def test_every_bad_file_is_named_before_the_work():
    whole = (LISTS / "run.mzXML").read_text()
    Path("cut.mzXML").write_text(whole[: len(whole) // 2])
    Path("letter.txt").write_text("Dear colleague,\nthe spectra will follow.\n")
    result = workflow("-in", LISTS / "river.csv", "cut.mzXML", "letter.txt", *NEGATIVE, expect=Exit.CORRUPT)
    assert "2 of the 3 files" in result.stderr and "cut.mzXML" in result.stderr and "letter.txt" in result.stderr
    assert "Quality" not in result.stdout
    assert list(Path("flow").iterdir()) == []


@pytest.mark.parametrize(
    ("flags", "code", "message"),
    [
        ((), Exit.MISSING_PARAMETERS, "river.csv does not say whether"),
        ((*NEGATIVE, "-group", "site"), Exit.MISSING_PARAMETERS, "-in_samples"),
        ((*NEGATIVE, "-in_samples", "design.tsv", "-group", "sight"), Exit.ILLEGAL_PARAMETERS, "sight"),
        ((*NEGATIVE, "-in_samples", "design.tsv", "-correlate", "site"), Exit.ILLEGAL_PARAMETERS, "site"),
        ((*NEGATIVE, "-in_samples", "blanks.tsv"), Exit.INCOMPATIBLE, "every sample as a blank"),
    ],
)
def test_slips_are_caught_before_the_work(flags, code, message):
    write_table("design.tsv", ["sample", "site"], [("river", "north")])
    write_table("blanks.tsv", ["sample", "type"], [("river", "blank")])
    result = workflow("-in", LISTS / "river.csv", *flags, expect=code)
    assert message in result.stderr and "Quality" not in result.stdout


def test_the_user_can_overrule_the_kind_of_run():
    workflow("-in", LISTS / "run.mzXML", "-acquisition", "infusion")
    assert quality()["run"]["acquisition"] == "infusion"
