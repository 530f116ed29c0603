/* SPDX-License-Identifier: MIT */
/* What the terminal's files for messages share. */
#ifndef TOOLS_TERMINAL_MESSAGES_H
#define TOOLS_TERMINAL_MESSAGES_H

#include "lib/sms/tpdu.h"
#include "tools/terminal/internal.h"

#define TERMINAL_BODY_MAX 4096

/* A message's body, as sms_write_with() takes it. */
struct body {
	enum text_coding coding;
	struct writer out;
	uint8_t buffer[TERMINAL_BODY_MAX];
};

/* Text that the GSM alphabet cannot hold is UCS2, whatever @gsm_coding says. */
int encode_body(struct body *body, const char *text, enum text_coding gsm_coding,
		struct error *err);

/* A TON/NPI byte and digits. */
struct bytes default_service_centre(void);

/* Writes a received message to the first free record of EF.SMS. */
int store_tpdu(struct terminal *terminal, struct bytes tpdu, struct error *err);

#endif
