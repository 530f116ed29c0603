// SPDX-License-Identifier: MIT
#include "tests/support/install.h"

#include <limits.h>
#include <stdlib.h>

#include "tools/gp/secure_manager.h"

struct port_connection {
	struct connection connection;
	struct card_port *port;
	struct secure_manager secure;
};

static int port_transmit(struct connection *connection, struct bytes command,
			 struct response *response, struct error *err)
{
	struct card_port *port = container_of(connection, struct port_connection, connection)->port;
	enum card_progress progress = card_command(port, command, response);

	while (progress == CARD_BUSY)
		progress = card_continue(port, response);
	return 0;
}

static struct card_manager *open_manager(struct port_connection *link, struct card *card,
					 struct adf_list *adfs)
{
	static const struct connection_ops ops = { .transmit = port_transmit };
	struct manager_access access;
	struct error err;

	*link = (struct port_connection){ .connection.ops = &ops, .port = card_port_open(card) };
	assert_non_null(link->port);
	manager_access_init(&access);
	if ((adfs && adf_list_read(adfs, &link->connection, &err)) ||
	    secure_manager_open(&link->secure, &link->connection, &access, &err))
		fail_msg("%s", err.text);
	return &link->secure.manager;
}

const char *test_applet_path(const char *name)
{
	static char path[PATH_MAX];

	assert_non_null(getenv("BUILD"));
	snprintf(path, sizeof(path), "%s/tests/applets/%s.cap", getenv("BUILD"), name);
	return path;
}

struct aid test_aid(const char *text)
{
	struct aid aid = { 0 };

	if (text)
		assert_true(aid_set(&aid, hex(text)));
	return aid;
}

int test_try_install(struct card *card, const char *path, const struct install_options *options,
		     struct error *err)
{
	struct port_connection link;
	struct install_job job;
	int ret = install_job_prepare(&job, path, options, err);

	if (ret)
		return ret;
	ret = install_job_run(&job, open_manager(&link, card, &job.adfs), err);
	card_port_close(link.port);
	install_job_release(&job);
	return ret;
}

void test_install_with(struct card *card, const char *path, const char *applet,
		       const char *instance, const char *parameters)
{
	const struct install_options options = {
		.applet = test_aid(applet),
		.instance = test_aid(instance),
		.parameters = parameters ? hex(parameters) : NO_BYTES,
	};
	struct error err;

	if (test_try_install(card, path, &options, &err))
		fail_msg("%s", err.text);
}

void test_install(struct card *card, const char *path)
{
	test_install_with(card, path, NULL, NULL, NULL);
}

int test_try_delete(struct card *card, const char *aid, struct error *err)
{
	const struct aid name = test_aid(aid);
	struct port_connection link;
	int ret = manager_delete(open_manager(&link, card, NULL), &name, true, err);

	card_port_close(link.port);
	return ret;
}

struct bytes test_manager_exchange(struct card_manager *manager, const char *command)
{
	static uint8_t answer[MANAGER_RESPONSE_MAX];
	struct writer out = WRITER_OF_ARRAY(answer);
	struct error err;
	struct apdu apdu;
	uint16_t sw;

	assert_true(apdu_parse(&apdu, hex(command)));
	if (manager->send(manager, &apdu, &out, &sw, &err))
		fail_msg("%s", err.text);
	write_u16(&out, sw);
	return writer_bytes(&out);
}

struct bytes test_manage(struct card *card, const char *command)
{
	struct port_connection link;
	struct bytes answer = test_manager_exchange(open_manager(&link, card, NULL), command);

	card_port_close(link.port);
	return answer;
}
