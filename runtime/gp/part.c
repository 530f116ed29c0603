// SPDX-License-Identifier: MIT
#include "runtime/parts.h"

const struct card_part gp_part = { 0 };
