/* SPDX-License-Identifier: MIT */
/* A small card that each test of the file system adds its own files to. */
#ifndef TESTS_UNIT_FS_FILES_H
#define TESTS_UNIT_FS_FILES_H

#include "runtime/fs/fs.h"
#include "runtime/pin/pin.h"
#include "tests/support/cards.h"

/* The values of the PINs of the card, and one that none has. */
#define PIN1  "31323334FFFFFFFF"
#define PUK1  "3131313131313131"
#define PIN2  "35363738FFFFFFFF"
#define PUK2  "3232323232323232"
#define ADM1  "0102030405060708"
#define WRONG "39393939FFFFFFFF"

/* Security condition data objects (TS 102 221 table 9.3) */
#define ALWAYS	       "9000"
#define NEVER	       "9700"
#define KEY(reference) "A406 8301" reference "950108"

/* Everything is allowed, INCREASE and RESIZE FILE too. */
#define OPEN "AB0B 80017F" ALWAYS "840232D4" ALWAYS

/*
 * Made before each files_test(): an MF that allows everything, and PIN1, PIN2 and ADM1, all
 * enabled. ADM1 has no unblocking key.
 */
extern struct card *files_card;
extern struct file *files_mf;

int files_set_up(void **state);
int files_tear_down(void **state);
#define files_test(test) cmocka_unit_test_setup_teardown(test, files_set_up, files_tear_down)

/* What is left out is activated and OPEN. @content is hex, for the start of an EF. */
struct file *files_add_file(struct file *parent, struct file_attributes attributes,
			    const char *content);

#define add_file(parent, content, ...) \
	files_add_file(parent, (struct file_attributes){ __VA_ARGS__ }, content)
#define add_df(parent, ...) add_file(parent, "", .type = FILE_DF, .fid = __VA_ARGS__)
#define add_ef(parent, content, ...) \
	add_file(parent, content, .type = FILE_TRANSPARENT, .fid = __VA_ARGS__)

struct file *files_add_adf(const char *aid, uint16_t fid);

/* An enabled PIN with 3 tries, and with 10 for @puk unless that is NULL. */
void files_add_pin(const struct file *df, uint8_t key_reference, const char *pin, const char *puk);

/* Goes through the store, and resets the card. */
void files_reload(void);

/* The second does not follow 61xx, 9Fxx and 6Cxx. */
#define expect(command, response)     assert_hex(exchange(files_card, "%s", command), response)
#define expect_raw(command, response) assert_hex(transmit(files_card, "%s", command), response)

#define select_file(fid) expect("00A4000C 02" fid, "9000")

#endif
