/* SPDX-License-Identifier: MIT */
/* The handlers of the file commands. table.c has their rows. */
#ifndef RUNTIME_FS_COMMANDS_COMMANDS_H
#define RUNTIME_FS_COMMANDS_COMMANDS_H

#include "runtime/command.h"
#include "runtime/fs/operations.h"

/* TS 102 221 table 11.1 */
enum select_by {
	SELECT_BY_FID = 0x00,
	SELECT_CHILD_DF = 0x01,
	SELECT_PARENT_DF = 0x03,
	SELECT_BY_DF_NAME = 0x04,
	SELECT_BY_PATH_FROM_MF = 0x08,
	SELECT_BY_PATH_FROM_DF = 0x09,
};

#define P2_NO_DATA 0x0c

/* Table 11.35 */
#define P2_FIRST_BLOCK 0x80

extern const struct command fs_commands[];

static inline struct fs_user fs_user_of(struct session *session)
{
	return (struct fs_user){ session->card, &session->files, session };
}

/* The status word for @result in the class of @apdu. */
uint16_t fs_status_word(const struct apdu *apdu, enum fs_result result);

/* Selects by SFI, unless that is SFI_NONE. Class A0 has no SFIs. */
enum fs_result fs_command_select_sfi(const struct fs_user *user, const struct apdu *apdu,
				     uint8_t sfi);

/* Looks up what P1 and the data name, as for SELECT but not by DF name. Gives a status word. */
uint16_t fs_command_find_file(const struct fs_user *user, const struct apdu *apdu,
			      struct file **file);

/* selection.c */
command_handler command_select, command_select_gsm, command_status, command_status_gsm;

/* content.c. All but the searches serve both classes. */
command_handler command_read_binary, command_update_binary, command_read_record,
	command_update_record, command_increase, command_search_record, command_seek;

/* data_objects.c */
command_handler command_retrieve_data, command_retrieve_next_block, command_set_data;

/* management.c */
command_handler command_set_activated, command_set_valid, command_create_file, command_delete_file,
	command_resize_file, command_terminate;

#endif
