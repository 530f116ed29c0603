// SPDX-License-Identifier: MIT
#include "jcvm/link/linker.h"

#include "jcvm/link/translate.h"

/* A unit of work is about a byte of memory or a few host instructions. */
#define WORK_MAX (48 * 1024 * 1024)

/* The arguments of install(byte[], short, byte). */
#define INSTALL_NARGS 3

/* The first return that the method can reach gives its result; the verifier checks the rest. */
static uint8_t find_result(const struct linker *linker, const struct cap_method *method)
{
	const uint8_t *code = linker->cap->components[COMPONENT_METHOD].data;

	for (int offset = method->code; offset < method->end; offset++)
		if (linker->methods.marks[offset] & MARK_INSTRUCTION &&
		    opcode_table[code[offset]].family == FAMILY_RETURN)
			return type_words(opcode_table[code[offset]].type);
	return RESULT_UNKNOWN;
}

static int declare_methods(struct linker *linker)
{
	struct package *package = linker->package;

	package->method_count = linker->methods.count;
	package->methods = region_alloc(&package->region, package->method_count,
					sizeof(*package->methods));
	if (!package->methods)
		return error_no_memory(linker->err);

	for (size_t i = 0; i < package->method_count; i++) {
		const struct cap_method *info = &linker->methods.list[i];
		uint16_t stack_base = info->nargs + info->max_locals;

		package->methods[i] = (struct method){
			.code = &invalid_code,
			.package = package,
			.offset = info->offset,
			.nargs = info->nargs,
			.result = find_result(linker, info),
			.stack_base = stack_base,
			.frame_size = stack_base + info->max_stack + SPARE_SLOTS,
		};
	}
	return 0;
}

static int link_applets(struct linker *linker)
{
	struct package *package = linker->package;

	package->applet_classes = region_alloc(&package->region, linker->cap->applet_count,
					       sizeof(struct aid));
	if (!package->applet_classes)
		return error_no_memory(linker->err);

	for (size_t i = 0; i < linker->cap->applet_count; i++) {
		struct cap_applet applet = cap_applet(linker->cap, i);
		const struct method *install = package_find_method(package,
								   applet.install_method_offset);

		if (install->nargs != INSTALL_NARGS)
			return error_set(linker->err, -EBADMSG,
					 "the install method of applet %s has the wrong parameters",
					 AID_TEXT(&applet.aid));
		package->applet_classes[i] = applet.aid;
	}
	return 0;
}

static int link_components(struct linker *linker)
{
	struct package *package = linker->package;
	struct cap_statics statics = cap_statics(linker->cap);
	int ret;

	package->statics_size = statics.image_size;
	package->static_references = statics.reference_count;

	ret = cap_methods_find(&linker->methods, linker->cap, linker->err);
	if (!ret)
		ret = declare_methods(linker);
	if (!ret)
		ret = link_applets(linker);
	if (!ret)
		ret = link_classes(linker);
	if (!ret)
		ret = link_constants(linker);

	for (size_t i = 0; !ret && i < package->method_count; i++)
		if (!linker->methods.list[i].is_abstract)
			ret = translate_method(linker, &linker->methods.list[i],
					       &package->methods[i]);
	return ret;
}

int link_package(struct package *package, const struct jcvm_shared *shared, struct bytes load_file,
		 struct package *const *imports, struct error *err)
{
	struct linker linker = {
		.shared = shared,
		.package = package,
		.cap = &package->cap,
		.work_left = WORK_MAX,
		.err = err,
	};
	int ret;

	package->load_file = bytes_of(region_copy(&package->region, load_file.data, load_file.len),
				      load_file.len);
	if (!package->load_file.data)
		return error_no_memory(err);

	ret = cap_open(&package->cap, package->load_file, err);
	if (!ret)
		ret = cap_check_components(&package->cap, err);
	if (ret)
		return ret;

	package->info = package->cap.package;
	package->imports = region_copy(&package->region, imports,
				       package->cap.import_count * sizeof(*imports));
	if (!package->imports)
		return error_no_memory(err);

	ret = link_components(&linker);
	cap_methods_release(&linker.methods);
	region_release(&linker.scratch);
	return ret;
}
