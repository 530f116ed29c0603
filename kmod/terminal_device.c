// SPDX-License-Identifier: GPL-2.0
/* /dev/uiccN: a program is the terminal. */

#include <linux/module.h>
#include <linux/uaccess.h>
#include <linux/uio.h>

#include "device.h"
#include "iso7816/t0.h"
#include "slot.h"

static ssize_t terminal_read(struct kiocb *iocb, struct iov_iter *to)
{
	struct uicc_mail mail;
	ssize_t ret;

	ret = uicc_device_take(iocb->ki_filp, &mail, iov_iter_count(to));
	if (ret)
		return ret;

	if (mail.error)
		ret = mail.error;
	else
		ret = copy_to_iter(mail.bytes, mail.len, to) == mail.len ? mail.len : -EFAULT;

	memzero_explicit(&mail, sizeof(mail));
	return ret;
}

/*
 * ETSI TS 102 221 clause 7.3.1.1: case 1 gains a P3 of zero, which @apdu must already have, and
 * case 4 loses Le.
 */
static int terminal_send(struct uicc_slot *slot, const u8 *apdu, size_t len)
{
	size_t lc = len > UICC_HEADER_SIZE ? apdu[T0_P3] : 0;
	size_t tpdu_len = UICC_HEADER_SIZE + lc;

	if (len > UICC_HEADER_SIZE && (!lc || len < tpdu_len || len > tpdu_len + 1))
		return -EINVAL;

	return uicc_slot_request(slot, UICC_MSG_COMMAND, apdu, tpdu_len);
}

static ssize_t terminal_write(struct kiocb *iocb, struct iov_iter *from)
{
	struct uicc_end *end = iocb->ki_filp->private_data;
	size_t count = iov_iter_count(from);
	u8 apdu[UICC_COMMAND_MAX] = {};
	int ret;

	if (count > sizeof(apdu))
		return -EMSGSIZE;
	if (count < T0_P3)
		return -EINVAL;

	if (copy_from_iter_full(apdu, count, from))
		ret = terminal_send(end->slot, apdu, count);
	else
		ret = -EFAULT;

	memzero_explicit(apdu, sizeof(apdu));
	return ret ?: count;
}

/* Not restarted after a signal, since that would reset the card again. */
static int terminal_wait_for_atr(struct uicc_end *end, struct uicc_atr *atr)
{
	int ret;

	do {
		if (wait_event_interruptible(end->wait, !READ_ONCE(end->slot->resetting)))
			return -EINTR;
		ret = uicc_slot_reset_result(end->slot, atr);
	} while (ret == -EINPROGRESS);

	return ret;
}

static int terminal_reset(struct uicc_end *end, struct uicc_atr __user *to)
{
	struct uicc_atr atr;
	int ret;

	ret = uicc_slot_reset(end->slot, false);
	if (ret)
		return ret;

	ret = terminal_wait_for_atr(end, &atr);
	if (ret)
		return ret;

	return copy_to_user(to, &atr, sizeof(atr)) ? -EFAULT : 0;
}

static long terminal_ioctl(struct file *file, unsigned int command, unsigned long argument)
{
	struct uicc_end *end = file->private_data;

	if (!(file->f_mode & FMODE_WRITE))
		return -EBADF;

	switch (command) {
	case UICC_IOC_RESET:
		return terminal_reset(end, (struct uicc_atr __user *)argument);
	case UICC_IOC_POWER_OFF:
		uicc_slot_power_off(end->slot);
		return 0;
	default:
		return -ENOTTY;
	}
}

const struct file_operations uicc_terminal_fops = {
	.owner = THIS_MODULE,
	.read_iter = terminal_read,
	.write_iter = terminal_write,
	.poll = uicc_device_poll,
	.unlocked_ioctl = terminal_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
	.release = uicc_device_release,
};
