"""Our featureXML and consensusXML files in the stock OpenMS tools that depend on their metadata."""

import xml.etree.ElementTree as ET
from pathlib import Path

import pytest
from support import ROOT, run, stock, write_table

CASES = ROOT / "tests" / "cases"
CITRATE = 191.01973  # C6H7O7-


def polarity_of_first(path):
    first = ET.parse(path).find(".//consensusElement" if path.endswith("consensusXML") else ".//feature")
    return [value.get("value") for value in first.findall("UserParam[@name='scan_polarity']")]


def actions(path):
    return [action.get("name") for action in ET.parse(path).iter("processingAction")]


def assert_valid(path):
    assert "Success - the file is valid" in stock("FileInfo", "-v", "-in", path).stdout


def search_masses(path):
    """With the polarity taken from the file, in a database of one compound."""
    Path("mapping.tsv").write_text("database_name\ttest\ndatabase_version\t1\n192.027003\tC6H8O7\tID1\n")
    Path("structures.tsv").write_text("ID1\tcitric acid\tsmiles\tkey\n")
    database = ["-db:mapping", "mapping.tsv", "-db:struct", "structures.tsv"]
    stock("AccurateMassSearch", "-in", path, "-out", "hits.mzTab", "-algorithm:ionization_mode", "auto", *database)
    return Path("hits.mzTab").read_text()


def test_the_polarity_stays_when_the_first_feature_goes():
    path = CASES / "runs" / "ffm_first_is_peg.featureXML"
    names = ["kept.featureXML", "removed.featureXML"]
    run("KendrickMassFilter", "-in", path, "-out", names[0], "-out_removed", names[1])
    assert [len(ET.parse(name).findall(".//feature")) for name in names] == [1, 4]
    assert len({ET.parse(name).getroot().get("id") for name in (path, *names)}) == 3
    for name in names:
        assert polarity_of_first(name) == ["positive"]
        assert actions(name) == ["Data filtering"]
        assert_valid(name)
    search_masses(names[0])


def test_accurate_mass_search_runs_on_eics_and_on_their_formulas():
    write_table("run.tsv", ["scan", "rt", "mz", "intensity"], [(scan, scan, CITRATE, 100) for scan in range(1, 7)])
    flags = ["-rt_unit", "seconds", "-polarity", "negative"]
    run("EICBuilder", "-in", "run.tsv", "-out", "list.tsv", "-out_features", "eics.featureXML", *flags)
    maps = ["-out_features", "named.featureXML", "-out_consensus", "named.consensusXML"]
    run("FormulaAssigner", "-in", "eics.featureXML", "-out", "out.tsv", "-select", "all", "-ppm", 1, *maps)
    assert actions("named.featureXML") == ["Quantitation", "Identification mapping"]
    for name in ("eics.featureXML", "named.featureXML", "named.consensusXML"):
        assert polarity_of_first(name) == ["negative"]
        assert_valid(name)
        assert "citric acid" in search_masses(name)


def test_the_maps_of_two_samples_link_under_their_names():
    for sample in ("river", "lake"):
        outputs = ["-out", "out.tsv", "-out_features", f"{sample}.featureXML"]
        run("FormulaAssigner", "-in", CASES / "tables" / f"{sample}.csv", "-polarity", "negative", *outputs)
    stock("FeatureLinkerUnlabeledQT", "-in", "river.featureXML", "lake.featureXML", "-out", "linked.consensusXML")
    linked = ET.parse("linked.consensusXML")
    assert [Path(one.get("name")).stem for one in linked.iter("map")] == ["river", "lake"]
    assert len({one.get("unique_id") for one in linked.iter("map")}) == 2
    ids = [element.get("id") for element in linked.iter("element")]
    assert len(set(ids)) == len(ids) > 2
    assert max(len(group) for group in linked.iter("groupedElementList")) == 2


@pytest.mark.parametrize("kind", ["features", "consensus"])
def test_a_map_without_formulas_still_names_its_sample(kind):
    name = "out.featureXML" if kind == "features" else "out.consensusXML"
    write_table("pond.tsv", ["mz", "intensity"], [(200.6, 5)])
    run("FormulaAssigner", "-in", "pond.tsv", "-polarity", "negative", "-out", "out.tsv", f"-out_{kind}", name)
    assert "pond." in Path(name).read_text()
    stock("FileConverter", "-in", name, "-out", "converted.featureXML")
    if kind == "features":  # the schema of consensusXML has no form for a map without elements
        assert_valid(name)
