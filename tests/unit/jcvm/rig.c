// SPDX-License-Identifier: MIT
#include "tests/unit/jcvm/rig.h"

#include <limits.h>
#include <stdlib.h>

static void keep_log(void *context, const char *text)
{
	struct rig *rig = context;
	size_t len = strlen(rig->log);

	snprintf(rig->log + len, sizeof(rig->log) - len, "%s\n", text);
}

static void make_machine(struct rig *rig)
{
	const struct jcvm_config config = {
		.persistent_memory = RIG_PERSISTENT_MEMORY,
		.transient_memory = RIG_TRANSIENT_MEMORY,
		.log = keep_log,
		.log_context = rig,
	};

	rig->vm = jcvm_new(rig->shared, &config);
	assert_non_null(rig->vm);
}

static void expect_success(const struct rig *rig, int ret)
{
	if (ret)
		fail_msg("%s", rig->err.text);
}

int rig_setup(void **state)
{
	struct rig *rig = calloc(1, sizeof(*rig));

	*state = rig;
	if (!rig)
		return -ENOMEM;

	rig->shared = jcvm_shared_new(NULL, 0);
	assert_non_null(rig->shared);
	test_records_init(&rig->records);
	make_machine(rig);
	return 0;
}

int rig_teardown(void **state)
{
	struct rig *rig = *state;

	jcvm_free(rig->vm);
	jcvm_shared_free(rig->shared);
	test_records_release(&rig->records);
	free(rig);
	return 0;
}

struct aid rig_aid(const char *text)
{
	struct aid aid;

	assert_true(aid_set(&aid, hex(text)));
	return aid;
}

applet_id rig_applet(const struct rig *rig, const char *aid)
{
	struct aid wanted = rig_aid(aid);

	return jcvm_find_applet(rig->vm, &wanted);
}

void rig_read(struct rig *rig, const char *name, struct cap_file *file)
{
	char path[PATH_MAX];

	if (strchr(name, '.'))
		snprintf(path, sizeof(path), "tests/fixtures/applets/%s", name);
	else
		snprintf(path, sizeof(path), "%s/tests/applets/%s.cap", getenv("BUILD"), name);
	expect_success(rig, cap_file_read(file, path, CAP_WITH_DEBUG, &rig->err));
}

int rig_try_load(struct rig *rig, const char *name)
{
	struct cap_file file;
	int ret;

	rig_read(rig, name, &file);
	ret = jcvm_load_package(rig->vm, file.load_file, NULL, &rig->err);
	cap_file_release(&file);
	return ret;
}

void rig_load(struct rig *rig, const char *name)
{
	expect_success(rig, rig_try_load(rig, name));
}

int rig_try_install(struct rig *rig, const char *class, const char *instance,
		    const char *parameters)
{
	struct jcvm_applet_info info = {
		.aid = rig_aid(instance),
		.class_aid = rig_aid(class),
		.package_aid = rig_aid(class),
	};

	info.package_aid.len--;
	rig->log[0] = '\0';
	return jcvm_install(rig->vm, &info, hex(parameters), &rig->err);
}

void rig_install(struct rig *rig, const char *class)
{
	expect_success(rig, rig_try_install(rig, class, class, ""));
}

static struct bytes process(struct rig *rig, const struct apdu *apdu, bool selecting)
{
	struct writer out = WRITER_OF_ARRAY(rig->response);
	struct jcvm_thread *thread;

	jcvm_collect_if_requested(rig->vm);
	thread = jcvm_start_process(rig->vm, cla_channel(apdu->cla), apdu, false, selecting, &out);
	assert_non_null(thread);
	while (jcvm_run(thread) == JCVM_PREEMPTED)
		continue;

	write_u16(&out, jcvm_process_status(thread));
	jcvm_thread_free(thread);
	return writer_bytes(&out);
}

void rig_exercise(struct rig *rig, const char *aid, const char *command)
{
	struct writer out = WRITER_OF_ARRAY(rig->response);
	struct jcvm_thread *thread;
	struct apdu apdu;

	if (jcvm_select(rig->vm, 0, rig_applet(rig, aid)) != SW_OK)
		return;

	assert_true(apdu_parse(&apdu, hex(command)));
	thread = jcvm_start_process(rig->vm, 0, &apdu, false, false, &out);
	jcvm_run(thread);
	jcvm_thread_free(thread);
}

uint16_t rig_select(struct rig *rig, unsigned int channel, const char *aid)
{
	struct apdu apdu = { cla_on_channel(CLA_ISO, channel), INS_SELECT, 0x04, .data = hex(aid) };
	struct bytes response;
	uint16_t sw;

	rig->log[0] = '\0';
	sw = jcvm_select(rig->vm, channel, rig_applet(rig, aid));
	if (sw != SW_OK)
		return sw;

	apdu.p3 = apdu.data.len;
	response = process(rig, &apdu, true);
	return get_be16(response.data + response.len - 2);
}

void rig_start(struct rig *rig, const char *class)
{
	rig_install(rig, class);
	assert_int_equal(rig_select(rig, 0, class), SW_OK);
}

struct bytes rig_send(struct rig *rig, const char *format, ...)
{
	char text[3 * APDU_COMMAND_MAX];
	struct apdu apdu;
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

	assert_true(apdu_parse(&apdu, hex(text)));
	rig->log[0] = '\0';
	return process(rig, &apdu, false);
}

size_t rig_save(struct rig *rig)
{
	rig->records.bytes_written = 0;
	expect_success(rig, jcvm_save(rig->vm, &rig->records.sink, &rig->err));
	return rig->records.bytes_written;
}

int rig_try_restore(struct rig *rig)
{
	jcvm_free(rig->vm);
	make_machine(rig);
	return jcvm_load(rig->vm, &rig->records.source, &rig->err);
}

void rig_reload(struct rig *rig)
{
	rig_save(rig);
	expect_success(rig, rig_try_restore(rig));
}
