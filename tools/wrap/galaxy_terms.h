// What Galaxy wants to know about a tool and a CTD does not say.
#pragma once

#include <optional>

#include "descriptor.h"

namespace mixtura::wrap {

/// Terms of the EDAM ontology, by which Galaxy's tool panel sorts its tools.
QStringList edamTopics();
QString edamOperation(const Descriptor& tool);

struct Validator {
  QString pattern;  ///< a regular expression of Python for the whole field
  QString message;
};

/// For a text of a fixed form, so that the form shows a slip before the job is queued. The tool has the last word.
std::optional<Validator> validatorOf(const Parameter& parameter);

}  // namespace mixtura::wrap
