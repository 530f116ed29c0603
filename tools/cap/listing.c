// SPDX-License-Identifier: MIT
#include "tools/cap/listing.h"

#include "jcvm/cap/components.h"
#include "lib/json.h"
#include "tools/cap/names.h"

static const char *api_name(const struct aid *aid)
{
	const struct api_package *api = cap_api_package(aid);

	return api ? api->name : NULL;
}

static void list_class(const struct cap *cap, const struct cap_class *class, FILE *out)
{
	bool is_interface = class->flags & CAP_CLASS_INTERFACE;
	const char *separator = is_interface ? " extends " : " implements ";
	struct reader interfaces = reader_of(class->interfaces);

	fprintf(out, "%-10s %s", is_interface ? "interface" : "class",
		cap_name_class(cap, class->offset, CAP_TEXT));
	if (!is_interface)
		fprintf(out, " extends %s", cap_name_class(cap, class->super_class_ref, CAP_TEXT));

	for (; interfaces.left; separator = ", ")
		fprintf(out, "%s%s", separator,
			cap_name_class(cap, cap_read_interface(class, &interfaces).class_ref,
				       CAP_TEXT));
	fputc('\n', out);
}

void cap_list(const struct cap *cap, FILE *out)
{
	struct reader classes = cap_classes(cap);
	struct cap_class class;

	fprintf(out, "package    %s %u.%u\n", AID_TEXT(&cap->package.aid), cap->package.major,
		cap->package.minor);
	fprintf(out, "format     2.%u\n", cap->format_minor);
	fprintf(out, "int        %s\n", cap->uses_int ? "needed" : "not needed");

	for (size_t i = 0; i < cap->applet_count; i++) {
		struct cap_applet applet = cap_applet(cap, i);

		fprintf(out, "applet     %s\n", AID_TEXT(&applet.aid));
	}

	for (size_t i = 0; i < cap->import_count; i++) {
		struct cap_package_info import = cap_import(cap, i);
		const char *name = api_name(&import.aid);

		fprintf(out, "import     %s %u.%u%s%s\n", AID_TEXT(&import.aid), import.major,
			import.minor, name ? " " : "", name ? name : "");
	}

	while (cap_next_class(cap, &classes, &class))
		list_class(cap, &class, out);

	for (enum cap_tag tag = COMPONENT_HEADER; tag < COMPONENT_TAGS; tag++)
		if (cap->components[tag].data)
			fprintf(out, "component  %-12s %5zu bytes\n", cap_component_name(tag),
				cap->components[tag].len);
}

static void json_package_members(struct json *json, const struct cap_package_info *info)
{
	json_hex(json, "aid", aid_bytes(&info->aid));
	json_number(json, "major", info->major);
	json_number(json, "minor", info->minor);
}

static void json_imports(struct json *json, const struct cap *cap)
{
	json_begin_array(json, "imports");
	for (size_t i = 0; i < cap->import_count; i++) {
		struct cap_package_info import = cap_import(cap, i);

		json_begin_object(json, NULL);
		json_package_members(json, &import);
		json_string(json, "name", api_name(&import.aid));
		json_end_object(json);
	}
	json_end_array(json);
}

static void json_class(struct json *json, const struct cap *cap, const struct cap_class *class)
{
	bool is_interface = class->flags & CAP_CLASS_INTERFACE;
	struct reader interfaces = reader_of(class->interfaces);

	json_begin_object(json, NULL);
	json_string(json, "name", cap_name_class(cap, class->offset, CAP_TEXT));
	json_bool(json, "is_interface", is_interface);
	json_string(json, "superclass",
		    is_interface ? NULL : cap_name_class(cap, class->super_class_ref, CAP_TEXT));

	json_begin_array(json, "interfaces");
	while (interfaces.left)
		json_string(json, NULL,
			    cap_name_class(cap, cap_read_interface(class, &interfaces).class_ref,
					   CAP_TEXT));
	json_end_array(json);
	json_end_object(json);
}

void cap_list_json(const struct cap *cap, FILE *out)
{
	struct reader classes = cap_classes(cap);
	struct json json = { .file = out };
	struct cap_class class;

	json_begin_object(&json, NULL);
	json_package_members(&json, &cap->package);
	json_string(&json, "format", cap->format_minor == 1 ? "2.1" : "2.2");
	json_bool(&json, "int", cap->uses_int);

	json_begin_array(&json, "applets");
	for (size_t i = 0; i < cap->applet_count; i++) {
		struct cap_applet applet = cap_applet(cap, i);

		json_hex(&json, NULL, aid_bytes(&applet.aid));
	}
	json_end_array(&json);

	json_imports(&json, cap);

	json_begin_array(&json, "classes");
	while (cap_next_class(cap, &classes, &class))
		json_class(&json, cap, &class);
	json_end_array(&json);

	json_begin_object(&json, "components");
	for (enum cap_tag tag = COMPONENT_HEADER; tag < COMPONENT_TAGS; tag++)
		if (cap->components[tag].data)
			json_number(&json, cap_component_name(tag), cap->components[tag].len);
	json_end_object(&json);
	json_end_object(&json);
}
