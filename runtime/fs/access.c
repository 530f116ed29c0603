// SPDX-License-Identifier: MIT
#include "runtime/fs/access.h"

#include "lib/tlv.h"
#include "runtime/fs/claims.h"
#include "runtime/fs/tags.h"

/* TS 102 226 clause 8.2.1.3.2.5.1 */
enum access_domain_parameter {
	ADP_FULL_ACCESS = 0x00,
	ADP_UICC_MECHANISM = 0x02,
	ADP_NO_ACCESS = 0xff,
};

/* The third byte of the access domain data, beyond the bits that a key set shares with it. */
#define ADD_LOCAL_PIN BIT(19)

#define SPECIAL_USABLE_WHEN_DEACTIVATED 0x40

bool access_rights_parse(struct access_rights *rights, struct bytes access_domain)
{
	struct reader in = reader_of(access_domain);
	uint8_t parameter = read_u8(&in);
	uint32_t data;

	*rights = (struct access_rights){ .kind = ACCESS_NONE };
	if (parameter == ADP_NO_ACCESS)
		return reader_finished(&in);

	if (parameter == ADP_FULL_ACCESS && reader_finished(&in)) {
		rights->kind = ACCESS_FULL;
		return true;
	}

	data = read_u8(&in);
	data |= read_u8(&in) << 8;
	data |= read_u8(&in) << 16;
	if (parameter != ADP_UICC_MECHANISM || !reader_finished(&in))
		return false;

	rights->kind = ACCESS_KEYS;
	rights->keys = data & (KEYS_APPLICATION_PINS | KEYS_ADM | KEYS_ALWAYS);
	if (data & ADD_LOCAL_PIN)
		rights->keys |= KEYS_SECOND_PINS;
	return true;
}

/* The rules are read again only when they, or the keys, are not those of the last time. */
static unsigned int granted_modes(const struct fs_user *user, struct file *file)
{
	const struct access_rights *rights = &user->context->rights;
	enum security_environment environment = SE_01;
	struct access_cache *cache = &file->access;
	struct card *card = user->card;
	uint32_t keys = rights->keys;

	if (rights->kind == ACCESS_TERMINAL) {
		keys = pin_terminal_keys(card, file);
		environment = pin_environment(card, fs_file(card, user->context->adf));
	} else if (rights->kind == ACCESS_FULL) {
		keys = KEYS_ALL;
	} else if (rights->kind == ACCESS_NONE) {
		return 0;
	}

	if (cache->rules_version != card->fs->rules_version || cache->keys != keys ||
	    cache->environment != environment) {
		cache->rules_version = card->fs->rules_version;
		cache->keys = keys;
		cache->environment = environment;
		cache->modes = rules_grant(file, environment, keys);
	}
	return cache->modes;
}

enum file_life_cycle file_effective_life_cycle(const struct file *file)
{
	enum file_life_cycle worst = FILE_ACTIVATED;

	for (; file; file = file->parent) {
		if (file->attributes->life_cycle == FILE_TERMINATED)
			return FILE_TERMINATED;
		if (file->attributes->life_cycle == FILE_DEACTIVATED)
			worst = FILE_DEACTIVATED;
	}
	return worst;
}

bool file_is_usable_when_deactivated(const struct file *ef)
{
	struct tlv special;

	return tlv_find(ef->attributes->proprietary, TLV_BER, PROPRIETARY_SPECIAL_FILE_INFORMATION,
			&special) &&
	       special.value.len && special.value.data[0] & SPECIAL_USABLE_WHEN_DEACTIVATED;
}

static enum fs_result check_life_cycle(const struct file *file, enum access_mode mode)
{
	enum file_life_cycle life_cycle = file_effective_life_cycle(file);

	if (likely(life_cycle == FILE_ACTIVATED) || mode == MODE_DELETE)
		return FS_OK;
	if (life_cycle == FILE_TERMINATED)
		return FS_TERMINATED;

	if (mode & (MODE_ACTIVATE | MODE_DEACTIVATE | MODE_TERMINATE))
		return FS_OK;
	if (mode & (MODE_READ | MODE_UPDATE) && !file_is_directory(file) &&
	    file_is_usable_when_deactivated(file) &&
	    file_effective_life_cycle(file->parent) == FILE_ACTIVATED)
		return FS_OK;
	return FS_DEACTIVATED;
}

enum fs_result access_check(const struct fs_user *user, struct file *file, enum access_mode mode)
{
	if (unlikely(user->card->fs->claims) && claims_exclude(user, file))
		return FS_FILE_IN_USE;
	if (!(granted_modes(user, file) & mode))
		return FS_ACCESS_DENIED;
	return check_life_cycle(file, mode);
}

enum fs_result access_current_ef(const struct fs_user *user, unsigned int structures,
				 enum access_mode mode, struct file **ef)
{
	*ef = fs_current_ef(user);
	if (!*ef)
		return FS_NO_EF_SELECTED;
	if (!(structures & BIT(file_type(*ef))))
		return FS_WRONG_STRUCTURE;
	return access_check(user, *ef, mode);
}
