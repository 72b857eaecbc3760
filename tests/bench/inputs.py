"""The input files of the benchmarks, made once in the current folder."""

import csv
import random
from collections.abc import Callable
from pathlib import Path

from measure import once, tool

STUDY_PEAKS = 413_547
PEG = 44.02621475


def cached(name: str, make: Callable[[Path], object]) -> Path:
    path = Path(name)
    if not path.exists():
        unfinished = Path("unfinished-" + name)
        make(unfinished)
        unfinished.rename(path)
    return path


def spectra(path: Path, samples: int) -> None:
    """Simulated FT-ICR spectra of organic matter, of some 8,400 peaks each."""
    flags = ("-acquisition", "infusion", "-samples", samples, "-compounds", 4500, "-noise_peaks", 1500, "-seed", 1)
    once(tool("MixtureSimulator", "-out", path, "-polymer", "none", *flags))


def first_peaks(name: str, count: int, columns: tuple[str, ...], samples: int) -> Path:
    def make(path: Path) -> None:
        simulated = Path("simulated.tsv")
        spectra(simulated, samples)
        with simulated.open(newline="") as source, path.open("w") as file:
            rows = csv.DictReader(source, delimiter="\t")
            file.write("\t".join(columns) + "\n")
            for _ in range(count):
                row = next(rows)
                file.write("\t".join(row[column] for column in columns) + "\n")
        simulated.unlink()

    return cached(name, make)


def study(scale: int = 1) -> Path:
    """As many peaks as the benchmark of the UltraMassExplorer paper has."""
    columns = ("sample", "peak_id", "mz", "intensity")
    return first_peaks(f"simulated-study-{scale}.tsv", scale * STUDY_PEAKS, columns, samples=52 * scale)


def spectrum() -> Path:
    """8,000 peaks of one spectrum."""
    return first_peaks("simulated-spectrum.tsv", 8000, ("mz", "intensity", "resolution", "sn"), samples=1)


def run(scale: int = 1) -> Path:
    """A simulated LC-FT-ICR run of 2.6 million peaks in 2,000 scans."""
    flags = ("-scans", 2000 * scale, "-compounds", 6600, "-noise_peaks", 320, "-seed", 1)
    return cached(f"run-{scale}.mzML", lambda path: once(tool("MixtureSimulator", "-out", path, *flags)))


def peak_list() -> Path:
    """20,000 peaks of a simulated spectrum."""

    def make(path: Path) -> None:
        once(tool("MixtureSimulator", "-out", path, "-acquisition", "infusion", "-compounds", 15_000, "-seed", 1))
        header, *rows = path.read_text().splitlines(keepends=True)
        path.write_text(header + "".join(random.Random(1).sample(rows, 20_000)))

    return cached("peak-list.tsv", make)


def feature_matrices(count: int) -> tuple[Path, Path, Path]:
    """Random features, of which a tenth form PEG series, in three samples: all, the polymer's, and the others."""
    generator = random.Random(1)
    polymer: list[tuple[float, float]] = []
    for _ in range(count // 100):
        mz, minutes = generator.uniform(100, 800), generator.uniform(1, 18)
        polymer += [(mz + n * PEG + generator.gauss(0, 0.001), minutes + 0.15 * n) for n in range(10)]
    matrix = [(generator.uniform(100, 1200), generator.uniform(0.5, 20)) for _ in range(count - len(polymer))]

    def write(name: str, features: list[tuple[float, float]]) -> Path:
        def make(path: Path) -> None:
            with path.open("w") as file:
                file.write("SAMPLE," + ",".join(f"{mz:.6f};{minutes:.4f}" for mz, minutes in features) + "\n")
                for sample in "abc":
                    file.write(sample + "," + ",".join(str(generator.randrange(1, 10**7)) for _ in features) + "\n")

        return cached(f"{name}-{count}.csv", make)

    return write("features", polymer + matrix), write("polymer", polymer), write("matrix", matrix)
