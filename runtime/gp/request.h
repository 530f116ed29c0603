/* SPDX-License-Identifier: MIT */
/*
 * The operations of the issuer security domain. Each gets a plain command that has passed
 * the checks of its row in commands.c, and fails with a reason in words and an errno that
 * chooses the status word:
 *
 *	-EACCES			6982	-ENOSPC, -ENOMEM	6A84
 *	-EEXIST, -EBUSY, -EPERM	6985	-EPROTO			6A86
 *	-ENOENT			6A88	any other		6A80
 */
#ifndef RUNTIME_GP_REQUEST_H
#define RUNTIME_GP_REQUEST_H

#include "lib/gp/commands.h"
#include "lib/tlv.h"
#include "runtime/gp/state.h"

/* The response to INSTALL, LOAD and DELETE: a confirmation of length zero. */
#define NO_CONFIRMATION 0x00

struct isd_request {
	struct card *card;
	struct isd_session *session;
	bool is_remote;
	struct apdu apdu;
	struct writer *out;
	uint16_t sw; /* unless 0, the status word, whatever the operation returns */
};

typedef int isd_operation(struct isd_request *request, struct error *err);

int isd_install(struct isd_request *request, struct error *err);
int isd_load_block(struct isd_request *request, struct error *err);
int isd_delete(struct isd_request *request, struct error *err);
int isd_get_status(struct isd_request *request, struct error *err);
int isd_set_status(struct isd_request *request, struct error *err);
int isd_get_data(struct isd_request *request, struct error *err);
int isd_store_data(struct isd_request *request, struct error *err);
int isd_put_key(struct isd_request *request, struct error *err);

/* The parts of INSTALL, DELETE and STORE DATA that have files of their own. */
int isd_install_for_load(struct isd_request *request, struct error *err);
int isd_store_for_applet(struct isd_request *request, struct error *err);
int isd_delete_keys(struct isd_request *request, struct error *err);

/* An LV field of INSTALL whose length is BER, except that 80 means 128 (table 11-42). */
struct bytes isd_read_long_field(struct reader *in);

/* Each fails if the bytes are no AID; the second also if no applet has it. */
int isd_parse_aid(struct aid *aid, struct bytes bytes, const char *name, struct error *err);
int isd_find_applet(const struct card *card, struct bytes bytes, applet_id *applet,
		    struct error *err);

bool isd_find_package(const struct card *card, const struct aid *aid,
		      struct jcvm_package_info *package);

/* Fails with -EEXIST if anything on the card has @aid. */
int isd_check_aid_is_free(const struct card *card, const struct aid *aid, struct error *err);

#endif
