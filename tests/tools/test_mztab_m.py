"""mzTab-M 2.0 is read, and what is written keeps the rules of the standard (Hoffmann et al. 2019, section 6)."""

import re
from collections import defaultdict
from pathlib import Path

import pytest
from support import OPENMS_SCHEMAS, Exit, read_table, run, write_table

PROTON = 1.007276467
MASSES = {"C14H20O6": 284.125988, "C15H22O6": 298.141638, "C16H24O6": 312.157288}

STUDY = """\
COM\twritten by hand
MTD\tmzTab-version\t2.0.0-M
MTD\tms_run[1]-scan_polarity[1]\t[MS, MS:1000129, negative scan, ]
MTD\tms_run[2]-scan_polarity[1]\t[MS, MS:1000130, positive scan, ]
MTD\tassay[1]\tlake, top
MTD\tassay[1]-ms_run_ref\tms_run[1]
MTD\tassay[2]-ms_run_ref\tms_run[2]

SMH\tSML_ID\tSMF_ID_REFS\tchemical_formula\tchemical_name\ttheoretical_neutral_mass\tabundance_assay[1]\tabundance_assay[2]
SML\t1\t11 | 12\tC15H22O6\tsecond\t298.141638\t27\tnull

SFH\tSMF_ID\tSME_ID_REFS\tadduct_ion\tisotopomer\texp_mass_to_charge\tcharge\tretention_time_in_seconds\t\
abundance_assay[1]\tabundance_assay[2]
SMF\t10\t2 | 1\t[M+H-H2O]1+\tnull\t267.122700\t1\t30\tnull\t50
SMF\t11\tnull\tnull\tnull\t297.134362\t1\t45.5\t23\tnull
SMF\t12\tnull\t[M-H]1-\t[MS, MS:1002957, isotopomer MS peak, ]\t298.137717\t1\t45.5\t4\tnull
SMF\t13\tnull\tnull\tnull\t400.25\t2\tnull\t7\tnull

SEH\tSME_ID\tchemical_formula\tchemical_name\trank
SME\t1\tC14H20O6\tfirst\t1
SME\t2\tC15H16N4O2\trival\t2
"""


def read(tool, text, **options):
    Path("study.dat").write_text(text)
    result = run(tool, "-in", "study.dat", "-out", "out.tsv", **options)
    return read_table("out.tsv") if result.returncode == 0 else result.stderr


def cells(rows, *names):
    return [tuple(row[name] for name in names) for row in rows]


def test_features_are_read_as_peaks():
    assert cells(read("PeakListImporter", STUDY), "sample", "peak_id", "intensity", "rt", "polarity", "charge") == [
        ("lake, top", "11", "23", "45.5", "negative", "1"),
        ("lake, top", "12", "4", "45.5", "negative", "1"),
        ("lake, top", "13", "7", "", "negative", "2"),
        ("assay[2]", "10", "50", "30", "positive", "1"),
    ]


def test_formulas_come_from_the_best_evidence_or_the_molecule():
    assert cells(read("FormulaFilter", STUDY), "peak_id", "formula", "ion", "chemical_name") == [
        ("11", "C15H22O6", "[M-H]-", "second"),
        ("10", "C14H20O6", "[M+H-H2O]+", "first"),
    ]


def test_a_spreadsheet_may_have_saved_it():
    saved = STUDY.replace("\t", ";").replace("45.5", "45,5")
    saved = re.sub(r";(\d+)\.(\d+)(?=;)", r";\1,\2", saved)
    assert read("PeakListImporter", saved) == read("PeakListImporter", STUDY)


def test_molecules_alone_are_neutral_masses():
    rows = read("FormulaFilter", STUDY[: STUDY.index("SFH")])
    assert cells(rows, "mz", "intensity", "ion") == [("298.14163800", "27", "[M]")]


@pytest.mark.parametrize(
    ("text", "code", "message"),
    [
        (STUDY[: STUDY.index("SME\t2")], Exit.CORRUPT, "line 13: the evidence (SME) '2' is missing"),
        (STUDY[: STUDY.index("\t45.5")], Exit.CORRUPT, "line 14: the row has 6 cells, but its header has 9"),
        (STUDY.replace("400.25", "400250000"), Exit.CORRUPT, "line 16: the m/z"),
        (
            STUDY.replace("exp_mass_to_charge", "mass"),
            Exit.CORRUPT,
            "line 12: the column exp_mass_to_charge is missing",
        ),
        (STUDY.replace("SMF\t13", "XYZ\t13"), Exit.CORRUPT, "line 16: 'XYZ'"),
        (STUDY[: STUDY.index("SMH")], Exit.EMPTY, "lists no feature"),
        (STUDY.replace("2.0.0-M", "1.0.0"), Exit.INCOMPATIBLE, "only mzTab-M"),
    ],
    ids=range(7),
)
def test_damage_is_named_by_its_line(text, code, message):
    assert message in read("PeakListImporter", text, expect=code)


def items(cell):
    return [] if cell == "null" else [item.strip() for item in cell.split("|")]


def parse(path):
    metadata, tables, header = {}, defaultdict(list), None
    for prefix, *row in (line.split("\t") for line in Path(path).read_text().splitlines() if line):
        assert all(row), "an empty cell must be null"
        if prefix == "MTD":
            assert header is None
            assert row[0] not in metadata
            metadata[row[0]] = row[1]
        elif prefix.endswith("H"):
            header = row
        else:
            tables[prefix].append(dict(zip(header, row, strict=True)))
    assert list(tables) == ["SML", "SMF", "SME"][: len(tables)]
    return metadata, tables


def check_metadata(metadata):
    assays = [key for key in metadata if re.fullmatch(r"assay\[\d+\]", key)]
    required = ["mzTab-ID", "software[1]", "quantification_method", "id_confidence_measure[1]"]
    required += ["small_molecule-quantification_unit", "small_molecule_feature-quantification_unit"]
    required += [f"cv[1]-{part}" for part in ("label", "full_name", "version", "uri")]
    required += [f"database[1]{part}" for part in ("", "-prefix", "-version", "-uri")]
    required += ["study_variable[1]", "study_variable[1]-description"]
    for assay in assays:
        required += [metadata[f"{assay}-ms_run_ref"] + part for part in ("-location", "-scan_polarity[1]")]
    assert [key for key in required if key not in metadata] == []
    assert metadata["mzTab-version"] == "2.0.0-M"
    assert items(metadata["study_variable[1]-assay_refs"]) == assays
    return assays


def check_rules(path):
    metadata, tables = parse(path)
    assays = check_metadata(metadata)
    vocabulary = (OPENMS_SCHEMAS.parent / "CV" / "psi-ms.obo").read_text()
    for accession, name in set(re.findall(r"\[MS, (MS:\d+), ([^,]+),", Path(path).read_text())):
        assert f"id: {accession}\nname: {name}\n" in vocabulary
    for prefix, rows in tables.items():
        assert len({int(row[f"{prefix}_ID"]) for row in rows}) == len(rows)
    for upper, lower in (("SML", "SMF"), ("SMF", "SME")):
        references = [item for row in tables[upper] for item in items(row[f"{lower}_ID_REFS"])]
        assert sorted(references) == sorted(row[f"{lower}_ID"] for row in tables[lower])
        assert all(f"abundance_{assay}" in row for assay in assays for row in tables[upper])
    for row in tables["SML"]:
        lists = ("database_identifier", "chemical_formula", "smiles", "inchi", "chemical_name", "uri")
        assert len({row[name].count("|") for name in (*lists, "theoretical_neutral_mass")}) == 1
        assert len(items(row["database_identifier"])) == len(items(row["chemical_formula"]))
        assert row["reliability"] in "1234"
    for row in tables["SMF"]:
        assert (row["SME_ID_REF_ambiguity_code"] in "123") == (len(items(row["SME_ID_REFS"])) > 1)
    for row in tables["SMF"] + tables["SME"]:
        assert re.fullmatch(r"\[\d*M([+-]\w+)*\]\d*[+-]", row["adduct_ion"])
        assert int(row["charge"]) > 0
    for row in tables["SME"]:
        assert f"{row['spectra_ref'].split(':')[0]}-location" in metadata
        assert int(row["rank"]) >= 1
    return metadata, tables


def assign(polarity, shift, *flags):
    rows = [("lake", mass + shift, 10 * n) for n, mass in enumerate(MASSES.values(), 1)]
    write_table("peaks.tsv", ["sample", "mz", "intensity"], [*rows, ("=sea\tside", rows[0][1] + 1e-5, 70)])
    run(
        "FormulaAssigner",
        "-in",
        "peaks.tsv",
        "-out",
        "assigned.tsv",
        "-out_mztab_m",
        "out.mzTab",
        "-polarity",
        polarity,
        *flags,
    )
    return check_rules("out.mzTab")


def test_samples_share_a_feature_and_are_read_back():
    metadata, tables = assign(
        "negative", -PROTON, "-select", "best", "-max_q", 1, "-ppm", 0.5, "-elements", "N0-0", "S0-0", "P0-0"
    )
    assert "negative scan" in metadata["ms_run[2]-scan_polarity[1]"]
    assert cells(tables["SML"], "chemical_formula", "adduct_ions", "abundance_assay[1]", "abundance_assay[2]") == [
        ("C14H20O6", "[M-H]1-", "10", "70"),
        ("C15H22O6", "[M-H]1-", "20", "null"),
        ("C16H24O6", "[M-H]1-", "30", "null"),
    ]
    masses = [float(row["theoretical_neutral_mass"]) for row in tables["SML"]]
    assert masses == pytest.approx(list(MASSES.values()), abs=1e-6)
    assert cells(read("FormulaFilter", Path("out.mzTab").read_text()), "sample", "formula", "ion", "intensity") == [
        ("lake", "C14H20O6", "[M-H]-", "10"),
        ("lake", "C15H22O6", "[M-H]-", "20"),
        ("lake", "C16H24O6", "[M-H]-", "30"),
        ("'=sea side", "C14H20O6", "[M-H]-", "70"),
    ]


@pytest.mark.parametrize("selection", ["all", "ranked"])
def test_each_candidate_is_evidence(selection):
    _, tables = assign("positive", PROTON, "-select", selection, "-max_q", 1, "-ppm", 20)
    assigned = read_table("assigned.tsv")
    assert len(assigned) > 4
    expected = [(row["formula"], row["rank"] if selection == "ranked" else "1") for row in assigned]
    assert sorted(cells(tables["SME"], "chemical_formula", "rank")) == sorted(expected)


def test_each_run_has_a_location():
    inputs = [write_table("lake.tsv", ["mz", "intensity"], [(283.1187, 1)])]
    inputs.append(write_table("more.tsv", ["sample", "mz", "intensity"], [("sea", 283.1187, 1)]))
    run("FormulaAssigner", "-in", *inputs, "-polarity", "negative", "-out", "out.tsv", "-out_mztab_m", "out.mzTab")
    metadata, _ = check_rules("out.mzTab")
    assert metadata["ms_run[1]-location"] == Path("lake.tsv").absolute().as_uri()
    assert metadata["ms_run[2]-location"] == Path.cwd().as_uri()


def test_neutral_masses_give_molecules_alone():
    _, tables = assign("neutral", 0, "-select", "all", "-ppm", 0.5, "-elements", "N0-0", "S0-0", "P0-0")
    assert cells(tables["SML"], "chemical_formula", "SMF_ID_REFS") == [(formula, "null") for formula in MASSES]
    assert not tables["SMF"]


def test_no_assignments_give_a_valid_file():
    metadata, tables = assign("negative", 0.4, "-select", "all", "-ppm", 0.01)
    assert metadata["assay[1]"] == "lake"
    assert cells(tables["SML"], "chemical_formula", "abundance_assay[1]") == [("null", "null")]
