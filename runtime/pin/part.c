// SPDX-License-Identifier: MIT
#include "runtime/parts.h"

const struct card_part pin_part = { 0 };
