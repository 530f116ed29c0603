// SPDX-License-Identifier: MIT
/*
 * CAP files. A load file that has the custom component COMPONENT_STEPS is installed, run with the
 * session in that (support/steps.h), and deleted. Any other input is listed as "uicc dump" does.
 */
#include "jcvm/cap/components.h"
#include "tests/fuzz/support/steps.h"
#include "tools/cap/listing.h"

#define COMPONENT_STEPS 0x80

/* One mutation in this many may break the framing. */
#define RARELY 16

static struct fuzz_card plain;
static struct fuzz_card with_libraries;

void fuzz_set_up(void)
{
	fuzz_card_new(&plain);
	fuzz_card_new(&with_libraries);
	fuzz_card_install(&with_libraries, "shapes");
	fuzz_card_install(&with_libraries, "vm_library");
	fuzz_card_install(&with_libraries, "vm_server");
}

/* The info item, in place. Its data is NULL if there is no such component. */
static struct bytes find_component(struct bytes load_file, uint8_t wanted)
{
	struct reader in = reader_of(load_file);

	while (in.left) {
		uint8_t tag = read_u8(&in);
		struct bytes info = read_bytes(&in, read_u16(&in));

		if (tag == wanted && !in.overrun)
			return info;
	}
	return NO_BYTES;
}

static bool imports_a_library(const struct cap *cap)
{
	for (size_t i = 0; i < cap->import_count; i++)
		if (cap_import(cap, i).aid.data[0] == 0xf0)
			return true;
	return false;
}

static void read_and_list(const char *path)
{
	struct error err = { "" };
	struct cap_file file;

	if (!succeeded(cap_file_read(&file, path, CAP_WITH_DESCRIPTOR | CAP_WITH_DEBUG, &err),
		       &err))
		return;

	if (succeeded(cap_check_components(&file.cap, &err), &err)) {
		cap_list(&file.cap, discard);
		cap_list_json(&file.cap, discard);
		succeeded(cap_disassemble(&file.cap, discard, &err), &err);
	}
	cap_file_release(&file);
}

static void install_and_run(const struct cap_file *file, struct bytes steps)
{
	struct install_job job = { .path = "input", .file = *file, .options.replace = true };
	struct card_manager *manager;
	struct error err = { "" };
	struct fuzz_card card;

	fuzz_card_copy(&card, imports_a_library(&file->cap) ? &with_libraries : &plain);
	if (succeeded(fuzz_card_run_job(&card, &job, &err), &err)) {
		run_steps(&card, steps);
		fuzz_card_reload(&card);
		manager = fuzz_card_manager(&card);
		if (manager)
			succeeded(manager_delete(manager, &file->cap.package.aid, true, &err),
				  &err);
	}
	fuzz_card_release(&card);
}

void fuzz_one(struct bytes input)
{
	struct bytes steps = find_component(input, COMPONENT_STEPS);
	struct cap_file file = { .load_file = input };
	struct error err = { "" };

	if (!steps.data)
		read_and_list(write_file("input", input));
	else if (succeeded(cap_open(&file.cap, input, &err), &err))
		install_and_run(&file, steps);
}

/* JCVM 6.5: the Directory component begins with the size of each component. */
static void correct_directory(struct bytes load_file, uint8_t tag, uint16_t size)
{
	struct bytes directory = find_component(load_file, COMPONENT_DIRECTORY);

	if (directory.data && tag < COMPONENT_DESCRIPTOR && tag * sizeof(size) <= directory.len)
		put_be16((uint8_t *)directory.data + (tag - 1) * sizeof(size), size);
}

/* Changes one component, most often the code, and keeps the sizes right. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned int seed)
{
	static uint8_t mutant[UINT16_MAX];
	const uint8_t tags[] = { COMPONENT_METHOD, COMPONENT_METHOD, COMPONENT_STEPS,
				 1 + rand_r(&seed) % (COMPONENT_TAGS - 1) };
	uint8_t tag = tags[rand_r(&seed) % ARRAY_SIZE(tags)];
	struct bytes info = find_component(bytes_of(data, size), tag);
	uint8_t *start = (uint8_t *)info.data;
	size_t len;

	if (!info.len || size > max_size || rand_r(&seed) % RARELY == 0)
		return LLVMFuzzerMutate(data, size, max_size);

	/* Other components point into the code, so it keeps its length. */
	if (tag == COMPONENT_METHOD) {
		size_t offset = rand_r(&seed) % info.len;

		len = MIN(info.len - offset, 1 + (size_t)rand_r(&seed) % 8);
		LLVMFuzzerMutate(start + offset, len, len);
		return size;
	}

	memcpy(mutant, start, info.len);
	len = LLVMFuzzerMutate(mutant, info.len, MIN(sizeof(mutant), info.len + max_size - size));
	memmove(start + len, start + info.len, data + size - (start + info.len));
	memcpy(start, mutant, len);
	put_be16(start - sizeof(uint16_t), len);
	size = size - info.len + len;
	correct_directory(bytes_of(data, size), tag, len);
	return size;
}
