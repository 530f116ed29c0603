// SPDX-License-Identifier: GPL-2.0
/* ISO/IEC 7816-3 on a serial line, as the card or as the reader. See slot.h and line.h first. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/module.h>

#include "device.h"
#include "ldisc.h"
#include "netlink.h"
#include "slot.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

static int ldisc = N_DEVELOPMENT;
module_param(ldisc, int, 0444);
MODULE_PARM_DESC(ldisc, "Number of the line discipline (default: N_DEVELOPMENT)");

static int __init create_first_slot(void)
{
	guard(mutex)(&uicc_slots_lock);

	return PTR_ERR_OR_ZERO(uicc_slot_create(XA_LIMIT(0, UICC_SLOTS_MAX - 1)));
}

/* Whoever holds an end holds the module, so none is held. */
static void delete_slots(void)
{
	struct uicc_slot *slot;
	unsigned long index;

	guard(mutex)(&uicc_slots_lock);

	xa_for_each(&uicc_slots, index, slot)
		WARN_ON(uicc_slot_delete(slot));
	xa_destroy(&uicc_slots);
}

static int __init uicc_init(void)
{
	int ret;

	/* tty_register_ldisc() would replace the terminal discipline without a word. */
	if (ldisc <= N_TTY || ldisc == N_NULL || ldisc >= NR_LDISCS) {
		pr_err("ldisc=%d is not a number that a module can take\n", ldisc);
		return -EINVAL;
	}

	ret = uicc_devices_init();
	if (ret)
		return ret;

	ret = uicc_netlink_init();
	if (ret)
		goto err_devices;

	ret = uicc_ldisc_init(ldisc);
	if (ret)
		goto err_netlink;

	ret = create_first_slot();
	if (ret)
		goto err_ldisc;

	return 0;

err_ldisc:
	uicc_ldisc_exit();
err_netlink:
	uicc_netlink_exit();
	delete_slots();
err_devices:
	uicc_devices_exit();
	return ret;
}

static void __exit uicc_exit(void)
{
	uicc_ldisc_exit();
	uicc_netlink_exit();
	delete_slots();
	uicc_devices_exit();
}

module_init(uicc_init);
module_exit(uicc_exit);

MODULE_DESCRIPTION("ISO/IEC 7816-3 T=0 line discipline, as a UICC or as its reader");
MODULE_LICENSE("GPL");
