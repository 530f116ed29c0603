// SPDX-License-Identifier: MIT
#include "tests/unit/crypto/probe.h"

#include "lib/hex.h"

#define CHUNK_SIZE 128

struct rig *probe_rig;

static uint8_t script_data[UINT8_MAX];
static struct writer script;

int probe_start(void **state)
{
	int ret = rig_setup(state);

	if (ret)
		return ret;

	probe_rig = *state;
	script = WRITER_OF_ARRAY(script_data);
	rig_load(probe_rig, "crypto_peer");
	rig_load(probe_rig, "crypto");
	rig_start(probe_rig, PROBE);
	return 0;
}

static struct bytes send_data(const char *instruction, int offset, struct bytes data)
{
	char text[HEX_TEXT_SIZE(UINT8_MAX)];

	return rig_send(probe_rig, "%s %04X %02zX %s", instruction, offset, data.len,
			hex_encode(data, text, sizeof(text)));
}

void probe_queue(const struct probe_call *call)
{
	write_u8(&script, call->method);
	write_u8(&script, call->slot);
	for (size_t i = 0; i < PROBE_ARGUMENTS; i++)
		write_u16(&script, call->arguments[i]);
	assert_false(script.overflow);
}

/* The answer is a result and 9000, or a status word alone. */
int probe_perform(const struct probe_call *call)
{
	struct bytes response;

	probe_queue(call);
	response = send_data("8006", 0, writer_bytes(&script));
	script.len = 0;
	return (int16_t)get_be16(response.data);
}

int probe_write_bytes(int offset, struct bytes bytes)
{
	for (struct reader in = reader_of(bytes); in.left; offset += CHUNK_SIZE)
		assert_hex(send_data("8002", offset, read_bytes(&in, MIN(in.left, CHUNK_SIZE))),
			   "9000");
	return bytes.len;
}

int probe_write(int offset, const char *text)
{
	return probe_write_bytes(offset, hex(text));
}

struct bytes probe_read(int offset, int len)
{
	static uint8_t data[MEMORY_END];
	struct writer out = writer_of(data, len);

	if (len < 0 || len > MEMORY_END)
		fail_msg("the call gave %04X, and no length", len);

	while (writer_room(&out)) {
		size_t size = MIN(writer_room(&out), CHUNK_SIZE);
		struct bytes response = rig_send(probe_rig, "8004 %04zX %02zX", offset + out.len,
						 size);

		assert_int_equal(response.len, size + 2);
		write_bytes(&out, bytes_of(response.data, size));
	}
	return writer_bytes(&out);
}

int probe_set(enum method setter, enum slot key, const char *text)
{
	return CALL(setter, key, SCRATCH, probe_write(SCRATCH, text));
}

void probe_secret_key(enum slot key, int type, const char *text)
{
	enum method setter = SET_HMAC_KEY;

	if (type <= KeyBuilder_TYPE_DES)
		setter = SET_DES_KEY;
	else if (type <= KeyBuilder_TYPE_AES)
		setter = SET_AES_KEY;

	DO(BUILD_KEY, key, type, 8 * hex(text).len);
	assert_int_equal(probe_set(setter, key, text), 0);
}

void probe_reset(void)
{
	jcvm_reset(probe_rig->vm);
	assert_int_equal(rig_select(probe_rig, 0, PROBE), SW_OK);
}

void probe_restart(void)
{
	rig_reload(probe_rig);
	assert_int_equal(rig_select(probe_rig, 0, PROBE), SW_OK);
}
