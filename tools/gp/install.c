// SPDX-License-Identifier: MIT
#include "tools/gp/install.h"

#include <stdlib.h>

#include "lib/gp/privileges.h"
#include "lib/ota/packet.h"
#include "lib/tlv.h"
#include "tools/gp/contents.h"

/* After the privileges of INSTALL: up to two bytes of length, and later the empty token. */
#define PARAMETERS_OVERHEAD 3

/* TS 101 220 clause 4: a shorter AID has no TAR in it. */
#define AID_WITH_TAR_MIN 15

static const struct aid *package_aid(const struct install_job *job)
{
	return &job->file.cap.package.aid;
}

/* Gives the applet class and the instance for @index, unless the options leave it out. */
static bool is_chosen(const struct install_job *job, size_t index, struct aid *class,
		      struct aid *instance)
{
	const struct install_options *options = &job->options;

	*class = cap_applet(&job->file.cap, index).aid;
	*instance = options->instance.len ? options->instance : *class;
	return !options->load_only && (!options->applet.len || aid_equal(class, &options->applet));
}

static int check_choice(const struct install_job *job, struct error *err)
{
	const struct install_options *options = &job->options;
	const struct cap *cap = &job->file.cap;
	struct aid instance;
	struct aid class = { 0 };
	size_t chosen = 0;

	for (size_t i = 0; i < cap->applet_count; i++)
		chosen += is_chosen(job, i, &class, &instance);

	if (!cap->applet_count && (options->applet.len || options->instance.len))
		return error_set(err, -EINVAL, "%s is a library, which has no applets", job->path);
	if (options->applet.len && !chosen)
		return error_set(err, -ENOENT, "%s has no applet %s; it has %s%s", job->path,
				 AID_TEXT(&options->applet), AID_TEXT(&class),
				 cap->applet_count > 1 ? " and others, which \"uicc dump\" lists" :
							 "");
	if (chosen > 1 && (options->instance.len || options->tars.len))
		return error_set(err, -EINVAL, "%s has %zu applets; choose one with --applet",
				 job->path, chosen);
	return 0;
}

int install_job_prepare(struct install_job *job, const char *path,
			const struct install_options *options, struct error *err)
{
	int ret;

	*job = (struct install_job){ .options = *options, .path = path };
	ret = cap_file_read(&job->file, path, CAP_WITH_DEBUG, err);
	if (ret)
		return ret;

	ret = check_choice(job, err);
	if (ret)
		install_job_release(job);
	return ret;
}

void install_job_release(struct install_job *job)
{
	cap_file_release(&job->file);
}

static int install_for_load(const struct install_job *job, struct card_manager *manager,
			    struct error *err)
{
	uint8_t data[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(data);

	/* No security domain, hash, parameters or token. */
	write_lv(&out, aid_bytes(package_aid(job)));
	write_fill(&out, 0, 4);
	return manager_run(manager, INS_INSTALL, INSTALL_FOR_LOAD, 0, writer_bytes(&out), err);
}

static int send_blocks(struct card_manager *manager, struct bytes load_file, struct error *err)
{
	struct reader in = reader_of(load_file);
	int ret = 0;

	for (uint8_t number = 0; !ret && in.left; number++) {
		struct bytes block = read_bytes(&in, MIN(in.left, manager->data_max));

		ret = manager_run(manager, INS_LOAD, in.left ? 0 : P1_LAST_BLOCK, number, block,
				  err);
	}
	return ret;
}

/* Other cards have no use for the Debug component, and some refuse it. */
static void write_load_file(struct writer *out, struct bytes components, bool with_debug)
{
	size_t mark = tlv_open(out, GP_TAG_LOAD_FILE_DATA_BLOCK);
	struct reader in = reader_of(components);

	while (in.left) {
		uint8_t tag = read_u8(&in);
		struct bytes info = read_bytes(&in, read_u16(&in));

		if (tag == COMPONENT_DEBUG && !with_debug)
			continue;
		write_u8(out, tag);
		write_u16(out, info.len);
		write_bytes(out, info);
	}
	tlv_close(out, mark);
}

static int load(const struct install_job *job, struct card_manager *manager, struct error *err)
{
	size_t size = tlv_size(GP_TAG_LOAD_FILE_DATA_BLOCK, job->file.load_file.len);
	struct writer out = writer_of(malloc(size), size);
	int ret;

	if (!out.data)
		return error_no_memory(err);
	write_load_file(&out, job->file.load_file, manager->is_ours);

	ret = install_for_load(job, manager, err);
	if (!ret)
		ret = send_blocks(manager, writer_bytes(&out), err);
	free(out.data);
	return ret ? error_prefix(err, ret, "cannot load %s", job->path) : 0;
}

/* Cards before GlobalPlatform 2.2 take only one byte. */
static void write_privileges(struct writer *out, uint32_t privileges)
{
	size_t len = privileges & UINT16_MAX ? PRIVILEGES_SIZE : 1;

	write_u8(out, len);
	write_number(out, privileges >> 8 * (PRIVILEGES_SIZE - len), len);
}

static void write_parameters(struct writer *out, const struct install_job *job, bool is_ours,
			     struct bytes tars)
{
	const struct parameter_choices choices = {
		.cap = &job->file.cap,
		.adfs = &job->adfs,
		.is_ours = is_ours,
		.own = job->options.own,
		.tars = tars,
	};
	uint8_t buffer[APDU_LC_MAX];
	struct writer field = writer_of(buffer, writer_room(out) - PARAMETERS_OVERHEAD);

	if (job->options.parameters.data)
		write_bytes(&field, job->options.parameters);
	else
		parameters_write(&field, &choices);

	out->overflow |= field.overflow;
	tlv_write_length(out, field.len);
	write_bytes(out, writer_bytes(&field));
}

/* GlobalPlatform 2.3 table 11-43 */
static int install_applet(const struct install_job *job, struct card_manager *manager,
			  const struct aid *class, const struct aid *instance, struct bytes tars,
			  struct error *err)
{
	uint8_t data[APDU_LC_MAX];
	struct writer out = writer_of(data, manager->data_max);
	int ret;

	write_lv(&out, aid_bytes(package_aid(job)));
	write_lv(&out, aid_bytes(class));
	write_lv(&out, aid_bytes(instance));
	write_privileges(&out, job->options.privileges);
	write_parameters(&out, job, manager->is_ours, tars);
	write_lv(&out, NO_BYTES);

	if (out.overflow)
		ret = error_set(err, -EMSGSIZE, "the install parameters do not fit in one command");
	else
		ret = manager_run(manager, INS_INSTALL,
				  INSTALL_FOR_INSTALL | INSTALL_FOR_MAKE_SELECTABLE, 0,
				  writer_bytes(&out), err);
	return ret ? error_prefix(err, ret, "cannot install %s", AID_TEXT(instance)) : 0;
}

/*
 * An applet without a TAR cannot register for formatted messages. So unless the user or the AID
 * gives one, it is offered the AID's last bytes, and goes without if the card says they are taken.
 */
static int install_with_tar(const struct install_job *job, struct card_manager *manager,
			    const struct aid *class, const struct aid *instance, struct error *err)
{
	const struct install_options *options = &job->options;
	struct bytes tar = bytes_of(instance->data + instance->len - TAR_SIZE, TAR_SIZE);
	char taken[sizeof("TAR 000000 is ")];
	int ret;

	if (!manager->is_ours || options->parameters.data || options->tars.data ||
	    instance->len >= AID_WITH_TAR_MIN)
		return install_applet(job, manager, class, instance, options->tars, err);

	ret = install_applet(job, manager, class, instance, tar, err);
	snprintf(taken, sizeof(taken), "TAR %.6s is ", HEX_TEXT(tar, TAR_SIZE));
	if (ret && strstr(err->text, taken))
		return install_applet(job, manager, class, instance, NO_BYTES, err);
	return ret;
}

static int install_applets(const struct install_job *job, struct card_manager *manager,
			   struct error *err)
{
	struct aid instance;
	struct aid class;
	int ret = 0;

	for (size_t i = 0; !ret && i < job->file.cap.applet_count; i++)
		if (is_chosen(job, i, &class, &instance))
			ret = install_with_tar(job, manager, &class, &instance, err);
	return ret;
}

/* Decides whether to load the package, and makes way for it. */
static int check_card(struct install_job *job, struct card_manager *manager,
		      const struct contents *contents, struct error *err)
{
	const struct content *old = contents_find(contents, CONTENT_PACKAGE, package_aid(job));
	const struct cap_package_info *package = &job->file.cap.package;
	const struct install_options *options = &job->options;
	bool same_version;

	job->loaded = !old || options->replace;
	job->replaced = old && options->replace;
	if (job->replaced)
		return manager_delete(manager, package_aid(job), true, err);
	if (job->loaded)
		return 0;

	same_version = !old->has_version ||
		       (old->major == package->major && old->minor == package->minor);
	if (!same_version || (!options->applet.len && !options->instance.len))
		return error_set(err, -EEXIST,
				 "the card has %spackage %s already; --replace deletes it "
				 "and its applets first",
				 same_version ? "" : "another version of ",
				 AID_TEXT(package_aid(job)));
	return 0;
}

static void undo_load(const struct install_job *job, struct card_manager *manager,
		      struct error *err)
{
	struct error cause = *err;
	struct error ignored;

	if (manager_delete(manager, package_aid(job), true, &ignored))
		error_format(err, "%s; package %s could not be taken off the card again",
			     cause.text, AID_TEXT(package_aid(job)));
}

int install_job_run(struct install_job *job, struct card_manager *manager, struct error *err)
{
	struct contents contents;
	int ret = contents_read_packages(&contents, manager, err);

	if (!ret)
		ret = check_card(job, manager, &contents, err);
	contents_release(&contents);
	if (!ret && job->loaded)
		ret = load(job, manager, err);
	if (ret)
		return ret;

	/* A package that was kept gets one applet, so then a failure has nothing to undo. */
	ret = install_applets(job, manager, err);
	if (ret && job->loaded)
		undo_load(job, manager, err);
	return ret;
}

void install_job_print(const struct install_job *job, FILE *file)
{
	const struct cap *cap = &job->file.cap;
	const char *verb = job->loaded ? "Loaded" : "Kept";
	struct aid instance;
	struct aid class;

	fprintf(file, "%s package %s, version %u.%u\n", job->replaced ? "Replaced" : verb,
		AID_TEXT(&cap->package.aid), cap->package.major, cap->package.minor);
	for (size_t i = 0; i < cap->applet_count; i++)
		if (is_chosen(job, i, &class, &instance))
			fprintf(file, "Installed applet %s\n", AID_TEXT(&instance));
}

int delete_and_print(struct card_manager *manager, const struct aid *aid, FILE *file,
		     struct error *err)
{
	struct contents contents;
	int ret = contents_read_packages(&contents, manager, err);
	bool is_package = contents_find(&contents, CONTENT_PACKAGE, aid);

	contents_release(&contents);
	if (!ret)
		ret = manager_delete(manager, aid, is_package, err);
	if (!ret)
		fprintf(file, "Deleted %s %s\n", is_package ? "package" : "applet", AID_TEXT(aid));
	return ret;
}
