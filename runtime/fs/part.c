// SPDX-License-Identifier: MIT
#include "runtime/parts.h"

const struct card_part fs_part = { 0 };
