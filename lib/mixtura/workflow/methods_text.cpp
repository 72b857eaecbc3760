#include <mixtura/base/text.h>
#include <mixtura/base/version.h>
#include <mixtura/eic/eic_builder.h>
#include <mixtura/openms/tool.h>
#include <mixtura/study/group_comparison.h>
#include <mixtura/workflow/methods_text.h>

#include <algorithm>

namespace mixtura::workflow {
namespace {

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string referenceTo(const Paper& paper) {
  return fmt::format("{}. {}. {}. doi:{}", paper.authors, paper.title, paper.source, paper.doi);
}

/// Such as `0.1` or `0.1 to 0.3`, over the samples that are no blanks and have a value.
template <class Value>
std::string spanOver(const Findings& findings, Value value, int decimals) {
  double least = NAN;
  double most = NAN;
  for (const SampleQuality& sample : findings.samples) {
    if (sample.is_blank) continue;
    least = std::fmin(least, std::invoke(value, sample));
    most = std::fmax(most, std::invoke(value, sample));
  }
  if (std::isnan(least)) return {};
  const std::string low = fmt::format("{:.{}f}", least, decimals);
  const std::string high = fmt::format("{:.{}f}", most, decimals);
  return low == high ? low : low + " to " + high;
}

class Paragraph {
 public:
  Paragraph(const StudyPlan& plan, const Settings& settings, const Findings& findings)
      : plan_(plan), settings_(settings), findings_(findings) {
    describeInput();
    describeCalibration();
    describeFormulas();
    describeFilter();
    if (findings.has_tests) describeTests();
  }

  [[nodiscard]] std::string text() const { return join(sentences_, " "); }
  [[nodiscard]] std::string references() const { return join(references_, "\n"); }

 private:
  template <class... Args>
  void say(fmt::format_string<Args...> sentence, Args&&... args) {
    sentences_.push_back(fmt::format(sentence, std::forward<Args>(args)...));
  }

  std::string cite(std::string_view reference) {
    references_.push_back(fmt::format("[{}] {}", references_.size() + 1, reference));
    return fmt::format("[{}]", references_.size());
  }

  void describeInput() {
    const std::size_t blanks = plan_.filter.blanks.size();
    say("The mass spectra of {}{} were processed with Mixtura {}.",
        counted(findings_.samples.size() - blanks, "sample"), blanks > 0 ? " and " + counted(blanks, "blank") : "",
        version());
    const InputOptions& input = settings_.input;
    if (input.rt_min) say("Scans before {} s were left out.", *input.rt_min);
    if (input.rt_max) say("Scans after {} s were left out.", *input.rt_max);
    if (input.min_intensity > 0) say("Peaks below an intensity of {} were removed.", input.min_intensity);
    if (input.min_sn > 0) say("Peaks below a signal-to-noise ratio of {} were removed.", input.min_sn);
    if (input.auto_threshold) say("Noise was removed below a threshold from the density of the log intensities.");
    if (const std::size_t runs = plan_.samplesOf(Acquisition::Infusion)) {
      say("The scans of {} were averaged, and peaks in at least {}% of the scans were kept.",
          counted(runs, "direct-infusion run"), settings_.min_occurrence);
    }
    if (const std::size_t runs = plan_.samplesOf(Acquisition::Chromatography)) {
      say("In {}, any scan-to-scan drift of m/z was removed, and peaks in at least {} consecutive scans were linked "
          "into extracted ion chromatograms, after KairosMS {}.",
          counted(runs, "chromatographic run"), EicOptions().min_scans, cite(referenceTo(kKairosPaper)));
    }
  }

  void describeCalibration() {
    const auto trusted = std::ranges::count_if(findings_.samples, &SampleQuality::hasTrustedMasses);
    const std::string errors = spanOver(findings_, &SampleQuality::error_ppm, 2);
    if (trusted > 0) {
      say("Mass lists were calibrated internally on {}{}.",
          plan_.calibration.calibrants ? "a list of known ions" : "their own peaks with plausible formulas",
          errors.empty() ? "" : fmt::format(", which left a root-mean-square error of {} ppm", errors));
    }
    if (const std::size_t others = findings_.samples.size() - trusted) {
      say("The masses of {} could not be calibrated and were used as measured.", counted(others, "list"));
    }
  }

  void describeFormulas() {
    const AssignerOptions& options = settings_.assigner;
    LibraryRules named = settings_.rules;
    std::erase(named.elements, "auto");
    say("Molecular formulas of up to {} Da were taken from the library '{}', after UltraMassExplorer {}{}, within {}.",
        settings_.rules.mass_max, libraryName(named), cite(referenceTo(kUltraMassExplorerPaper)),
        settings_.rules.findsElements() ? ", with further elements where a sample gave evidence of them" : "",
        options.ppm ? fmt::format("{} ppm", *options.ppm) : "a tolerance that was estimated for each sample");
    say("Candidates were scored on mass error, isotopologues, homologous neighbours and composition, and each peak's "
        "best formula was accepted at an estimated false discovery rate (q-value) of at most {}.",
        options.max_q);
    if (findings_.ions.empty()) return;
    say("The ion types were {}, and the formulas with their isotopologues explained {}% of a sample's signal.",
        join(findings_.ions, ", "), spanOver(findings_, &SampleQuality::explainedPercent, 0));
  }

  void describeFilter() {
    if (plan_.hasBlanks()) {
      say("Formulas that at least {:g}% of the blanks had were removed{}.", 100 * plan_.filter.blank.prevalence,
          settings_.blank_ratio > 0
              ? fmt::format(" from a sample unless they were at least {} times as intense there", settings_.blank_ratio)
              : "");
    }
    if (!settings_.replicates.empty()) {
      say("A formula had to occur in at least {} replicates.", settings_.min_replicates);
    }
    if (!settings_.ranges.empty()) say("Formulas were limited to the ranges {}.", join(settings_.ranges, ", "));
    say("Intensities were normalised to each sample's sum, and compound classes are regions of the van Krevelen "
        "diagram {}.",
        cite("Bailey et al. Soil Biol Biochem. 2017;107:133"));
  }

  void describeTests() {
    if (!settings_.group.empty()) {
      say("Groups by {} were compared by PERMANOVA and a test of dispersion on Bray-Curtis dissimilarities ({} "
          "permutations). Each formula was tested for presence by a G-test and for intensity by rank and t tests (with "
          "more than two groups, analysis of variance).",
          settings_.group, ComparisonOptions().permutations);
    }
    if (!settings_.correlate.empty()) {
      say("Intensities were related to {} by Spearman's rank correlation.", join(settings_.correlate, ", "));
    }
    say("The p-values of the formulas were adjusted by the method of Benjamini and Hochberg.");
  }

  const StudyPlan& plan_;
  const Settings& settings_;
  const Findings& findings_;
  std::vector<std::string> sentences_;
  std::vector<std::string> references_;
};

}  // namespace

std::string methodsText(const StudyPlan& plan, const Settings& settings, const Findings& findings,
                        const std::string& commands) {
  const Paragraph paragraph(plan, settings, findings);
  return fmt::format("Methods\n\n{}\n\nReferences\n\n{}\n\nEquivalent commands\n\n{}", paragraph.text(),
                     paragraph.references(), commands);
}

}  // namespace mixtura::workflow
