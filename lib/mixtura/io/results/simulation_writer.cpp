#include <mixtura/chem/descriptors.h>
#include <mixtura/io/results/simulation_writer.h>
#include <mixtura/simulation/ion_totals.h>

namespace mixtura {
namespace {

const std::vector<std::string> kIdentityColumns = {"ion_id", "formula", "ion", "isotope", "class", "source"};

bool hasTimes(const Simulation& simulation) {
  return simulation.options.instrument.acquisition == Acquisition::Chromatography;
}

std::vector<std::string> peakHeader(const Simulation& simulation, bool with_truth) {
  std::vector<std::string> header = {"sample", "peak_id", "mz", "intensity"};
  if (hasTimes(simulation)) header.insert(header.end(), {"scan", "rt"});
  header.insert(header.end(), {"polarity", "sn", "resolution"});
  if (with_truth) {
    header.insert(header.end(), kIdentityColumns.begin(), kIdentityColumns.end());
    header.emplace_back("true_mz");
  }
  return header;
}

std::vector<std::string> ionHeader() {
  std::vector<std::string> header = {"sample", "mz", "intensity", "rt", "n_scans", "area", "n_isomers"};
  header.insert(header.end(), kIdentityColumns.begin(), kIdentityColumns.end());
  return header;
}

std::string_view sourceName(CompoundSource source) {
  if (source == CompoundSource::Analyte) return "analyte";
  return source == CompoundSource::Polymer ? "polymer" : "background";
}

RowBuffer& formatIdentity(const Simulation& simulation, std::size_t index, RowBuffer& row) {
  const SimulatedIon& ion = simulation.ions[index];
  const Compound& compound = simulation.compounds[ion.compound];
  row.integer(index + 1).text(compound.formula.toString()).text(simulation.options.ions[ion.ion_type].name);
  return row.text(ion.isotope).text(heteroatomClass(compound.formula)).text(sourceName(compound.source));
}

}  // namespace

SimulatedPeakWriter::SimulatedPeakWriter(const OutputFile& file, const Simulation& simulation, bool with_truth)
    : simulation_(simulation), with_truth_(with_truth), table_(file, peakHeader(simulation, with_truth)) {}

void SimulatedPeakWriter::write(const SimulatedSample& sample) {
  std::int64_t peak_id = 0;
  for (std::size_t scan = 0; scan < sample.run.scans.size(); ++scan) {
    for (std::size_t peak = 0; peak < sample.ion_of[scan].size(); ++peak) {
      formatPeak(sample, scan, peak, table_.row().text(sample.run.sample).integer(++peak_id));
    }
  }
}

void SimulatedPeakWriter::formatPeak(const SimulatedSample& sample, std::size_t scan_index, std::size_t peak,
                                     RowBuffer& row) const {
  const Scan& scan = sample.run.scans[scan_index];
  row.mass(scan.mz[peak]).rounded(scan.intensity[peak], 0);
  if (hasTimes(simulation_)) row.integer(scan.number).rounded(scan.rt, 4);
  row.text(polarityName(sample.run.polarity)).rounded(scan.intensity[peak] / kSimulatedNoiseLevel, 2);
  row.rounded(simulation_.options.instrument.resolutionAt(scan.mz[peak]), 0);
  if (with_truth_) {
    const std::int32_t ion = sample.ion_of[scan_index][peak];
    if (ion == kNoisePeak) {
      row.integer(0).missing().missing().missing().missing().text("noise").missing();
    } else {
      formatIdentity(simulation_, ion, row).mass(simulation_.ions[ion].mz);
    }
  }
  row.endRow();
}

SimulatedIonWriter::SimulatedIonWriter(const OutputFile& file, const Simulation& simulation)
    : simulation_(simulation), table_(file, ionHeader()) {}

void SimulatedIonWriter::write(const SimulatedSample& sample) {
  const std::vector<IonTotal> totals = ionTotals(simulation_, sample);
  for (std::size_t ion = 0; ion < totals.size(); ++ion) {
    const auto [intensity, scans] = totals[ion];
    if (scans == 0) continue;
    RowBuffer& row = table_.row().text(sample.run.sample).mass(simulation_.ions[ion].mz).rounded(intensity, 0);
    if (hasTimes(simulation_)) {
      const std::vector<Isomer>& isomers = simulation_.compounds[simulation_.ions[ion].compound].isomers;
      row.rounded(isomers.front().centre * sample.run.scans.back().rt, 2).integer(scans);
      row.significant(sample.area[ion], 6).integer(isomers.size());
    } else {
      row.missing().integer(scans).missing().missing();
    }
    formatIdentity(simulation_, ion, row).endRow();
  }
}

}  // namespace mixtura
