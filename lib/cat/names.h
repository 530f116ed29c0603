/* SPDX-License-Identifier: MIT */
/* What the standards call the toolkit's numbers. Each gives NULL for one that has no name. */
#ifndef LIB_CAT_NAMES_H
#define LIB_CAT_NAMES_H

#include "lib/util.h"

const char *cat_template_name(uint8_t ber_tag);
const char *cat_tag_name(uint32_t plain_tag);
const char *cat_command_name(uint8_t type);
const char *cat_result_name(uint8_t general_result);
const char *cat_event_name(uint8_t event);

#endif
