// SPDX-License-Identifier: MIT
/* Which of the classes that were read make the package, and which of them are its applets. */
#include "tools/converter/link.h"

#define INSTALL_DESCRIPTOR "([BSB)V"
#define PACKAGE_NAME_MAX   255

static const char *package_of(struct converter *conv, const struct java_class *cls)
{
	return arena_string(conv->arena, bytes_of(cls->name, model_package_length(cls->name)));
}

/* Users write "menu.Menu", "Menu" and "Outer.Inner". */
static bool answers_to(struct converter *conv, const char *class_name, const char *wanted)
{
	const char *name = arena_replace(conv->arena, report_name(conv, class_name), '$', '.');

	return !strcmp(name, arena_replace(conv->arena, report_name(conv, wanted), '$', '.'));
}

static int find_applet_class(struct converter *conv, const char *wanted, struct java_class **found,
			     struct error *err)
{
	const char *package = conv->package.name;
	struct java_class *rival = NULL;

	*found = NULL;
	for (struct java_class *cls = conv->inputs; cls; cls = cls->next) {
		if (answers_to(conv, cls->name, wanted)) {
			*found = cls;
			return 0;
		}
		if (answers_to(conv, model_simple_name(cls->name), wanted) &&
		    (!package || model_in_package(cls->name, package))) {
			rival = *found;
			*found = cls;
		}
	}

	if (!*found)
		return error_set(err, -ENOENT, "--applet %s: the input has no such class", wanted);
	if (rival)
		return error_set(err, -EINVAL, "--applet %s could be %s or %s; give the whole name",
				 wanted, report_name(conv, rival->name),
				 report_name(conv, (*found)->name));
	return 0;
}

static int choose_by_applets(struct converter *conv, struct error *err)
{
	const struct build_request *request = conv->request;

	for (size_t i = 0; i < request->applet_count; i++) {
		struct java_class *cls;
		int ret = find_applet_class(conv, request->applets[i].class_name, &cls, err);

		if (ret)
			return ret;
		if (!conv->package.name)
			conv->package.name = package_of(conv, cls);
		if (!model_in_package(cls->name, conv->package.name))
			return error_set(err, -EINVAL,
					 "%s is not in package %s; a CAP file holds one package",
					 report_name(conv, cls->name),
					 report_name(conv, conv->package.name));
		conv->applets[i].cls = cls;
	}
	return 0;
}

static int choose_only_package(struct converter *conv, bool imported_too, struct error *err)
{
	for (struct java_class *cls = conv->inputs; cls; cls = cls->next) {
		const char *name = package_of(conv, cls);

		if (!imported_too && link_find_import(conv, name))
			continue;
		if (conv->package.name && strcmp(conv->package.name, name) != 0)
			return error_set(
				err, -EINVAL,
				"the input has the packages %s and %s; choose with --package or --applet",
				report_name(conv, conv->package.name), report_name(conv, name));
		conv->package.name = name;
	}
	return 0;
}

/* An export file of the very package being built describes a previous version. */
static int drop_own_import(struct converter *conv, struct error *err)
{
	for (struct java_package **link = &conv->imports; *link;) {
		struct java_package *import = *link;

		if (!strcmp(import->name, conv->package.name)) {
			if (aid_equal(&import->aid, &conv->package.aid) &&
			    import->major == conv->package.major)
				conv->previous = import;
			if (conv->previous == import && import->minor > conv->package.minor)
				return error_set(err, -EINVAL,
						 "version %u.%u of this package is imported; "
						 "give that or a later one with --version",
						 import->major, import->minor);
			*link = import->next;
			continue;
		}
		if (aid_equal(&import->aid, &conv->package.aid))
			return error_set(err, -EINVAL,
					 "%s is the AID of package %s; choose another",
					 AID_TEXT(&import->aid), report_name(conv, import->name));
		link = &import->next;
	}
	return 0;
}

static int choose_name(struct converter *conv, struct error *err)
{
	const struct build_request *request = conv->request;
	int ret;

	if (request->package_name)
		conv->package.name = arena_replace(conv->arena, request->package_name, '.', '/');

	ret = choose_by_applets(conv, err);
	if (!ret && !conv->package.name)
		ret = choose_only_package(conv, false, err);
	if (!ret && !conv->package.name)
		ret = choose_only_package(conv, true, err);
	if (ret)
		return ret;

	if (!conv->package.name)
		return error_set(err, -ENOENT, "the input declares no class");
	if (strlen(conv->package.name) > PACKAGE_NAME_MAX)
		return error_set(err, -EINVAL, "the package's name is longer than %d bytes",
				 PACKAGE_NAME_MAX);
	if (!conv->package.name[0] && is_library(conv))
		return error_set(
			err, -EINVAL,
			"a library needs a package declaration; for an applet, give --applet");
	return drop_own_import(conv, err);
}

int converter_choose_package(struct converter *conv, struct error *err)
{
	bool found = false;
	int ret;

	conv->package.aid = conv->request->aid;
	conv->package.major = conv->request->major;
	conv->package.minor = conv->request->minor;
	conv->applets = ARENA_ARRAY(conv->arena, struct applet, conv->request->applet_count);

	ret = choose_name(conv, err);
	if (ret)
		return ret;

	for (struct java_class *cls = conv->inputs; cls; cls = cls->next) {
		if (model_in_package(cls->name, conv->package.name)) {
			link_hierarchy(conv, cls);
			found = true;
		}
	}
	if (!found)
		return error_set(err, -ENOENT, "the input has no class of package %s",
				 report_name(conv, conv->package.name));
	return 0;
}

static struct java_method *install_method(const struct java_class *cls)
{
	const uint16_t flags = JAVA_PUBLIC | JAVA_STATIC;
	struct java_method *method = model_own_method(cls, "install", INSTALL_DESCRIPTOR);

	return method && (method->flags & flags) == flags ? method : NULL;
}

/* JCVM 6.6 */
static void check_applet(struct converter *conv, struct applet *applet)
{
	const struct java_class *cls = applet->cls;
	const char *name = report_name(conv, cls->name);

	applet->install = install_method(cls);

	if (!model_is_a(cls, APPLET_CLASS))
		report_error(conv, place_of_class(cls),
			     "%s is no applet; let it extend javacard.framework.Applet", name);
	else if (cls->flags & JAVA_ABSTRACT)
		report_error(conv, place_of_class(cls),
			     "%s is abstract; name a subclass of it with --applet", name);
	else if (!applet->install)
		report_error(
			conv, place_of_class(cls),
			"%s has no install method; add \"public static void install(byte[] parameters, short offset, byte length)\", which makes an instance and calls its register()",
			name);
}

void converter_find_applets(struct converter *conv)
{
	for (size_t i = 0; i < conv->request->applet_count; i++) {
		if (conv->applets[i].cls->state == CLASS_LINKED)
			check_applet(conv, &conv->applets[i]);
	}

	for (size_t i = 0; i < conv->classes.count && is_library(conv); i++) {
		const struct java_class *cls = conv->classes.classes[i];

		if (model_is_a(cls, APPLET_CLASS) && !(cls->flags & JAVA_ABSTRACT))
			report_error(
				conv, place_of_class(cls),
				"a library cannot hold an applet; give --applet %s=AID, or make the class abstract",
				report_name(conv, cls->name));
	}
}
