#pragma once

#include <mixtura/flags/polymer_flags.h>
