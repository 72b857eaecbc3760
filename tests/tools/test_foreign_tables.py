"""Tables of other software are read as they are. Masses are worked out by hand from the atoms' masses."""

import re
from pathlib import Path

import pytest
from support import ROOT, Exit, read_table, run

CASES = ROOT / "tests" / "cases" / "tables"
SERIES = [f"C{n}H{2 * n - 8}O6" for n in range(14, 22)]


def convert(tool, path, *flags, **options):
    result = run(tool, "-in", path, "-out", "out.tsv", *flags, **options)
    return (read_table("out.tsv") if result.returncode == 0 else None), result.stdout + result.stderr


def imported(path, *flags, **options):
    return convert("FormulaFilter", path, *flags, **options)


def peaks(path, *flags, **options):
    return convert("PeakListImporter", path, *flags, **options)


def saved(text, name="table.dat"):
    Path(name).write_text(text, encoding="utf-8")
    return name


def column(rows, name):
    return [row[name] for row in rows]


def intensities(rows):
    by_sample = {}
    for row in rows:
        by_sample.setdefault(row["sample"], []).append(float(row["intensity"]))
    return by_sample


def worst_ppm(rows):
    return max(abs(float(row["ppm"])) for row in rows)


def test_formularity_with_the_samples_first():
    rows, said = imported(CASES / "formularity_samples_first.csv")
    assert intensities(rows) == {"A1_sample": [n * 1e6 for n in range(1, 9)], "B1_sample": [2e6] * 8}
    assert "(3 in all)" in said
    assert "no rows: 'A2_sample'" in said  # it holds zeros alone


def test_formularity_report_of_soils(data):
    rows, _ = imported(data / "studies" / "soils.csv")
    report = read_table(data / "studies" / "soils.csv", ",")
    assigned = [row for row in report if row["C"] != "0" and row["C13"] == "0"]
    expected = {name: sum(float(row[name]) for row in assigned) for name in report[0] if name.endswith("_sample")}
    assert len(expected) == 20
    assert {name: sum(values) for name, values in intensities(rows).items()} == pytest.approx(expected)


def test_formularity_result_uses_the_calibrated_mass():
    assert worst_ppm(imported(CASES / "formularity_calmass.csv")[0]) < 0.01
    assert "-mz_column 'CalMass'" in peaks(CASES / "formularity_calmass.csv")[1]


@pytest.mark.parametrize("flags", [[], ["-polarity", "negative"]])
def test_metabolights_table_of_neutral_masses(flags):
    rows, _ = imported(CASES / "maf_negative.tsv", *flags)
    assert set(column(rows, "polarity")) == {"negative"}
    assert not any(ion.endswith("+") for ion in column(rows, "ion"))
    rows = [row for row in rows if row["formula"] in SERIES]
    assert intensities(rows) == {"A_neg": [500] * 8, "B_neg": [700] * 8}
    assert set(column(rows, "ion")) == {"[M]"}
    assert worst_ppm(rows) < 2


def test_radical_ions_stay_ions():
    rows, _ = imported(saved("mz,intensity,polarity,formula\n202.077702,5,positive,C16H10\n"))
    assert column(rows, "ion") == ["[M]+"]
    rows, _ = imported(saved("mz,intensity,formula\n202.07810,5,C16H10\n"), "-polarity", "positive")  # 2 ppm high
    assert column(rows, "ion") == ["[M]+"]


def test_metabolights_table_as_the_archive_has_it():
    table = (
        "database_identifier\tchemical_formula\tmetabolite_identification\tmass_to_charge\tmodifications\tcharge\t"
        "retention_time\tsmallmolecule_abundance_std_error_sub\tRI\t1\t2\n"
        "CHEBI:1\tC6H12O6\tglucose\t225.061591\t[M+FA-H]\t1\t2.5\t\t900\t10\t20\n"
        "CHEBI:2\tC6H12O6\tfructose\t225.061591\t[M+FA-H]\t1\t2.5\t\t900\t10\t20\n"
        "CHEBI:3\tC4H6O4|C3H6N2O3\tx|y\t117.019332\t[M-H]-\t1\t3.5|3.6\t\t950\t30\t\n"
        "CHEBI:4\tC5H9O4R\ta class\t200.1\t\t\t4.5\t\t990\t1\t1\n"
    )
    rows, said = imported(saved(table))
    assert [(row["sample"], row["formula"], row["ion"], row["rt"], row["n_assignments"]) for row in rows] == [
        ("1", "C6H12O6", "[M+HCOO]-", "150", "1"),
        ("1", "C4H6O4", "[M-H]-", "", "2"),
        ("1", "C3H6N2O3", "[M-H]-", "", "2"),
        ("2", "C6H12O6", "[M+HCOO]-", "150", "1"),
    ]
    assert rows[0]["metabolite_identification"] == "glucose|fructose"
    assert "line 5 ('C5H9O4R')" in said
    assert "was read as minutes" in said
    assert intensities(peaks("table.dat")[0]) == {"1": [10, 30, 1], "2": [20, 1]}


def test_metabolights_table_without_intensities():
    table = "chemical_formula,mass_to_charge,smallmolecule_abundance_std_error_sub,a,b\nC6H12O6,179.056112,,,\n"
    rows, said = imported(saved(table))
    assert column(rows, "formula") == ["C6H12O6"]
    assert "every peak has the intensity 1" in said


def test_mfassignr_isotopologues_verify_their_parents():
    rows, _ = imported(CASES / "mfassignr_c13.tsv", "-verify_13c")
    assert column(rows, "formula") == SERIES
    assert rows[0]["int13c"] == "135800"


def test_nomspectra_counts_13c():
    rows, _ = imported(CASES / "nomspectra_c13.csv", "-isotopologues", "keep")
    assert column(rows, "formula")[::2] == SERIES
    assert column(rows, "formula")[1::2] == [f"C{n - 1}[13C]H{2 * n - 8}O6" for n in range(14, 22)]
    assert worst_ppm(rows) < 0.01
    assert column(imported(CASES / "nomspectra_c13.csv")[0], "int13c") == ["170000"] * 8


def test_a_formula_is_no_rival_of_itself():
    rows, _ = imported(CASES / "mobility_rows.csv")
    assert column(rows, "formula") == SERIES
    assert set(column(rows, "n_assignments")) == {"1"}
    assert rows[0]["CCS"] == "164|165|166"

    rows, _ = imported(saved("m/z,I,formula,CCS\n283.118712,5,C14H20O6,164\n283.118712,7,C14H20O6,170\n"))
    assert [(row["peak_id"], row["intensity"], row["n_assignments"]) for row in rows] == [
        ("1", "5", "1"),
        ("2", "7", "1"),
    ]


@pytest.mark.parametrize(
    ("name", "formulas", "ion", "expected"),
    [
        ("msdial_formula.txt", "Formula", "[M-H]-", {"leaf1": [1200] * 8, "leaf2": [3400] * 8}),
        (
            "mzmine4_formula.csv",
            "spectral_db_matches:mol_formula",
            "[M+H]+",
            {"a.mzML": [12e3] * 8, "b.mzML": [34e3] * 8},
        ),
    ],
)
def test_feature_tables_bring_their_formulas(name, formulas, ion, expected):
    for flags in ([], ["-formula_column", formulas]):
        rows, _ = imported(CASES / name, *flags)
        assert column(rows, "formula") == SERIES * 2
        assert set(column(rows, "ion")) == {ion}
        assert intensities(rows) == expected
    assert column(peaks(CASES / name)[0], formulas) == SERIES * 2


def test_feature_tables_pass_on_their_charge_but_not_what_each_sample_has():
    rows, said = peaks(saved("id,mz,rt,charge,datafile:a:rt,datafile:a:area\n7,200.25,1.5,2,1.4,100\n"))
    assert list(rows[0].items())[-2:] == [("rt", "90"), ("charge", "2")]
    assert "not used: 'datafile:a:rt'" in said


@pytest.mark.parametrize(("name", "ion"), [("midas.csv", "[M-H]-"), ("underscore_formula.csv", "[M]")])
def test_other_spellings_of_formulas(name, ion):
    rows, _ = imported(CASES / name)
    assert column(rows, "formula") == SERIES
    assert set(column(rows, "ion")) == {ion}
    assert worst_ppm(rows) < 0.01


@pytest.mark.parametrize(
    ("name", "first_mz", "first_rt", "expected"),
    [
        ("smartformula.csv", 285.133285, None, {"smartformula": [2e6] * 8}),
        ("metaboscape.csv", 285.13326, "30", {"S1_GA1_01_101": [120] * 8, "S2_GA2_01_102": [340] * 8}),
        ("progenesis.csv", 283.11871, "30", {"run1": [100] * 8, "run2": [200] * 8}),
        ("crosstab.csv", 283.118712, None, {"Sample1_a.csv": [120.5] * 8}),
    ],
)
def test_peaks_need_no_flags(name, first_mz, first_rt, expected):
    rows, said = peaks(CASES / name)
    assert (float(rows[0]["mz"]), rows[0].get("rt")) == (first_mz, first_rt)
    assert intensities(rows) == expected
    assert name == "smartformula.csv" or "in 2 samples" in said


def test_smartformula_lists_further_candidates_without_their_peak():
    table = saved(
        "Meas. m/z,#,Ion Formula,m/z,I\n285.133285,1,C14H21O6,285.133265,9\n,2,C15H17N4O2,285.134602,\n"
        "299.148935,1,C15H23O6,299.148915,4\n"
    )
    assert column(peaks(table)[0], "intensity") == ["9", "4"]
    rows, _ = imported(table)
    assert [(row["formula"], row["intensity"], row["n_assignments"]) for row in rows] == [
        ("C14H20O6", "9", "2"),
        ("C15H16N4O2", "9", "2"),
        ("C15H22O6", "4", "1"),
    ]


def test_progenesis_with_tags_and_identifications():
    table = saved(
        ",,,,Normalised abundance,,Raw abundance,,,,,\n,,,,A,B,A,B,Tags,,,\n"
        "Compound,m/z,Retention time (min),Anova (p),r1,r2,r1,r2,Seen,Adducts,Formula,Score\n"
        '1.50_284.1260n,267.122700,1.5,0.2,11,19,10,20,,"M+H-H2O, M+Na",C14H20O6,40\n'
    )
    rows, _ = imported(table)
    assert intensities(rows) == {"r1": [10], "r2": [20]}
    assert (rows[0]["ion"], rows[0]["peak_id"]) == ("[M+H-H2O]+", "1.50_284.1260n")
    assert worst_ppm(rows) < 0.01


def test_metaboscape_gives_gnps_neutral_masses_and_seconds():
    table = (
        "FEATURE_ID,RT,PEPMASS,CCS,NAME_METABOSCAPE,ADDUCT,MaxIntensity,a,b\n4,18.5,284.12599,170,,ION=[M+H]+,9,9,3\n"
    )
    rows, _ = peaks(saved(table))
    assert intensities(rows) == {"a": [9], "b": [3]}
    assert (rows[0]["rt"], rows[0]["polarity"]) == ("18.5", "neutral")


def test_older_metaboscape_gives_gnps_mz_and_minutes():
    table = (
        "SHARED_NAME,FEATURE_ID,RT,PEPMASS,NAME,ADDUCT,CAS,all_MeanIntensity.d,a.d,b.d\n"
        "1,4,1.5,285.13326,,ION=[M+H]1+,,6,9,3\n"
    )
    rows, _ = peaks(saved(table))
    assert intensities(rows) == {"a.d": [9], "b.d": [3]}
    assert (rows[0]["rt"], rows[0]["polarity"]) == ("90", "positive")


def test_mfassignr_with_times():
    table = (
        "exp_mass,abundance,RT,formula,C,H,O,Cl,Fl,I,neutral_mass,C13_abund\n"
        "285.133265,900,175.5,C14H20O6,14,20,6,0,0,0,284.126,0\n"
    )
    rows, said = imported(saved(table))
    assert (rows[0]["ion"], rows[0]["intensity"], rows[0]["rt"]) == ("[M+H]+", "900", "175.5")
    assert "was read as seconds" in said


def test_icbm_ocean_formulas():
    table = (
        "mz,diff,formula,homseries,C,H,O,MDL_3,ResPow,m1,SE,present_in,Aromatic.O_rich,alternative_formula,bay,sea\n"
        "283.118712,0.1,C_14 H_20 O_6,12,14,20,6,40,2000000,283.1187,0.04,2,0,NA,0.002,0.001\n"
    )
    rows, _ = imported(saved(table))
    assert intensities(rows) == {"bay": [0.002], "sea": [0.001]}
    assert column(rows, "formula") == ["C14H20O6"] * 2


@pytest.mark.parametrize(
    ("table", "ion"),
    [
        ("formula,{}\nC14H20O6,5,0\nC15H22O6,7,9\n", "[M]"),
        (",{}\nC14H20O6,5,NA\nC15H22O6,7,9\n", "[M]"),
        (
            "Neutral mass,MF,C,H,O,O/C,DBE,{}\n284.13,C14H20O6,14,20,6,0.43,5,5,\n298.14,C15H22O6,15,22,6,0.4,5,7,9\n",
            "[M]",
        ),
        ("mass,formula,{},NOSC\n284.125988,C14H20O6,5,0,-0.5\n298.141638,C15H22O6,7,9,-0.6\n", "[M]"),
        ("m/z,C,H,O,{}\n283.118712,14,20,6,5,0\n297.134362,15,22,6,7,9\n", "[M-H]-"),
    ],
)
@pytest.mark.parametrize("names", [("lake", "sea"), ("Sample", "Blank")])
def test_cross_tables(table, ion, names):
    rows, said = imported(saved(table.format(",".join(names))))
    assert intensities(rows) == {names[0]: [5, 7], names[1]: [9]}
    assert column(rows, "formula") == ["C14H20O6", "C15H22O6", "C15H22O6"]
    assert set(column(rows, "ion")) == {ion}
    assert "were taken for samples" in said


def test_cross_table_of_numbered_samples():
    rows, _ = imported(saved("class,formula,2021,2022\nCHO,C14H20O6,5,6\n"))
    assert intensities(rows) == {"2021": [5], "2022": [6]}
    assert float(rows[0]["mz"]) == pytest.approx(284.125988, abs=1e-6)


@pytest.mark.parametrize(
    "table",
    [
        "depth,mz,formula,seen\n10,283.118712,C14H20O6,3\n",
        "mz,formula,shift,lake\n283.118712,C14H20O6,-0.2,3\n",
        "mz,formula,share,lake\n283.118712,C14H20O6,0.2,3000000\n",
        "mz,formula,,\n283.118712,C14H20O6,5,6\n",
    ],
)
def test_no_intensity_is_invented_beside_unknown_numbers(table):
    _, said = imported(saved(table), expect=Exit.MISSING_PARAMETERS)
    assert "-intensity_column" in said
    assert column(imported("table.dat", "-intensity_column", "none")[0], "intensity") == ["1"]


def test_unused_numbers_are_named():
    _, said = peaks(saved("m/z,I,Gain,Comment,Drift\n100.5,4,2,none,0.3\n"))
    assert "the numbers in 'Gain', 'Drift'\n" in said
    _, said = peaks(saved("formula,a,b,c\nC6H8O6,1,2,<LOD\nC7H8O6,1,2,<LOD\nC8H8O6,1,2,3\n"))
    assert "the numbers in 'c'\n" in said


def test_a_wrong_formula_is_named_by_its_line():
    _, said = imported(saved("m/z,I,formula\n283.1187,1,C14H20O6\n\n297.1344,1,C15Qq\n"), expect=Exit.CORRUPT)
    assert "line 4: 'C15Qq'" in said


@pytest.mark.parametrize(
    ("name", "key", "expected"),
    [
        ("xlsx_time", "rt", ["330", "390", "450"]),
        ("xlsx_date", "sample", ["2024-05-03"] * 3),
        ("xlsx_escape", "sample", ["dil_x1000_A"] * 3),
        ("xlsx_crlf", "sample", ["river"] * 3),
        ("xlsx_wb2", "intensity", ["1000", "2000", "3000"]),
    ],
)
def test_workbooks(name, key, expected):
    assert column(peaks(CASES / f"{name}.xlsx")[0], key) == expected


def test_files_that_are_read_together_give_the_rows_that_they_give_alone():
    files = [
        CASES / "progenesis.csv",
        saved("m/z,I,Scan,RT (s),Polarity,z\n100.5,4,1,20,positive,2\n100.5,6,2,21,positive,2\n", "scans.csv"),
        saved("mz,intensity,n_scans\n200.5,3,7\n", "list.csv"),
        CASES / "maf_negative.tsv",
    ]
    filled = [{key: cell for key, cell in row.items() if cell} for file in files for row in peaks(file)[0]]
    run("PeakListImporter", "-in", *files, "-out", "all.tsv")
    assert [{key: cell for key, cell in row.items() if cell} for row in read_table("all.tsv")] == filled


def test_the_manual_lists_each_known_layout():
    names = re.findall(r'\.name = "([^"]+)"', (ROOT / "lib/mixtura/io/text/known_layouts.cpp").read_text())
    manual = (ROOT / "docs" / "formats.md").read_text()
    assert len(names) > 10
    assert [name for name in names if f"| {name} |" not in manual] == []
