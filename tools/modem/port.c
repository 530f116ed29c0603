// SPDX-License-Identifier: MIT
#include "tools/modem/port.h"

#include <fcntl.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "lib/signals.h"
#include "tools/cli/command.h"
#include "tools/modem/modem.h"

#define SECOND_MS 1000

static void close_descriptor(int *fd)
{
	if (*fd >= 0)
		close(*fd);
	*fd = -1;
}

int modem_port_open_pty(struct modem_port *port, struct error *err)
{
	struct termios raw;

	*port = (struct modem_port){ .listener = -1, .pty_slave = -1 };
	port->client = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (port->client < 0 || ptsname_r(port->client, port->name, sizeof(port->name)) ||
	    chmod(port->name, S_IRUSR | S_IWUSR) || unlockpt(port->client))
		return error_errno(err, "cannot make a pseudo-terminal");

	port->pty_slave = open(port->name, O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (port->pty_slave < 0 || tcgetattr(port->pty_slave, &raw))
		return error_errno(err, "%s", port->name);
	cfmakeraw(&raw);
	return tcsetattr(port->pty_slave, TCSANOW, &raw) ? error_errno(err, "%s", port->name) : 0;
}

static bool listen_at(struct modem_port *port, struct addrinfo *address, const char *host)
{
	char service[NI_MAXSERV];
	const int on = 1;

	port->listener = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (port->listener < 0 ||
	    setsockopt(port->listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)) ||
	    bind(port->listener, address->ai_addr, address->ai_addrlen) ||
	    listen(port->listener, 1) ||
	    getsockname(port->listener, address->ai_addr, &address->ai_addrlen) ||
	    getnameinfo(address->ai_addr, address->ai_addrlen, NULL, 0, service, sizeof(service),
			NI_NUMERICSERV))
		return false;
	snprintf(port->name, sizeof(port->name), "%s:%s", host, service);
	return true;
}

int modem_port_open_tcp(struct modem_port *port, const char *host, const char *service,
			struct error *err)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM };
	struct addrinfo *address;
	int status = getaddrinfo(host, service, &hints, &address);
	int ret = 0;

	*port = (struct modem_port){ .listener = -1, .client = -1, .pty_slave = -1 };
	if (status)
		return error_set(err, -EINVAL, "%s port %s: %s", host, service,
				 gai_strerror(status));
	if (!listen_at(port, address, host))
		ret = error_errno(err, "%s port %s", host, service);
	freeaddrinfo(address);
	return ret;
}

void modem_port_close(struct modem_port *port)
{
	close_descriptor(&port->listener);
	close_descriptor(&port->client);
	close_descriptor(&port->pty_slave);
}

/* Like a serial line, the port loses what its client does not read in time. */
static void write_to_client(void *context, const char *text, size_t len)
{
	struct modem_port *port = context;

	if (port->client >= 0 && write(port->client, text, len) < 0 && errno == EPIPE)
		close_descriptor(&port->client);
}

static void warn(void *context, const char *text)
{
	cli_warn("%s", text);
}

static int accept_client(struct modem_port *port, struct modem *modem, struct error *err)
{
	int fd = accept4(port->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
	const int on = 1;

	if (fd < 0)
		return 0;
	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
	close_descriptor(&port->client);
	port->client = fd;
	return modem_start(modem, err);
}

static int read_client(struct modem_port *port, struct modem *modem, struct error *err)
{
	uint8_t characters[1024];
	ssize_t len = read(port->client, characters, sizeof(characters));

	if (len > 0)
		return modem_receive(modem, bytes_of(characters, len), err);
	if (len == 0 || (errno != EAGAIN && errno != EINTR))
		close_descriptor(&port->client);
	return 0;
}

static int run_until_signal(struct modem_port *port, struct modem *modem, int signal_fd,
			    unsigned int poll_seconds, struct error *err)
{
	enum {
		SIGNALS,
		LISTENER,
		CLIENT
	};
	int ret = modem_start(modem, err);

	while (!ret) {
		struct pollfd waits[] = {
			[SIGNALS] = { .fd = signal_fd, .events = POLLIN },
			[LISTENER] = { .fd = port->listener, .events = POLLIN },
			[CLIENT] = { .fd = port->client, .events = POLLIN },
		};

		if (TEMP_FAILURE_RETRY(
			    poll(waits, ARRAY_SIZE(waits), port->client < 0 ? -1 : SECOND_MS)) < 0)
			return error_errno(err, "cannot wait for the client");
		if (waits[SIGNALS].revents)
			break;
		if (waits[LISTENER].revents)
			ret = accept_client(port, modem, err);
		else if (waits[CLIENT].revents)
			ret = read_client(port, modem, err);
		else
			ret = modem_idle(modem, poll_seconds, err);
	}
	return ret;
}

int modem_port_run(struct modem_port *port, struct connection *card, unsigned int poll_seconds,
		   struct error *err)
{
	struct modem *modem = modem_new(card, write_to_client, warn, port);
	int signal_fd = stop_signals_open(err);
	int ret = MIN(signal_fd, 0);

	if (!ret && !modem)
		ret = error_no_memory(err);
	ret = ret ?: run_until_signal(port, modem, signal_fd, poll_seconds, err);
	close_descriptor(&signal_fd);
	modem_free(modem);
	return ret;
}
