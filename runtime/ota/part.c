// SPDX-License-Identifier: MIT
#include "runtime/parts.h"

const struct card_part ota_part = { 0 };
