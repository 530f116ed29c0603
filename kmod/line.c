// SPDX-License-Identifier: GPL-2.0
/* A line's thread, and the UART as the link sees it. */

#include <linux/freezer.h>
#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/sched.h>

#include "line.h"
#include "trace.h"

#define DRAIN_TIMEOUT (HZ / 10)

/* ISO/IEC 7816-3 clause 7.2 allows a character's last edge to be 0.2 etu in 10 off. */
#define BAUD_TOLERANCE_PERCENT 2

static const struct uicc_line_settings default_settings = {
	.link = { .clock_hz = UICC_CLOCK_DEFAULT, .pps = true },
	.latency_ms = 20,
	.command_timeout_ms = 60 * MSEC_PER_SEC,
};

static struct uicc_line *line_of(struct uicc_link *link)
{
	return container_of(link, struct uicc_line, link);
}

/* On the last close the driver shuts the port down before the line discipline hears of it. */
static size_t line_send(struct uicc_link *link, const u8 *bytes, size_t len)
{
	struct uicc_line *line = line_of(link);
	ssize_t written;

	if (tty_io_error(line->tty))
		return 0;

	written = line->tty->ops->write(line->tty, bytes, len);
	if (written <= 0)
		return 0;

	trace_uicc_send(line, bytes, written);
	return written;
}

static void line_flush(struct uicc_link *link)
{
	struct tty_struct *tty = line_of(link)->tty;

	if (!tty_io_error(tty))
		tty_driver_flush_buffer(tty);
}

/* CRTSCTS is left to user space: without it an 8250 does not count the edges of its inputs. */
static void line_set_termios(struct uicc_line *line)
{
	struct tty_struct *tty = line->tty;
	struct ktermios termios;

	down_read(&tty->termios_rwsem);
	termios = tty->termios;
	up_read(&tty->termios_rwsem);

	/* Without these two, drivers pass damaged characters and BREAK on as good ones. */
	termios.c_iflag = INPCK | BRKINT;
	termios.c_oflag = 0;
	termios.c_lflag = 0;
	termios.c_cflag &= CRTSCTS | HUPCL;
	termios.c_cflag |= BOTHER | CS8 | PARENB | CSTOPB | CREAD | CLOCAL;
	if (line->odd_parity)
		termios.c_cflag |= PARODD;
	termios.c_ispeed = line->baud;
	termios.c_ospeed = line->baud;

	tty_wait_until_sent(tty, DRAIN_TIMEOUT);
	tty_set_termios(tty, &termios);
}

static bool line_set_format(struct uicc_link *link, u32 baud, bool odd_parity)
{
	struct uicc_line *line = line_of(link);
	s64 error;

	if (tty_io_error(line->tty))
		return false;

	if (baud != line->baud || odd_parity != line->odd_parity) {
		WRITE_ONCE(line->baud, baud);
		WRITE_ONCE(line->odd_parity, odd_parity);
		line_set_termios(line);
		trace_uicc_format(line);
	}

	error = (s64)tty_get_baud_rate(line->tty) - baud;
	return abs(error) * 100 <= (s64)baud * BAUD_TOLERANCE_PERCENT;
}

static const struct uicc_link_ops line_link_ops = {
	.send = line_send,
	.flush = line_flush,
	.set_format = line_set_format,
};

/* Takes no more than was there at first, so that a flood cannot keep the timers from running. */
static void line_drain_input(struct uicc_line *line)
{
	unsigned int count = kfifo_len(&line->input);
	u64 now = ktime_get_ns();
	struct uicc_character c;

	while (count-- && kfifo_get(&line->input, &c)) {
		trace_uicc_receive(line, c);
		line->role->receive(line, now, c.raw, c.status);
	}
}

static void line_sleep_until(struct uicc_line *line, u64 deadline)
{
	ktime_t expires = ns_to_ktime(deadline);
	DEFINE_WAIT(wait);

	prepare_to_wait(&line->end.wait, &wait, TASK_IDLE | TASK_FREEZABLE);
	if (!atomic_read(&line->end.woken) && !kthread_should_stop() && ktime_get_ns() < deadline)
		schedule_hrtimeout(deadline == UICC_NEVER ? NULL : &expires, HRTIMER_MODE_ABS);
	finish_wait(&line->end.wait, &wait);
	cond_resched();
}

/* Input comes before timers, so that being late ourselves is never taken for the peer's timeout. */
static int line_thread(void *data)
{
	struct uicc_line *line = data;
	u64 next_sample = 0;

	/* The port must not be sampled while it is suspended. */
	set_freezable();

	while (!kthread_freezable_should_stop(NULL)) {
		/* Fully ordered: what we miss below sets the flag again. */
		atomic_xchg(&line->end.woken, false);

		if (ktime_get_ns() >= next_sample) {
			u64 period = line->role->sample(line);

			next_sample = period ? ktime_get_ns() + period : UICC_NEVER;
		}

		line_drain_input(line);
		line_sleep_until(line, min(line->role->advance(line), next_sample));
	}
	return 0;
}

static void line_stop(struct uicc_line *line)
{
	if (!line->thread)
		return;

	kthread_stop(line->thread);
	line->thread = NULL;
	line->role->stop(line);
}

static void line_start(struct uicc_line *line, struct task_struct *thread)
{
	uicc_link_configure(&line->link, &line->settings.link);
	kfifo_reset_out(&line->input);

	/* Here and not in the thread, so that the line is in service when the caller returns. */
	line->role->start(line);

	line->thread = thread;
	sched_set_fifo(thread);
	wake_up_process(thread);
}

/* The only way to ask a tty driver whether it can do a speed is to set it. */
static bool line_try_clock(struct uicc_line *line, u32 clock_hz)
{
	line->baud = 0;
	if (line_set_format(&line->link, uicc_rate_to_baud(UICC_DEFAULT_RATE, clock_hz), false))
		return true;

	line->baud = 0;
	return false;
}

int uicc_line_configure(struct uicc_line *line, const struct uicc_line_settings *settings)
{
	bool was_running = line->thread;
	struct task_struct *thread;

	lockdep_assert_held(&uicc_slots_lock);

	thread = kthread_create(line_thread, line, "uicc%u-%s", line->end.slot->index,
				line->role->name);
	if (IS_ERR(thread))
		return PTR_ERR(thread);

	line_stop(line);
	if (line_try_clock(line, settings->link.clock_hz)) {
		line->settings = *settings;
		line_start(line, thread);
		return 0;
	}

	if (was_running)
		line_start(line, thread);
	else
		kthread_stop(thread);
	return -ERANGE;
}

int uicc_line_attach(struct uicc_line *line, u32 slot, const struct uicc_line_role *role)
{
	lockdep_assert_held(&uicc_slots_lock);

	if (line->end.slot)
		return -EALREADY;

	line->role = role;
	line->end.side = role->side;
	line->settings = default_settings;
	line->settings.reset = role->default_reset;
	line->link.ops = &line_link_ops;
	return uicc_end_claim(&line->end, slot);
}

void uicc_line_detach(struct uicc_line *line)
{
	lockdep_assert_held(&uicc_slots_lock);

	line_stop(line);
	if (line->end.slot)
		uicc_end_release(&line->end);
}
