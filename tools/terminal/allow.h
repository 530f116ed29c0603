/* SPDX-License-Identifier: MIT */
/* The hosts that a card's data channels may reach. An empty list allows none. */
#ifndef TOOLS_TERMINAL_ALLOW_H
#define TOOLS_TERMINAL_ALLOW_H

#include <netinet/in.h>

#include "lib/error.h"

#define ALLOWED_MAX	   64
#define ENDPOINT_TEXT_SIZE (INET6_ADDRSTRLEN + sizeof("[]:65535"))

struct endpoint {
	int family;
	uint8_t address[sizeof(struct in6_addr)]; /* with zeros after an IPv4 address */
	uint16_t port;				  /* in the list, 0 for any */
};

struct allow_list {
	size_t count;
	struct endpoint endpoints[ALLOWED_MAX];
};

/* Adds every address of HOST, HOST:PORT or [IPV6]:PORT. A name is resolved now, and only now. */
int allow_list_add(struct allow_list *list, const char *host, struct error *err);
bool allow_list_has(const struct allow_list *list, const struct endpoint *endpoint);

char *endpoint_text(const struct endpoint *endpoint, char text[ENDPOINT_TEXT_SIZE]);
socklen_t endpoint_to_sockaddr(const struct endpoint *endpoint, struct sockaddr_storage *storage);

#endif
