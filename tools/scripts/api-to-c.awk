# SPDX-License-Identifier: MIT
#
# Usage: awk -v source=FILE.c -v header=FILE.h -f api-to-c.awk PACKAGE.api
#
# Turns the table of one API package into the structures of jcvm/api.h. A table has a line
# for each declaration, classes in the order of their tokens:
#
#   package NAME AID versions=OLDEST,...,NEWEST [prefix=FOR_C_NAMES]
#   class TOKEN NAME [FLAG...] [extends=CLASS] [implements=CLASS,...] [since=VERSION]
#           method TOKEN NAME DESCRIPTOR [FLAG...] [throws=CLASS] [since=VERSION]
#           constant NAME B|S|Z VALUE [since=VERSION]
#
# The flags are those of enum api_flags, in lower case. Without "since", a class is as old
# as its package and a member as old as its class.

function die(message) {
	print FILENAME ":" FNR ": " message > "/dev/stderr"
	failed = 1
	exit 1
}

# Reads the words from field "first" on into flags and option[].
function read_attributes(first,    i, pair) {
	split("", option)
	flags = "0"
	for (i = first; i <= NF; i++) {
		if (split($i, pair, "=") == 2)
			option[pair[1]] = pair[2]
		else
			flags = flags " | API_" toupper($i)
	}
}

function version_part(version, part,    parts) {
	split(version, parts, ".")
	return parts[part]
}

function since(otherwise) {
	return "since" in option ? version_part(option["since"], 2) : otherwise
}

function string_option(name) {
	return name in option ? "\"" option[name] "\"" : "NULL"
}

# Defines an array unless it is empty, and gives the C expression for it.
function array(type, name, rows) {
	if (rows == "")
		return "NULL"
	printf "static const %s %s[] = {\n%s};\n\n", type, name, rows > source
	return name
}

function end_class() {
	if (class == "")
		return
	classes = classes "\t{ &" package ", " class_head ", " \
		array("char *const", class "_interfaces", interfaces "\tNULL,\n") ", " \
		array("struct api_method", class "_methods", methods) ", " \
		array("struct api_constant", class "_constants", constants) ", " \
		method_count ", " constant_count ", " class_tail " },\n"
	if (enumerators != "")
		printf "enum {\n%s};\n", enumerators > header
}

/^[ \t]*(#|$)/ { next }

$1 == "package" {
	read_attributes(4)
	package_name = $2
	package = "api_" $2
	gsub(/\./, "_", package)
	folder = $2
	gsub(/\./, "/", folder)
	aid = $3
	gsub(/../, "0x&, ", aid)
	prefix = option["prefix"]
	count = split(option["versions"], versions, ",")
	oldest = version_part(versions[1], 2)
	newest = version_part(versions[count], 1) ", " version_part(versions[count], 2)

	print "/* Generated from " FILENAME ". */\n#include \"jcvm/api.h\"\n" > source
	print "extern const struct api_package " package ";\n" > source
	print "/* Generated from " FILENAME ". */\n#pragma once\n\n#include \"jcvm/api.h\"\n" > header
	print "extern const struct api_package " package ";" > header
	print "extern const struct api_class " package "_classes[];" > header
	next
}

$1 == "class" {
	end_class()
	if ($2 != class_count++)
		die("class tokens must count up from 0")
	read_attributes(4)
	class = $3
	gsub(/\$/, "_", class)
	is_interface = flags ~ /API_INTERFACE/
	implied = is_interface ? " | API_ABSTRACT" : ""
	class_since = since(oldest)
	class_head = "\"" folder "/" $3 "\", " string_option("extends")
	class_tail = $2 ", " flags implied ", " class_since

	interfaces = methods = constants = enumerators = ""
	method_count = constant_count = 0
	count = split(option["implements"], names, ",")
	for (i = 1; i <= count; i++)
		interfaces = interfaces "\t\"" names[i] "\",\n"
	print "\n#define " prefix class "_class (&" package "_classes[" $2 "])" > header
	next
}

$1 == "method" {
	read_attributes(5)
	methods = methods "\t{ \"" $3 "\", \"" $4 "\", " string_option("throws") ", " $2 ", " \
		flags implied ", " since(class_since) " },\n"
	method_count++
	next
}

$1 == "constant" {
	read_attributes(5)
	value = ($3 == "S" ? "(int16_t)" : "(int8_t)") $4
	constants = constants "\t{ \"" $2 "\", '" $3 "', " value ", " since(class_since) " },\n"
	enumerators = enumerators "\t" prefix class "_" $2 " = " value ",\n"
	constant_count++
	next
}

{ die("unknown declaration \"" $1 "\"") }

END {
	if (failed)
		exit 1
	end_class()
	printf "const struct api_class %s_classes[] = {\n%s};\n\n", package, classes > source
	printf "const struct api_package %s = {\n", package > source
	printf "\t\"%s\", AID_INIT(%s), %s, %s, %s_classes, %d,\n};\n", \
		package_name, aid, newest, oldest, package, class_count > source
}
