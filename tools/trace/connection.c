// SPDX-License-Identifier: MIT
/* A connection that traces another. */
#include <stdlib.h>

#include "tools/cli/command.h"
#include "tools/trace/trace.h"

struct traced_connection {
	struct connection connection;
	struct connection *inner;
	struct trace *trace;
};

static struct traced_connection *traced_of(struct connection *connection)
{
	return container_of(connection, struct traced_connection, connection);
}

static int traced_reset(struct connection *connection, struct atr *atr, struct error *err)
{
	struct traced_connection *traced = traced_of(connection);
	int ret = connection_reset(traced->inner, err);

	if (ret)
		return ret;
	*atr = traced->inner->atr;
	trace_reset(traced->trace, atr);
	return 0;
}

static int traced_transmit(struct connection *connection, struct bytes command,
			   struct response *response, struct error *err)
{
	struct traced_connection *traced = traced_of(connection);
	int ret = connection_transmit(traced->inner, command, response, err);

	if (!ret)
		trace_exchange(traced->trace, command, response);
	return ret;
}

static void traced_close(struct connection *connection)
{
	struct traced_connection *traced = traced_of(connection);
	struct error err;

	connection_close(traced->inner);
	if (trace_close(traced->trace, &err))
		cli_warn("%s", err.text);
	free(traced);
}

static const struct connection_ops traced_ops = { traced_reset, traced_transmit, traced_close };

int trace_connection(const struct trace_options *options, struct connection **connection,
		     struct error *err)
{
	struct traced_connection *traced;
	struct trace *trace;
	int ret = trace_open(options, &trace, err);

	if (ret || !trace)
		return ret;
	traced = malloc(sizeof(*traced));
	if (!traced) {
		trace_close(trace, err);
		return error_no_memory(err);
	}

	*traced = (struct traced_connection){
		{ &traced_ops, (*connection)->atr, (*connection)->tear }, *connection, trace
	};
	*connection = &traced->connection;
	if (traced->connection.atr.len)
		trace_reset(trace, &traced->connection.atr);
	return 0;
}

int connect_traced(const char *name, const struct connect_options *options,
		   const struct trace_options *trace_options, struct connection **connection,
		   struct error *err)
{
	int ret = connect_card(name, options, connection, err);

	if (ret)
		return ret;
	ret = trace_connection(trace_options, connection, err);
	if (ret) {
		connection_close(*connection);
		*connection = NULL;
	}
	return ret;
}
