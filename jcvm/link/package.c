// SPDX-License-Identifier: MIT
#include "jcvm/link/package.h"

#include <stdlib.h>

const struct op native_code = { .code = OP_NATIVE };
const struct op invalid_code = { .code = OP_INVALID };

static int compare_class_id(const void *id, const void *class)
{
	return *(const uint16_t *)id - ((const struct class *)class)->id;
}

static int compare_method_offset(const void *offset, const void *method)
{
	return *(const uint16_t *)offset - ((const struct method *)method)->offset;
}

const struct class *package_find_class(const struct package *package, uint16_t id)
{
	if (!package->declaration)
		return bsearch(&id, package->classes, package->class_count, sizeof(struct class),
			       compare_class_id);

	for (size_t i = 0; i < package->class_count; i++)
		if (package->classes[i].id == id)
			return &package->classes[i];
	return NULL;
}

const struct method *package_find_method(const struct package *package, uint16_t offset)
{
	return bsearch(&offset, package->methods, package->method_count, sizeof(struct method),
		       compare_method_offset);
}

bool class_is_a(const struct class *class, const struct class *target)
{
	return class_extends(class, target) ||
	       (target->is_interface && class_implementation(class, target));
}

char *class_name(const struct class *class, char name[CAP_NAME_SIZE])
{
	if (!class->package->declaration)
		return cap_class_name(&class->package->cap, class->id, name);

	snprintf(name, CAP_NAME_SIZE, "%s",
		 class->declaration ? class->declaration->name : class->behaviour->name);
	for (char *slash = strchr(name, '/'); slash; slash = strchr(slash, '/'))
		*slash = '.';
	return name;
}

char *package_name(const struct package *package, char name[CAP_NAME_SIZE])
{
	if (package->declaration)
		snprintf(name, CAP_NAME_SIZE, "%s", package->declaration->name);
	else
		snprintf(name, CAP_NAME_SIZE, "package %s", AID_TEXT(&package->info.aid));
	return name;
}
