// SPDX-License-Identifier: MIT
/* The machine's records, as Documentation/records/jcvm.rst describes them. */
#include "tests/unit/jcvm/applets.h"

#define RECORD_MAX 300

struct record_copy {
	int64_t id;
	size_t len;
	uint8_t value[RECORD_MAX];
};

struct record_copies {
	struct record_copy list[32];
	size_t count;
};

static int copy_record(void *context, int64_t id, struct bytes value, struct error *err)
{
	struct record_copies *copies = context;
	struct record_copy *copy = &copies->list[copies->count++];

	assert_true(copies->count <= ARRAY_SIZE(copies->list) && value.len <= RECORD_MAX);
	*copy = (struct record_copy){ .id = id, .len = value.len };
	memcpy(copy->value, value.data, value.len);
	return 0;
}

static void copy_records(struct rig *rig, const char *kind, struct record_copies *copies)
{
	struct record_source *source = &rig->records.source;

	copies->count = 0;
	assert_int_equal(source->each(source, kind, copy_record, copies, &rig->err), 0);
}

static void put(struct rig *rig, const char *kind, int64_t id, struct bytes value)
{
	rig->records.sink.put(&rig->records.sink, kind, id, value);
}

static void put_copy(struct rig *rig, const char *kind, const struct record_copy *copy)
{
	put(rig, kind, copy->id, bytes_of(copy->value, copy->len));
}

static void store_bench(struct rig *rig)
{
	rig_load(rig, "bench.cap");
	rig_install(rig, BENCH);
	rig_save(rig);
}

static void persistent_data_survives_and_transient_data_does_not(void **state)
{
	struct rig *rig = *state;
	size_t persistent, transient;

	rig_start(rig, LIFE);
	rig_send(rig, LIFE_WRITE, 0x42);
	assert_hex(rig_send(rig, LIFE_READ), "01 4242 42 9000");

	jcvm_reset(rig->vm);
	assert_int_equal(rig_select(rig, 0, LIFE), SW_OK);
	assert_hex(rig_send(rig, LIFE_READ), "01 4242 00 9000");

	persistent = jcvm_free_persistent_memory(rig->vm);
	transient = jcvm_free_transient_memory(rig->vm);
	rig_reload(rig);
	assert_false(jcvm_has_changes(rig->vm));
	assert_int_equal(jcvm_free_persistent_memory(rig->vm), persistent);
	assert_int_equal(jcvm_free_transient_memory(rig->vm), transient);
	assert_int_equal(rig_select(rig, 0, LIFE), SW_OK);
	assert_hex(rig_send(rig, LIFE_READ), "01 4242 00 9000");
}

/* The two ends of an array of 10,000 bytes. */
static void saving_costs_only_the_pages_that_changed(void **state)
{
	struct rig *rig = *state;

	rig_start(rig, LIFE);
	rig_save(rig);
	rig_send(rig, LIFE_WRITE, 1);
	assert_in_range(rig_save(rig), 2, 2 * 256 + 32);

	rig_send(rig, LIFE_WRITE, 1);
	assert_int_equal(rig_save(rig), 0);
}

/* A copy and a fill, which together cover that array and change two of its bytes. */
static void saving_leaves_out_what_was_rewritten_unchanged(void **state)
{
	struct rig *rig = *state;

	rig_start(rig, LIFE);
	rig_send(rig, LIFE_WRITE, 1);
	rig_save(rig);
	assert_hex(rig_send(rig, LIFE_REWRITE), "9000");
	assert_in_range(rig_save(rig), 2, 2 * 256);

	rig_reload(rig);
	assert_int_equal(rig_select(rig, 0, LIFE), SW_OK);
	assert_hex(rig_send(rig, LIFE_READ), "01 0100 00 9000");
}

static void requested_deletion_is_done_before_saving(void **state)
{
	struct rig *rig = *state;
	size_t before;

	rig_start(rig, LIFE);
	rig_save(rig);
	before = jcvm_free_persistent_memory(rig->vm);
	rig_send(rig, LIFE_DROP);
	rig_reload(rig);
	assert_in_range(jcvm_free_persistent_memory(rig->vm) - before, 10000, 10016);
}

/* Written from the manual. The AID object has fewer hidden words than its class has now. */
static void documented_records_load(void **state)
{
	struct rig *rig = *state;
	struct cap_file file;

	rig_read(rig, "bench.cap", &file);
	put(rig, "package", 3, file.load_file);
	cap_file_release(&file);

	put(rig, "applet", 7, hex("05 F000000001 07" BENCH "0003 0009 0002 00"));
	put(rig, "object", 0x10000, hex("09 06 00 00 0003 0000 0000"));
	put(rig, "object", 0x20000,
	    hex("15 05 00 01 0000 0000 0003 07 A0000000620101 0006 03 00 05F000000001"));
	put(rig, "object", 0x90000,
	    hex("14 05 00 00 0003 0007 0005 06 F05549434301 0001 00 00 0000 0000 0000 0000 1233"));

	assert_int_equal(rig_try_restore(rig), 0);
	assert_int_equal(rig_select(rig, 0, "F000000001"), SW_OK);
	assert_hex(rig_send(rig, "8028 0001"), "1234 9000");
}

static void missing_record_is_noticed(void **state)
{
	struct rig *rig = *state;
	struct record_copies copies;

	store_bench(rig);
	copy_records(rig, "object", &copies);
	for (const struct record_copy *copy = copies.list; copy < copies.list + copies.count;
	     copy++) {
		rig->records.sink.erase(&rig->records.sink, "object", copy->id, copy->id);
		assert_int_equal(rig_try_restore(rig), -EBADMSG);
		put_copy(rig, "object", copy);
	}
	assert_int_equal(rig_try_restore(rig), 0);
}

static size_t damage_each_byte(struct rig *rig, const char *kind)
{
	struct record_copies copies;
	size_t refused = 0;

	copy_records(rig, kind, &copies);
	for (struct record_copy *copy = copies.list; copy < copies.list + copies.count; copy++) {
		for (size_t bit = 0; bit < 8 * copy->len; bit += 3) {
			copy->value[bit / 8] ^= BIT(bit % 8);
			put_copy(rig, kind, copy);
			copy->value[bit / 8] ^= BIT(bit % 8);

			if (rig_try_restore(rig) == -EBADMSG)
				refused++;
			else
				rig_exercise(rig, BENCH, "80260001");
		}
		put_copy(rig, kind, copy);
	}
	return refused;
}

/* The sanitizers are the judges of what is not refused. */
static void no_damaged_record_harms_the_host(void **state)
{
	store_bench(*state);
	assert_true(damage_each_byte(*state, "object") > 100);
	assert_true(damage_each_byte(*state, "applet") > 20);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		APPLETS_TEST(persistent_data_survives_and_transient_data_does_not),
		APPLETS_TEST(saving_costs_only_the_pages_that_changed),
		APPLETS_TEST(saving_leaves_out_what_was_rewritten_unchanged),
		APPLETS_TEST(requested_deletion_is_done_before_saving),
		RIG_TEST(documented_records_load),
		RIG_TEST(missing_record_is_noticed),
		RIG_TEST(no_damaged_record_harms_the_host),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
