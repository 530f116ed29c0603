// SPDX-License-Identifier: MIT
/* The results of the file system as the reason codes of uicc.access and sim.access. */
#include "runtime/api/sim.access.h"
#include "runtime/api/uicc.access.h"
#include "runtime/views/view.h"

#define UICC(reason) .uicc = UICCException_##reason
#define SIM(reason)  .sim = sim_SIMViewException_##reason

/*
 * What has no reason of its own is an INTERNAL_ERROR. That includes a file that is not
 * shareable and in use, for which the tests of TS 102 268 take no later reason code.
 */
static const struct {
	uint8_t uicc;
	uint8_t sim;
} reasons[FS_RESULTS] = {
	[FS_NO_EF_SELECTED] = { UICC(NO_EF_SELECTED), SIM(NO_EF_SELECTED) },
	[FS_FILE_NOT_FOUND] = { UICC(FILE_NOT_FOUND), SIM(FILE_NOT_FOUND) },
	[FS_WRONG_STRUCTURE] = { UICC(COMMAND_INCOMPATIBLE), SIM(FILE_INCONSISTENT) },
	[FS_ACCESS_DENIED] = { UICC(SECURITY_STATUS_NOT_SATISFIED), SIM(AC_NOT_FULFILLED) },
	[FS_DEACTIVATED] = { UICC(REF_DATA_INVALIDATED), SIM(INVALIDATION_STATUS_CONTRADICTION) },
	[FS_TERMINATED] = { UICC(COMMAND_NOT_ALLOWED), SIM(INVALIDATION_STATUS_CONTRADICTION) },
	[FS_NOT_POSSIBLE] = { UICC(CONDITIONS_OF_USE_NOT_SATISFIED) },
	[FS_INVALID_MODE] = { UICC(INVALID_MODE), SIM(INVALID_MODE) },
	[FS_OUT_OF_FILE] = { UICC(OUT_OF_FILE_BOUNDARIES), SIM(OUT_OF_FILE_BOUNDARIES) },
	[FS_OUT_OF_RECORD] = { UICC(OUT_OF_RECORD_BOUNDARIES), SIM(OUT_OF_RECORD_BOUNDARIES) },
	[FS_RECORD_NOT_FOUND] = { UICC(RECORD_NOT_FOUND), SIM(RECORD_NUMBER_NOT_AVAILABLE) },
	[FS_PATTERN_NOT_FOUND] = { SIM(PATTERN_NOT_FOUND) },
	[FS_MAX_VALUE_REACHED] = { UICC(MAX_VALUE_REACHED), SIM(MAX_VALUE_REACHED) },
	[FS_INVALID_TAG] = { UICC(INVALID_TAG_VALUE) },
	[FS_OBJECT_NOT_FOUND] = { UICC(REFERENCED_DATA_NOT_FOUND) },
	[FS_OBJECT_IN_USE] = { UICC(CONDITIONS_OF_USE_NOT_SATISFIED) },
	[FS_OUT_OF_OBJECT] = { UICC(OUT_OF_DATA_BOUNDARIES) },
	[FS_NO_SPACE] = { UICC(NOT_ENOUGH_MEMORY_SPACE) },
	[FS_MEMORY_PROBLEM] = { UICC(MEMORY_PROBLEM), SIM(MEMORY_PROBLEM) },
};

bool view_throw(const struct view *view, enum fs_result result)
{
	if (view->kind == VIEW_SIM)
		return jcvm_throw(view->call, sim_SIMViewException_class,
				  reasons[result].sim ?: sim_SIMViewException_INTERNAL_ERROR);
	return jcvm_throw(view->call, UICCException_class,
			  reasons[result].uicc ?: UICCException_INTERNAL_ERROR);
}
