// SPDX-License-Identifier: MIT
#include "toolkit/face.h"

static const struct toolkit_face *const faces[] = {
	&uicc_face,
	&sim_face,
};

const struct toolkit_face *toolkit_face_of(const struct jcvm *vm, applet_id applet)
{
	for (size_t i = 0; i < ARRAY_SIZE(faces); i++)
		if (jcvm_applet_root(vm, applet, faces[i]->registry_root))
			return faces[i];
	return NULL;
}

bool toolkit_applet_follows(const struct jcvm *vm, applet_id applet, enum face_rules rule)
{
	const struct toolkit_face *face = toolkit_face_of(vm, applet);

	return face && (face->rules & rule);
}
