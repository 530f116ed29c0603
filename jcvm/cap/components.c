// SPDX-License-Identifier: MIT
#include "jcvm/cap/components.h"

#define CONSTANT_SIZE		4
#define REMOTE_METHOD_INFO_SIZE 5

static struct bytes read_table(struct reader *in, size_t count)
{
	return read_bytes(in, 2 * count);
}

/* What @in has read since it was at @start. */
static struct bytes read_since(struct reader start, const struct reader *in)
{
	return bytes_of(start.next, start.left - in->left);
}

/* JCVM 6.8 */

size_t cap_constant_count(const struct cap *cap)
{
	struct reader in = cap_reader(cap, COMPONENT_CONSTANT_POOL);

	return read_u16(&in);
}

struct cap_constant cap_constant(const struct cap *cap, size_t index)
{
	struct reader in = cap_reader(cap, COMPONENT_CONSTANT_POOL);
	struct cap_constant constant;

	read_u16(&in);
	read_bytes(&in, index * CONSTANT_SIZE);
	constant.tag = read_u8(&in);
	constant.class_ref = read_u16(&in);
	constant.token = read_u8(&in);
	constant.offset = constant.class_ref << 8 | constant.token;
	return constant;
}

static int check_constant_pool(const struct cap *cap, struct error *err)
{
	struct reader in = cap_reader(cap, COMPONENT_CONSTANT_POOL);

	read_bytes(&in, read_u16(&in) * CONSTANT_SIZE);
	return cap_check_end(&in, COMPONENT_CONSTANT_POOL, err);
}

/* JCVM 6.9 */

struct reader cap_classes(const struct cap *cap)
{
	struct reader in = cap_reader(cap, COMPONENT_CLASS);

	if (cap->format_minor >= 2)
		read_bytes(&in, read_u16(&in)); /* signature_pool */
	return in;
}

struct cap_interface cap_read_interface(const struct cap_class *class, struct reader *in)
{
	struct cap_interface interface = { .class_ref = read_u16(in) };

	if (!(class->flags & CAP_CLASS_INTERFACE))
		interface.index = read_lv(in);
	return interface;
}

static void read_class_items(struct reader *in, struct cap_class *class)
{
	uint8_t public_count, package_count;

	class->super_class_ref = read_u16(in);
	class->declared_instance_size = read_u8(in);
	class->first_reference_token = read_u8(in);
	class->reference_count = read_u8(in);
	class->public_methods.base = read_u8(in);
	public_count = read_u8(in);
	class->package_methods.base = read_u8(in);
	package_count = read_u8(in);
	class->public_methods.offsets = read_table(in, public_count);
	class->package_methods.offsets = read_table(in, package_count);
}

static void skip_remote_items(struct reader *in, const struct cap_class *class)
{
	if (class->flags & CAP_CLASS_INTERFACE) {
		read_lv(in); /* interface_name */
		return;
	}
	read_bytes(in, read_u8(in) * REMOTE_METHOD_INFO_SIZE);
	read_lv(in); /* hash_modifier */
	read_lv(in); /* class_name */
	read_table(in, read_u8(in));
}

bool cap_next_class(const struct cap *cap, struct reader *in, struct cap_class *class)
{
	struct reader interfaces;
	uint8_t bitfield;

	if (!in->left)
		return false;

	*class = (struct cap_class){ .offset = cap->components[COMPONENT_CLASS].len - in->left };
	bitfield = read_u8(in);
	class->flags = bitfield >> 4;
	class->interface_count = bitfield & 0xf;
	if (!(class->flags & CAP_CLASS_INTERFACE))
		read_class_items(in, class);

	interfaces = *in;
	for (unsigned int i = 0; i < class->interface_count; i++)
		cap_read_interface(class, in);
	class->interfaces = read_since(interfaces, in);

	if (cap->format_minor >= 2 && class->flags & CAP_CLASS_REMOTE)
		skip_remote_items(in, class);
	return !in->overrun;
}

static int check_classes(const struct cap *cap, struct error *err)
{
	struct reader in = cap_classes(cap);
	struct cap_class class;

	while (cap_next_class(cap, &in, &class))
		continue;
	return cap_check_end(&in, COMPONENT_CLASS, err);
}

/* JCVM 6.11 */

struct cap_array_init cap_read_array_init(struct reader *in)
{
	struct cap_array_init init = { .type = read_u8(in) };

	init.values = read_bytes(in, read_u16(in));
	return init;
}

static struct cap_statics read_statics(struct reader *in)
{
	struct cap_statics statics;
	size_t default_value_count;
	struct reader arrays;

	statics.image_size = read_u16(in);
	statics.reference_count = read_u16(in);
	statics.array_init_count = read_u16(in);

	arrays = *in;
	for (unsigned int i = 0; i < statics.array_init_count; i++)
		cap_read_array_init(in);
	statics.array_init = read_since(arrays, in);

	default_value_count = read_u16(in);
	statics.non_default_values = read_bytes(in, read_u16(in));

	if (statics.array_init_count > statics.reference_count ||
	    statics.image_size != 2 * statics.reference_count + default_value_count +
					  statics.non_default_values.len)
		in->overrun = true;
	return statics;
}

struct cap_statics cap_statics(const struct cap *cap)
{
	struct reader in = cap_reader(cap, COMPONENT_STATIC_FIELD);

	return read_statics(&in);
}

static int check_statics(const struct cap *cap, struct error *err)
{
	struct reader in = cap_reader(cap, COMPONENT_STATIC_FIELD);

	read_statics(&in);
	return cap_check_end(&in, COMPONENT_STATIC_FIELD, err);
}

/* JCVM 6.13 */

static struct cap_export read_export(struct reader *in)
{
	struct cap_export export = { .class_offset = read_u16(in) };
	uint8_t static_field_count = read_u8(in);
	uint8_t static_method_count = read_u8(in);

	export.static_field_offsets = read_table(in, static_field_count);
	export.static_method_offsets = read_table(in, static_method_count);
	return export;
}

bool cap_export(const struct cap *cap, unsigned int token, struct cap_export *export)
{
	struct reader in = cap_reader(cap, COMPONENT_EXPORT);

	if (token >= read_u8(&in))
		return false;

	while (token--)
		read_export(&in);
	*export = read_export(&in);
	return true;
}

static int check_exports(const struct cap *cap, struct error *err)
{
	struct reader in = cap_reader(cap, COMPONENT_EXPORT);

	if (!in.left)
		return 0;

	for (unsigned int count = read_u8(&in); count; count--)
		read_export(&in);
	return cap_check_end(&in, COMPONENT_EXPORT, err);
}

int cap_check_components(const struct cap *cap, struct error *err)
{
	int ret = check_constant_pool(cap, err);

	if (!ret)
		ret = check_classes(cap, err);
	if (!ret)
		ret = check_statics(cap, err);
	if (!ret)
		ret = check_exports(cap, err);
	return ret;
}
