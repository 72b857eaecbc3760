#pragma once

#include <mixtura/flags/library_flags.h>
