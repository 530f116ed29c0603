// SPDX-License-Identifier: MIT
/* The JAR file around the components (JCVM 6.2.1). */
#include "tools/converter/cap/format.h"
#include "tools/converter/file_list.h"
#include "tools/converter/report.h"

/* Loaders look for FOLDER/javacard/Header.cap, so the unnamed package needs a folder too. */
#define UNNAMED_PACKAGE "applet"

#define MANIFEST_LINE_MAX 72 /* bytes; a longer line goes on after a space */
#define MANIFEST_SIZE_MAX (256 << 10)

struct manifest {
	struct arena *arena;
	struct writer out;
};

static __printf(2, 3) void add_line(struct manifest *manifest, const char *format, ...)
{
	struct reader in;
	va_list args;
	char *line;

	va_start(args, format);
	line = arena_vprintf(manifest->arena, format, args);
	va_end(args);

	in = reader_of(bytes_of(line, strlen(line)));
	do {
		write_bytes(&manifest->out, read_bytes(&in, MIN(in.left, MANIFEST_LINE_MAX - 1)));
		write_bytes(&manifest->out, bytes_of("\r\n ", in.left ? 3 : 2));
	} while (in.left);
}

static const char *aid_text(struct arena *arena, const struct aid *aid)
{
	const char *text = "";

	for (size_t i = 0; i < aid->len; i++)
		text = arena_printf(arena, "%s%s0x%02x", text, i ? ":" : "", aid->data[i]);
	return text;
}

/* The attributes that loaders expect, without the time of creation. */
static struct bytes write_manifest(struct cap_builder *cap, const char *folder)
{
	struct converter *conv = cap->conv;
	struct manifest manifest = { conv->arena, arena_writer(conv->arena, MANIFEST_SIZE_MAX) };

	add_line(&manifest, "Manifest-Version: 1.0");
	add_line(&manifest, "%s", "");
	add_line(&manifest, "Name: %s", folder);
	add_line(&manifest, "Java-Card-Converter-Provider: linux-uicc");
	add_line(&manifest, "Java-Card-CAP-File-Version: %d.%d", FORMAT_MAJOR, format_minor(cap));
	add_line(&manifest, "Java-Card-Package-Version: %u.%u", conv->package.major,
		 conv->package.minor);
	add_line(&manifest, "Java-Card-Package-Name: %s", report_name(conv, folder));
	add_line(&manifest, "Java-Card-Package-AID: %s", aid_text(conv->arena, &conv->package.aid));

	for (size_t i = 0; i < conv->request->applet_count; i++) {
		add_line(&manifest, "Java-Card-Applet-%zu-Name: %s", i + 1,
			 model_simple_name(conv->applets[i].cls->name));
		add_line(&manifest, "Java-Card-Applet-%zu-AID: %s", i + 1,
			 aid_text(conv->arena, &conv->request->applets[i].aid));
	}
	for (size_t i = 0; i < cap->import_count; i++) {
		add_line(&manifest, "Java-Card-Imported-Package-%zu-AID: %s", i + 1,
			 aid_text(conv->arena, &cap->imports[i]->aid));
		add_line(&manifest, "Java-Card-Imported-Package-%zu-Version: %u.%u", i + 1,
			 cap->imports[i]->major, cap->imports[i]->needed_minor);
	}

	add_line(&manifest, "Java-Card-Integer-Support-Required: %s",
		 conv->uses_int ? "TRUE" : "FALSE");
	add_line(&manifest, "%s", "");
	return writer_bytes(&manifest.out);
}

static struct bytes with_header(struct arena *arena, enum cap_tag tag, struct bytes info)
{
	struct writer out = arena_writer(arena, CAP_COMPONENT_HEADER_SIZE + info.len);

	write_u8(&out, tag);
	write_u16(&out, info.len);
	write_bytes(&out, info);
	return writer_bytes(&out);
}

/* An export file lacks throws clauses, generics and nesting, so javac gets the class files. */
static void add_exports(struct converter *conv, struct file_list *files, const char *folder,
			struct bytes export_file)
{
	struct arena *arena = conv->arena;

	file_list_add(arena, files,
		      arena_printf(arena, "%s/javacard/%s.exp", folder, model_simple_name(folder)),
		      export_file);

	for (size_t i = 0; i < conv->classes.count; i++) {
		const struct java_class *cls = conv->classes.classes[i];

		if (is_library(conv) || is_exported(conv, cls))
			file_list_add(arena, files, arena_printf(arena, "%s.class", cls->name),
				      cls->file);
	}
}

int format_archive(struct cap_builder *cap, struct bytes export_file, struct error *err)
{
	struct converter *conv = cap->conv;
	const char *folder = conv->package.name[0] ? conv->package.name : UNNAMED_PACKAGE;
	struct arena *arena = conv->arena;
	struct file_list files = { 0 };

	file_list_add(arena, &files, "META-INF/MANIFEST.MF", write_manifest(cap, folder));
	for (int tag = COMPONENT_HEADER; tag < COMPONENT_TAGS; tag++) {
		struct bytes info = writer_bytes(&cap->components[tag]);

		if (info.len)
			file_list_add(arena, &files,
				      arena_printf(arena, "%s/javacard/%s.cap", folder,
						   cap_component_name(tag)),
				      with_header(arena, tag, info));
	}
	if (export_file.len)
		add_exports(conv, &files, folder, export_file);

	return file_list_write_jar(arena, &files, conv->request->cap_path, err);
}
