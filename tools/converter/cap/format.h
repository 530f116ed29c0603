/* SPDX-License-Identifier: MIT */
/*
 * Writes the components of a CAP file (JCVM chapter 6). Each function writes the
 * info item of one; it may use the offsets that those declared before it have assigned.
 */
#ifndef TOOLS_CONVERTER_CAP_FORMAT_H
#define TOOLS_CONVERTER_CAP_FORMAT_H

#include "jcvm/cap/cap.h"
#include "tools/converter/cap/constant_pool.h"

#define FORMAT_MAJOR 2

struct cap_builder {
	struct converter *conv;
	struct constant_pool pool;
	struct writer components[COMPONENT_TAGS]; /* one that stays empty is left out */

	const struct java_package **imports; /* by package token */
	size_t import_count;

	struct java_method **methods; /* in the order of the Method component */
	size_t method_count;
	size_t handler_count;

	/* What the Directory component repeats of the Static Field component */
	size_t image_size;
	size_t array_init_count;
	size_t array_init_size;
};

/* Format 2.1 suits the most cards, but only 2.2 has a Debug component. */
static inline bool format_is_2_2(const struct cap_builder *cap)
{
	return cap->conv->request->debug;
}

static inline uint8_t format_minor(const struct cap_builder *cap)
{
	return format_is_2_2(cap) ? 2 : 1;
}

/* JCVM table 6-5; for arrays also table 7-2, and for primitives tables 6-15 and 6-19. */
uint8_t format_type_code(const struct java_type *type);

/* A reference to an imported class adds its package to the imports. */
uint16_t format_class_ref(struct cap_builder *cap, const struct java_class *cls);
void format_static_ref(struct cap_builder *cap, struct writer *out, const struct java_class *owner,
		       uint8_t token, uint16_t offset);

size_t format_method_header_size(const struct java_method *method);

void format_methods(struct cap_builder *cap, struct writer *out);
void format_reference_locations(struct cap_builder *cap, struct writer *out);
void format_static_fields(struct cap_builder *cap, struct writer *out);
void format_classes(struct cap_builder *cap, struct writer *out);
void format_descriptors(struct cap_builder *cap, struct writer *out);
void format_debug(struct cap_builder *cap, struct writer *out);

/* Writes all components, once the methods have their bytecode. */
int format_components(struct cap_builder *cap, struct error *err);

/* The JAR file (JCVM 6.2.1), with @export_file in it unless that is empty. */
int format_archive(struct cap_builder *cap, struct bytes export_file, struct error *err);

#endif
