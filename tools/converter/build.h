/* SPDX-License-Identifier: MIT */
/* From Java sources or class files to a CAP file. The caller owns everything in a request. */
#ifndef TOOLS_CONVERTER_BUILD_H
#define TOOLS_CONVERTER_BUILD_H

#include "lib/aid.h"

struct build_applet {
	const char *class_name; /* "com.example.Menu", or "Menu" if that is unambiguous */
	struct aid aid;
};

struct build_words {
	const char **words;
	size_t count;
};

struct build_request {
	struct build_words inputs;  /* folders, and .java, .class and .jar files */
	struct build_words imports; /* export files, and archives and folders that hold some */
	struct build_words targets; /* "2.2.1" or "uicc.toolkit=1.0" */
	const char *class_path;	    /* more for javac, or NULL */

	const char *package_name; /* NULL if the applets or the inputs leave no doubt */
	struct aid aid;
	uint8_t major;
	uint8_t minor;
	struct build_applet *applets; /* none for a library */
	size_t applet_count;

	bool debug;
	bool refuse_int;
	const char *cap_path;
	const char *export_path; /* or NULL */
	FILE *diagnostics;	 /* takes the lines "File.java:12: error: ..." */
};

/* Leaves the output files as they were unless the conversion succeeds. */
int build_package(const struct build_request *request, struct error *err);

/* Writes the classes that sources are compiled against. Uses only the imports and targets. */
int build_api_jar(const struct build_request *request, const char *path, struct error *err);

/* Reads "MAJOR.MINOR". */
bool build_parse_version(const char *text, uint8_t *major, uint8_t *minor);

#endif
