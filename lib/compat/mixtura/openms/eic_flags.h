#pragma once

#include <mixtura/flags/eic_flags.h>
