#pragma once

#include <mixtura/chem/descriptors.h>
#include <mixtura/statistics/eic_groups.h>
