/* SPDX-License-Identifier: GPL-2.0 */
/* Tracepoints. They show every byte, PINs included, and tracefs is for root alone. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM uicc

#if !defined(UICC_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define UICC_TRACE_H

#include <linux/tracepoint.h>

#include "line.h"

/* clang-format off */

TRACE_DEFINE_ENUM(UICC_ROLE_CARD);

#define show_role(role) ((role) == UICC_ROLE_CARD ? "card" : "reader")

/* Bytes as the UART gets them, which in inverse convention is not their value. */
TRACE_EVENT(uicc_send,
	    TP_PROTO(const struct uicc_line *line, const u8 *bytes, size_t len),
	    TP_ARGS(line, bytes, len),
	    TP_STRUCT__entry(__field(u32, slot)
			     __field(u8, role)
			     __dynamic_array(u8, bytes, len)),
	    TP_fast_assign(__entry->slot = line->end.slot->index;
			   __entry->role = line->role->id;
			   memcpy(__get_dynamic_array(bytes), bytes, len);),
	    TP_printk("slot=%u role=%s %s", __entry->slot, show_role(__entry->role),
		      __print_hex(__get_dynamic_array(bytes), __get_dynamic_array_len(bytes)))
);

TRACE_DEFINE_ENUM(UICC_CHARACTER_OK);
TRACE_DEFINE_ENUM(UICC_CHARACTER_PARITY_ERROR);
TRACE_DEFINE_ENUM(UICC_CHARACTER_FRAMING_ERROR);
TRACE_DEFINE_ENUM(UICC_CHARACTER_OVERRUN);
TRACE_DEFINE_ENUM(UICC_CHARACTER_BREAK);

TRACE_EVENT(uicc_receive,
	    TP_PROTO(const struct uicc_line *line, struct uicc_character c),
	    TP_ARGS(line, c),
	    TP_STRUCT__entry(__field(u32, slot)
			     __field(u8, role)
			     __field(u8, raw)
			     __field(u8, status)),
	    TP_fast_assign(__entry->slot = line->end.slot->index;
			   __entry->role = line->role->id;
			   __entry->raw = c.raw;
			   __entry->status = c.status;),
	    TP_printk("slot=%u role=%s %02x %s", __entry->slot, show_role(__entry->role),
		      __entry->raw,
		      __print_symbolic(__entry->status,
				       { UICC_CHARACTER_OK, "ok" },
				       { UICC_CHARACTER_PARITY_ERROR, "parity-error" },
				       { UICC_CHARACTER_FRAMING_ERROR, "framing-error" },
				       { UICC_CHARACTER_OVERRUN, "overrun" },
				       { UICC_CHARACTER_BREAK, "break" }))
);

TRACE_EVENT(uicc_format,
	    TP_PROTO(const struct uicc_line *line),
	    TP_ARGS(line),
	    TP_STRUCT__entry(__field(u32, slot)
			     __field(u32, baud)
			     __field(u8, role)
			     __field(bool, odd_parity)),
	    TP_fast_assign(__entry->slot = line->end.slot->index;
			   __entry->baud = line->baud;
			   __entry->role = line->role->id;
			   __entry->odd_parity = line->odd_parity;),
	    TP_printk("slot=%u role=%s baud=%u parity=%s", __entry->slot, show_role(__entry->role),
		      __entry->baud, __entry->odd_parity ? "odd" : "even")
);

TRACE_DEFINE_ENUM(UICC_MSG_RESET);
TRACE_DEFINE_ENUM(UICC_MSG_COMMAND);
TRACE_DEFINE_ENUM(UICC_MSG_HEADER);
TRACE_DEFINE_ENUM(UICC_MSG_DATA);
TRACE_DEFINE_ENUM(UICC_MSG_RESPONSE);
TRACE_DEFINE_ENUM(UICC_MSG_RECEIVE);
TRACE_DEFINE_ENUM(UICC_MSG_POWER_OFF);

TRACE_EVENT(uicc_message,
	    TP_PROTO(u32 slot, const struct uicc_mail *mail),
	    TP_ARGS(slot, mail),
	    TP_STRUCT__entry(__field(u32, slot)
			     __field(int, error)
			     __field(u8, type)
			     __dynamic_array(u8, bytes, mail->len)),
	    TP_fast_assign(__entry->slot = slot;
			   __entry->error = mail->error;
			   __entry->type = mail->type;
			   memcpy(__get_dynamic_array(bytes), mail->bytes, mail->len);),
	    TP_printk("slot=%u error=%d %s %s", __entry->slot, __entry->error,
		      __print_symbolic(__entry->type,
				       { UICC_MSG_RESET, "reset" },
				       { UICC_MSG_COMMAND, "command" },
				       { UICC_MSG_HEADER, "header" },
				       { UICC_MSG_DATA, "data" },
				       { UICC_MSG_RESPONSE, "response" },
				       { UICC_MSG_RECEIVE, "receive" },
				       { UICC_MSG_POWER_OFF, "power-off" }),
		      __print_hex(__get_dynamic_array(bytes), __get_dynamic_array_len(bytes)))
);

/* clang-format on */

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
