// SPDX-License-Identifier: MIT
/* The Static Field component (JCVM 6.11). */
#include "tools/converter/cap/format.h"

#define REFERENCE_SIZE 2

/* JCVM table 6-13 */
enum segment {
	SEGMENT_ARRAYS,
	SEGMENT_NULLS,
	SEGMENT_ZEROS,
	SEGMENT_VALUES,
	SEGMENTS
};

struct field_list {
	struct java_field **fields;
	size_t count;
	size_t size; /* in the image */
};

static enum segment segment_of(const struct java_field *field)
{
	if (is_reference(&field->type))
		return field->has_array ? SEGMENT_ARRAYS : SEGMENT_NULLS;
	return field->value ? SEGMENT_VALUES : SEGMENT_ZEROS;
}

static size_t size_in_image(const struct java_field *field)
{
	return is_reference(&field->type) ? REFERENCE_SIZE : primitive_size(field->type.letter);
}

static void sort_into_segments(struct converter *conv, struct field_list *segments)
{
	for (size_t i = 0; i < conv->classes.count; i++) {
		const struct java_class *cls = conv->classes.classes[i];

		for (struct java_field *field = cls->fields; field; field = field->next) {
			struct field_list *segment = &segments[segment_of(field)];

			if (!(field->flags & JAVA_STATIC) || field->constant)
				continue;
			*ARENA_APPEND(conv->arena, segment->fields, segment->count) = field;
			segment->size += size_in_image(field);
		}
	}
}

static void write_arrays(struct cap_builder *cap, struct writer *out,
			 const struct field_list *arrays)
{
	cap->array_init_count = arrays->count;
	write_u16(out, arrays->count);

	for (size_t i = 0; i < arrays->count; i++) {
		const struct java_field *field = arrays->fields[i];

		write_u8(out,
			 format_type_code(&(struct java_type){ .letter = field->type.letter }));
		write_u16(out, field->array.len);
		write_bytes(out, field->array);
		cap->array_init_size += field->array.len;
	}
}

void format_static_fields(struct cap_builder *cap, struct writer *out)
{
	struct field_list segments[SEGMENTS] = { 0 };
	const struct field_list *values = &segments[SEGMENT_VALUES];

	sort_into_segments(cap->conv, segments);
	for (const struct field_list *segment = segments; segment <= values; segment++) {
		for (size_t i = 0; i < segment->count; i++) {
			segment->fields[i]->offset = cap->image_size;
			cap->image_size += size_in_image(segment->fields[i]);
		}
	}
	out->overflow = cap->image_size > UINT16_MAX;

	write_u16(out, cap->image_size);
	write_u16(out, segments[SEGMENT_ARRAYS].count + segments[SEGMENT_NULLS].count);
	write_arrays(cap, out, &segments[SEGMENT_ARRAYS]);
	write_u16(out, segments[SEGMENT_ZEROS].size);
	write_u16(out, values->size);
	for (size_t i = 0; i < values->count; i++)
		write_number(out, (uint32_t)values->fields[i]->value,
			     size_in_image(values->fields[i]));
}
