"""The normalisation travels in the table, and no tool compares samples that are on different scales in silence."""

from pathlib import Path

import pytest
from support import read_table, run, write_table

PEAKS = [(185.04555, "C8H10O5"), (199.06120, "C9H12O5"), (213.07685, "C10H14O5"), (227.09250, "C11H16O5")]
INTENSITIES = [500, 300, 150, 50]


def filtered(sample, method, *flags, intensities=INTENSITIES, states_it=True):
    """A sample from FormulaFilter. Release 1.0.0 wrote the same, but without the last column."""
    rows = [(sample, mz, height, formula) for (mz, formula), height in zip(PEAKS, intensities, strict=False)]
    write_table("raw.tsv", ["sample", "mz", "intensity", "formula"], rows)
    path = f"{sample}.tsv"
    run("FormulaFilter", "-in", "raw.tsv", "-out", path, "-normalization", method, *flags)
    if not states_it:
        rows = [list(row.items())[:-1] for row in read_table(path)]
        write_table(path, [name for name, _ in rows[0]], [[cell for _, cell in row] for row in rows])
    return path


def compare(*tables):
    """The distance of two samples, the total of the first, and whether there was a warning."""
    outputs = ["-out", "out.tsv", "-out_distances", "distances.tsv", "-out_matrix", "matrix.tsv"]
    said = run("MixtureStatistics", "-in", *tables, *outputs).stdout
    total = sum(float(row["a"]) for row in read_table("matrix.tsv"))
    return pytest.approx((float(read_table("distances.tsv")[0]["bray_curtis"]), total)), "Warning" in said


@pytest.mark.parametrize(
    ("method", "stated"),
    [("bp", "bp"), ("sum", "sum"), ("none", "none"), ("sum_rank", "sum_rank:2"), ("sum_ubiq", "sum_ubiq:4")],
)
def test_the_filter_states_its_method_last(method, stated):
    rows = read_table(filtered("a", method, "-n_rank", 2))
    assert {list(row.items())[-1] for row in rows} == {("normalization", stated)}


@pytest.mark.parametrize("states_it", [(True, True), (False, False), (True, False)])
@pytest.mark.parametrize("methods", [("bp", "sum"), ("sum", "none"), ("sum_rank", "bp"), ("sum", "sum_rank")])
def test_copies_of_a_sample_are_equal_however_they_were_normalized(methods, states_it):
    tables = [filtered(name, methods[i], "-n_rank", 2, states_it=states_it[i]) for i, name in enumerate("ab")]
    assert compare(*tables) == ((0, 200), True)


@pytest.mark.parametrize("states_it", [True, False])
def test_tables_that_were_joined_by_hand(states_it):
    a, b = (Path(filtered(*sample, states_it=states_it)).read_text() for sample in [("a", "sum"), ("b", "bp")])
    Path("both.tsv").write_text(a + b.partition("\n")[2])
    assert compare("both.tsv") == ((0, 200), True)


def test_one_method_with_two_references_is_two_scales():
    assert compare(filtered("a", "sum_rank", "-n_rank", 2), filtered("b", "sum_rank", "-n_rank", 3)) == ((0, 200), True)


def test_a_filtered_sample_beside_an_unfiltered_one():
    filtered("b", "sum")
    Path("raw.tsv").rename("unfiltered.tsv")
    assert compare(filtered("a", "sum"), "unfiltered.tsv") == ((0, 200), True)


@pytest.mark.parametrize("states_it", [(True, True), (False, False), (True, False)])
def test_samples_that_were_normalized_alike_keep_their_values(states_it):
    a = filtered("a", "sum", states_it=states_it[0])
    b = filtered("b", "sum", intensities=[1, 1, 1, 1], states_it=states_it[1])
    assert compare(a, b) == ((0.3, 100), False)  # (25 + 5 + 10 + 20) / 200


@pytest.mark.parametrize("states_it", [True, False])
def test_a_threshold_hides_the_method_only_in_a_table_that_does_not_state_it(states_it):
    a = filtered("a", "sum", "-min_rel_intensity", 10, states_it=states_it)
    b = filtered("b", "sum", "-min_rel_intensity", 20, states_it=states_it)
    assert compare(a, b) == ((15 / 175, 95), not states_it)


def test_a_second_filter_can_keep_the_scale_of_the_first():
    run("FormulaFilter", "-in", filtered("a", "sum"), "-out", "out.tsv", "-normalization", "auto", "-ranges", "C=9:")
    rows = read_table("out.tsv")
    assert [(row["rel_intensity"], row["normalization"]) for row in rows] == [(n, "sum") for n in ("30", "15", "5")]


def test_the_users_own_column_is_not_written_over():
    write_table("in.tsv", ["mz", "intensity", "formula", "normalization"], [(185.04555, 5, "C8H10O5", "TIC")])
    run("FormulaFilter", "-in", "in.tsv", "-out", "out.tsv")
    assert [(row["input_normalization"], row["normalization"]) for row in read_table("out.tsv")] == [("TIC", "bp")]


@pytest.mark.parametrize("states_it", [True, False])
def test_figures_put_samples_on_one_scale(states_it):
    tables = [filtered("a", "sum", states_it=states_it), filtered("b", "none", states_it=states_it)]
    said = run(
        "MixturePlotter", "-in", *tables, "-out", "x.svg", "-figure", "spectrum", "-out_data", "drawn.tsv"
    ).stdout
    assert "not normalised alike ('a' by sum, 'b' by none)" in said
    assert [float(row["y"]) for row in read_table("drawn.tsv")] == [100, 60, 30, 10] * 2
