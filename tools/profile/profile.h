/* SPDX-License-Identifier: MIT */
/*
 * Profiles: YAML that describes a card. Documentation/profiles.rst has the format. A profile is
 * read once and then makes any number of cards. Errors name file, line and field.
 */
#ifndef TOOLS_PROFILE_PROFILE_H
#define TOOLS_PROFILE_PROFILE_H

#include "runtime/card.h"
#include "tools/profile/subscriber.h"

#define PROFILE_SIZE_MAX    (8 << 20) /* of its text */
#define PROFILE_CONTENT_MAX (4 << 20) /* of all its EFs */
#define PROFILE_FILES_MAX   4000
#define PROFILE_EXTENDS_MAX 8

struct profile;

extern const char default_profile_text[];

/* With @path NULL, the default profile. */
int profile_load(const char *path, struct profile **profile, struct error *err);

/* @source names the text in errors, and is where a relative "extends" starts. */
int profile_parse(const char *source, const char *text, struct profile **profile,
		  struct error *err);
void profile_free(struct profile *profile);

/* Makes an unsaved card. What @subscriber has, unless it is NULL, overrides the profile. */
int profile_make_card(struct profile *profile, const struct subscriber *subscriber,
		      struct card_shared *shared, struct card **card, struct error *err);

/* What its "subscriber" section gives. */
const struct subscriber *profile_subscriber(const struct profile *profile);

/* The size of OPc, or of TOPc if the profile uses TUAK. */
size_t profile_opc_size(const struct profile *profile);

/* Whether a card got a published test value for a secret that nobody gave. */
bool profile_lacked_secrets(const struct profile *profile);

#endif
