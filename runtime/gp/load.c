// SPDX-License-Identifier: MIT
/* Loading a package: INSTALL [for load], then LOAD (GlobalPlatform 2.3 clause 9.3.5). */
#include <openssl/evp.h>

#include "jcvm/cap/cap.h"
#include "runtime/gp/open.h"
#include "runtime/gp/request.h"

#define LOAD_FILE_MAX (COMPONENT_TAGS * CAP_COMPONENT_MAX)

/* Clause C.2: the length of the hash tells its algorithm. */
static const EVP_MD *hash_algorithm(size_t len)
{
	const EVP_MD *algorithms[] = { EVP_sha1(), EVP_sha256(), EVP_sha384(), EVP_sha512() };

	for (size_t i = 0; i < ARRAY_SIZE(algorithms); i++)
		if ((size_t)EVP_MD_get_size(algorithms[i]) == len)
			return algorithms[i];
	return NULL;
}

/* Table 11-42 */
int isd_install_for_load(struct isd_request *request, struct error *err)
{
	struct sequence *sequence = &request->session->sequence;
	struct reader in = reader_of(request->apdu.data);
	struct bytes load_file = read_lv(&in);
	struct bytes domain = read_lv(&in);
	struct bytes hash = read_lv(&in);
	struct bytes parameters = isd_read_long_field(&in);
	struct bytes token = isd_read_long_field(&in);
	struct aid aid;
	int ret;

	if (!reader_finished(&in) || !tlv_list_is_valid(parameters, TLV_BER))
		return error_set(err, -EINVAL, "the fields of INSTALL [for load] are malformed");
	if (token.len)
		return error_set(err, -EINVAL, "the issuer security domain takes no token");
	if (domain.len && !bytes_equal(domain, aid_bytes(gp_isd_aid(request->card))))
		return error_set(err, -ENOENT, "there is no security domain %s",
				 HEX_TEXT(domain, AID_MAX));
	if (hash.len && !hash_algorithm(hash.len))
		return error_set(err, -EINVAL, "a hash of %zu bytes is neither SHA-1 nor SHA-2",
				 hash.len);

	ret = isd_parse_aid(&aid, load_file, "load file", err);
	if (!ret)
		ret = isd_check_aid_is_free(request->card, &aid, err);
	if (ret)
		return ret;

	sequence_begin(sequence, SEQUENCE_LOAD);
	sequence->aid = aid;
	sequence->hash_len = hash.len;
	memcpy(sequence->hash, hash.data, hash.len);
	return 0;
}

static bool hash_matches(const struct sequence *sequence, struct bytes block)
{
	uint8_t hash[EVP_MAX_MD_SIZE];

	return EVP_Digest(block.data, block.len, hash, NULL, hash_algorithm(sequence->hash_len),
			  NULL) &&
	       !memcmp(hash, sequence->hash, sequence->hash_len);
}

/* Table 11-58 */
static int load_package(struct card *card, const struct sequence *sequence, struct error *err)
{
	struct reader in = reader_of(bytes_of(sequence->blocks, sequence->blocks_len));
	struct tlv block;
	int ret;

	if (!tlv_next(&in, TLV_BER, &block))
		return error_set(err, -EINVAL, "the load file is cut short");
	if (block.tag == GP_TAG_DAP_BLOCK)
		return error_set(err, -EINVAL, "no security domain here can verify a DAP block");
	if (block.tag != GP_TAG_LOAD_FILE_DATA_BLOCK || in.left)
		return error_set(err, -EINVAL, "the load file is not one data block with tag C4");
	if (sequence->hash_len && !hash_matches(sequence, block.value))
		return error_set(err, -EINVAL,
				 "the load file does not have the hash that INSTALL gave");

	/* 6A88 would say that the command names something missing, and it is an import. */
	ret = jcvm_load_package(card->vm, block.value, &sequence->aid, err);
	return ret == -ENOENT ? -EINVAL : ret;
}

int isd_load_block(struct isd_request *request, struct error *err)
{
	struct sequence *sequence = &request->session->sequence;
	bool is_last = request->apdu.p1 & P1_LAST_BLOCK;
	int ret;

	if (sequence->kind != SEQUENCE_LOAD)
		return error_set(err, -EPERM, "INSTALL [for load] has not come before");

	ret = sequence_add_block(sequence, &request->apdu, LOAD_FILE_MAX, err);
	if (!ret && is_last)
		ret = load_package(request->card, sequence, err);
	if (ret || is_last)
		sequence_end(sequence);

	write_u8(request->out, NO_CONFIRMATION);
	return ret;
}
