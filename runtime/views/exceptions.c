// SPDX-License-Identifier: MIT
/* The results of the file system as the reason codes of uicc.access and sim.access. */
#include "runtime/api/sim.access.h"
#include "runtime/api/uicc.access.h"
#include "runtime/views/view.h"

/* The version of uicc.access that brought the reasons marked as later. */
#define LATER_REASONS_MINOR 2

/* What has no reason of its own is an INTERNAL_ERROR. */
static const struct reasons {
	uint8_t uicc;
	uint8_t sim;
	bool later;
} reasons[FS_MEMORY_PROBLEM + 1] = {
#define BOTH(uicc, sim)                                                 \
	{                                                               \
		UICCException_##uicc, sim_SIMViewException_##sim, false \
	}
#define LATER(uicc)                           \
	{                                     \
		UICCException_##uicc, 0, true \
	}
	[FS_NO_EF_SELECTED] = BOTH(NO_EF_SELECTED, NO_EF_SELECTED),
	[FS_FILE_NOT_FOUND] = BOTH(FILE_NOT_FOUND, FILE_NOT_FOUND),
	[FS_WRONG_STRUCTURE] = BOTH(COMMAND_INCOMPATIBLE, FILE_INCONSISTENT),
	[FS_ACCESS_DENIED] = BOTH(SECURITY_STATUS_NOT_SATISFIED, AC_NOT_FULFILLED),
	[FS_DEACTIVATED] = BOTH(REF_DATA_INVALIDATED, INVALIDATION_STATUS_CONTRADICTION),
	[FS_INVALID_MODE] = BOTH(INVALID_MODE, INVALID_MODE),
	[FS_OUT_OF_FILE] = BOTH(OUT_OF_FILE_BOUNDARIES, OUT_OF_FILE_BOUNDARIES),
	[FS_OUT_OF_RECORD] = BOTH(OUT_OF_RECORD_BOUNDARIES, OUT_OF_RECORD_BOUNDARIES),
	[FS_RECORD_NOT_FOUND] = BOTH(RECORD_NOT_FOUND, RECORD_NUMBER_NOT_AVAILABLE),
	[FS_PATTERN_NOT_FOUND] = BOTH(RECORD_NOT_FOUND, PATTERN_NOT_FOUND),
	[FS_MAX_VALUE_REACHED] = BOTH(MAX_VALUE_REACHED, MAX_VALUE_REACHED),
	[FS_MEMORY_PROBLEM] = BOTH(MEMORY_PROBLEM, MEMORY_PROBLEM),
	[FS_TERMINATED] = { UICCException_COMMAND_NOT_ALLOWED,
			    sim_SIMViewException_INVALIDATION_STATUS_CONTRADICTION, true },
	[FS_IN_USE] = LATER(CONDITIONS_OF_USE_NOT_SATISFIED),
	[FS_NOT_POSSIBLE] = LATER(CONDITIONS_OF_USE_NOT_SATISFIED),
	[FS_INVALID_TAG] = LATER(INVALID_TAG_VALUE),
	[FS_OBJECT_NOT_FOUND] = LATER(REFERENCED_DATA_NOT_FOUND),
	[FS_OUT_OF_OBJECT] = LATER(OUT_OF_DATA_BOUNDARIES),
	[FS_NO_SPACE] = LATER(NOT_ENOUGH_MEMORY_SPACE),
};

bool view_throw(const struct view *view, enum fs_result result)
{
	const struct reasons *reason = &reasons[result];
	struct jcvm_call *call = view->call;
	bool known;

	if (view->kind == VIEW_SIM)
		return jcvm_throw(call, sim_SIMViewException_class,
				  reason->sim ? reason->sim : sim_SIMViewException_INTERNAL_ERROR);

	/* An applet gets only reasons that exist in the version that it was built against. */
	known = reason->uicc && (!reason->later || jcvm_imported_minor(call, &api_uicc_access) >=
							   LATER_REASONS_MINOR);
	return jcvm_throw(call, UICCException_class,
			  known ? reason->uicc : UICCException_INTERNAL_ERROR);
}
