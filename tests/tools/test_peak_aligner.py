import random
import re

import pytest
from support import Exit, read_table, run, write_table


def align(rows, *flags, header=("sample", "mz", "intensity"), expect=Exit.OK):
    return run("PeakAligner", "-in", write_table("peaks.tsv", header, rows), "-out", "out.tsv", *flags, expect=expect)


def matrix(*samples):
    return [tuple(float(row[sample]) for sample in samples) for row in read_table("out.tsv")]


def test_the_closest_peaks_join_and_a_sample_gives_one():
    rows = [("a", 299.9996, 1), ("a", 300.0001, 2), ("b", 299.99999, 3), ("c", 300.0002, 4), ("c", 300.002, 5)]
    align(rows, "-ppm", 2)
    assert matrix("a", "b", "c") == [(1, 0, 0), (2, 3, 4), (0, 0, 5)]
    assert list(read_table("out.tsv")[1].items())[:2] == [("feature", "2"), ("mz", "300.00009667")]


def test_times_part_isomers_and_the_matrix_reads_back_in_seconds():
    rows = [("a", 300.1, 1, 10), ("a", 300.1, 2, 55), ("b", 300.1001, 3, 57), ("b", 400.2, 4, 20)]
    align(rows, "-ppm", 2, header=("sample", "mz", "intensity", "rt [s]"))
    assert matrix("rt", "a", "b") == [(10, 1, 0), (56, 2, 3), (20, 0, 4)]
    run("PeakListImporter", "-in", "out.tsv", "-out", "back.tsv", "-polarity", "negative")
    assert sorted((r["sample"], float(r["rt"])) for r in read_table("back.tsv")) == [
        ("a", 10),
        ("a", 56),
        ("b", 20),
        ("b", 56),
    ]


@pytest.mark.parametrize("error_ppm", [0.1, 2])
def test_the_estimated_tolerance_recovers_the_ions(error_ppm):
    """The intensity names the ion. Half of each list is noise."""
    noise = random.Random(1)
    rows = []
    for sample in "abcdef":
        ions = [ion for ion in range(2, 1002) if noise.random() < 0.7]
        rows += [(sample, (200 + 0.4 * ion) * (1 + noise.gauss(0, error_ppm) / 1e6), ion) for ion in ions]
        rows += [(sample, noise.uniform(200, 600), 1) for _ in ions]
    said = align(rows).stdout
    assert float(re.search(r"tolerance: ([\d.]+)", said)[1]) == pytest.approx(5 * 2**0.5 * error_ppm, rel=0.2)
    features = matrix(*"abcdef")
    assert sum(map(sum, features)) == sum(row[2] for row in rows)
    # Only a noise peak beside an ion, which takes the place of its sample's true peak, may split it.
    beside_noise = {round((mz - 200) / 0.4) for _, mz, i in rows if i == 1 and abs((mz + 0.2) % 0.4 - 0.2) < 0.01}
    clear_ions = [max(feature) for feature in features if max(feature) not in {1, *beside_noise}]
    assert len(clear_ions) == len(set(clear_ions)) > 700


def test_unrelated_lists_give_no_tolerance():
    noise = random.Random(2)
    rows = [(sample, noise.uniform(200, 600), 1) for sample in "ab" for _ in range(3000)]
    assert "Give -ppm" in align(rows, expect=Exit.MISSING_PARAMETERS).stderr


@pytest.mark.parametrize(
    ("column", "cells", "remedy"),
    [("polarity", ["negative", "negative", "positive"], "each polarity"), ("scan", [1, 2, 1], "EICBuilder")],
)
def test_what_cannot_be_aligned(column, cells, remedy):
    rows = [(sample, 300.1, 5, cell) for sample, cell in zip("aab", cells, strict=True)]
    assert remedy in align(rows, header=("sample", "mz", "intensity", column), expect=Exit.INCOMPATIBLE).stderr
