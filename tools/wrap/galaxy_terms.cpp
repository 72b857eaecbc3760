#include "galaxy_terms.h"

#include <QMap>

namespace mixtura::wrap {

QStringList edamTopics() {
  return {"topic_3172", "topic_3370"};  // metabolomics, analytical chemistry
}

QString edamOperation(const Descriptor& tool) {
  static const QMap<QString, QString> kOperations = {
      {"Input", "operation_3434"},                    // conversion
      {"Chromatography", "operation_3215"},           // peak detection
      {"Evaluation", "operation_2238"},               // statistical calculation
      {"Figures", "operation_0337"},                  // visualisation
      {"Simulation", "operation_2426"},               // modelling and simulation
      {"MassListCalibrator", "operation_3627"},       // mass spectra calibration
      {"SpaceChargeRecalibrator", "operation_3627"},  // the same
      {"FormulaFilter", "operation_3695"},            // data filtering
      {"KendrickMassFilter", "operation_3695"},       // the same
      {"EICAnnotator", "operation_0226"},             // annotation
  };
  return kOperations.value(tool.name, kOperations.value(tool.category, "operation_3214"));  // spectral analysis
}

std::optional<Validator> validatorOf(const Parameter& parameter) {
  static const Validator kIon{R"(auto|\[\d*M\S*)", "an ion type such as [M+H]+"};
  static const Validator kInterval{R"((?:[-+.\deE]+ *)?:(?: *[-+.\deE]+)?)", "two limits such as 0:120"};
  static const QMap<QString, Validator> kForms = {
      {"ions", kIon},
      {"import_ions", kIon},
      {"windows", kInterval},
      {"x_range", kInterval},
      {"y_range", kInterval},
      {"elements", {R"(auto|\d*[A-Z](?:[^\r\n]*\S)?)", "a range such as N0-3"}},
      {"ratios", {R"(none|[A-Z](?:[^\r\n]*\S)?)", "a range such as H0.3-4"}},
      {"ranges", {R"([^\s=][^\r\n=]*=(?:[^\r\n]*\S)?)", "a column and its limits, such as dbe=0:20"}},
      {"where", {R"([^\s=][^\r\n=]*=(?:[^\r\n]*\S)?)", "a column and a cell, such as class=O4"}},
      {"series", {R"(\d+)", "a number"}},
      {"encoding", {R"([\w.:/()-]+)", "the name of an encoding, such as CP1252"}},
  };
  if (parameter.kind != Parameter::Kind::Text || !kForms.contains(parameter.name)) return std::nullopt;
  const Validator form = kForms[parameter.name];
  if (!parameter.is_list)
    return Validator{QString(R"(\s*(?:%1)?\s*$)").arg(form.pattern), "Write " + form.message + '.'};
  return Validator{QString(R"(\s*(?:(?:%1)[ \t]*(?:[\r\n]\s*|\Z))*$)").arg(form.pattern),
                   "Write on each line " + form.message + '.'};
}

}  // namespace mixtura::wrap
