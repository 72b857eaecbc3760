import itertools
import random

import pytest
from study_support import mass, write_study
from support import Exit, read_table, run, write_table


def count(table, *flags):
    run("TransformationCounter", "-in", table, "-out", "out.tsv", "-out_edges", "edges.tsv", *flags)
    return {(row["sample"], row["transformation"]): row for row in read_table("out.tsv")}


def test_formulas_pair_within_their_sample():
    write_study({"a": dict.fromkeys(["C6H12O6", "C7H14O6", "C6H13NO5"], 1), "b": {"C8H16O6": 1}})
    write_table("list.tsv", ["name", "formula"], [("methyl", "CH2"), ("", "NH-O")])
    counts = count("study.tsv", "-in_transformations", "list.tsv")
    assert [row["count"] for row in counts.values()] == ["1", "1", "0", "0"]
    assert [(r["source"], r["target"], r["interaction"], r["sample"]) for r in read_table("edges.tsv")] == [
        ("C6H12O6", "C7H14O6", "methyl", "a"),
        ("C6H13NO5", "C6H12O6", "NH-O", "a"),
    ]


def test_a_full_grid_of_formulas_has_just_the_pairs_of_chance():
    grid = [f"C{c}H{2 * c + 2 - 2 * dbe}O{o}" for c in range(12, 17) for dbe in (4, 5, 6) for o in range(3, 7)]
    counts = count(write_study({"s": dict.fromkeys(grid, 1)}))
    for name, pairs in {"CH2": 4 * 3 * 4, "H2": 5 * 2 * 4, "CO2": 4 * 2 * 2, "SO3": 0}.items():
        assert (int(counts["s", name]["count"]), float(counts["s", name]["expected"])) == pytest.approx((pairs, pairs))


def test_random_masses_have_the_pairs_of_chance():
    noise = random.Random(1)
    masses = sorted(noise.uniform(200, 230) for _ in range(1500))
    write_table("peaks.tsv", ["mz", "intensity"], [(mz, 1) for mz in masses])
    row = count("peaks.tsv")["peaks", "CH2"]
    step = mass("CH2")
    assert int(row["count"]) == sum(abs(b - a - step) <= 0.001 for a, b in itertools.combinations(masses, 2))
    assert float(row["expected"]) == pytest.approx(1500**2 * (30 - step) / 30**2 * 0.002, rel=0.1)


def test_a_row_without_formula_or_mass_is_an_error():
    write_table("list.tsv", ["name", "formula"], [("methyl", "CH2"), ("odd", "Xx")])
    arguments = ["-in", write_study({"s": {"C6H6O": 1}}), "-in_transformations", "list.tsv", "-out", "out.tsv"]
    assert "line 3" in run("TransformationCounter", *arguments, expect=Exit.CORRUPT).stderr
