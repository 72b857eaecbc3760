#pragma once

#include <mixtura/flags/input_flags.h>
