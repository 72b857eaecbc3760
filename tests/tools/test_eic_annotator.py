"""EICAnnotator on three EICs worked out by hand, and on a simulated run against its truth."""

import re
from collections import Counter
from pathlib import Path

import pytest
from support import Exit, read_table, run, write_table

OUTPUTS = ["eics", "traces", "areas", "windows", "classes", "elements", "isomers", "search"]
ALL_OUTPUTS = [word for name in OUTPUTS for word in (f"-out_{name}", f"{name}.tsv")]
POINT_COLUMNS = ["sample", "peak_id", "scan", "rt", "mz", "intensity", "note"]
EICS = {  # C7H6O5, C8H8O5 and an unknown, in scans that are 2 s apart
    "1": (169.01425, [0, 10, 30, 10, 0, 0]),
    "2": (183.02990, [0, 0, 0, 20, 40, 0]),
    "3": (250.50000, [5, 5, 5, 5, 5, 5]),
}


@pytest.fixture
def points():
    rows = [
        ["run", name, scan + 1, 2 * scan, mz, trace[scan], f"n{name}"]
        for scan in range(6)
        for name, (mz, trace) in EICS.items()
        if trace[scan]
    ]
    return write_table("points.tsv", POINT_COLUMNS, rows)


@pytest.fixture
def export():
    """The first peak has a worse candidate, and the last has no EIC."""
    rows = [(169.01425, "C4H10O3S2", 1), (169.01425, "C7H6O5", 2), (183.0300, "C8H8O5", 3), (197.04555, "C9H10O5", 4)]
    return write_table("export.tsv", ["m/z", "formula", "quality"], rows)


def annotate(points, assignments, *flags, **options):
    return run("EICAnnotator", "-in", points, "-in_assignments", assignments, "-out", "out.tsv", *flags, **options)


def cells(path, *columns):
    return [tuple(row[column] for column in columns) for row in read_table(path)]


def test_every_point_stays_and_gets_its_eics_formula(points, export):
    result = annotate(points, export, *ALL_OUTPUTS)
    assert "1 of 3 assigned peaks have no EIC" in result.stdout
    assert cells("out.tsv", *POINT_COLUMNS) == cells(points, *POINT_COLUMNS)
    assert set(cells("out.tsv", "peak_id", "formula", "series")) == {
        ("1", "C7H6O5", "O5 DBE 5"),
        ("2", "C8H8O5", "O5 DBE 5"),
        ("3", "", ""),
    }
    assert sorted(cells("eics.tsv", "peak_id", "intensity", "rt", "area", "quality", "n_isomers")) == [
        ("1", "50", "4", "100", "2", "1"),
        ("2", "60", "8", "120", "3", "1"),
        ("3", "30", "0", "50", "", "1"),
    ]


def test_the_best_rank_wins_over_the_smallest_mass_error(points):
    rows = [(169.01425, "C7H6O5", 2), (169.01425, "C4H10O3S2", 1)]
    annotate(points, write_table("ranked.tsv", ["m/z", "formula", "rank"], rows), "-polarity", "negative")
    assert {formula for name, formula in cells("out.tsv", "peak_id", "formula") if name == "1"} == {"C4H10O3S2"}


def test_traces_areas_and_elements(points, export):
    annotate(points, export, *ALL_OUTPUTS)
    assert cells("areas.tsv", "level", "trace", "area") == [
        ("total", "total", "270"),
        ("unassigned", "unassigned", "50"),
        ("class", "O5", "220"),
        ("series", "O5 DBE 5", "220"),
        ("formula", "C7H6O5", "100"),
        ("formula", "C8H8O5", "120"),
    ]
    shares = [float(share) for (share,) in cells("areas.tsv", "area_percent")[2:]]
    assert shares == pytest.approx([100, 100, 100 * 100 / 220, 100 * 120 / 220])
    trace = [int(intensity) for name, intensity in cells("traces.tsv", "trace", "intensity") if name == "O5"]
    assert trace == [0, 10, 30, 30, 40, 0]
    carbon = read_table("elements.tsv")[0]
    assert float(carbon["atom_percent"]) == pytest.approx(100 * (50 * 7 + 60 * 8) / (50 * 18 + 60 * 21))


@pytest.mark.parametrize("flags", [["-windows", "0:6", "6:12"], ["-window_width", 6]])
def test_adjoining_windows_share_out_the_signal(points, export, flags):
    annotate(points, export, *flags, *ALL_OUTPUTS)
    assert cells("windows.tsv", "window", "formula", "intensity") == [
        ("0-6 s", "C7H6O5", "40"),
        ("6-12 s", "C7H6O5", "10"),
        ("6-12 s", "C8H8O5", "60"),
    ]
    assert ("6-12 s", "O5", "2", "70") in cells("classes.tsv", "window", "class", "n_formulas", "intensity")


def test_search_by_mz_and_by_formula(points, export):
    annotate(points, export, "-search", "250.5004", "C7H6O5", "C8H8O5", "C30H50", "-out_search", "search.tsv")
    assert Counter(cells("search.tsv", "query", "peak_id")) == {
        ("250.5004", "3"): 6,
        ("C7H6O5", "1"): 3,
        ("C8H8O5", "2"): 2,
    }


def test_scans_without_any_point_add_no_area(export):
    scans = [1, 2, 3, 101, 102, 103]
    rows = [["run", 1, scan, scan, 169.01425, 10 if scan in (1, 103) else 100, ""] for scan in scans]
    annotate(write_table("points.tsv", POINT_COLUMNS, rows), export, "-out_eics", "eics.tsv")
    assert cells("eics.tsv", "area", "n_isomers") == [("410", "2")]


def test_a_table_without_rows_leaves_all_eics_unassigned(points, export):
    run("FormulaFilter", "-in", export, "-out", "none.tsv", "-ranges", "mz=900:")
    annotate(points, "none.tsv", "-search", "C7H6O5", *ALL_OUTPUTS)
    assert set(cells("out.tsv", "formula")) == {("",)}
    assert set(cells("search.tsv", "peak_id")) == {("1",)}


@pytest.mark.parametrize(
    ("flags", "words"),
    [(["-windows", "5"], "not a time window"), (["-search", "C7Xx"], "neither an m/z nor a formula")],
)
def test_mistakes_are_explained(points, export, flags, words):
    assert words in annotate(points, export, *flags, expect=Exit.ILLEGAL_PARAMETERS).stderr
    assert not Path("out.tsv").exists()


def test_samples_that_cannot_be_paired(points):
    rows = [(sample, 169.01425, 1, "C7H6O5") for sample in "xy"]
    other = write_table("other.tsv", ["sample", "mz", "intensity", "formula"], rows)
    assert "'run'" in annotate(points, other, expect=Exit.INCOMPATIBLE).stderr


def true_series(ion):
    atoms = {symbol: int(count or 1) for symbol, count in re.findall(r"([A-Z])(\d*)", ion["formula"])}
    dbe = 1 + atoms["C"] + (atoms.get("N", 0) + atoms.get("P", 0) - atoms["H"]) // 2
    return f"{ion['class']} DBE {dbe}"


def test_areas_of_a_simulated_run_agree_with_the_truth():
    scan_time = 2
    run("MixtureSimulator", "-out", "run.tsv", "-out_truth", "truth.tsv", "-seed", 1, "-scan_time", scan_time)
    run("SpaceChargeRecalibrator", "-in", "run.tsv", "-out", "steady.tsv")
    run("EICBuilder", "-in", "steady.tsv", "-out", "list.tsv", "-out_points", "points.tsv")
    run("FormulaAssigner", "-in", "list.tsv", "-out", "assigned.tsv")
    result = annotate("points.tsv", "assigned.tsv", "-out_areas", "areas.tsv", "-out_eics", "eics.tsv")
    assert "joined by peak_id" in result.stdout

    # The truth's `intensity` is what the run holds of an ion; its `area` also has the flanks below the detection limit.
    ions = [ion for ion in read_table("truth.tsv") if not ion["isotope"]]
    classes, series = Counter(), Counter()
    for ion in ions:
        classes[ion["class"]] += scan_time * float(ion["intensity"])
        series[true_series(ion)] += scan_time * float(ion["intensity"])
    found = {trace: float(area) for trace, area in cells("areas.tsv", "trace", "area")}
    assert {name: found.get(name, 0) for name in classes} == pytest.approx(classes, rel=0.02)
    missed = [area for name, area in series.items() if found.get(name, 0) != pytest.approx(area, rel=0.02)]
    assert len(missed) <= 0.02 * len(series)  # single weak ions with too few scans for an EIC
    assert sum(missed) < 0.001 * series.total()

    true_isomers = {ion["formula"]: int(ion["n_isomers"]) for ion in ions if ion["source"] == "analyte"}
    counts = [(int(n), true_isomers[f]) for f, n in cells("eics.tsv", "formula", "n_isomers") if f in true_isomers]
    assert all(n <= true for n, true in counts)
    assert any(n == 3 for n, _ in counts)
    assert sorted(cells("eics.tsv", "peak_id", "n_scans")) == sorted(cells("list.tsv", "peak_id", "n_scans"))
