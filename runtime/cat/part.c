// SPDX-License-Identifier: MIT
#include "runtime/parts.h"

const struct card_part cat_part = { 0 };
