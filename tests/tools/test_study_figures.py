"""The figures that know a study's design."""

import math

import pytest
from support import Exit, read_table, run, write_table

# Lignin-like, lipid-like and tannin-like. Each sample adds up to 100.
FORMULAS = {"C10H10O5": 209.0455, "C16H32O3": 271.2279, "C10H10O8": 257.0303}
SAMPLES = {
    "a1": ("north", 1, (60, 20, 20)),
    "a2": ("north", 2, (62, 19, 19)),
    "a3": ("north", 3, (58, 21, 21)),
    "b1": ("south", 4, (30, 50, 20)),
    "b2": ("south", 5, (31, 48, 21)),
    "b3": ("south", 6, (29, 52, 19)),
}
DESIGN = ("-in_samples", "design.tsv", "-group", "site")


@pytest.fixture(autouse=True)
def study(work_in_scratch_folder):
    rows = [
        (name, mz, height, formula)
        for name, (_, _, heights) in SAMPLES.items()
        for (formula, mz), height in zip(FORMULAS.items(), heights, strict=True)
    ]
    write_table("assignments.tsv", ["sample", "mz", "intensity", "formula"], rows)
    run("FormulaFilter", "-in", "assignments.tsv", "-normalization", "sum", "-out", "filtered.tsv")
    write_table("design.tsv", ["sample", "site", "depth", "mass"], [(n, s, d, 7) for n, (s, d, _) in SAMPLES.items()])


def plotted(figure, *flags, table="filtered.tsv"):
    run("MixturePlotter", "-in", table, "-figure", figure, "-out", "figure.svg", "-out_data", "data.tsv", *flags)
    return read_table("data.tsv")


def test_ordinations_are_coloured_by_the_group_or_any_column():
    assert [row["series"] for row in plotted("pca", *DESIGN)] == ["north"] * 3 + ["south"] * 3
    assert sorted(float(row["color"]) for row in plotted("pca", *DESIGN, "-color", "depth")) == [1, 2, 3, 4, 5, 6]
    assert [row["series"] for row in plotted("nmds", *DESIGN, "-where", "site=south")] == ["south"] * 3


def test_panels_and_conditions_take_any_column():
    rows = plotted("van_krevelen", *DESIGN, "-facet", "site", "-where", "depth=1", "depth=4")
    colors = {(row["panel"], float(row["x"])): float(row["color"]) for row in rows}
    assert len(colors) == 6 and (colors["north", 0.5], colors["south", 0.5]) == (60, 30)


def test_a_column_of_the_sheet_hides_none_of_the_table():
    assert {round(float(row["x"])) for row in plotted("hc_mass", *DESIGN)} == {210, 258, 272}
    assert {row["color"] for row in plotted("van_krevelen", *DESIGN, "-color", "sample_mass")} == {"7"}


def test_class_bars_are_the_shares_of_each_group():
    shares = {(row["series"], row["category"]): float(row["y"]) for row in plotted("compound_classes", *DESIGN)}
    assert [shares["north", "lignin-like"], shares["south", "lipid-like"]] == pytest.approx([60, 50])


def test_the_volcano_is_that_of_group_comparison():
    run("GroupComparison", "-in", "filtered.tsv", *DESIGN, "-correlate", "depth", "-out", "differences.tsv")
    p_value = {row["formula"]: float(row["t_p_value"]) for row in read_table("differences.tsv")}
    expected = {
        "Not significant": (0, 0),
        "Higher in north": (-1, -math.log10(p_value["C10H10O5"])),
        "Higher in south": (math.log2(2.5), -math.log10(p_value["C16H32O3"])),
    }
    for rows in (plotted("volcano", *DESIGN), plotted("volcano", table="differences.tsv")):
        assert len(rows) == 3
        for row in rows:
            assert (float(row["x"]), float(row["y"])) == pytest.approx(expected[row["series"]], abs=1e-5)

    # The lipid's ranks by depth are 2 1 3 5 4 6.
    colors = {
        float(row["x"]): float(row["color"]) for row in plotted("van_krevelen_correlation", table="differences.tsv")
    }
    assert colors[0.1875] == pytest.approx(1 - 6 * 4 / (6 * 35))


def test_a_group_needs_a_sample_table():
    result = run(
        "MixtureExplorer", "-in", "filtered.tsv", "-group", "site", "-out", "p.html", expect=Exit.MISSING_PARAMETERS
    )
    assert "-in_samples" in result.stderr
