#pragma once

#include <mixtura/chem/formula.h>
#include <mixtura/model/column_range.h>
#include <mixtura/model/dictionary.h>

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mixtura {

inline constexpr std::uint32_t kNoFormula = UINT32_MAX;

/// The column in which FormulaFilter says how it made `rel_intensity`.
inline constexpr const char* kNormalizationColumn = "normalization";

/// The fact of a sample whose rows disagree about it.
inline constexpr std::string_view kSeveralValues = "several";

/// The columns to keep in an AssignmentTable beyond those that it always has.
struct ColumnRequest {
  std::vector<std::string> required;
  std::vector<std::string> optional;
  std::vector<ColumnRange> ranges;  ///< tested while reading, so that they cost a bit a row
  std::vector<std::string> facts;   ///< optional columns of text that have one value for each sample
};

/// The columns of an assignment table that its evaluation needs. Texts are stored once and rows refer to them.
struct AssignmentTable {
  Dictionary samples;
  Dictionary ions;
  Dictionary formula_names;       ///< in Hill order
  std::vector<Formula> formulas;  ///< one for each of `formula_names`
  Dictionary libraries;           ///< as formula_key names them
  TextColumn peak_ids;            ///< one for each peak; peaks of different samples are different peaks

  // One value for each row.
  std::vector<std::uint32_t> sample;
  std::vector<std::uint32_t> peak;
  std::vector<std::uint32_t> ion;
  std::vector<std::uint32_t> formula;  ///< kNoFormula for an unassigned peak
  std::vector<double> intensity;

  /// Further columns that were asked for and exist. NaN marks a missing value.
  std::map<std::string, std::vector<double>, std::less<>> numbers;

  /// For each ColumnRange that was asked for, by its text, the rows within it.
  std::map<std::string, std::vector<bool>, std::less<>> within;

  // One value for each sample.
  std::vector<std::uint32_t> file;  ///< the number of the input that it came from
  std::map<std::string, std::vector<std::string>, std::less<>> facts;

  [[nodiscard]] std::size_t size() const { return sample.size(); }
  [[nodiscard]] bool isAssigned(std::size_t row) const { return formula[row] != kNoFormula; }

  /// Empty where there is no such column.
  [[nodiscard]] std::span<const double> column(std::string_view name) const {
    const auto found = numbers.find(name);
    return found == numbers.end() ? std::span<const double>() : found->second;
  }

  /// Empty where the table does not say.
  [[nodiscard]] std::string_view fact(std::string_view name, std::size_t of_sample) const {
    const auto found = facts.find(name);
    return found == facts.end() || of_sample >= found->second.size() ? std::string_view() : found->second[of_sample];
  }

  /// Takes in what one row says of its sample. Samples must first come in the order of their numbers.
  static void stateFact(std::vector<std::string>& fact, std::size_t of_sample, std::string_view value) {
    if (of_sample == fact.size()) fact.emplace_back(value);
    if (fact[of_sample] != value) fact[of_sample] = kSeveralValues;
  }
};

}  // namespace mixtura
