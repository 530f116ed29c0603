// SPDX-License-Identifier: MIT
#include "tools/terminal/allow.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int split_host(const char *text, char host[NI_MAXHOST], uint16_t *port, struct error *err)
{
	const char *colon = strrchr(text, ':');
	bool has_port = colon && (*text == '[' ? colon[-1] == ']' : colon == strchr(text, ':'));
	int len = has_port ? colon - text : (int)strlen(text);
	bool in_brackets = len > 2 && *text == '[' && text[len - 1] == ']';
	unsigned long number;
	char *end;

	snprintf(host, NI_MAXHOST, "%.*s", len - 2 * in_brackets, text + in_brackets);
	*port = 0;
	if (!has_port)
		return 0;

	number = strtoul(colon + 1, &end, 10);
	if (!isdigit((unsigned char)colon[1]) || *end || !number || number > UINT16_MAX)
		return error_set(err, -EINVAL, "the port in \"%s\" is not from 1 to 65535", text);
	*port = number;
	return 0;
}

static struct endpoint endpoint_of(const struct sockaddr *address, uint16_t port)
{
	const struct sockaddr_in6 *ipv6 = (const struct sockaddr_in6 *)address;
	const struct sockaddr_in *ipv4 = (const struct sockaddr_in *)address;
	struct endpoint endpoint = { .family = address->sa_family, .port = port };

	if (endpoint.family == AF_INET)
		memcpy(endpoint.address, &ipv4->sin_addr, sizeof(ipv4->sin_addr));
	else
		memcpy(endpoint.address, &ipv6->sin6_addr, sizeof(ipv6->sin6_addr));
	return endpoint;
}

int allow_list_add(struct allow_list *list, const char *host, struct error *err)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM };
	struct addrinfo *found, *each;
	char name[NI_MAXHOST];
	uint16_t port;
	int ret = split_host(host, name, &port, err);

	if (ret)
		return ret;
	ret = getaddrinfo(name, NULL, &hints, &found);
	if (ret)
		return error_set(err, -EINVAL, "cannot find the host \"%s\": %s", name,
				 gai_strerror(ret));

	for (each = found; each && list->count < ALLOWED_MAX; each = each->ai_next)
		list->endpoints[list->count++] = endpoint_of(each->ai_addr, port);
	if (each)
		ret = error_set(err, -E2BIG, "at most %d addresses can be allowed", ALLOWED_MAX);
	freeaddrinfo(found);
	return ret;
}

bool allow_list_has(const struct allow_list *list, const struct endpoint *endpoint)
{
	for (size_t i = 0; i < list->count; i++) {
		const struct endpoint *allowed = &list->endpoints[i];

		if (allowed->family == endpoint->family &&
		    !memcmp(allowed->address, endpoint->address, sizeof(allowed->address)) &&
		    (!allowed->port || allowed->port == endpoint->port))
			return true;
	}
	return false;
}

char *endpoint_text(const struct endpoint *endpoint, char text[ENDPOINT_TEXT_SIZE])
{
	char address[INET6_ADDRSTRLEN];

	inet_ntop(endpoint->family, endpoint->address, address, sizeof(address));
	snprintf(text, ENDPOINT_TEXT_SIZE, endpoint->family == AF_INET ? "%s:%u" : "[%s]:%u",
		 address, endpoint->port);
	return text;
}

socklen_t endpoint_to_sockaddr(const struct endpoint *endpoint, struct sockaddr_storage *storage)
{
	struct sockaddr_in6 *ipv6 = (struct sockaddr_in6 *)storage;
	struct sockaddr_in *ipv4 = (struct sockaddr_in *)storage;

	*storage = (struct sockaddr_storage){ .ss_family = endpoint->family };
	if (endpoint->family == AF_INET) {
		ipv4->sin_port = htons(endpoint->port);
		memcpy(&ipv4->sin_addr, endpoint->address, sizeof(ipv4->sin_addr));
		return sizeof(*ipv4);
	}
	ipv6->sin6_port = htons(endpoint->port);
	memcpy(&ipv6->sin6_addr, endpoint->address, sizeof(ipv6->sin6_addr));
	return sizeof(*ipv6);
}
