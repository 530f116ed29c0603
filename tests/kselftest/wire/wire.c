// SPDX-License-Identifier: GPL-2.0
/*
 * A character takes as long as its speed and framing make it. It arrives damaged if the receiver
 * is set to another speed or parity by then. Like a 16550, a port reports up to eight at a time.
 */

#include <linux/hrtimer.h>
#include <linux/module.h>
#include <linux/prandom.h>
#include <linux/serial.h>
#include <linux/slab.h>
#include <linux/tty.h>
#include <linux/tty_flip.h>
#include <linux/uaccess.h>
#include <linux/version.h>

#include "wire.h"

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 6, 0)
#define write_result_t int
#define write_count_t  int
#else
#define write_result_t ssize_t
#define write_count_t  size_t
#endif

#define QUEUE_SIZE	       1024
#define RECEIVER_FIFO_TRIGGER  8
#define BAUD_TOLERANCE_PERCENT 3
#define NO_FAULT	       WIRE_FAULTS

/* An error signal and the pause after it make a repeated character this much later. */
#define REPETITION_BITS 13

struct format {
	u32 baud;
	tcflag_t cflag;
};

struct character {
	u64 edge;
	u64 arrival; /* in the middle of the first stop bit */
	struct format format;
	u8 byte;
	u8 fault;
	bool is_break;
};

struct port {
	struct tty_port tty_port;
	struct port *peer;
	struct hrtimer timer;

	struct wire_config config;
	struct wire_stats stats;
	struct rnd_state random;
	struct format format;
	bool iso7816;
	bool cut;
	bool in_break;

	unsigned int modem_outputs;
	struct serial_icounter_struct icount;
	u64 signal_time; /* of the peer's latest BREAK or modem change, until we have answered */

	/* On their way to the peer. The indices run freely. */
	struct character queue[QUEUE_SIZE];
	unsigned int head, tail;
	u64 last_edge;
	u64 busy_until;
};

static DEFINE_SPINLOCK(wire_lock);
static DECLARE_WAIT_QUEUE_HEAD(wire_drained);
static struct port *ports[WIRE_PORTS];
static struct tty_driver *wire_driver;

static u64 half_bits(struct format format, unsigned int count)
{
	return DIV_ROUND_CLOSEST_ULL((u64)count * NSEC_PER_SEC, 2 * format.baud);
}

static unsigned int queue_len(const struct port *port)
{
	return READ_ONCE(port->tail) - READ_ONCE(port->head);
}

static struct character *queued(struct port *port, unsigned int index)
{
	return &port->queue[index % QUEUE_SIZE];
}

static void arm_timer(struct port *port)
{
	unsigned int batch = min_t(unsigned int, queue_len(port), RECEIVER_FIFO_TRIGGER);

	if (batch)
		hrtimer_start(&port->timer, queued(port, port->head + batch - 1)->arrival,
			      HRTIMER_MODE_ABS);
}

static void receive(struct port *to, const struct character *c, enum wire_fault fault)
{
	bool wrong_speed = abs((s64)c->format.baud - to->format.baud) * 100 >
			   (s64)to->format.baud * BAUD_TOLERANCE_PERCENT;
	bool wrong_parity = (c->format.cflag ^ to->format.cflag) & (PARENB | PARODD);
	bool flipped = fault == WIRE_FAULT_PARITY;

	if (!tty_port_initialized(&to->tty_port))
		return;

	if (c->is_break)
		tty_insert_flip_char(&to->tty_port, 0, TTY_BREAK);
	else if (wrong_speed || fault == WIRE_FAULT_FRAMING)
		tty_insert_flip_char(&to->tty_port, c->byte >> 1, TTY_FRAME);
	else if (fault == WIRE_FAULT_OVERRUN)
		tty_insert_flip_char(&to->tty_port, 0, TTY_OVERRUN);
	else
		tty_insert_flip_char(&to->tty_port, c->byte ^ flipped << 4,
				     wrong_parity != flipped ? TTY_PARITY : TTY_NORMAL);
}

static void arrive(struct port *from, const struct character *c)
{
	struct character echo = *c;

	if (c->fault == WIRE_FAULT_CUT)
		from->cut = true;
	if (!from->cut)
		receive(from->peer, c, c->fault);

	echo.byte ^= c->fault == WIRE_FAULT_ECHO;
	if (from->config.single)
		receive(from, &echo, c->fault == WIRE_FAULT_FRAMING ? c->fault : NO_FAULT);
}

static enum hrtimer_restart wire_timer(struct hrtimer *timer)
{
	struct port *port = container_of(timer, struct port, timer);
	u64 now = ktime_get_ns();
	unsigned long flags;

	spin_lock_irqsave(&wire_lock, flags);
	while (queue_len(port) && queued(port, port->head)->arrival <= now)
		arrive(port, queued(port, port->head++));

	tty_flip_buffer_push(&port->peer->tty_port);
	if (port->config.single)
		tty_flip_buffer_push(&port->tty_port);

	if (queue_len(port))
		arm_timer(port);
	else
		wake_up(&wire_drained);
	spin_unlock_irqrestore(&wire_lock, flags);
	return HRTIMER_NORESTART;
}

static enum wire_fault choose_fault(struct port *port)
{
	const struct wire_config *config = &port->config;
	enum wire_fault fault;

	if (!config->fault_odds || prandom_u32_state(&port->random) % config->fault_odds)
		return NO_FAULT;

	do
		fault = prandom_u32_state(&port->random) % WIRE_FAULTS;
	while (!(config->fault_mask & BIT(fault)));

	port->stats.faults++;
	return fault;
}

static void measure(struct port *port, u64 edge)
{
	struct wire_stats *stats = &port->stats;
	u64 previous = max(port->last_edge, port->peer->last_edge);
	u64 gap = edge - min(edge, previous);

	port->last_edge = edge;
	if (port->signal_time) {
		stats->answer_delay = edge - port->signal_time;
		port->signal_time = 0;
		return;
	}

	if (previous == port->peer->last_edge)
		stats->min_turnaround = min(stats->min_turnaround, gap);
	else
		stats->min_spacing = min(stats->min_spacing, gap);
	stats->max_silence = max(stats->max_silence, gap);
}

static void transmit(struct port *port, u64 now, u8 byte)
{
	struct character c = { .byte = byte, .format = port->format, .fault = choose_fault(port) };
	struct port *peer = port->peer;

	c.edge = max(now, port->busy_until);
	measure(port, c.edge);

	if (c.fault == WIRE_FAULT_PARITY && port->iso7816 && peer->iso7816) {
		c.edge += half_bits(c.format, 2 * REPETITION_BITS);
		c.fault = NO_FAULT;
		port->stats.repetitions++;
	}
	if (port->config.single &&
	    (peer->in_break || (queue_len(peer) && c.edge < queued(peer, peer->tail - 1)->arrival)))
		c.fault = WIRE_FAULT_FRAMING;

	c.arrival = c.edge + half_bits(c.format, 21);
	port->busy_until = c.edge + half_bits(c.format, 2 * tty_get_frame_size(c.format.cflag));
	*queued(port, port->tail++) = c;
}

static write_result_t wire_write(struct tty_struct *tty, const u8 *bytes, write_count_t count)
{
	struct port *port = tty->driver_data;
	u64 now = ktime_get_ns();
	unsigned long flags;

	spin_lock_irqsave(&wire_lock, flags);
	count = min_t(size_t, count, QUEUE_SIZE - queue_len(port));
	for (write_count_t i = 0; i < count; i++)
		transmit(port, now, bytes[i]);
	arm_timer(port);
	spin_unlock_irqrestore(&wire_lock, flags);
	return count;
}

static unsigned int wire_write_room(struct tty_struct *tty)
{
	return QUEUE_SIZE - queue_len(tty->driver_data);
}

static void wire_wait_until_sent(struct tty_struct *tty, int timeout)
{
	wait_event_interruptible_timeout(wire_drained, !queue_len(tty->driver_data), timeout ?: HZ);
}

/* A character that has begun is finished. */
static void wire_flush_buffer(struct tty_struct *tty)
{
	struct port *port = tty->driver_data;
	u64 now = ktime_get_ns();
	unsigned long flags;

	spin_lock_irqsave(&wire_lock, flags);
	while (queue_len(port) && queued(port, port->tail - 1)->edge > now) {
		port->busy_until = queued(port, --port->tail)->edge;
		port->last_edge = now;
	}
	arm_timer(port);
	wake_up(&wire_drained);
	spin_unlock_irqrestore(&wire_lock, flags);
}

static void wire_set_termios(struct tty_struct *tty, const struct ktermios *old)
{
	struct port *port = tty->driver_data;
	u32 baud = tty_get_baud_rate(tty);
	unsigned long flags;

	spin_lock_irqsave(&wire_lock, flags);
	if (!baud || (port->config.max_baud && baud > port->config.max_baud))
		tty_encode_baud_rate(tty, port->format.baud, port->format.baud);
	else
		port->format.baud = baud;
	port->format.cflag = tty->termios.c_cflag;
	spin_unlock_irqrestore(&wire_lock, flags);
}

static void signal_peer(struct port *port)
{
	port->peer->signal_time = ktime_get_ns();
	port->peer->cut = false;
	port->cut = false;
}

static void transmit_break(struct port *port)
{
	struct character c = { .is_break = true, .format = port->format, .fault = NO_FAULT };

	c.edge = max(ktime_get_ns(), port->busy_until);
	c.arrival = c.edge + half_bits(c.format, 22);
	*queued(port, port->tail++) = c;
	arm_timer(port);
}

static int wire_break_ctl(struct tty_struct *tty, int state)
{
	struct port *port = tty->driver_data;
	unsigned long flags;

	spin_lock_irqsave(&wire_lock, flags);
	if (port->in_break != !!state) {
		port->in_break = state;
		signal_peer(port);
		if (state && queue_len(port) < QUEUE_SIZE)
			transmit_break(port);
	}
	spin_unlock_irqrestore(&wire_lock, flags);
	return 0;
}

static int wire_tiocmget(struct tty_struct *tty)
{
	struct port *port = tty->driver_data;
	unsigned int theirs = READ_ONCE(port->peer->modem_outputs);

	return READ_ONCE(port->modem_outputs) | (theirs & TIOCM_RTS ? TIOCM_CTS : 0) |
	       (theirs & TIOCM_DTR ? TIOCM_DSR | TIOCM_CD : 0);
}

static int wire_tiocmset(struct tty_struct *tty, unsigned int set, unsigned int clear)
{
	struct port *port = tty->driver_data;
	struct serial_icounter_struct *icount = &port->peer->icount;
	unsigned int changed;
	unsigned long flags;

	spin_lock_irqsave(&wire_lock, flags);
	changed = port->modem_outputs ^ ((port->modem_outputs & ~clear) | set);
	port->modem_outputs ^= changed;
	icount->cts += !!(changed & TIOCM_RTS);
	icount->dsr += !!(changed & TIOCM_DTR);
	icount->dcd = icount->dsr;
	if (changed)
		signal_peer(port);
	spin_unlock_irqrestore(&wire_lock, flags);
	return 0;
}

static int wire_get_icount(struct tty_struct *tty, struct serial_icounter_struct *icount)
{
	struct port *port = tty->driver_data;
	unsigned long flags;

	spin_lock_irqsave(&wire_lock, flags);
	*icount = port->icount;
	spin_unlock_irqrestore(&wire_lock, flags);
	return 0;
}

static void configure(struct port *port, const struct wire_config *config)
{
	unsigned long flags;

	spin_lock_irqsave(&wire_lock, flags);
	port->config = *config;
	port->stats = (struct wire_stats){ .min_spacing = U64_MAX, .min_turnaround = U64_MAX };
	prandom_seed_state(&port->random, config->seed);
	spin_unlock_irqrestore(&wire_lock, flags);
}

static int wire_ioctl(struct tty_struct *tty, unsigned int command, unsigned long argument)
{
	void __user *pointer = (void __user *)argument;
	struct port *port = tty->driver_data;
	struct serial_iso7816 iso7816;
	struct wire_config config;

	switch (command) {
	case WIRE_IOC_CONFIGURE:
		if (copy_from_user(&config, pointer, sizeof(config)))
			return -EFAULT;
		if (config.fault_odds && !(config.fault_mask & (BIT(WIRE_FAULTS) - 1)))
			return -EINVAL;
		configure(port, &config);
		return 0;
	case WIRE_IOC_STATS:
		return copy_to_user(pointer, &port->stats, sizeof(port->stats)) ? -EFAULT : 0;
	case TIOCSISO7816:
		if (copy_from_user(&iso7816, pointer, sizeof(iso7816)))
			return -EFAULT;
		WRITE_ONCE(port->iso7816, iso7816.flags & SER_ISO7816_ENABLED);
		return 0;
	default:
		return -ENOIOCTLCMD;
	}
}

static int wire_open(struct tty_struct *tty, struct file *file)
{
	tty->driver_data = ports[tty->index];
	return tty_port_open(tty->port, tty, file);
}

static void wire_close(struct tty_struct *tty, struct file *file)
{
	tty_port_close(tty->port, tty, file);
}

static void wire_hangup(struct tty_struct *tty)
{
	tty_port_hangup(tty->port);
}

/* Each user finds a port as new, with its modem lines off. */
static int wire_activate(struct tty_port *tty_port, struct tty_struct *tty)
{
	configure(tty->driver_data, &(struct wire_config){});
	wire_set_termios(tty, NULL);
	wire_tiocmset(tty, 0, TIOCM_RTS | TIOCM_DTR);
	return 0;
}

static void wire_shutdown(struct tty_port *tty_port)
{
	struct port *port = container_of(tty_port, struct port, tty_port);
	unsigned long flags;

	spin_lock_irqsave(&wire_lock, flags);
	port->head = port->tail;
	port->busy_until = 0;
	port->iso7816 = false;
	port->in_break = false;
	port->cut = false;
	spin_unlock_irqrestore(&wire_lock, flags);
}

static const struct tty_port_operations wire_port_ops = {
	.activate = wire_activate,
	.shutdown = wire_shutdown,
};

static const struct tty_operations wire_ops = {
	.open = wire_open,
	.close = wire_close,
	.hangup = wire_hangup,
	.write = wire_write,
	.write_room = wire_write_room,
	.wait_until_sent = wire_wait_until_sent,
	.flush_buffer = wire_flush_buffer,
	.set_termios = wire_set_termios,
	.break_ctl = wire_break_ctl,
	.tiocmget = wire_tiocmget,
	.tiocmset = wire_tiocmset,
	.get_icount = wire_get_icount,
	.ioctl = wire_ioctl,
};

static void init_port(unsigned int index)
{
	struct port *port = ports[index];

	tty_port_init(&port->tty_port);
	port->tty_port.ops = &wire_port_ops;
	port->peer = ports[index ^ 1];
	port->format.baud = 9600;
	hrtimer_init(&port->timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	port->timer.function = wire_timer;
	tty_port_link_device(&port->tty_port, wire_driver, index);
}

static void free_ports(void)
{
	for (int i = 0; i < WIRE_PORTS; i++)
		kfree(ports[i]);
}

static int allocate_ports(void)
{
	for (int i = 0; i < WIRE_PORTS; i++) {
		ports[i] = kzalloc(sizeof(*ports[i]), GFP_KERNEL);
		if (!ports[i]) {
			free_ports();
			return -ENOMEM;
		}
	}
	return 0;
}

static void release_driver(void)
{
	for (int i = 0; i < WIRE_PORTS; i++)
		hrtimer_cancel(&ports[i]->timer);
	for (int i = 0; i < WIRE_PORTS; i++)
		tty_port_destroy(&ports[i]->tty_port);
	tty_driver_kref_put(wire_driver);
	free_ports();
}

static int __init wire_init(void)
{
	int ret;

	ret = allocate_ports();
	if (ret)
		return ret;

	wire_driver = tty_alloc_driver(WIRE_PORTS, TTY_DRIVER_RESET_TERMIOS);
	if (IS_ERR(wire_driver)) {
		free_ports();
		return PTR_ERR(wire_driver);
	}

	wire_driver->driver_name = KBUILD_MODNAME;
	wire_driver->name = "ttyWIRE";
	wire_driver->type = TTY_DRIVER_TYPE_SERIAL;
	wire_driver->subtype = SERIAL_TYPE_NORMAL;
	wire_driver->init_termios = (struct ktermios){ .c_cflag = B9600 | CS8 | CREAD | CLOCAL };
	tty_set_operations(wire_driver, &wire_ops);
	for (int i = 0; i < WIRE_PORTS; i++)
		init_port(i);

	ret = tty_register_driver(wire_driver);
	if (ret)
		release_driver();
	return ret;
}

static void __exit wire_exit(void)
{
	tty_unregister_driver(wire_driver);
	release_driver();
}

module_init(wire_init);
module_exit(wire_exit);

MODULE_DESCRIPTION("Serial ports on a modelled ISO/IEC 7816-3 wire, for tests");
MODULE_LICENSE("GPL");
