/* SPDX-License-Identifier: GPL-2.0 */
/* Private to the reader engine: t0_reader.c hands each event to the phase that the card is in. */
#ifndef UICC_ISO7816_T0_READER_PHASES_H
#define UICC_ISO7816_T0_READER_PHASES_H

#include "t0_reader.h"

/* From a reset until the card is ready: t0_reader_reset.c. */
void uicc_t0_reset_receive(struct uicc_t0_reader *reader, u64 now, u8 raw,
			   enum uicc_character_status status);
void uicc_t0_reset_expired(struct uicc_t0_reader *reader, u64 now);
u64 uicc_t0_reset_deadline(const struct uicc_t0_reader *reader);

/* From T0_READER_IDLE onwards: t0_reader_command.c. */
void uicc_t0_command_receive(struct uicc_t0_reader *reader, u64 now, u8 raw,
			     enum uicc_character_status status);
void uicc_t0_command_expired(struct uicc_t0_reader *reader, u64 now);
u64 uicc_t0_command_deadline(const struct uicc_t0_reader *reader);

void uicc_t0_reader_fail(struct uicc_t0_reader *reader, int error);
void uicc_t0_reader_wipe(struct uicc_t0_reader *reader);

/* When to give up on a character whose leading edge is due by @edge. */
u64 uicc_t0_reader_patience(const struct uicc_t0_reader *reader, u64 edge);

#endif
