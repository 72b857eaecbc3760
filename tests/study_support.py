"""Small studies for the tests of the tools that know a design."""

import re

from support import write_table

MASSES = {"C": 12, "H": 1.00782503223, "N": 14.00307400443, "O": 15.99491461957, "S": 31.9720711744}
PROTON = 1.00727646688


def mass(formula):
    return sum(MASSES[element] * int(count or 1) for element, count in re.findall(r"([A-Z])(\d*)", formula))


def write_study(samples, path="study.tsv"):
    """`samples` gives each sample's formulas with their intensities. All are [M-H]- ions."""
    rows = [
        (sample, f"{mass(formula) - PROTON:.7f}", intensity, "[M-H]-", formula)
        for sample, formulas in samples.items()
        for formula, intensity in formulas.items()
        if intensity
    ]
    return write_table(path, ["sample", "mz", "intensity", "ion", "formula"], rows)
