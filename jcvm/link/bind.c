// SPDX-License-Identifier: MIT
#include "jcvm/link/bind.h"

#include "jcvm/api/java.lang.h"

#define PUBLIC_METHODS_MAX TOKEN_PACKAGE_VISIBLE
#define INTERFACES_MAX	   32

/* A class while its tables are being collected. */
struct binding {
	struct jcvm_shared *shared;
	struct class *class;
	struct region *region;
	const struct method *virtuals[PUBLIC_METHODS_MAX];
	size_t virtual_count;
	struct implementation interfaces[INTERFACES_MAX];
	size_t interface_count;
};

bool bind_declare(struct package *package, const struct native_package *native,
		  unsigned int context)
{
	const struct api_package *api = native->declaration;
	size_t behaviours = 0;

	while (native->classes && native->classes[behaviours])
		behaviours++;

	package->declaration = api;
	package->context = context;
	package->info = (struct cap_package_info){ api->aid, api->major, api->minor };
	package->classes = region_alloc(&package->region, api->class_count + behaviours,
					sizeof(struct class));
	if (!package->classes)
		return false;

	for (size_t token = 0; token < api->class_count; token++)
		package->classes[package->class_count++] = (struct class){
			.package = package,
			.id = token,
			.declaration = &api->classes[token],
		};

	for (size_t i = 0; i < behaviours; i++) {
		const struct native_class *behaviour = native->classes[i];

		if (behaviour->declaration)
			package->classes[behaviour->declaration->token].behaviour = behaviour;
		else
			package->classes[package->class_count++] = (struct class){
				.package = package,
				.id = behaviour->token,
				.behaviour = behaviour,
			};
	}
	return true;
}

static const struct class *find_class(const struct jcvm_shared *shared, const char *name)
{
	size_t simple_name = strrchr(name, '/') + 1 - name;

	for (size_t i = 0; i < shared->api_count; i++) {
		const struct api_package *api = shared->api[i].declaration;

		if (strncmp(api->classes[0].name, name, simple_name) != 0)
			continue;
		for (size_t token = 0; token < api->class_count; token++)
			if (!strcmp(api->classes[token].name, name))
				return &shared->api[i].classes[token];
	}
	return NULL;
}

/* A row with the method's parameters wins over one with its name alone. */
static native_function *find_native(const struct native_class *behaviour,
				    const struct api_method *declaration)
{
	size_t len = strlen(declaration->name);

	for (size_t i = 0; behaviour && i < NATIVE_METHOD_TABLES && behaviour->methods[i]; i++) {
		native_function *by_name = NULL;

		for (const struct native_method *row = behaviour->methods[i]; row->name; row++) {
			const char *parameters;

			if (row->name[0] != declaration->name[0] ||
			    strncmp(row->name, declaration->name, len) != 0)
				continue;

			parameters = row->name + len;
			if (!*parameters)
				by_name = row->function;
			else if (!strncmp(parameters, declaration->descriptor, strlen(parameters)))
				return row->function;
		}
		if (by_name)
			return by_name;
	}
	return NULL;
}

/* The token of the method with the same name and descriptor, or @count. */
static size_t find_same(const struct method *const *methods, size_t count,
			const struct api_method *wanted)
{
	for (size_t token = 0; token < count; token++) {
		const struct api_method *other = methods[token] ? methods[token]->declaration :
								  NULL;

		if (other && other->name[0] == wanted->name[0] &&
		    !strcmp(other->name, wanted->name) &&
		    !strcmp(other->descriptor, wanted->descriptor))
			return token;
	}
	return count;
}

static void read_descriptor(struct method *method, const char *descriptor)
{
	const char *type = descriptor + 1;

	if (!(method->declaration->flags & API_STATIC))
		method->reference_args = BIT(method->nargs++);

	for (; *type != ')'; type++) {
		if (*type == '[' || *type == 'L')
			method->reference_args |= BIT(method->nargs);
		method->nargs += *type == 'I' ? 2 : 1;

		type += *type == '[';
		if (*type == 'L')
			type = strchr(type, ';');
	}

	method->result_type = type[1] == '[' ? 'L' : type[1];
	method->result = method->result_type == 'I' ? 2 : method->result_type != 'V';
}

static const struct method *new_method(struct binding *binding,
				       const struct api_method *declaration,
				       native_function *native)
{
	struct method *method = region_alloc(binding->region, 1, sizeof(*method));

	if (!method)
		return NULL;

	method->declaration = declaration;
	method->class = binding->class;
	method->package = binding->class->package;
	method->native = native;
	method->code = native ? &native_code : &invalid_code;
	read_descriptor(method, declaration->descriptor);
	method->stack_base = method->nargs;
	method->frame_size = method->nargs + RESULT_WORDS_MAX;
	return method;
}

/* Without a native of its own, the class keeps what it has inherited. */
static bool bind_virtual(struct binding *binding, size_t token,
			 const struct api_method *declaration)
{
	native_function *native = find_native(binding->class->behaviour, declaration);

	if (token >= PUBLIC_METHODS_MAX)
		return false;

	if (native || !binding->virtuals[token])
		binding->virtuals[token] = new_method(binding, declaration, native);
	binding->virtual_count = MAX(binding->virtual_count, token + 1);
	return binding->virtuals[token];
}

static bool bind_static(struct binding *binding, const struct api_method *declaration)
{
	struct class *class = binding->class;
	native_function *native = find_native(class->behaviour, declaration);
	struct method_table *table = &class->static_methods;

	for (const struct class *super = class->super; super && !native; super = super->super) {
		const struct method_table *inherited = &super->static_methods;
		size_t token = find_same(inherited->methods, inherited->count, declaration);

		if (token < inherited->count)
			native = inherited->methods[token]->native;
	}

	table->methods[declaration->token] = new_method(binding, declaration, native);
	return table->methods[declaration->token];
}

static bool bind_declared_methods(struct binding *binding)
{
	const struct api_class *api = binding->class->declaration;
	struct method_table *statics = &binding->class->static_methods;
	bool ok;

	for (size_t i = 0; i < api->method_count; i++)
		if (!api_method_is_virtual(&api->methods[i]))
			statics->count = MAX(statics->count, api->methods[i].token + 1u);
	statics->methods = region_alloc(binding->region, statics->count, sizeof(*statics->methods));

	ok = statics->methods;
	for (size_t i = 0; ok && i < api->method_count; i++) {
		const struct api_method *method = &api->methods[i];

		ok = api_method_is_virtual(method) ? bind_virtual(binding, method->token, method) :
						     bind_static(binding, method);
	}
	return ok;
}

static bool add_interface(struct binding *binding, const struct class *interface)
{
	const struct api_class *api = interface->declaration;
	uint8_t *tokens;

	for (size_t i = 0; i < binding->interface_count; i++)
		if (binding->interfaces[i].interface == interface)
			return true;

	tokens = region_alloc(binding->region, api->method_count, 1);
	if (!tokens || binding->interface_count == INTERFACES_MAX)
		return false;

	for (size_t i = 0; !binding->class->is_interface && i < api->method_count; i++) {
		const struct api_method *method = &api->methods[i];
		size_t token = find_same(binding->virtuals, binding->virtual_count, method);

		if (token == binding->virtual_count && !bind_virtual(binding, token, method))
			return false;
		tokens[method->token] = token;
	}

	binding->class->is_shareable |= !!(api->flags & API_SHAREABLE);
	binding->interfaces[binding->interface_count++] =
		(struct implementation){ interface, bytes_of(tokens, api->method_count) };
	return true;
}

static bool add_interfaces_of(struct binding *binding, const struct api_class *api)
{
	for (const char *const *name = api->interfaces; name && *name; name++) {
		const struct class *interface = find_class(binding->shared, *name);

		if (interface && !add_interface(binding, interface))
			return false;
	}
	return true;
}

static bool bind_hidden_methods(struct binding *binding)
{
	const struct api_class *const *interfaces = binding->class->behaviour->interfaces;
	bool ok = true;

	for (size_t token = 0; ok && token < binding->virtual_count; token++)
		if (binding->virtuals[token])
			ok = bind_virtual(binding, token, binding->virtuals[token]->declaration);

	for (size_t i = 0; ok && i < NATIVE_INTERFACES && interfaces[i]; i++) {
		const struct class *interface = shared_api_class(binding->shared, interfaces[i]);

		ok = interface && add_interface(binding, interface) &&
		     add_interfaces_of(binding, interfaces[i]);
	}
	return ok;
}

static void inherit(struct binding *binding)
{
	struct class *class = binding->class;
	const struct class *super = class->super;

	if (class->declaration) {
		class->is_interface = class->declaration->flags & API_INTERFACE;
		class->is_shareable = class->declaration->flags & API_SHAREABLE;
	}
	if (class->behaviour) {
		class->hidden_words = class->behaviour->words;
		class->hidden_references = class->behaviour->references;
	}

	if (super && !class->is_interface) {
		class->is_shareable |= super->is_shareable;
		class->hidden_words += super->hidden_words;
		class->hidden_references += super->hidden_references;
		binding->virtual_count = super->public_methods.count;
		for (size_t token = 0; token < binding->virtual_count; token++)
			binding->virtuals[token] = super->public_methods.methods[token];
	}

	class->cells = class->hidden_words + class->hidden_references;
	class->first_field = class->cells;
}

static bool bind_class(struct jcvm_shared *shared, struct package *package, struct class *class)
{
	struct binding binding = { .shared = shared, .class = class, .region = &package->region };
	struct method_table *table = &class->public_methods;
	bool ok;

	inherit(&binding);
	if (class->declaration)
		ok = bind_declared_methods(&binding) &&
		     add_interfaces_of(&binding, class->declaration);
	else
		ok = class->behaviour && bind_hidden_methods(&binding);

	table->count = binding.virtual_count;
	table->methods = region_copy(binding.region, binding.virtuals,
				     table->count * sizeof(*table->methods));
	class->interface_count = binding.interface_count;
	class->interfaces = region_copy(binding.region, binding.interfaces,
					class->interface_count * sizeof(*class->interfaces));
	class->api_base = class;
	class->api_tokens = table->count;
	return ok && table->methods && class->interfaces;
}

static bool find_super(const struct jcvm_shared *shared, struct class *class)
{
	const struct api_class *super = Object_class;

	if (class->declaration == Object_class)
		return true;

	if (!class->declaration && class->behaviour->super)
		super = class->behaviour->super;

	if (class->declaration && class->declaration->super)
		class->super = find_class(shared, class->declaration->super);
	else
		class->super = shared_api_class(shared, super);
	return class->super;
}

/* Binds the classes whose superclasses are bound, and counts those that must wait. */
static bool bind_round(struct jcvm_shared *shared, struct package *package, size_t *waiting)
{
	for (size_t i = 0; i < package->class_count; i++) {
		struct class *class = &package->classes[i];

		if (class->api_base)
			continue;
		if (!class->super && !find_super(shared, class))
			return false;

		if (class->super && !class->super->api_base)
			++*waiting;
		else if (!bind_class(shared, package, class))
			return false;
	}
	return true;
}

bool bind_classes(struct jcvm_shared *shared)
{
	size_t waiting;

	do {
		waiting = 0;
		for (size_t i = 0; i < shared->api_count; i++)
			if (!bind_round(shared, &shared->api[i], &waiting))
				return false;
	} while (waiting);
	return true;
}

static size_t report_table(const struct class *class, const struct method_table *table, FILE *out)
{
	bool may_be_abstract = class->declaration && class->declaration->flags & API_ABSTRACT;
	size_t missing = 0;

	for (size_t token = 0; token < table->count; token++) {
		const struct method *method = table->methods[token];

		if (!method || method->native ||
		    (may_be_abstract && method->declaration->flags & API_ABSTRACT))
			continue;
		fprintf(out, "%s.%s%s\n", CLASS_NAME(class), method->declaration->name,
			method->declaration->descriptor);
		missing++;
	}
	return missing;
}

size_t jcvm_report_unimplemented(const struct jcvm_shared *shared, FILE *out)
{
	size_t missing = 0;

	for (size_t i = 0; i < shared->api_count; i++) {
		for (size_t j = 0; j < shared->api[i].class_count; j++) {
			const struct class *class = &shared->api[i].classes[j];

			if (class->is_interface)
				continue;
			missing += report_table(class, &class->static_methods, out);
			missing += report_table(class, &class->public_methods, out);
		}
	}
	return missing;
}
