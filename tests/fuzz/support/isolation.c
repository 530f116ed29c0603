// SPDX-License-Identifier: MIT
#include "tests/fuzz/support/isolation.h"

/* Only RAND_METHOD also reaches the numbers that OpenSSL draws for keys and padding. */
#define OPENSSL_SUPPRESS_DEPRECATED

#include <fcntl.h>
#include <netdb.h>
#include <openssl/rand.h>
#include <unistd.h>

#include "tests/fuzz/support/fuzz.h"

int __wrap_socket(int domain, int type, int protocol);
int __real_socket(int domain, int type, int protocol);
int __wrap_getaddrinfo(const char *node, const char *service, const struct addrinfo *hints,
		       struct addrinfo **result);
int __wrap_file_read(const char *path, size_t max, uint8_t **data, size_t *len, struct error *err);
int __real_file_read(const char *path, size_t max, uint8_t **data, size_t *len, struct error *err);

static unsigned int random_state;
static int original_folder;
static unsigned int entries;
static bool allows_unix_sockets;

static int predictable_bytes(unsigned char *buffer, int len)
{
	for (int i = 0; i < len; i++)
		buffer[i] = rand_r(&random_state);
	return 1;
}

void isolation_enter(const char *folder)
{
	static const RAND_METHOD predictable = { .bytes = predictable_bytes };

	if (!entries) {
		original_folder = open(".", O_PATH | O_CLOEXEC);
		check(RAND_set_rand_method(&predictable));
	}
	check(!chdir(folder));
	random_state = 1;
	entries++;
}

void isolation_leave(void)
{
	check(!fchdir(original_folder));
}

void isolation_allow_unix_sockets(void)
{
	allows_unix_sockets = true;
}

int __wrap_socket(int domain, int type, int protocol)
{
	if (domain == AF_UNIX && allows_unix_sockets)
		return __real_socket(domain, type, protocol);
	errno = EACCES;
	return -1;
}

int __wrap_getaddrinfo(const char *node, const char *service, const struct addrinfo *hints,
		       struct addrinfo **result)
{
	return EAI_NONAME;
}

/* Profiles and scripts name files. Only fuzz_set_up() may read those outside the folder. */
int __wrap_file_read(const char *path, size_t max, uint8_t **data, size_t *len, struct error *err)
{
	if (entries > 1 && (path[0] == '/' || strstr(path, "..")))
		return error_set(err, -EACCES, "%s: outside the temporary folder", path);
	return __real_file_read(path, max, data, len, err);
}
