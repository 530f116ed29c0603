// SPDX-License-Identifier: MIT
#include "runtime/parts.h"

const struct card_part naa_part = { 0 };
