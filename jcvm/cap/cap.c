// SPDX-License-Identifier: MIT
#include "jcvm/cap/cap.h"

#define CAP_MAGIC	 0xdecaffed
#define CAP_FORMAT_MAJOR 2

static const struct {
	const char *name;
	bool required;
} components[COMPONENT_TAGS] = {
	[COMPONENT_HEADER] = { "Header", true },
	[COMPONENT_DIRECTORY] = { "Directory", true },
	[COMPONENT_APPLET] = { "Applet", false },
	[COMPONENT_IMPORT] = { "Import", true },
	[COMPONENT_CONSTANT_POOL] = { "ConstantPool", true },
	[COMPONENT_CLASS] = { "Class", true },
	[COMPONENT_METHOD] = { "Method", true },
	[COMPONENT_STATIC_FIELD] = { "StaticField", true },
	[COMPONENT_REFERENCE_LOCATION] = { "RefLocation", true },
	[COMPONENT_EXPORT] = { "Export", false },
	[COMPONENT_DESCRIPTOR] = { "Descriptor", false },
	[COMPONENT_DEBUG] = { "Debug", false },
};

const char *cap_component_name(enum cap_tag tag)
{
	return components[tag].name;
}

int cap_check_end(const struct reader *in, enum cap_tag tag, struct error *err)
{
	if (in->overrun)
		return error_set(err, -EBADMSG, "the %s component is malformed or cut short",
				 cap_component_name(tag));
	if (in->left)
		return error_set(err, -EBADMSG, "the %s component has %zu bytes too many",
				 cap_component_name(tag), in->left);
	return 0;
}

static void read_aid(struct reader *in, struct aid *aid)
{
	if (!aid_set(aid, read_lv(in)))
		in->overrun = true;
}

static struct cap_package_info read_package_info(struct reader *in)
{
	struct cap_package_info info = { 0 };

	info.minor = read_u8(in);
	info.major = read_u8(in);
	read_aid(in, &info.aid);
	return info;
}

static struct cap_applet read_applet(struct reader *in)
{
	struct cap_applet applet = { 0 };

	read_aid(in, &applet.aid);
	applet.install_method_offset = read_u16(in);
	return applet;
}

static int split(struct cap *cap, struct bytes load_file, struct error *err)
{
	struct reader in = reader_of(load_file);

	if (!load_file.len || load_file.data[0] != COMPONENT_HEADER)
		return error_set(err, -EBADMSG, "the load file does not start with a CAP header");

	while (in.left) {
		uint8_t tag = read_u8(&in);
		struct bytes info = read_bytes(&in, read_u16(&in));
		bool known = tag && tag < COMPONENT_TAGS;

		if (in.overrun)
			return error_set(err, -EBADMSG, "the load file ends inside %s%s component",
					 known ? "the " : "a custom",
					 known ? cap_component_name(tag) : "");
		if (!known)
			continue;
		if (cap->components[tag].data)
			return error_set(err, -EBADMSG, "the load file has two %s components",
					 cap_component_name(tag));
		cap->components[tag] = info;
	}
	return 0;
}

/* JCVM 6.4. The other flags only repeat what the other components show. */
static int read_header(struct cap *cap, struct error *err)
{
	struct reader in = cap_reader(cap, COMPONENT_HEADER);
	uint8_t format_major;

	if (read_u32(&in) != CAP_MAGIC)
		return error_set(err, -EBADMSG, "the Header component lacks the magic DECAFFED");

	cap->format_minor = read_u8(&in);
	format_major = read_u8(&in);
	if (format_major != CAP_FORMAT_MAJOR || cap->format_minor < 1 || cap->format_minor > 2)
		return error_set(err, -EBADMSG,
				 "the CAP format is %u.%u, and this card takes 2.1 and 2.2; "
				 "convert for Java Card 3.0.5 or older",
				 format_major, cap->format_minor);

	cap->uses_int = read_u8(&in) & HEADER_INT;
	cap->package = read_package_info(&in);
	if (cap->format_minor >= 2 && in.left)
		read_lv(&in); /* package_name */
	return cap_check_end(&in, COMPONENT_HEADER, err);
}

/* JCVM 6.5. A component that was lost on the way shows here. */
static int check_directory(const struct cap *cap, struct error *err)
{
	struct reader in = cap_reader(cap, COMPONENT_DIRECTORY);

	for (enum cap_tag tag = COMPONENT_HEADER; tag < COMPONENT_TAGS; tag++)
		if (components[tag].required && !cap->components[tag].data)
			return error_set(err, -EBADMSG, "the %s component is missing",
					 cap_component_name(tag));

	for (enum cap_tag tag = COMPONENT_HEADER; tag < COMPONENT_DESCRIPTOR; tag++) {
		uint16_t size = read_u16(&in);

		if (size != cap->components[tag].len)
			return error_set(
				err, -EBADMSG,
				"the %s component has %zu bytes, but the Directory says %u",
				cap_component_name(tag), cap->components[tag].len, size);
	}
	return 0;
}

/* JCVM 6.7 */
static int check_imports(struct cap *cap, struct error *err)
{
	struct reader in = cap_reader(cap, COMPONENT_IMPORT);

	cap->import_count = read_u8(&in);
	if (cap->import_count > CAP_IMPORTS_MAX)
		return error_set(err, -EBADMSG, "%zu packages are imported; the limit is %u",
				 cap->import_count, CAP_IMPORTS_MAX);

	for (size_t i = 0; i < cap->import_count; i++)
		read_package_info(&in);
	return cap_check_end(&in, COMPONENT_IMPORT, err);
}

/* JCVM 6.6 */
static int check_applets(struct cap *cap, struct error *err)
{
	struct reader in = cap_reader(cap, COMPONENT_APPLET);

	if (!in.left)
		return 0;

	cap->applet_count = read_u8(&in);
	for (size_t i = 0; i < cap->applet_count; i++)
		read_applet(&in);
	return cap_check_end(&in, COMPONENT_APPLET, err);
}

int cap_open(struct cap *cap, struct bytes load_file, struct error *err)
{
	int ret;

	*cap = (struct cap){ 0 };
	ret = split(cap, load_file, err);
	if (!ret)
		ret = read_header(cap, err);
	if (!ret)
		ret = check_directory(cap, err);
	if (!ret)
		ret = check_imports(cap, err);
	if (!ret)
		ret = check_applets(cap, err);
	return ret;
}

struct cap_package_info cap_import(const struct cap *cap, size_t index)
{
	struct reader in = cap_reader(cap, COMPONENT_IMPORT);

	read_u8(&in);
	while (index--)
		read_package_info(&in);
	return read_package_info(&in);
}

struct cap_applet cap_applet(const struct cap *cap, size_t index)
{
	struct reader in = cap_reader(cap, COMPONENT_APPLET);

	read_u8(&in);
	while (index--)
		read_applet(&in);
	return read_applet(&in);
}
