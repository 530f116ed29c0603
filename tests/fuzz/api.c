// SPDX-License-Identifier: MIT
/*
 * The native methods, which a changed CAP file rarely reaches. A part such as "Cipher.init(" is a
 * call: a byte that chooses among the methods of that name follows, and then arguments as in
 * support/caller.h. An applet is made of the calls, and run with the other parts as its session.
 */
#include "tests/fuzz/support/caller.h"
#include "tests/fuzz/support/steps.h"
#include "tools/api_packages.h"
#include "tools/converter/arena.h"

struct named_call {
	const char *name;
	struct api_call call;
};

static struct fuzz_card original;
static struct arena arena;
static struct named_call *methods; /* ordered by name */
static size_t method_count;

static int compare_names(const void *a, const void *b)
{
	const struct named_call *first = a, *second = b;

	return strcmp(first->name, second->name)				 ?:
		       strcmp(second->call.class->name, first->call.class->name) ?:
		       first->call.method - second->call.method;
}

static void add_methods(const struct api_class *class)
{
	for (size_t i = 0; i < class->method_count; i++) {
		const struct api_method *method = &class->methods[i];
		const char *name = arena_printf(&arena, "%s.%s(", strrchr(class->name, '/') + 1,
						method->name);

		if (!strcmp(method->name, "<init>") && (class->flags & API_ABSTRACT))
			continue;
		*ARENA_APPEND(&arena, methods, method_count) =
			(struct named_call){ name, { .class = class, .method = method } };
	}
}

void fuzz_set_up(void)
{
	for (const struct api_package *const *package = api_packages; *package; package++)
		for (size_t i = 0; i < (*package)->class_count; i++)
			add_methods(&(*package)->classes[i]);
	qsort(methods, method_count, sizeof(*methods), compare_names);
	fuzz_card_new(&original);
}

static bool is_named_by(size_t index, struct bytes part)
{
	return index < method_count &&
	       bytes_start_with(part, bytes_of(methods[index].name, strlen(methods[index].name)));
}

static bool parse_call(struct bytes part, struct api_call *call)
{
	struct reader in = reader_of(part);
	size_t first = 0, end = method_count;

	while (part.len && first < end) {
		size_t middle = (first + end) / 2;
		const char *name = methods[middle].name;

		if (memcmp(name, part.data, MIN(strlen(name), part.len)) < 0)
			first = middle + 1;
		else
			end = middle;
	}
	for (end = first; is_named_by(end, part);)
		end++;
	if (first == end)
		return false;

	read_bytes(&in, strlen(methods[first].name));
	*call = methods[first + read_u8(&in) % (end - first)].call;
	call->arguments = read_rest(&in);
	return true;
}

static void install(struct fuzz_card *card, const struct api_call *calls, size_t count)
{
	const char *toolkit = "Luicc/toolkit/ToolkitInterface;";
	struct install_job job = { .path = "caller" };
	struct error err;

	if (count && !strcmp(calls[0].class->package->name, "sim.toolkit"))
		toolkit = "Lsim/toolkit/ToolkitInterface;";
	job.file.load_file = caller_write(calls, count, api_class_of_type(toolkit));
	check_ok(cap_open(&job.file.cap, job.file.load_file, &err), &err);
	check_ok(fuzz_card_run_job(card, &job, &err), &err);
}

static void select_applet(struct fuzz_card *card)
{
	const struct apdu select = {
		.ins = INS_SELECT,
		.p1 = P1_SELECT_BY_NAME,
		.data = aid_bytes(&caller_applet),
	};
	struct response response;
	struct error err;

	connection_transmit_apdu(&card->tool.connection, &select, &response, &err);
}

void fuzz_one(struct bytes input)
{
	struct api_call calls[CALLER_CALLS_MAX];
	struct reader parts = reader_of(input);
	struct fuzz_card card;
	struct bytes part;
	size_t count = 0;

	while (count < CALLER_CALLS_MAX && next_part(&parts, &part))
		count += parse_call(part, &calls[count]);

	fuzz_card_copy(&card, &original);
	install(&card, calls, count);
	select_applet(&card);
	for (parts = reader_of(input); next_part(&parts, &part);)
		if (!parse_call(part, &calls[0]))
			run_steps(&card, part);
	fuzz_card_reload(&card);
	fuzz_card_release(&card);
}

/* Most often a method of what @before gives or works on, so that the new call has a receiver. */
static void write_new_call(struct writer *out, struct bytes before, unsigned int *seed)
{
	const struct named_call *method = &methods[rand_r(seed) % method_count];
	const struct api_class *class = NULL;
	struct api_call call;

	if (parse_call(before, &call) && rand_r(seed) % 4)
		class = api_class_of_type(strchr(call.method->descriptor, ')') + 1) ?: call.class;
	for (size_t tries = 0; class && tries < method_count; tries++) {
		if (api_classes_are_related(method->call.class, class))
			break;
		method = &methods[rand_r(seed) % method_count];
	}

	write_bytes(out, bytes_of(FUZZ_SEPARATOR, strlen(FUZZ_SEPARATOR)));
	write_bytes(out, bytes_of(method->name, strlen(method->name)));
	for (int count = rand_r(seed) % 10; count; count--)
		write_u8(out,
			 rand_r(seed) % 2 ? 0 : rand_r(seed) & (rand_r(seed) % 4 ? 0x1f : 0xff));
}

/* Adds a call, or changes a part's arguments and leaves its name alone. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned int seed)
{
	struct reader parts = reader_of(bytes_of(data, size));
	uint8_t inserted[UINT8_MAX];
	struct writer out = WRITER_OF_ARRAY(inserted);
	struct bytes chosen = NO_BYTES, part;
	const uint8_t *name_end;
	size_t start, end;

	for (int count = 1; next_part(&parts, &part); count++)
		if (rand_r(&seed) % count == 0)
			chosen = part;
	if (!chosen.len || rand_r(&seed) % 8 == 0)
		return LLVMFuzzerMutate(data, size, max_size);

	name_end = memchr(chosen.data, '(', chosen.len) ?: chosen.data;
	start = end = chosen.data + chosen.len - data;
	if (rand_r(&seed) % 2) {
		write_new_call(&out, chosen, &seed);
	} else {
		start = name_end + 1 - data;
		write_bytes(&out, bytes_of(data + start, end - start));
		out.len = LLVMFuzzerMutate(inserted, out.len, MIN(out.len + 8, sizeof(inserted)));
	}

	if (size - (end - start) + out.len > max_size)
		return size;
	memmove(data + start + out.len, data + end, size - end);
	memcpy(data + start, inserted, out.len);
	return size - (end - start) + out.len;
}
