// SPDX-License-Identifier: GPL-2.0
/* The code under test, compiled into this module so that uicc.ko need export nothing. */

#include <linux/module.h>

#include "../iso7816/atr.c"
#include "../iso7816/contacts.c"
#include "../iso7816/link.c"
#include "../iso7816/pps.c"
#include "../iso7816/rate.c"
#include "../iso7816/t0_card.c"
#include "../iso7816/t0_reader.c"
#include "../iso7816/t0_reader_command.c"
#include "../iso7816/t0_reader_reset.c"

MODULE_DESCRIPTION("KUnit tests of the ISO/IEC 7816-3 engines");
MODULE_LICENSE("GPL");
