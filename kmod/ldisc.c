// SPDX-License-Identifier: GPL-2.0

#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "compat.h"
#include "ldisc.h"
#include "line.h"

static int ldisc_open(struct tty_struct *tty)
{
	struct uicc_line *line;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	/* The master side of a pty has no settings of its own to change. */
	if (!tty->ops->write ||
	    (tty->driver->type == TTY_DRIVER_TYPE_PTY && tty->driver->subtype == PTY_TYPE_MASTER))
		return -EOPNOTSUPP;

	line = kzalloc(sizeof(*line), GFP_KERNEL);
	if (!line)
		return -ENOMEM;

	line->tty = tty;
	INIT_KFIFO(line->input);
	uicc_end_init(&line->end, UICC_TERMINAL, UICC_HOLDER_LINE);

	tty->disc_data = line;
	tty->receive_room = kfifo_size(&line->input);
	return 0;
}

/* A hangup comes here too, before the driver shuts the port down. */
static void ldisc_close(struct tty_struct *tty)
{
	struct uicc_line *line = tty->disc_data;

	mutex_lock(&uicc_slots_lock);
	uicc_line_detach(line);
	mutex_unlock(&uicc_slots_lock);

	tty->disc_data = NULL;
	kfree_sensitive(line);
}

static int ldisc_attach(struct uicc_line *line, const struct uicc_attach __user *from)
{
	struct uicc_attach attach;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (copy_from_user(&attach, from, sizeof(attach)))
		return -EFAULT;

	guard(mutex)(&uicc_slots_lock);

	switch (attach.role) {
	case UICC_ROLE_CARD:
		return uicc_line_attach(line, attach.slot, &uicc_role_card);
	case UICC_ROLE_READER:
		return uicc_line_attach(line, attach.slot, &uicc_role_reader);
	default:
		return -EINVAL;
	}
}

/* The termios are ours now, and can only be read. */
static int ldisc_ioctl(struct tty_struct *tty, unsigned int command, unsigned long argument)
{
	switch (command) {
	case UICC_IOC_ATTACH:
		return ldisc_attach(tty->disc_data, (const struct uicc_attach __user *)argument);
	case TCGETS:
#ifdef TCGETS2
	case TCGETS2:
#endif
		return tty_mode_ioctl(tty, command, argument);
	default:
		return -ENOIOCTLCMD;
	}
}

/* There is nothing to read or write, but whoever keeps the tty open can wait for its hangup. */
static __poll_t ldisc_poll(struct tty_struct *tty, struct file *file, poll_table *wait)
{
	poll_wait(file, &tty->read_wait, wait);
	return tty_hung_up_p(file) ? EPOLLHUP : 0;
}

static enum uicc_character_status ldisc_status(u8 flag)
{
	switch (flag) {
	case TTY_NORMAL:
		return UICC_CHARACTER_OK;
	case TTY_PARITY:
		return UICC_CHARACTER_PARITY_ERROR;
	case TTY_BREAK:
		return UICC_CHARACTER_BREAK;
	case TTY_OVERRUN:
		return UICC_CHARACTER_OVERRUN;
	default:
		return UICC_CHARACTER_FRAMING_ERROR;
	}
}

static void ldisc_receive_buf(struct tty_struct *tty, const u8 *bytes, const ldisc_flag_t *flags,
			      ldisc_count_t count)
{
	struct uicc_line *line = tty->disc_data;

	for (ldisc_count_t i = 0; i < count; i++) {
		struct uicc_character c = { bytes[i], ldisc_status(flags ? flags[i] : TTY_NORMAL) };

		/* The last place tells the engine that characters are lost. */
		if (kfifo_avail(&line->input) == 1)
			c.status = UICC_CHARACTER_OVERRUN;
		kfifo_put(&line->input, c);
	}
	uicc_end_wake(&line->end);
}

static struct tty_ldisc_ops uicc_ldisc = {
	.owner = THIS_MODULE,
	.name = "uicc",
	.open = ldisc_open,
	.close = ldisc_close,
	.ioctl = ldisc_ioctl,
	.poll = ldisc_poll,
	.receive_buf = ldisc_receive_buf,
};

int __init uicc_ldisc_init(int number)
{
	uicc_ldisc.num = number;
	return tty_register_ldisc(&uicc_ldisc);
}

void uicc_ldisc_exit(void)
{
	tty_unregister_ldisc(&uicc_ldisc);
}
