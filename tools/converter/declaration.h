/* SPDX-License-Identifier: MIT */
/* Finds declarations in Java source that is known to compile, for the sake of messages. */
#ifndef TOOLS_CONVERTER_DECLARATION_H
#define TOOLS_CONVERTER_DECLARATION_H

/*
 * The line on which a class ("Outer$Inner", without its package) declares @member, or on which
 * the class begins if @member is NULL or is not found. Returns 0 for an anonymous class.
 */
unsigned int declaration_line(const char *source, const char *class_name, const char *member);

#endif
