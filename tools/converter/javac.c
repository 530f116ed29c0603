// SPDX-License-Identifier: MIT
/*
 * Sources are compiled against the JDK's own java.* classes, not the card's few. So a String or
 * a Thread gets past javac, and the converter can say what to write instead.
 */
#include "tools/converter/javac.h"

#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/text/utf8.h"
#include "tools/converter/class_file.h"
#include "tools/converter/link.h"

int javac_write_api(struct converter *conv, const char *path, struct error *err)
{
	struct arena *arena = conv->arena;
	struct file_list stubs = { 0 };

	for (struct java_package *package = conv->imports; package; package = package->next) {
		if (!strncmp(package->name, "java/", strlen("java/")))
			continue;

		for (struct java_class *cls = package->classes; cls; cls = cls->next) {
			if (!link_hierarchy(conv, cls))
				return error_set(err, -EINVAL,
						 "the imported package %s cannot be used",
						 report_name(conv, package->name));
			file_list_add(arena, &stubs, arena_printf(arena, "%s.class", cls->name),
				      class_file_stub(arena, cls));
		}
	}
	return file_list_write_jar(arena, &stubs, path, err);
}

/* Older sources have names in Latin-1 in their comments, which javac would refuse as UTF-8. */
static const char *source_encoding(const struct file_list *sources)
{
	for (size_t i = 0; i < sources->count; i++) {
		if (!utf8_is_valid((const char *)sources->files[i].content.data))
			return "ISO-8859-1";
	}
	return "UTF-8";
}

/* Real class files, where there are some, come before the declarations made from tokens. */
static const char *class_path(struct converter *conv, const char *api)
{
	const struct build_request *request = conv->request;
	const char *path = api;

	for (size_t i = request->imports.count; i--;) {
		if (path_is_jar(request->imports.words[i]))
			path = arena_printf(conv->arena, "%s:%s", request->imports.words[i], path);
	}
	return request->class_path ? arena_printf(conv->arena, "%s:%s", request->class_path, path) :
				     path;
}

static const char *find_javac(struct arena *arena)
{
	const char *home = getenv("JAVA_HOME");
	const char *path = arena_printf(arena, "%s/bin/javac", home ? home : "");

	return home && *home && !access(path, X_OK) ? path : "javac";
}

static int run(const char *const *argv, struct error *err)
{
	int status;
	pid_t pid;
	int ret = posix_spawnp(&pid, argv[0], NULL, NULL, (char *const *)argv, environ);

	if (ret)
		return error_set(
			err, -ret,
			"cannot run javac: %s; install a JDK, 17 or later (default-jdk-headless on Debian), or give class files",
			strerror(ret));

	while (waitpid(pid, &status, 0) < 0) {
		if (errno != EINTR)
			return error_errno(err, "waiting for javac");
	}
	if (WIFSIGNALED(status))
		return error_set(err, -EIO, "javac was ended by signal %d", WTERMSIG(status));
	return WEXITSTATUS(status) ? error_set(err, -EINVAL, "the sources do not compile") : 0;
}

static int run_javac(struct converter *conv, const char *api, const char *output, struct error *err)
{
	const char *const options[] = {
		find_javac(conv->arena),
		/* A run this short is fastest without the optimizing compiler and its threads. */
		"-J-XX:TieredStopAtLevel=1",
		"-J-XX:+UseSerialGC",
		"-g",
		"-proc:none",
		"-implicit:none",
		"-encoding",
		source_encoding(&conv->sources),
		"-classpath",
		class_path(conv, api),
		"-d",
		output,
	};
	const char **argv = ARENA_ARRAY(conv->arena, const char *,
					ARRAY_SIZE(options) + conv->sources.count + 1);

	memcpy(argv, options, sizeof(options));
	for (size_t i = 0; i < conv->sources.count; i++) {
		const char *path = conv->sources.files[i].path;

		/* javac takes such a name for an option, or for a file of options. */
		argv[ARRAY_SIZE(options) + i] = strchr("-@", path[0]) ?
							arena_printf(conv->arena, "./%s", path) :
							path;
	}
	return run(argv, err);
}

int javac_compile(struct converter *conv, struct file_list *classes, struct error *err)
{
	const char *parent = getenv("TMPDIR");
	char *folder = arena_printf(conv->arena, "%s/uicc-build-XXXXXX",
				    parent && *parent ? parent : P_tmpdir);
	const char *api;
	int ret;

	if (!mkdtemp(folder))
		return error_errno(err, "%s", folder);

	api = arena_printf(conv->arena, "%s/api.jar", folder);
	ret = javac_write_api(conv, api, err);
	if (!ret)
		ret = run_javac(conv, api, folder, err);
	if (!ret)
		ret = file_list_collect(conv->arena, classes, folder, ".class", err);

	path_remove_tree(folder);
	return ret;
}
