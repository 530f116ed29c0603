// SPDX-License-Identifier: MIT
#include "tools/trace/selection.h"

#include "lib/aid.h"
#include "lib/text/utf8.h"
#include "runtime/fs/commands/commands.h"

/* TS 102 221 clause 8.3 */
enum {
	FID_TYPE_FIRST_LEVEL_DF = 0x7f,
	FID_TYPE_SECOND_LEVEL_DF = 0x5f,
};

static const struct seen_file no_file = { NULL, FID_NONE };

static void enter(struct selection *selection, size_t depth, struct seen_file df)
{
	selection->depth = MIN(depth, SELECTION_DEPTH_MAX - 1);
	selection->dfs[selection->depth] = df;
	selection->ef = no_file;
}

static void enter_mf(struct selection *selection)
{
	enter(selection, 0, (struct seen_file){ &known_mf, FID_MF });
}

void selection_reset(struct selection *selection)
{
	selection->application = NULL;
	enter_mf(selection);
}

/* The type of a DF's identifier is not its depth inside an ADF, so the catalog decides first. */
static size_t depth_of_df(const struct selection *selection, uint16_t fid)
{
	size_t depth = selection->depth;

	if (known_child(selection->dfs[depth].known, fid))
		return depth + 1;
	if (fid >> 8 == FID_TYPE_FIRST_LEVEL_DF)
		return 1;
	return depth && selection->dfs[depth].fid >> 8 == FID_TYPE_SECOND_LEVEL_DF ? depth :
										     depth + 1;
}

static void select_fid(struct selection *selection, uint16_t fid)
{
	size_t depth = depth_of_df(selection, fid);

	if (fid == FID_MF)
		enter_mf(selection);
	else if (fid == FID_CURRENT_ADF)
		enter(selection, 1, (struct seen_file){ selection->application, fid });
	else if (fid >> 8 == FID_TYPE_FIRST_LEVEL_DF || fid >> 8 == FID_TYPE_SECOND_LEVEL_DF)
		enter(selection, depth,
		      (struct seen_file){ known_child(selection->dfs[depth - 1].known, fid), fid });
	else
		selection->ef = (struct seen_file){
			known_child(selection->dfs[selection->depth].known, fid), fid
		};
}

static void write_name(const struct seen_file *file, struct writer *name)
{
	if (file->known)
		string_printf(name, " %s", file->known->name);
	else if (file->fid != FID_NONE)
		string_printf(name, " %04X", file->fid);
}

static void select_application(struct selection *selection, struct bytes aid, struct writer *name)
{
	selection->application = known_application(aid);
	enter(selection, 1, (struct seen_file){ selection->application, FID_CURRENT_ADF });
	if (selection->application)
		string_printf(name, " %s", selection->application->name);
	else if (aid.len)
		string_printf(name, " %s", HEX_TEXT(aid, AID_MAX));
}

void selection_select(struct selection *selection, const struct apdu *select, struct writer *name)
{
	struct reader path = reader_of(select->data);
	size_t parent = selection->depth ? selection->depth - 1 : 0;

	if (select->p1 == SELECT_BY_DF_NAME) {
		select_application(selection, select->data, name);
		return;
	}

	if (select->p1 == SELECT_PARENT_DF)
		enter(selection, parent, selection->dfs[parent]);
	else if (select->p1 == SELECT_BY_PATH_FROM_MF || !path.left)
		enter_mf(selection);
	while (path.left >= sizeof(uint16_t))
		select_fid(selection, read_u16(&path));

	write_name(selection->ef.fid != FID_NONE ? &selection->ef :
						   &selection->dfs[selection->depth],
		   name);
}

void selection_use_ef(struct selection *selection, uint8_t sfi, struct writer *name)
{
	const struct known_file *ef = known_child_by_sfi(selection->dfs[selection->depth].known,
							 sfi);

	if (sfi != SFI_NONE)
		selection->ef = (struct seen_file){ ef, ef ? ef->fid : FID_NONE };
	write_name(&selection->ef, name);
	if (sfi != SFI_NONE && !ef)
		string_printf(name, " SFI %02X", sfi);
}
