#!/usr/bin/env python3
"""Fits the archetypes of molecules in lib/mixtura/formula/scoring/tuning.h, and prints their rows.

    tests/trust/fit_prior.py DATA_FOLDER

docs/methods/scoring.md gives the model. The compounds of the Human Metabolome Database that the trust cases draw from
are left out.
"""

import csv
import math
import re
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Table = NDArray[np.float64]
Counts = dict[str, int]

HMDB = Path("/usr/share/openms/CHEMISTRY/HMDBMappingFile.tsv")
JUDGED_IDS = (range(1, 10701), range(14000, 15701))
ARCHETYPES = 7
DISPERSION = 12


def atoms(text: str) -> Counts:
    return {element: int(count or 1) for element, count in re.findall(r"([A-Z][a-z]?)(\d*)", text)}


def metabolites() -> list[Counts]:
    found = []
    for line in HMDB.read_text().splitlines()[2:]:
        mass, formula, *ids = line.rstrip().split("\t")
        numbers = [int(name[9:]) for name in ids if name[9:].isdigit()]
        if 70 < float(mass) < 900 and any(all(n not in judged for judged in JUDGED_IDS) for n in numbers):
            found.append(atoms(formula))
    return found


def rows(path: Path) -> list[dict[str, str]]:
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def sources(data: Path) -> list[tuple[float, list[Counts]]]:
    """Kinds of sample, each with the share that it has of the prior."""
    fulvic = [
        r["Molecular Formula"] for r in rows(data / "assignments/Auto_SRFA_QC.csv") if r["Is Isotopologue"] == "0.0"
    ]
    soils = [r for r in rows(data / "studies/soils.csv") if r["C13"] == "0" and r["P"] == "0"]
    with open(data / "assignments/Fresh_tholins_1.csv", newline="") as file:
        tholins = ["".join(r[10:20]) for r in csv.reader(file) if len(r) > 21 and r[21] == "0"]
    return [
        (0.55, metabolites()),
        (0.15, [atoms(formula) for formula in fulvic]),
        (0.10, [{element: int(r[element]) for element in "CHNOS"} for r in soils]),
        (0.15, [atoms(r["sum formula"]) for r in rows(data / "assignments/APCI_rep_1.csv")]),
        (0.05, [atoms(formula) for formula in tholins]),
    ]


def features(formulas: list[Counts]) -> Table:
    """Columns: C, then O beyond that of phosphates, DBE, N, S and P."""
    table = []
    for formula in formulas:
        c, h, n, o, s, p = (formula.get(element, 0) for element in "CHNOSP")
        dbe = (2 * c + 2 + n + p - h + 1) // 2
        if c > 0 and set(formula) <= set("CHNOSP") and dbe >= 0 and o >= 3 * p:
            table.append((c, o - 3 * p, dbe, n, s, p))
    return np.array(table, dtype=float)


def log_negative_binomial(count: Table, mean: Table) -> Table:
    constants = np.array(
        [math.lgamma(k + DISPERSION) - math.lgamma(DISPERSION) - math.lgamma(k + 1) for k in range(200)]
    )
    share = mean / (mean + DISPERSION)
    result: Table = constants[count.astype(int)] + count * np.log(share) + DISPERSION * np.log1p(-share)
    return result


def fit(table: Table, weights: Table, seed: int) -> tuple[float, Table]:
    """Expectation maximisation. A row is the share, a and b of a + b C thrice, and the means of S and P."""
    carbon = table[:, 0]
    model = np.random.default_rng(seed).uniform(0.02, 1, (ARCHETYPES, 9)) * [1, 4, 0.4, 4, 0.4, 1, 0.1, 0.2, 0.2]
    total = np.zeros(len(table))
    for _ in range(120):
        means = [model[:, [1 + 2 * j]] + model[:, [2 + 2 * j]] * carbon for j in range(3)]
        joint = np.log(model[:, [0]] / model[:, 0].sum())
        joint = joint + sum(log_negative_binomial(table[:, 1 + j], means[j]) for j in range(3))
        for j in range(2):
            mean = model[:, [7 + j]]
            joint += table[:, 4 + j] * np.log(mean / (1 + mean)) - np.log1p(mean)
        total = np.logaddexp.reduce(joint, axis=0)
        member = np.exp(joint - total) * weights
        model[:, 0] = member.sum(axis=1)
        for j in range(3):
            damped = member / (1 + means[j] / DISPERSION)
            ratio = damped * table[:, 1 + j] / means[j]
            model[:, 1 + 2 * j] *= ratio.sum(axis=1) / damped.sum(axis=1)
            model[:, 2 + 2 * j] *= (ratio @ carbon) / (damped @ carbon)
        model[:, 7:] = member @ table[:, 4:] / model[:, [0]]
        model = np.maximum(model, 0.001)
    return float(total @ weights), model[np.argsort(-model[:, 0])]


def main() -> None:
    parts = [(share, features(formulas)) for share, formulas in sources(Path(sys.argv[1]))]
    table, index = np.unique(np.vstack([part for _, part in parts]), axis=0, return_inverse=True)
    weights = np.bincount(
        index.ravel(), np.concatenate([np.full(len(part), share / len(part)) for share, part in parts])
    )
    likelihood, model = max(
        (fit(table, weights.astype(float), seed) for seed in range(4)), key=lambda result: result[0]
    )
    print(f"{len(table)} formulas, mean log likelihood {likelihood:.3f}")
    for row in model:
        print("{{{:.3f}, {{{:.3f}, {:.3f}}}, {{{:.3f}, {:.3f}}}, {{{:.3f}, {:.3f}}}, {:.3f}, {:.3f}}},".format(*row))


if __name__ == "__main__":
    main()
