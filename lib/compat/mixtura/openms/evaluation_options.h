#pragma once

#include <mixtura/flags/evaluation_flags.h>
