// SPDX-License-Identifier: GPL-2.0
/* /dev/uiccN-card: a program is the card. */

#include <linux/module.h>
#include <linux/uaccess.h>
#include <linux/uio.h>

#include "device.h"
#include "iso7816/atr.h"
#include "slot.h"

static ssize_t card_read(struct kiocb *iocb, struct iov_iter *to)
{
	size_t count = iov_iter_count(to);
	struct uicc_message message = {};
	struct uicc_mail mail;
	ssize_t ret;

	if (count < sizeof(message))
		return -EMSGSIZE;

	ret = uicc_device_take(iocb->ki_filp, &mail, count - sizeof(message));
	if (ret)
		return ret;

	message.sequence = mail.sequence;
	message.type = mail.type;
	if (copy_to_iter(&message, sizeof(message), to) != sizeof(message) ||
	    copy_to_iter(mail.bytes, mail.len, to) != mail.len)
		ret = -EFAULT;
	else
		ret = sizeof(message) + mail.len;

	memzero_explicit(&mail, sizeof(mail));
	return ret;
}

static ssize_t card_write(struct kiocb *iocb, struct iov_iter *from)
{
	struct uicc_end *end = iocb->ki_filp->private_data;
	size_t count = iov_iter_count(from);
	struct uicc_message message;
	u8 payload[UICC_RESPONSE_MAX];
	size_t len;
	int ret;

	if (count < sizeof(message))
		return -EINVAL;
	len = count - sizeof(message);
	if (len > sizeof(payload))
		return -EMSGSIZE;

	if (!copy_from_iter_full(&message, sizeof(message), from))
		return -EFAULT;
	if (message.reserved)
		return -EINVAL;

	if (!copy_from_iter_full(payload, len, from))
		ret = -EFAULT;
	else
		ret = uicc_slot_answer(end->slot, message.sequence, message.type, payload, len);

	memzero_explicit(payload, sizeof(payload));
	return ret ?: count;
}

static int card_set_atr(struct uicc_slot *slot, const struct uicc_atr __user *from)
{
	struct uicc_atr_info info;
	struct uicc_atr atr;

	if (copy_from_user(&atr, from, sizeof(atr)))
		return -EFAULT;
	if (memchr_inv(atr.reserved, 0, sizeof(atr.reserved)))
		return -EINVAL;
	if (uicc_atr_parse(&atr, &info))
		return -EBADMSG;
	if (!uicc_atr_offers_t0(&info))
		return -EPROTONOSUPPORT;

	/* The terminal gets the whole structure. */
	memset(atr.bytes + atr.len, 0, sizeof(atr.bytes) - atr.len);
	uicc_slot_insert(slot, &atr);
	return 0;
}

static long card_ioctl(struct file *file, unsigned int command, unsigned long argument)
{
	struct uicc_end *end = file->private_data;

	if (!(file->f_mode & FMODE_WRITE))
		return -EBADF;

	switch (command) {
	case UICC_IOC_SET_ATR:
		return card_set_atr(end->slot, (const struct uicc_atr __user *)argument);
	case UICC_IOC_REMOVE:
		uicc_slot_remove(end->slot);
		return 0;
	default:
		return -ENOTTY;
	}
}

const struct file_operations uicc_card_fops = {
	.owner = THIS_MODULE,
	.read_iter = card_read,
	.write_iter = card_write,
	.poll = uicc_device_poll,
	.unlocked_ioctl = card_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
	.release = uicc_device_release,
};
