/* SPDX-License-Identifier: MIT */
/* The rows of the catalog, for its own use. */
#ifndef TOOLS_FILES_CATALOG_TABLES_H
#define TOOLS_FILES_CATALOG_TABLES_H

#include "tools/files/catalog.h"

/* An EF's identifier may be followed by .sfi and .coding. */
#define EF(ef_name, ...)                                  \
	{                                                 \
		.name = "EF." ef_name, .fid = __VA_ARGS__ \
	}

#define DF(df_name, df_fid, files)                                          \
	{                                                                   \
		.name = "DF." df_name, .fid = (df_fid), .children = (files) \
	}

extern const struct known_file known_mf_files[];
extern const struct known_file known_phonebook_files[];
extern const struct known_file known_iot_files[];
extern const struct known_file known_usim_files[];
extern const struct known_file known_isim_files[];

#endif
