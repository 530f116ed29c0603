// SPDX-License-Identifier: MIT
#include "runtime/parts.h"

const struct card_part views_part = { 0 };
