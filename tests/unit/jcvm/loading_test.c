// SPDX-License-Identifier: MIT
/* Load files: their imports, their size, damage to them, and the sharing of their code. */
#include "jcvm/machine.h"
#include "tests/unit/jcvm/applets.h"

static uint8_t *component(const struct cap_file *file, enum cap_tag tag)
{
	return (uint8_t *)file->cap.components[tag].data;
}

/* The minor version, then the major, of an import. */
static uint8_t *import_version(const struct cap_file *file, const char *aid)
{
	struct bytes imports = file->cap.components[COMPONENT_IMPORT];
	uint8_t *found = memmem(imports.data, imports.len, hex(aid).data, hex(aid).len);

	assert_non_null(found);
	return found - 3;
}

static void expect_refusal(struct rig *rig, struct bytes load_file, int error, const char *reason)
{
	assert_int_equal(jcvm_load_package(rig->vm, load_file, NULL, &rig->err), error);
	assert_contains(rig->err.text, reason);
}

/* JCVM 4.5.2. The library is version 1.1. */
static void import_needs_the_same_major_and_no_higher_minor(void **state)
{
	struct rig *rig = *state;
	struct cap_file file;
	uint8_t *version;

	rig_read(rig, "vm_server", &file);
	version = import_version(&file, LIBRARY_PACKAGE);
	expect_refusal(rig, file.load_file, -ENOENT,
		       "package F0554943B2 needs package F0554943B1 1.1, which is not on the card");

	rig_load(rig, "vm_library");
	put_be16(version, 0x0201);
	expect_refusal(rig, file.load_file, -ENOENT, "F0554943B1 1.2; this card has 1.1");
	put_be16(version, 0x0002);
	expect_refusal(rig, file.load_file, -ENOENT, "F0554943B1 2.0; this card has 1.1");

	put_be16(version, 0x0001);
	assert_int_equal(jcvm_load_package(rig->vm, file.load_file, NULL, &rig->err), 0);
	expect_refusal(rig, file.load_file, -EEXIST, "F0554943B2 is already on the card");
	cap_file_release(&file);
}

static void api_that_is_too_old_or_absent_is_named(void **state)
{
	struct rig *rig = *state;
	struct cap_file file;
	uint8_t *version;

	rig_read(rig, "bench.cap", &file);
	version = import_version(&file, "A0000000620101");
	version[0] = 8;
	expect_refusal(rig, file.load_file, -ENOENT,
		       "needs javacard.framework 1.8; this card has 1.6");

	memcpy(version + 3, hex("A0000000620003").data, 7);
	expect_refusal(rig, file.load_file, -ENOENT,
		       "needs java.rmi, which this card does not offer");
	cap_file_release(&file);
}

static void malformed_load_file_is_refused_with_its_fault(void **state)
{
	struct rig *rig = *state;
	struct aid other = rig_aid("F000000000");
	struct cap_file file;

	rig_read(rig, "bench.cap", &file);
	assert_int_equal(jcvm_load_package(rig->vm, file.load_file, &other, &rig->err), -EBADMSG);
	assert_string_equal(rig->err.text,
			    "the load file holds package F05549434301, not F000000000");

	for (size_t len = 0; len < file.load_file.len; len++)
		expect_refusal(rig, bytes_of(file.load_file.data, len), -EBADMSG, "the ");

	component(&file, COMPONENT_STATIC_FIELD)[1]++;
	expect_refusal(rig, file.load_file, -EBADMSG, "the StaticField component is malformed");
	component(&file, COMPONENT_HEADER)[4] = 3;
	expect_refusal(rig, file.load_file, -EBADMSG, "the CAP format is 2.3");
	cap_file_release(&file);
}

static void package_over_the_quota_leaves_nothing(void **state)
{
	struct rig *rig = *state;
	size_t needed;

	rig_load(rig, "vm_library");
	rig_load(rig, "vm_server");
	rig_save(rig);
	needed = jcvm_free_persistent_memory(rig->vm);
	rig_load(rig, "vm_client");
	needed -= jcvm_free_persistent_memory(rig->vm);

	assert_int_equal(rig_try_restore(rig), 0);
	rig->vm->config.persistent_memory = rig->vm->heap.persistent_used + needed - 1;
	assert_int_equal(rig_try_load(rig, "vm_client"), -ENOSPC);
	assert_int_equal(jcvm_free_persistent_memory(rig->vm), needed - 1);
	assert_int_equal(rig_save(rig), 0);
}

/* The sanitizers are the judges here. What still loads must also survive a reload. */
static void no_damaged_byte_harms_the_host(void **state)
{
	static const char *const commands[] = { "80200001", "80240001", "80260001", "80280001" };
	struct rig *rig = *state;
	size_t accepted = 0;
	struct cap_file file;

	rig_read(rig, "bench.cap", &file);
	for (size_t at = 0; at < file.load_file.len; at++) {
		uint8_t *byte = (uint8_t *)file.load_file.data + at;

		test_records_release(&rig->records);
		test_records_init(&rig->records);
		assert_int_equal(rig_try_restore(rig), 0);

		*byte ^= BIT(at % 3);
		if (!jcvm_load_package(rig->vm, file.load_file, NULL, &rig->err)) {
			accepted++;
			rig_try_install(rig, BENCH, BENCH, "");
			for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
				rig_exercise(rig, BENCH, commands[i]);
			rig_reload(rig);
		}
		*byte ^= BIT(at % 3);
	}

	assert_in_range(accepted, file.load_file.len / 10, file.load_file.len * 2 / 3);
	cap_file_release(&file);
}

static void machines_share_code_but_not_static_fields(void **state)
{
	struct rig *rig = *state;
	struct jcvm *first = rig->vm;

	rig_save(rig);
	rig_start(rig, LIFE);

	rig->vm = NULL;
	assert_int_equal(rig_try_restore(rig), 0);
	assert_ptr_equal(rig->vm->packages[2].package, first->packages[2].package);
	jcvm_free(first);

	rig_start(rig, LIFE);
	assert_hex(rig_send(rig, LIFE_READ), "01 000000 9000");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		RIG_TEST(import_needs_the_same_major_and_no_higher_minor),
		RIG_TEST(api_that_is_too_old_or_absent_is_named),
		RIG_TEST(malformed_load_file_is_refused_with_its_fault),
		RIG_TEST(package_over_the_quota_leaves_nothing),
		RIG_TEST(no_damaged_byte_harms_the_host),
		APPLETS_TEST(machines_share_code_but_not_static_fields),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
