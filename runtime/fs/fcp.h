/* SPDX-License-Identifier: MIT */
/* What the code that writes file control parameters shares with the code that reads them. */
#ifndef RUNTIME_FS_FCP_H
#define RUNTIME_FS_FCP_H

#include "runtime/fs/fs.h"

/* The size of a BER-TLV file that was given no maximum. */
#define NO_MAXIMUM_SIZE UINT16_MAX

#define PIN_KEYS_MAX 16

/* The file descriptor byte of each type of file, without the bit for sharing. */
extern const uint8_t fcp_descriptors[FILE_BER_TLV + 1];

/* TS 102 221 table 11.6 */
uint8_t fcp_uicc_characteristics(const struct file *mf);

/* What new bytes of an EF are filled with (TS 102 222). FF if @bytes is empty. */
struct fill_pattern {
	struct bytes bytes;
	bool repeats; /* as a whole; otherwise its last byte does */
};

/* The data of CREATE FILE or RESIZE FILE. It points into that data and into itself. */
struct file_template {
	struct file_attributes attributes;
	struct fill_pattern fill;
	bool has_size;
	bool has_maximum_size;
	bool has_sfi;

	uint8_t proprietary[UINT8_MAX];
	uint8_t pin_keys[PIN_KEYS_MAX];
};

/*
 * @parameters is the value of the FCP template. The file size goes to "reserved_size" and the
 * maximum size to "size", and for a new file that is not BER-TLV the former to "size".
 * Both return -EINVAL if it is malformed, or -ENOSPC for a size beyond any EF.
 */
int template_parse_create(struct file_template *template, struct bytes parameters,
			  struct error *err);
int template_parse_resize(struct file_template *template, struct bytes parameters,
			  struct error *err);

#endif
