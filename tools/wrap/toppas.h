#pragma once

#include "descriptor.h"

namespace mixtura::wrap {

/// The TOPP tool description (.ttd) that puts the tools into the palette of TOPPAS.
QString toppasToolList(const QList<Descriptor>& tools);

}  // namespace mixtura::wrap
