// SPDX-License-Identifier: MIT

#include "tests/kselftest/devices.h"

#include <string.h>
#include <sys/mman.h>
#include <time.h>

#include "lib/hex.h"

#define BYTES_MAX 1024

struct message {
	struct uicc_message header;
	uint8_t payload[BYTES_MAX];
};

/* In virtual time the clock races while a page comes from the host, so fetch them all first. */
static void __attribute__((constructor)) fetch_program(void)
{
	if (mlockall(MCL_CURRENT))
		err(1, "mlockall");
}

size_t from_hex(const char *hex, uint8_t *bytes)
{
	struct writer out = writer_of(bytes, strlen(hex) / 2);
	struct error error;

	if (*hex && hex_decode(hex, &out, &error))
		errx(1, "%s", error.text);
	return out.len;
}

const char *to_hex(const void *bytes, size_t len)
{
	static _Thread_local char text[HEX_TEXT_SIZE(BYTES_MAX)];

	return hex_encode(bytes_of(bytes, len), text, sizeof(text));
}

const char *outcome(long ret)
{
	return ret < 0 ? strerrorname_np(errno) : "ok";
}

int64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000 * MS + now.tv_nsec;
}

void sleep_ns(int64_t duration)
{
	nanosleep(&(struct timespec){ duration / (1000 * MS), duration % (1000 * MS) }, NULL);
}

int readiness(int fd)
{
	struct pollfd entry = { .fd = fd, .events = POLLIN | POLLOUT | POLLPRI };

	return poll(&entry, 1, 0) < 0 ? -1 : entry.revents;
}

static int open_device(int slot, const char *suffix)
{
	char path[32];
	int fd;

	snprintf(path, sizeof(path), "/dev/uicc%d%s", slot, suffix);
	fd = open(path, O_RDWR);
	if (fd < 0)
		err(1, "%s", path);
	return fd;
}

int terminal_open(int slot)
{
	return open_device(slot, "");
}

const char *terminal_reset(int fd)
{
	struct uicc_atr atr;

	return ioctl(fd, UICC_IOC_RESET, &atr) ? outcome(-1) : to_hex(atr.bytes, atr.len);
}

const char *terminal_write(int fd, const char *command)
{
	uint8_t bytes[BYTES_MAX];

	return outcome(write(fd, bytes, from_hex(command, bytes)));
}

const char *terminal_read(int fd)
{
	uint8_t bytes[UICC_RESPONSE_MAX];
	ssize_t len = read(fd, bytes, sizeof(bytes));

	return len < 0 ? outcome(len) : to_hex(bytes, len);
}

const char *terminal_transmit(int fd, const char *command)
{
	const char *result = terminal_write(fd, command);

	return strcmp(result, "ok") == 0 ? terminal_read(fd) : result;
}

struct card_end card_open(int slot, const char *atr)
{
	struct card_end card = { .fd = open_device(slot, "-card") };

	if (atr && strcmp(card_set_atr(&card, atr), "ok") != 0)
		err(1, "ATR %s", atr);
	return card;
}

const char *card_set_atr(const struct card_end *card, const char *atr)
{
	struct uicc_atr coded = { 0 };

	coded.len = from_hex(atr, coded.bytes);
	return outcome(ioctl(card->fd, UICC_IOC_SET_ATR, &coded));
}

const char *card_read(struct card_end *card)
{
	static const char *const names[] = {
		[UICC_MSG_RESET] = "RESET",	    [UICC_MSG_COMMAND] = "COMMAND ",
		[UICC_MSG_HEADER] = "HEADER ",	    [UICC_MSG_DATA] = "DATA ",
		[UICC_MSG_POWER_OFF] = "POWER_OFF",
	};
	static char text[HEX_TEXT_SIZE(BYTES_MAX)];
	struct message message;
	ssize_t len = read(card->fd, &message, sizeof(message));

	if (len < 0)
		return outcome(len);

	card->sequence = message.header.sequence;
	snprintf(text, sizeof(text), "%s%s", names[message.header.type],
		 to_hex(message.payload, len - sizeof(message.header)));
	return text;
}

const char *card_read_request(struct card_end *card)
{
	const char *text;

	do
		text = card_read(card);
	while (strcmp(text, "RESET") == 0 || strcmp(text, "POWER_OFF") == 0);
	return text;
}

static const char *card_write(const struct card_end *card, uint16_t type, const char *payload)
{
	struct message message = { .header = { .sequence = card->sequence, .type = type } };
	size_t len = from_hex(payload, message.payload);

	return outcome(write(card->fd, &message, sizeof(message.header) + len));
}

const char *card_respond(const struct card_end *card, const char *response)
{
	return card_write(card, UICC_MSG_RESPONSE, response);
}

const char *card_ask_for_data(const struct card_end *card)
{
	return card_write(card, UICC_MSG_RECEIVE, "");
}
